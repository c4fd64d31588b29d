"""Files that use the same IDs for different animals, as when two teams each number from 1."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from pathlib import PurePosixPath
from typing import Any

import numpy as np
import pandas as pd

from tohora.config.edit import combine
from tohora.intake.cells.coded import among, per_value, recode
from tohora.intake.cells.words import code_key, counted, header_key
from tohora.intake.findings import Error, place_of
from tohora.intake.layout.source import Source
from tohora.intake.questions import ANSWER, Option, Question
from tohora.intake.values.false_ids import FEWEST_OTHER_SEX, OTHER_SEX

_IDS = ("individual", "mother", "calf_id")
# With this many shared IDs of known sex that mostly agree, the files are of one catalogue.
_ENOUGH_SEXED = 15
_FEWEST_ELSEWHERE, _FAR_KM, _EARTH_KM = 3, 200, 6371
_COORDINATES = (re.compile(r"(decimal)?lat(itude)?"), re.compile(r"(decimal)?(lon|long|longitude)"))


def _degrees(cell: str) -> float:
    found = re.fullmatch(r"-?\d{1,3}([.,]\d+)?", cell.strip())
    return float(found[0].replace(",", ".")) if found else np.nan


@dataclass(frozen=True, eq=False)
class _Sheet:
    source: Source
    records: pd.DataFrame

    @cached_property
    def keys(self) -> pd.Categorical:
        return recode(self.records["individual"], code_key)

    @cached_property
    def sexes(self) -> dict[str, str]:
        """Of the animals to which the sheet gives one sex."""
        pairs = pd.DataFrame({"id": self.keys, "sex": self.records["sex"].array})
        pairs = pairs[~among(pairs["sex"], "")].drop_duplicates().drop_duplicates("id", keep=False)
        return dict(zip(pairs["id"], pairs["sex"], strict=True))

    @cached_property
    def dates(self) -> set[str]:
        return set(self.records["date"].unique()) - {""}

    @cached_property
    def places(self) -> set[str]:
        return set(map(code_key, self.records["location"].unique())) - {""}

    @cached_property
    def days(self) -> pd.DataFrame:
        """Where each animal was on each day: the place, and any coordinates in radians."""
        source, headers = self.source, [*map(header_key, self.source.layout.headers)]
        positions = np.searchsorted(source.rows, self.records["row"].to_numpy() - 1)
        days = pd.DataFrame({"id": self.keys, "date": self.records["date"].array}).astype("str")
        days["placed"] = ~among(self.records["location"], "")
        for name, pattern in zip(("north", "east"), _COORDINATES, strict=True):
            at = next((at for at, header in enumerate(headers) if pattern.fullmatch(header)), None)
            degrees = np.nan if at is None else per_value(source.column(at), _degrees, float)
            days[name] = np.radians(np.broadcast_to(degrees, len(source.rows))[positions])
        return days[days["date"] != ""].drop_duplicates(["id", "date"])


def _elsewhere(one: _Sheet, other: _Sheet) -> int:
    """How many animals the two sheets put far apart on one day, or in areas that share no place."""
    if not one.dates & other.dates:
        return 0
    both = one.days.merge(other.days, on=["id", "date"])
    north, east = both["north_x"] - both["north_y"], both["east_x"] - both["east_y"]
    haversine = np.sin(north / 2) ** 2
    haversine += np.cos(both["north_x"]) * np.cos(both["north_y"]) * np.sin(east / 2) ** 2
    km = 2 * _EARTH_KM * np.arcsin(np.sqrt(haversine))
    by_name = both["placed_x"] & both["placed_y"] & (not one.places & other.places)
    return int(both["id"][(km > _FAR_KM) | (km.isna() & by_name)].nunique())


def _evidence(one: _Sheet, other: _Sheet) -> str:
    """What shows that the two sheets' IDs are not of the same animals, or ""."""
    sexed = one.sexes.keys() & other.sexes.keys()
    opposite = sum(one.sexes[name] != other.sexes[name] for name in sexed)
    if opposite >= max(FEWEST_OTHER_SEX, OTHER_SEX * len(sexed)):
        return f"{opposite:,} of the {counted(len(sexed), 'ID')} sexed in both have the other sex"
    if len(sexed) < _ENOUGH_SEXED and (far := _elsewhere(one, other)) >= _FEWEST_ELSEWHERE:
        return f"{counted(far, 'ID')} are in another place on the same day"
    return ""


def _catalogues(sheets: list[_Sheet], at_odds: set[frozenset[_Sheet]]) -> list[list[_Sheet]]:
    """Each sheet joins the likest catalogue that holds no sheet at odds with it."""
    found: list[list[_Sheet]] = []
    for sheet in sheets:
        open_to = [it for it in found if all(frozenset((sheet, b)) not in at_odds for b in it)]
        if not open_to:
            found.append([sheet])
            continue
        likest = max(open_to, key=lambda it: max(len(sheet.places & b.places) for b in it))
        likest.append(sheet)
    return found


def _option(words: str, catalogues: dict[str, list[_Sheet]]) -> Option:
    config: dict[str, Any] = {}
    for name, sheets in catalogues.items():
        for sheet in sheets:
            combine(config, sheet.source.config(catalogue=name))
    return Option(words, config)


def ask_of_colliding_ids(sources: Sequence[Source], parts: Sequence[pd.DataFrame]) -> None:
    """Ask whether sheets share their IDs, where the sexes or the places say that they do not."""
    sheets = [
        _Sheet(source, records)
        for source, records in zip(sources, parts, strict=True)
        if source.settings.catalogue is None and "individual" in source.layout.fields
    ]
    clashes = [(*pair, why) for pair in combinations(sheets, 2) if (why := _evidence(*pair))]
    if not clashes:
        return
    groups = _catalogues(sheets, {frozenset(it[:2]) for it in clashes})
    names = [it[0].source.sheet.name for it in groups]
    if len(set(names)) < len(groups):
        names = [PurePosixPath(it[0].source.file).stem for it in groups]
    if len(set(names)) < len(groups):
        names = [f"catalogue {number + 1}" for number in range(len(groups))]
    options = [
        _option(
            f"No, they are {len(groups)} catalogues, and no animal is in two of them.",
            dict(zip(names, groups, strict=True)),
        ),
        _option("Yes, an ID is the same animal in all of them.", {"": sheets}),
    ]
    one, other, why = clashes[0]
    other.source.report(
        Error.COLLIDING_IDS,
        f"Beside {place_of(one.source.file, one.source.sheet.name)}, {why}.",
        ANSWER,
        column=other.source.text("individual"),
        question=Question("Do these files share their IDs?", options, suggested=0),
    )


def with_catalogue_name(source: Source, table: pd.DataFrame) -> pd.DataFrame:
    """The table, with the name that the config gives the sheet's catalogue before each ID."""
    if not (name := source.settings.catalogue):
        return table
    named = {
        it: recode(table[it], lambda id_: id_ and f"{name}:{id_}") for it in _IDS if it in table
    }
    return table.assign(**named)
