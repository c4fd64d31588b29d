"""The fits as the tables of Best et al. (2001)."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from tohora.calving_cycle.cycle import ogive
from tohora.calving_cycle.fits import CycleFit
from tohora.calving_cycle.goodness import ages_at_first_calving
from tohora.calving_cycle.model import QUANTITIES
from tohora.calving_cycle.selection import gain

# The first seasons follow too few calvings to show what share of the mothers is recorded.
_OPENING_SEASONS = 3


def by_maximum(fits: Mapping[int, CycleFit], chosen: int) -> pd.DataFrame:
    """One model at each maximum interval, as in Tables 2 and 5."""
    return pd.DataFrame(
        {
            "model": fit.model.kind,
            "max_interval": maximum,
            "chosen": maximum == chosen,
            "loglik": fit.loglik,
            "gain": gain(fits, maximum),
            "seasons_above_one": int((fit.recording > 1).sum()),
        }
        | {
            name: fit.value(name)
            if name in QUANTITIES[fit.model.kind] and fit.estimable(name)
            else np.nan
            for name in ("mean_interval", "survival", "growth_rate")
        }
        for maximum, fit in fits.items()
    )


def interval_probabilities(fit: CycleFit) -> pd.DataFrame:
    """h_j for each interval from 1 year to the maximum."""
    probabilities = fit.model.probabilities(fit.fit.point)
    return pd.DataFrame(
        {"years": np.arange(1, probabilities.size + 1), "chance": probabilities}
    ).assign(model=fit.model.kind, max_interval=fit.model.longest)


def by_season(trend: CycleFit, free: CycleFit | None) -> pd.DataFrame:
    """Table 3: p_j and the true calvings n_j / p_j from `free`, beside N_j from `trend`."""
    records = trend.model.records
    recording = np.full(records.seasons.size, np.nan)
    if free:
        known = (free.recording > 0) & (np.arange(recording.size) >= _OPENING_SEASONS)
        recording[known] = free.recording[known]
    return pd.DataFrame(
        {
            "season": records.seasons,
            "recorded": np.where(records.surveyed, records.calvings, np.nan),
            "recording": recording,
            "true_calvings": records.calvings / recording,
            "trend_calvings": trend.model.trend(trend.fit.point),
        }
    )


def by_age(joint: CycleFit) -> pd.DataFrame:
    """Figures 6 and 7: first records by age, and the share of females that have truly calved."""
    ages = ages_at_first_calving(joint)
    median, spread = (
        np.array(joint.value(name)) for name in ("age_at_first_calving", "age_spread")
    )
    return pd.DataFrame(
        {
            "age": ages.years,
            "observed": ages.observed,
            "expected": ages.expected,
            "calved": ogive(ages.years, median, spread),
        }
    )
