import numpy as np
import pandas as pd

from published.north_atlantic import fitted
from tohora.population.draws import Posterior, draw_posterior
from tohora.population.matrices import take
from tohora.population.uncertainty import assess
from tohora.projection.future import BEYOND_ANY_POPULATION, Future
from tohora.projection.outcomes import around
from tohora.projection.staged import trajectories
from tohora.species import NORTH_ATLANTIC_RIGHT_WHALE
from tohora.status.analysis import Evidence
from tohora.threats.apportion import KnownDeaths
from tohora.threats.relief import HazardShares

ORDER, TITLE = 5.5, "NOAA and the IUCN: threats to North Atlantic right whales"
OUTSIDE = True
INTRO = """
The same fit, with the calf counts. The printed deaths are NOAA's, the outlook is that of NOAA's
viability analysis as updated by Linden et al. (2025, NOAA technical memorandum 337), and the
mature number is that of the IUCN's listing of 2020. The shared catalogue has no causes of death,
so our scenarios use NOAA's count of 11 entangled and 11 struck whales, and thus give each cause
half of all deaths.
"""
SEEN = {"entanglement": 11, "vessel_strike": 11}
OUTLOOKS = {
    "as_now": ("as now", "0.988"),
    "without_entanglement": ("with no entanglement", "0.070"),
    "without_vessel_strike": ("with no vessel strikes", "0.522"),
}
REASONS = {
    "as_now": "The model follows no calvings in these files, so we count every female of breeding "
    "age, and NOAA only the proven mothers. We also start in 2024, and NOAA in 2019",
    "without_entanglement": "We count more females than NOAA does, and give entanglement a "
    "smaller share of the deaths",
    "without_vessel_strike": "NOAA's injury records give entanglement most of the unseen deaths. "
    "The carcasses alone overrate vessel strikes, which is what `threats.shares` is for",
}


def text(estimate):
    return f"{estimate.estimate:.0f} ({estimate.lower:.0f} to {estimate.upper:.0f})"


def deaths(found):
    fit = found.ensemble.best
    catalogue = fit.design.catalogue
    # A whale that dies in one year is missing from the next year's number.
    steps = np.flatnonzero(np.isin(catalogue.years - 1, range(2016, 2021)))
    total, seen = fit.numbers.deaths[steps].sum(), np.isin(catalogue.death, steps).sum()
    gradient = fit.gradients.deaths[:, steps].sum(axis=1)
    estimate, _ = assess(fit, total, gradient, process_variance=total - seen, floor=seen)
    yield (
        "Deaths in 2016-2020",
        text(estimate),
        "136",
        (
            "The model dates a death only to the gap between two seasons. With those gaps "
            f"taken a year earlier, it gives {fit.numbers.deaths[steps - 1].sum():.0f}"
        ),
    )
    why = "The catalogue holds only the carcasses that were identified"
    yield "Of those, seen", str(seen), "37", why


def mature(found, posterior, rng):
    age = NORTH_ATLANTIC_RIGHT_WHALE.age_at_first_calving
    until = slice(2019 - posterior.years[0])
    alive = found.ensemble.best.numbers.alive[until][-1] * np.ones_like(posterior.start)
    then = Posterior(posterior.years[until], take(posterior.normal, slice(None), until), alive)
    in_2018, now = (Evidence.of(it, found.results, age, rng).mature for it in (then, posterior))
    yield (
        "Mature animals in 2018",
        f"{in_2018[0]:.0f} of {alive[0].sum():.0f}",
        "Under 250 of 409",
        (
            f"We count every animal over the age of {age:.1f}, whether or not it has bred. We "
            "could not check how the listing counted them, so the gap is unexplained"
        ),
    )
    yield "Mature animals in 2024", text(around(now)), "", ""


def outlook(posterior, rng):
    rows = pd.DataFrame({"season": 2020, "cause": list(SEEN), "deaths": list(SEEN.values())})
    known, draws = KnownDeaths(rows.assign(kind="human"), 2020), len(posterior.start)
    factors = HazardShares.of(known, 5, None, draws, rng).scenarios(draws)
    future = Future(posterior, "recent", 1000, ceiling=BEYOND_ANY_POPULATION)
    for name, (words, printed) in OUTLOOKS.items():
        years = future.years(100, rng, factors[name])
        first, *_, last = trajectories(future.start(rng), years, rng)
        if name == "as_now":
            change = 100 * (np.median(last.sum(axis=0) / first.sum(axis=0)) - 1)
            why = "Ours repeats the years 2015-2024. The whole study's rates would give growth"
            yield "Median change in 100 years", f"{change:.0f} %".replace("-", "−"), "−88 %", why
        few = np.mean(posterior.rates.stages.breeding @ last < 50)
        yield f"Under 50 mothers in 100 years, {words}", f"{few:.2f}", printed, REASONS[name]


def rows(outside):
    found, rng = fitted(outside, True), np.random.default_rng(1)
    posterior = draw_posterior(found.ensemble, found.by_model, rng)
    yield from deaths(found)
    yield from mature(found, posterior, rng)
    yield from outlook(posterior, rng)
