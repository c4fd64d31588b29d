"""What a catalogue's IDs stand for, and the records that each analysis may therefore use."""

from dataclasses import dataclass, replace

import pandas as pd

from tohora.identification.backlog import last_matched_season
from tohora.identification.marking import MarkedShare, measure_share, unmarked_grades
from tohora.identification.quality import missed_matches, poor_grades
from tohora.identification.sides import are_apart, records_by_side

FEWEST_SEASONS = 5
"""A study with fewer is a short one, for the closed models and not the population model."""
# Poor photographs are left out when the z of their missed matches passes this. A long study's
# model allows for animals seen once, so it needs far more evidence than a short one.
_MISSED_IN_SHORT, _MISSED_IN_LONG = 1.0, 3.0


@dataclass(frozen=True)
class Identification:
    """With the defaults, every animal is marked and has one ID."""

    sides_apart: bool = False
    last_matched: int | None = None
    """The last season whose new animals have IDs, where there is a backlog after it."""
    poor: tuple[str, ...] = ()
    without_poor: bool = False
    """Whether the records with `poor` grades are left out of the numbers."""
    unmarked: tuple[str, ...] = ()
    """The grades of distinctiveness that mean an unmarked animal."""
    marked: MarkedShare | None = None

    @property
    def notes(self) -> list[str]:
        """What an analysis of the commoner side's matched records leaves out."""
        notes = {
            "Only the side that was photographed more often is used.": self.sides_apart,
            f"The unmatched seasons after {self.last_matched} are left out.": self.last_matched,
            "Poor photographs are left out.": self.without_poor,
            "Any number is of the marked animals alone.": self.marked,
        }
        return [note for note, holds in notes.items() if holds]

    def otherwise_poor(self) -> "Identification":
        """The same, with the other choice about poor photographs."""
        return replace(self, without_poor=not self.without_poor)

    def countable(self, sightings: pd.DataFrame) -> pd.DataFrame:
        """The records of marked animals that are good enough to count them by."""
        if self.without_poor:
            sightings = sightings[~sightings["quality"].isin(self.poor)]
        if self.marked and self.unmarked:
            sightings = sightings[~sightings["distinctiveness"].isin(self.unmarked)]
        return sightings

    def by_side(self, sightings: pd.DataFrame) -> list[pd.DataFrame]:
        """The countable records, as studies in each of which an animal has one ID."""
        rows = self.countable(sightings)
        return [rows[it] for it in records_by_side(rows).values()] if self.sides_apart else [rows]

    def matched(self, table: pd.DataFrame) -> pd.DataFrame:
        """A table's rows, up to the last matched season."""
        return table[table["season"] <= self.last_matched] if self.last_matched else table

    def one_id_each(self, sightings: pd.DataFrame) -> pd.DataFrame:
        """All the records of the IDs that are known from the commoner side, for counting calves."""
        if not self.sides_apart:
            return sightings
        commoner = next(iter(records_by_side(sightings).values()))
        return sightings[sightings["individual"].isin(sightings["individual"][commoner].unique())]


def assess(
    sightings: pd.DataFrame, unidentified: pd.DataFrame, poor: tuple[str, ...] | None = None
) -> Identification:
    """Judge from the records. `poor` gives the poor grades, where they are known."""
    if poor is None:
        poor = tuple(poor_grades(sightings, unidentified))
    unmarked = tuple(unmarked_grades(sightings, unidentified))
    is_short = sightings["season"].nunique() < FEWEST_SEASONS
    clear = _MISSED_IN_SHORT if is_short else _MISSED_IN_LONG
    explained = unidentified["in_group"] | unidentified["distinctiveness"].isin(unmarked)
    unmatched = unidentified[~explained].groupby("season")["animals"].sum()
    return Identification(
        sides_apart=are_apart(sightings),
        last_matched=last_matched_season(sightings, unmatched),
        poor=poor,
        without_poor=bool(poor) and missed_matches(sightings, poor) > clear,
        unmarked=unmarked,
        marked=measure_share(sightings, unidentified, unmarked, poor),
    )
