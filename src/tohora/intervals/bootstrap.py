"""Bootstrap distributions of the mean calving interval."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from tohora.arrays import Floats
from tohora.errors import UnsupportedByData


def resample_means(
    frequencies: Mapping[int, float], size: int, draws: int, rng: np.random.Generator
) -> Floats:
    """Means of `size` intervals drawn with replacement from a table of length: frequency."""
    lengths = sorted(frequencies)
    weights = np.array([frequencies[years] for years in lengths], dtype=float)
    if weights.sum() <= 0:
        raise UnsupportedByData("No reference interval is of a length that this study could see.")
    counts = rng.multinomial(size, weights / weights.sum(), draws)
    return np.asarray(counts @ np.array(lengths) / size, dtype=float)


def resample_females(intervals: pd.DataFrame, draws: int, rng: np.random.Generator) -> Floats:
    """Means over females drawn with replacement, each with all her intervals."""
    females = intervals.groupby("individual")["years"].agg(["sum", "count"]).to_numpy()
    kinds, alike = np.unique(females, axis=0, return_counts=True)
    totals = rng.multinomial(len(females), alike / len(females), draws) @ kinds
    return np.asarray(totals[:, 0] / totals[:, 1], dtype=float)


def mean_of(frequencies: Mapping[int, float]) -> float:
    """The mean length of a table of length: frequency."""
    return float(np.average(list(frequencies), weights=list(frequencies.values())))
