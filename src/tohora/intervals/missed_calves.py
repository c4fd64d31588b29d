"""Corrections for missed calves, after Bradford et al. (2008): long intervals are split."""

import math
from collections.abc import Collection
from itertools import accumulate
from typing import Literal, get_args

import pandas as pd

Correction = Literal["likely", "short", "shortest"]
CORRECTIONS: tuple[Correction, ...] = get_args(Correction)


def split_interval(
    years: int, correction: Correction, cycle_length: float = 3, min_interval: int = 2
) -> list[int]:
    """Split an interval into whole parts, as equal as possible, the shorter first.

    `likely` splits from twice the cycle length into the nearest number of cycles, a half rounding
    down. `short` also halves anything from twice `min_interval`. `shortest` makes as many parts as
    fit. No part is ever under `min_interval`.
    """
    if correction not in CORRECTIONS:
        raise ValueError(f"correction must be one of {CORRECTIONS}, not {correction!r}")
    most = max(years // min_interval, 1)
    if correction == "shortest":
        parts = most
    elif years >= 2 * cycle_length:
        parts = min(math.ceil(years / cycle_length - 0.5), most)
    else:
        parts = min(2, most) if correction == "short" else 1
    length, longer = divmod(years, parts)
    return [length] * (parts - longer) + [length + 1] * longer


def correct_intervals(
    intervals: pd.DataFrame,
    correction: Correction,
    cycle_length: float = 3,
    min_interval: int = 2,
    seen_without_calf: Collection[tuple[str, int]] = (),
) -> pd.DataFrame:
    """One row for each interval after splitting, with the observed interval that it came from.

    `intervals` is from `find_intervals`, and `correction` is `likely`, `short` or `shortest`.
    `cycle_length` is the species' usual interval in years, and no part is under `min_interval`.

    `contradicted` marks a part that ends in an assumed calving in a season when the female was
    seen without a calf; `seen_without_calf` holds those (individual, season) pairs.
    """
    rows = []
    for female, first, second in zip(
        intervals["individual"], intervals["first"], intervals["second"], strict=True
    ):
        parts = split_interval(second - first, correction, cycle_length, min_interval)
        for years, elapsed in zip(parts, accumulate(parts), strict=True):
            end = first + elapsed
            contradicted = end != second and (female, end) in seen_without_calf
            rows.append((female, first, second, end - years, end, years, contradicted))
    observed = ["individual", "observed_first", "observed_second"]
    return pd.DataFrame(rows, columns=[*observed, "first", "second", "years", "contradicted"])


def seasons_without_calf(sightings: pd.DataFrame) -> set[tuple[str, int]]:
    """The (individual, season) pairs in which she was seen, and never with a calf.

    A sighting whose source says nothing of calves is no evidence either way.
    """

    def pairs(calf: str) -> set[tuple[str, int]]:
        rows = sightings.loc[sightings["calf"] == calf, ["individual", "season"]].drop_duplicates()
        return set(zip(rows["individual"], rows["season"], strict=True))

    return pairs("no") - pairs("yes")
