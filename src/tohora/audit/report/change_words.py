"""The difference between two runs in words, for the report and for `tohora diff` alike."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from tohora.matrix.report.names import NAMES
from tohora.report.formats import MISSING, write
from tohora.report.text import counted, join_words

_REVISIONS = {
    "merged": "Merged",
    "left": "Left the catalogue",
    "calving_withdrawn": "Calf withdrawn",
    "calving_added": "Calf added",
    "sighting_gone": "Sighting gone",
    "sighting_added": "Sighting added",
    "records_changed": "Records changed",
    "sex_changed": "Sex changed",
}


def _by_animal(catalogue: pd.DataFrame, change: str) -> dict[str, list[dict[Any, Any]]]:
    animals: dict[str, list[dict[Any, Any]]] = {}
    for row in catalogue[catalogue["change"] == change].to_dict("records"):
        animals.setdefault(row["individual"], []).append(row)
    return animals


def _history(rows: list[dict[Any, Any]]) -> str:
    calves = [str(row["season"]) for row in rows if row["with_calf"]]
    others = [str(row["season"]) for row in rows if not row["with_calf"]]
    parts = [f"{'calves' if len(calves) > 1 else 'calf'} in {join_words(calves)}"] if calves else []
    return "; ".join(parts + ([f"seen in {join_words(others)}"] if others else []))


def _seasons(rows: list[dict[Any, Any]]) -> str:
    parts = ([row["season"], row["detail"]] for row in rows)
    return "; ".join(
        ", ".join(str(p) for p in pair if not pd.isna(p) and p != "") for pair in parts
    )


def additions(catalogue: pd.DataFrame) -> Iterator[tuple[str, list[str]]]:
    """A heading and its entries for each kind of thing that the new seasons brought."""
    if whales := _by_animal(catalogue, "new_whale"):
        yield "New whales", [f"{name} ({_seasons(rows)})" for name, rows in whales.items()]
    for season, rows in catalogue.query("change == 'new_calving'").groupby("season"):
        yield f"New calvings in {season}", list(rows["individual"])


def revisions(catalogue: pd.DataFrame) -> Iterator[tuple[str, list[str]]]:
    """A heading and its entries for each kind of revision to past seasons."""
    for change, heading in _REVISIONS.items():
        if animals := _by_animal(catalogue, change):
            words = _history if change == "left" else _seasons
            yield heading, [f"{name} ({words(rows)})" for name, rows in animals.items()]
    entrants: dict[int, list[str]] = {}
    for name, rows in _by_animal(catalogue, "entered").items():
        calvings = sum(row["with_calf"] for row in rows)
        entrants.setdefault(calvings, []).append(f"{name} ({_history(rows)})")
    for calvings, entries in sorted(entrants.items(), reverse=True):
        earlier = counted(calvings, "earlier calving") if calvings else "earlier sightings"
        yield f"Added with {earlier}", entries


def setup_change(row: dict[Any, Any]) -> str:
    """One row of the table `SETUP`, to follow its name."""
    if row["kind"] == "file":
        return "added" if not row["before"] else "changed" if row["after"] else "removed"
    if row["kind"] == "season" and not (row["before"] and row["after"]):
        return f"new, {row['after']}" if row["after"] else "no longer in the study"
    return f"{row['before'] or 'not set'} → {row['after'] or 'not set'}"


def side(row: dict[Any, Any], when: str, brief: bool = False) -> str:
    """An estimate `before` or `after`, with its interval. `brief` gives a digit fewer near 1."""

    def number(value: float) -> str:
        if 0.5 < value < 1.5 and value != 1:
            return write(value, ".3f" if brief else ".4f")
        return write(value, ",.0f" if abs(value) >= 1000 else ".4g")

    value, lower, upper = row[when], row[f"{when}_lower"], row[f"{when}_upper"]
    if pd.isna(value):
        return MISSING
    limits = "" if pd.isna(lower) or pd.isna(upper) else f" ({number(lower)} to {number(upper)})"
    return number(value) + limits


def cause_name(cause: str) -> str:
    """A cause of the change in λ."""
    return NAMES.get(cause, "the choice of life cycle")
