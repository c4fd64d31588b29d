import numpy as np
import pytest
from scipy import stats

from tohora.calving_cycle.counts import compare_slopes, count_trend
from tohora.errors import UnsupportedByData

EARLY = (np.arange(1971, 1979), np.array([20, 26, 22, 31, 29, 38, 33, 41]))
LATE = (np.array([1979, 1980, 1982, 1985, 1986]), np.array([90, 120, 110, 160, 150]))


def test_slope_is_that_of_least_squares():
    line = stats.linregress(LATE[0], np.log(LATE[1]))
    trend = count_trend(*LATE)
    assert (trend.slope.estimate, trend.slope.se) == pytest.approx((line.slope, line.stderr))
    assert trend.slope.upper == pytest.approx(line.slope + stats.t.ppf(0.975, 3) * line.stderr)
    assert np.log(trend.fitted) == pytest.approx(line.intercept + line.slope * LATE[0])


def test_pooled_slope_gives_each_series_its_own_level():
    design = np.column_stack([np.append(EARLY[0], LATE[0]), np.repeat(np.eye(2), [8, 5], axis=0)])
    slopes, squares, *_ = np.linalg.lstsq(design, np.log(np.append(EARLY[1], LATE[1])))
    pooled = compare_slopes(count_trend(*EARLY), count_trend(*LATE)).pooled
    assert pooled.estimate == pytest.approx(slopes[0])
    assert pooled.se**2 == pytest.approx(squares[0] / 10 * np.linalg.inv(design.T @ design)[0, 0])


def test_slopes_are_compared_by_welchs_test():
    first, second = count_trend(*EARLY), count_trend(*LATE)
    samples = [
        (trend.slope.estimate, trend.slope.se * np.sqrt(trend.slope.n - 1), trend.slope.n - 1)
        for trend in (first, second)
    ]
    welch = stats.ttest_ind_from_stats(*samples[0], *samples[1], equal_var=False)
    comparison = compare_slopes(first, second)
    assert (comparison.t, comparison.p) == pytest.approx((welch.statistic, welch.pvalue))


@pytest.mark.parametrize(
    ("counts", "reason"), [([4, 0, 6], "count for 2001 is 0"), ([4, 5], "three seasons")]
)
def test_counts_without_a_trend(counts, reason):
    with pytest.raises(UnsupportedByData, match=reason):
        count_trend(2000 + np.arange(len(counts)), counts)
