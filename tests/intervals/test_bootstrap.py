from collections import Counter

import numpy as np
import pandas as pd
import pytest

import new_zealand
from thesis_values import MATCHED, check_bootstrap, to_digits
from tohora.errors import UnsupportedByData
from tohora.estimate import Estimate
from tohora.intervals.bootstrap import mean_of, resample_females, resample_means
from tohora.intervals.reference import match_to_study, reconstruct_intervals, truncate
from tohora.published import south_africa


@pytest.fixture(scope="module")
def reference():
    frequencies = reconstruct_intervals(south_africa.calving_pairs(), south_africa.calvings())
    return truncate(frequencies, 2, 7)


def test_the_reconstruction_from_best_2001(reference):
    assert list(reference.values()) == to_digits([25.0, 645.0, 66.5, 36.9, 110.6, 5.7], 1)


def test_the_reconstruction_is_exact_for_a_strict_cycle():
    pairs = pd.DataFrame({"first": [0, 3, 0], "second": [3, 6, 6], "females": 10})
    calvings = pd.DataFrame({"season": [0, 3, 6], "calvings": 10})
    assert reconstruct_intervals(pairs, calvings) == {3: 20, 6: 0}


def test_the_bootstrap_means(reference):
    samples = {"study": Counter(new_zealand.intervals()["years"]), "reference": reference}
    for name, sample in samples.items():
        means = resample_means(sample, 28, 10_000, np.random.default_rng(1))
        check_bootstrap(name, Estimate.from_draws(means))


def test_the_matched_reference(reference):
    matched = match_to_study(reference, new_zealand.SEASONS, south_africa.calvings()["season"])
    assert mean_of(matched) == to_digits(MATCHED, 3)
    assert matched[7] == 0


def test_resampling_females_keeps_their_intervals_together():
    """With four equal intervals each, there are a quarter as many independent values."""
    years = np.repeat([2, 3, 3, 4, 5] * 10, 4)
    intervals = pd.DataFrame({"individual": np.arange(200) // 4, "years": years})
    means = resample_females(intervals, 20_000, np.random.default_rng(1))
    assert means.std() == pytest.approx(years.std() / np.sqrt(50), rel=0.03)


def test_an_empty_reference_is_a_reason():
    with pytest.raises(UnsupportedByData):
        resample_means({3: 0.0}, 5, 10, np.random.default_rng(1))
