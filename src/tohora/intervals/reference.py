"""The distribution of intervals in a reference population, made comparable with a study's."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from itertools import combinations

import pandas as pd

# Beyond this many years, the reconstruction from pair counts is noise.
LONGEST_RECONSTRUCTED = 10


def reconstruct_intervals(pairs: pd.DataFrame, calvings: pd.DataFrame) -> dict[int, float]:
    """Frequencies of intervals between successive calvings, from counts of all pairs of calvings.

    With n_ij the pair counts and n_k the calvings, successive pairs are
    m_ij = n_ij − Σ_{i<k<j} m_ik n_kj / n_k. They are summed by j − i; a negative sum is zero.
    """
    in_both = dict(
        zip(zip(pairs["first"], pairs["second"], strict=True), pairs["females"], strict=True)
    )
    in_season = dict(zip(calvings["season"], calvings["calvings"], strict=True))
    successive: dict[tuple[int, int], float] = {}
    by_length: defaultdict[int, float] = defaultdict(float)
    for first, second in combinations(sorted(in_season), 2):
        through_another = sum(
            successive[first, between] * in_both.get((between, second), 0) / count
            for between, count in in_season.items()
            if first < between < second and count
        )
        successive[first, second] = in_both.get((first, second), 0) - through_another
        by_length[second - first] += successive[first, second]
    return {years: max(count, 0.0) for years, count in sorted(by_length.items())}


def truncate(frequencies: Mapping[int, float], shortest: int, longest: int) -> dict[int, float]:
    """Keep the lengths from `shortest` to `longest` years."""
    return {years: count for years, count in frequencies.items() if shortest <= years <= longest}


def match_to_study(
    frequencies: Mapping[int, float], study_seasons: Iterable[int], reference_seasons: Iterable[int]
) -> dict[int, float]:
    """Reweight each length d by the study's opportunities to see it, over the reference's.

    An opportunity is a pair of surveyed seasons d years apart.
    """
    study, reference = (
        Counter(second - first for first, second in combinations(sorted(seasons), 2))
        for seasons in (study_seasons, reference_seasons)
    )
    return {
        years: count * study[years] / reference[years] if reference[years] else 0.0
        for years, count in frequencies.items()
    }
