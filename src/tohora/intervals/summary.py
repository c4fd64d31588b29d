"""The mean calving interval."""

from dataclasses import asdict

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import stdtrit

from tohora.errors import UnsupportedByData
from tohora.estimate import Estimate


def mean_interval(years: ArrayLike) -> Estimate:
    """The mean of `years`, with its t interval. One interval has no limits."""
    values = np.asarray(years, dtype=float)
    n = values.size
    if n == 0:
        raise UnsupportedByData("No female was seen with two calves, so there is no interval.")
    mean = float(values.mean())
    if n == 1:
        return Estimate(mean, n=1)
    se = float(values.std(ddof=1) / np.sqrt(n))
    margin = float(stdtrit(n - 1, 0.975)) * se
    return Estimate(mean, se, mean - margin, mean + margin, n)


def cumulative_means(intervals: pd.DataFrame, seasons: ArrayLike) -> pd.DataFrame:
    """The mean as it stood after each of `seasons`, from the first that completed an interval."""
    rows = []
    for season in np.unique(seasons):
        years = intervals.loc[intervals["second"] <= season, "years"]
        if len(years):
            rows.append({"season": season, "sd": years.std(), **asdict(mean_interval(years))})
    return pd.DataFrame(rows)
