"""The log-linear trend of yearly counts (Best et al. 2001, figure 1)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import stdtr, stdtrit

from tohora.arrays import Floats
from tohora.errors import UnsupportedByData
from tohora.estimate import Estimate


@dataclass(frozen=True, eq=False)
class CountTrend:
    """The least-squares line of ln(count) on season. Its slope is an instantaneous growth rate."""

    seasons: Floats
    counts: Floats
    fitted: Floats
    slope: Estimate


@dataclass(frozen=True)
class SlopeComparison:
    """Welch's t test that two series grow alike, and their common slope.

    Each series keeps its own intercept, since two surveys seldom count the same share.
    """

    t: float
    p: float
    pooled: Estimate


def count_trend(seasons: ArrayLike, counts: ArrayLike) -> CountTrend:
    """Fit the counts of the seasons that were surveyed."""
    years, numbers = np.asarray(seasons, dtype=float), np.asarray(counts, dtype=float)
    if np.unique(years).size < 3:
        raise UnsupportedByData("A trend in counts needs at least three seasons.")
    if (numbers <= 0).any():
        raise UnsupportedByData(
            f"The count for {years[numbers <= 0][0]:.0f} is 0, which has no logarithm, and a trend "
            "without that season would be biased."
        )
    slope = _common_slope([(years, numbers)])
    fitted = np.exp(np.log(numbers).mean() + slope.estimate * (years - years.mean()))
    return CountTrend(years, numbers, fitted, slope)


def compare_slopes(first: CountTrend, second: CountTrend) -> SlopeComparison:
    """Test and pool two trends, taking their errors as independent."""
    variances = np.array([first.slope.se, second.slope.se], dtype=float) ** 2
    variances = np.maximum(variances, 1e-24)  # A series may lie exactly on its line.
    freedoms = np.array([first.seasons.size, second.seasons.size]) - 2
    t = (first.slope.estimate - second.slope.estimate) / np.sqrt(variances.sum())
    df = variances.sum() ** 2 / (variances**2 / freedoms).sum()
    pooled = _common_slope([(trend.seasons, trend.counts) for trend in (first, second)])
    return SlopeComparison(float(t), float(2 * stdtr(df, -abs(t))), pooled)


def _common_slope(series: list[tuple[Floats, Floats]]) -> Estimate:
    years = np.concatenate([seasons - seasons.mean() for seasons, _ in series])
    logs = np.concatenate([np.log(counts) - np.log(counts).mean() for _, counts in series])
    slope = float(years @ logs / (years @ years))
    df = years.size - len(series) - 1
    se = float(np.sqrt(((logs - slope * years) ** 2).sum() / df / (years @ years)))
    margin = float(stdtrit(df, 0.975)) * se
    return Estimate(slope, se, slope - margin, slope + margin, years.size)
