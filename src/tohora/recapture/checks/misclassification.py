"""The simulation of Carroll et al. (2013): how POPAN-τ fares when breeders go unrecognised.

The population is the paper's estimate for New Zealand females. The paper prints no capture
probabilities; these give about as many animals as it saw.
"""

import numpy as np
import pandas as pd

from tohora.arrays import Bools, Ints
from tohora.errors import UnsupportedByData
from tohora.recapture.encounters import Encounters, Group, Histories, Occasions
from tohora.recapture.estimates import mean_rate, total_superpopulation
from tohora.recapture.families.simulation import simulate_lives
from tohora.recapture.fitted import fit_model

TRUTH = {"N": 1162, "lambda": 1.05}
# The share of breeders recognised. With none, the model has no τ.
RECOGNISED = (1.0, 0.8, 0.6, 0.4, 0.0)

_SEASONS = np.array([1995, 1996, 1997, 1998, 2006, 2007, 2008, 2009])
_DETECTION = np.array([0.0825, 0.075, 0.06, 0.1275, 0.09, 0.15, 0.15, 0.1575])
_SURVIVAL = 0.99
_TAU = 0.09
_INTERVAL_PROBABILITIES = np.array([0, 0, 0.02, 0.83, 0.08, 0.07])
_AGE_WHEN_CYCLE_STARTS = 6
_MODEL = f"popan phi({_SURVIVAL}) p(t, 1=2) lambda(.)"


def run_replicates(rng: np.random.Generator, count: int) -> pd.DataFrame:
    """Estimates of N and λ for each simulated study at each level. A failed fit has blanks."""
    rows = []
    for replicate in range(count):
        seen, calving = _simulate(rng)
        noticed = rng.random(seen.shape)
        for share in RECOGNISED:
            histories = Histories(seen, np.ones(len(seen)), seen & calving & (noticed < share))
            data = Encounters(Occasions(_SEASONS.astype(float), True), (Group.of(histories),))
            try:
                fitted = fit_model(data, f"{_MODEL} tau(.)" if share else _MODEL)
                found = [total_superpopulation(fitted), mean_rate(fitted, "lambda")]
            except UnsupportedByData:
                found = [None, None]
            for name, each in zip(TRUTH, found, strict=True):
                values = (each.estimate, each.lower, each.upper) if each else (np.nan,) * 3
                rows.append((replicate, share, data.animals, name, *values))
    columns = ["replicate", "recognised", "animals", "parameter", "estimate", "lower", "upper"]
    return pd.DataFrame(rows, columns=columns)


def level_name(recognised: float) -> str:
    """The percentage of breeders recognised, or no_tau."""
    return f"{100 * recognised:.0f}" if recognised else "no_tau"


def summarise(replicates: pd.DataFrame) -> pd.DataFrame:
    """Relative bias with its simulation SE, and the coverage of the 95 % intervals."""
    truth = replicates["parameter"].map(TRUTH)
    covered = (replicates["lower"] <= truth) & (truth <= replicates["upper"])
    scored = replicates.assign(
        error=replicates["estimate"] / truth - 1,
        covered=covered.astype(float).where(replicates["estimate"].notna()),
    )
    return (
        scored.groupby(["parameter", "recognised"], sort=False)
        .agg(
            replicates=("error", "size"),
            fitted=("error", "count"),
            bias=("error", "mean"),
            bias_se=("error", "sem"),
            coverage=("covered", "mean"),
        )
        .reset_index()
    )


def _simulate(rng: np.random.Generator) -> tuple[Bools, Bools]:
    """Who was seen on each occasion, and who truly had a calf then."""
    size, years = int(TRUTH["N"]), _SEASONS - _SEASONS[0]
    alive = simulate_lives(size, years.astype(float), _SURVIVAL, TRUTH["lambda"], rng)
    entry = alive.argmax(axis=1)
    # Recruits join at age 1, in any year since the previous occasion.
    waited = rng.integers(np.diff(years, prepend=-1)[entry])
    age_in_first_year = np.where(entry == 0, rng.integers(1, 9, size), 1 + waited - years[entry])
    adult = (entry == 0) & (rng.random(size) < 0.5)
    last = np.where(adult, -rng.integers(1, 4, size), _AGE_WHEN_CYCLE_STARTS - age_in_first_year)

    # Columns run from the year before the first occasion to the year after the last.
    calving = np.zeros((size, years[-1] + 3), dtype=bool)
    calving[:, 0] = adult & (last == -1)
    while (last <= years[-1]).any():
        last = last + _draw_intervals(np.maximum(-last, 0), rng)
        within = last <= years[-1] + 1
        calving[within, last[within] + 1] = True
    probability = _DETECTION * np.where(calving[:, years] | calving[:, years + 2], _TAU, 1)
    return alive & (rng.random(alive.shape) < probability), calving[:, years + 1]


def _draw_intervals(at_least: Ints, rng: np.random.Generator) -> Ints:
    cumulative = np.cumsum(_INTERVAL_PROBABILITIES)
    passed = np.append(0, cumulative)[at_least]
    return np.searchsorted(cumulative, rng.uniform(passed, cumulative[-1]), side="right")
