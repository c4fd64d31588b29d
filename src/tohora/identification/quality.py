"""Which grades of photograph are the poor ones, and whether they make false animals."""

import re
from collections.abc import Collection

import numpy as np
import pandas as pd

_POOR = re.compile(
    r"\b(poor|bad|low|unusable|unsuitable|unacceptable|reject\w*|blurr\w+|mal[ao]|pobre|ruim|"
    r"mauvaise?|schlecht)\b",
    re.I,
)
_INITIALS = {"e", "g", "f", "a", "m", "p", "vg", "vp"}
_RANK = re.compile(r"[a-z]{0,7} ?-?(\d+(?:[.,]\d+)?)[+-]?|([a-f])[+-]?", re.I)
# The poor end of a scale holds one grade, and further ones up to this share of the records.
_POOR_END = 0.25


def _rank(grade: str) -> float | None:
    if not (found := _RANK.fullmatch(grade)):
        return None
    return float(found[1].replace(",", ".")) if found[1] else ord(found[2].lower())


def _ends(counts: "pd.Series[int]") -> list[list[str]]:
    """The grades at each end of a scale of numbers or letters, unless they are most of it."""
    ranks = {str(grade): rank for grade in counts.index if (rank := _rank(str(grade))) is not None}
    if len(ranks) < 2:
        return []
    ends = []
    for order in (sorted(ranks, key=ranks.__getitem__)[::step] for step in (1, -1)):
        shares = counts[order].cumsum() / counts.sum()
        if shares.iloc[0] <= 0.5:
            ends.append(order[: max(int((shares <= _POOR_END).sum()), 1)])
    return ends


def _excess(graded: "pd.Series[bool]", failed: "pd.Series[bool]") -> float:
    """The z of a test that the `graded` records have `failed` more often than the others."""
    if not (0 < graded.mean() < 1 and 0 < failed.mean() < 1):
        return 0.0
    return float(np.corrcoef(graded, failed)[0, 1] * np.sqrt(len(graded)))


def _days_seen(sightings: pd.DataFrame) -> "pd.Series[int]":
    """For each record, the days on which its animal was seen."""
    firsts = ~sightings.duplicated(["individual", "season", "date"])
    return firsts.groupby(sightings["individual"], observed=True).transform("sum")


def poor_grades(sightings: pd.DataFrame, unidentified: pd.DataFrame) -> list[str]:
    """The grades that say so or else, on a scale, the end whose photographs are least matched."""
    rows = unidentified[~unidentified["in_group"]]
    grades = pd.concat([it["quality"].astype("str") for it in (sightings, rows)], ignore_index=True)
    counts = grades[grades != ""].value_counts().sort_index()
    lower = {grade: grade.lower() for grade in counts.index}
    if said := [grade for grade in lower if _POOR.search(grade)]:
        return said
    if set(lower.values()) <= _INITIALS and "g" in lower.values():
        return [grade for grade in lower if lower[grade].endswith("p")]
    if not (ends := _ends(counts)):
        return []
    failed = pd.Series(np.append(_days_seen(sightings) == 1, np.ones(len(rows), dtype=bool)))
    return sorted(max(ends, key=lambda end: _excess(grades.isin(end), failed)))


def missed_matches(sightings: pd.DataFrame, poor: Collection[str]) -> float:
    """The z of a test that poor photographs are more often the only one of their ID.

    A poor photograph that is not matched to its animal becomes a new one that is never seen again.
    """
    graded = sightings[sightings["quality"] != ""]
    days = graded.assign(poor=graded["quality"].isin(poor), alone=_days_seen(sightings) == 1)
    days = days.groupby(["individual", "season", "date"], observed=True)[["poor", "alone"]].all()
    return _excess(days["poor"], days["alone"])
