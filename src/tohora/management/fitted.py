"""The manager's questions, put to the population model's own stages and years."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from tohora.arrays import Floats
from tohora.long_run import growth_rates
from tohora.management.answers import Answer, Limits
from tohora.management.break_even import ratio, share_to_spare
from tohora.management.futures import crowding
from tohora.management.scenarios import Scenario
from tohora.matrix.females import FEMALE_SHARE, Females
from tohora.matrix.life_cycle import STAGES, VITAL_RATES
from tohora.matrix.staged import collapse, shares_within
from tohora.perturbation.staged import elasticities, group_sensitivities
from tohora.population.dynamics import Rates
from tohora.population.matrices import take
from tohora.projection.future import Future
from tohora.projection.outcomes import share_of_runs, spread

_SETTLING_YEARS, _STOCHASTIC_YEARS, _STOCHASTIC_RUNS = 40, 160, 100
_NUDGE = 1e-6


def break_even_rate(females: Females, name: str) -> Floats:
    """By draw, the survival or fecundity at which λ is 1, as `break_even.break_even_rate` has it.

    The matrix is A₀ + x B, so that x is one over the growth rate of (I − A₀)⁻¹ B.
    """
    value = females.rates[name]
    without = females.matrices({name: np.zeros_like(value)})
    lasts = growth_rates(without) >= 1 - 1e-12
    shortfall = np.eye(without.shape[-1]) - np.where(lasts[:, None, None], 0, without)
    returns = growth_rates(np.linalg.solve(shortfall, females.matrices() - without))
    return np.where(lasts, 0.0, ratio(value, returns))


def limits(females: Females, start: Floats) -> Limits:
    """Every break-even point by draw. `start` is the females by (draw, stage)."""
    long_run, rates = females.long_run, females.rates
    needed = {stage: break_even_rate(females, f"{stage}_survival") for stage in STAGES}
    interval = ratio(FEMALE_SHARE, break_even_rate(females, "fecundity"))
    spare = 1 - 1 / np.maximum(long_run.growth, 1)
    surplus = spare * (long_run.value * start).sum(axis=1)
    adults = shares_within(females.groups, long_run.stable)[:, STAGES.index("adult")]
    return {
        ("break_even", "adult_survival", "per year"): needed["adult"],
        ("break_even", "calving_interval", "years"): interval,
        **{
            ("bearable_share", stage, "per year"): share_to_spare(least, rates[f"{stage}_survival"])
            for stage, least in needed.items()
        },
        ("bearable_share", "all", "per year"): spare,
        ("bearable_deaths", "adult", "females a year"): surplus / (long_run.value * adults).sum(1),
        ("bearable_deaths", "all", "females a year"): surplus,
    }


def project_scenarios(
    future: Future,
    scenarios: Sequence[Scenario],
    years: int,
    capacity: float | None,
    rng: np.random.Generator,
) -> Iterator[Floats]:
    """Females by (year, run) under each scenario, from the same start through the same years."""
    females, start = Females(future.posterior.mean_rates(future.period)), future.start(rng)
    ahead = list(future.years(years, rng))
    groups = [STAGES[at] for at in np.argmax(list(females.groups.values()), axis=0)]
    fecundity = females.rates["fecundity"][future.draws]
    needed = break_even_rate(females, "fecundity")[future.draws] if capacity else fecundity
    interval = FEMALE_SHARE / fecundity
    for scenario in scenarios:
        numbers, totals = start, [start.sum(axis=0)]
        slowing = interval / (interval + scenario.longer_interval)
        for year in ahead:
            fertility = slowing * crowding(fecundity, needed, totals[-1], capacity)
            numbers = year.stochastically(numbers, rng, scenario.spared(numbers, groups), fertility)
            totals.append(numbers.sum(axis=0))
        yield np.array(totals)


def _answers(measure: str, values: Mapping[str, Floats]) -> Iterator[Answer]:
    return (Answer(measure, name, spread(each[1:], each[0])) for name, each in values.items())


def responses(females: Females) -> Iterator[Answer]:
    """Life-history and loop elasticities, and the probability that the top rate really leads."""
    by_rate, long_run = elasticities(females), females.long_run
    age = females.life_history["age_at_first_reproduction"]
    yield from _answers(
        "elasticity",
        {
            "age_at_first_reproduction": -by_rate["transition"] * age / (age - 1),
            "calving_interval": -by_rate["fecundity"],
            "female_share": by_rate["fecundity"],
        },
    )
    entry = collapse(females.matrices(), females.groups, long_run.stable)
    entry *= group_sensitivities(females) / long_run.growth[:, None, None]
    yield from _answers(
        "loop_elasticity",
        {
            "staying_juvenile": entry[:, 1, 1],
            "staying_adult": entry[:, 2, 2],
            "births_to_adults": 3 * entry[:, 0, 2],
            "births_on_maturing": 2 * entry[:, 0, 1],
        },
    )
    leaders = np.argmax(list(by_rate.values()), axis=0)
    leads = share_of_runs(leaders[1:] == leaders[0])
    yield Answer("ranks_first", list(by_rate)[leaders[0]], leads, "probability")


def stochastic_responses(yearly: Rates, rng: np.random.Generator) -> Iterator[Answer]:
    """Elasticities of long-run growth through the fitted years, by nudged runs of the same years.

    `yearly` is by (draw, season). The value is the mean of runs at the estimate, and the interval
    has one run a draw.
    """
    runs = min(_STOCHASTIC_RUNS, len(yearly.births) - 1)
    years = Females(take(yearly, slice(runs + 1)))
    draws = np.append(np.zeros(runs, dtype=np.int64), np.arange(1, runs + 1))
    picks = rng.integers(
        yearly.births.shape[1], size=(_SETTLING_YEARS + _STOCHASTIC_YEARS, draws.size)
    )

    def log_growth(factors: Mapping[str, Floats]) -> Floats:
        matrices = np.add(*years.scaled(factors))
        shares, logs = np.ones((draws.size, matrices.shape[-1], 1)), []
        for seasons in picks:
            shares = matrices[draws, seasons] @ shares
            total = shares.sum(axis=1, keepdims=True)
            shares /= total
            logs.append(np.log(total.ravel()))
        return np.asarray(np.mean(logs[_SETTLING_YEARS:], axis=0))

    usual = log_growth({})
    for name in VITAL_RATES:
        gradient = (usual - log_growth({name: np.array(1 - _NUDGE)})) / _NUDGE
        yield Answer("stochastic_elasticity", name, spread(gradient[runs:], gradient[:runs].mean()))
