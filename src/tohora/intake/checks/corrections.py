"""Catalogue revisions as data: the rows of data/corrections.csv, applied to the records."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from tohora.arrays import Bools, Ints
from tohora.config import CONFIG_FILE
from tohora.errors import UserError
from tohora.intake.cells.coded import among, constant, join, overwrite, recode, split, stack
from tohora.intake.cells.dates import Calendar, Day, parse_season
from tohora.intake.cells.words import code_key, is_missing
from tohora.intake.findings import Doubt, Error, Findings
from tohora.intake.formats.side_table import collect_side_table
from tohora.intake.ingested import Ingested
from tohora.intake.layout.header_row import LIFE_EVENTS
from tohora.intake.settings import Codes
from tohora.intake.tables import CORRECTIONS, LIVES
from tohora.intake.values.codes import BLANK, code_reader
from tohora.intake.values.identifiers import spellings
from tohora.intake.values.positions import degrees_in
from tohora.tables.sightings import POSITION
from tohora.tables.store import conform
from tohora.tables.table import TEXT, Column

_CODED = {
    "calf": {"with_calf": "yes", "without_calf": "no", "unknown": "", BLANK: ""},
    "age_class": {"calf": "calf", "juvenile": "juvenile", "adult": "adult", "unknown": ""},
    "sex": {"female": "female", "male": "male", "unknown": ""},
    "side": {"left": "left", "right": "right", "both": "both", "other": "other", "unknown": ""},
}
_FIELDS = ("individual", "season", "date", *_CODED, "mother", "quality", "location", *POSITION)
_OF_A_LIFE = ("individual", "sex", "mother")
_COLUMNS = {
    "action": CORRECTIONS.columns["action"],
    "individual": TEXT,
    "season": TEXT,
    "date": TEXT,
    "field": Column("text", choices=(*_FIELDS, "cause", "")),
    "value": TEXT,
    "reason": TEXT,
}
_ALIASES = {"individual": ("ID",), "season": ("year",), "value": ("new value", "into")}


class _Fault(UserError):
    """A fault in one cell of a correction."""

    def __init__(self, column: str, problem: str, remedy: str) -> None:
        super().__init__(problem, remedy)
        self.column = column


@dataclass(frozen=True)
class Corrected:
    """The records after correction, those to drop, and the table of what each correction did."""

    records: pd.DataFrame
    dropped: Bools
    applied: pd.DataFrame
    lives: pd.DataFrame
    unsurveyed: pd.DataFrame


def _day(text: str, column: str, calendar: Calendar) -> Day:
    day = calendar.only_reading(text)
    if not day.day:
        raise _Fault(column, "This date is unreadable or ambiguous.", "Write it as YYYY-MM-DD.")
    if fault := calendar.fault_of(day.year):
        raise _Fault(column, fault, "Correct the year.")
    return day


class _Reviser:
    """Collects the edits of all corrections against the uncorrected records.

    No correction sees the result of another, except of a merge, so their order has no effect.
    """

    def __init__(self, records: pd.DataFrame, lives: pd.DataFrame, calendar: Calendar) -> None:
        self.records = records
        self.lives = lives
        # The rows of `lives` that a correction matches, with the values that it gives them.
        self.life_edits: list[tuple[Bools, dict[str, Any]]] = []
        # A cause of death has a row of its own in `lives`, which is not counted as a record.
        self.is_cause = ~among(lives["cause"], "")
        # The corrections that give an animal its cause of death.
        self.causes: list[dict[str, Any]] = []
        self.calendar = calendar
        self.ids = spellings(
            name
            for table in (records, lives)
            for field in ("individual", "mother")
            for name in table[field].unique()
        )
        self.ids.pop("", None)
        self.merges: dict[str, tuple[str, int]] = {}
        # For each field, or "drop": each record's new value and the correction that gave it.
        self.edits: dict[str, dict[int, tuple[Any, int]]] = defaultdict(dict)
        self.touched: dict[int, set[int]] = defaultdict(set)
        # The rows of changes that leave their records as they were.
        self.idle: list[int] = []
        self.positions = {
            name: records.groupby(name, observed=True).indices for name in ("individual", "mother")
        }

    def _known(self, text: str, column: str) -> str:
        if code_key(text) not in self.ids:
            raise _Fault(column, "No record has this ID.", "Correct the ID, or delete the row.")
        return self.ids[code_key(text)]

    def final_id(self, name: str) -> str:
        while name in self.merges:
            name = self.merges[name][0]
        return name

    def _find(self, field: str, names: list[str], fix: dict[str, Any]) -> Ints:
        found = [self.positions[field].get(name, ()) for name in names]
        chosen = np.concatenate(found).astype(np.int64)
        if fix["season"] is not None:
            chosen = chosen[self.records["season"].to_numpy()[chosen] == fix["season"]]
        if not is_missing(fix["date"]):
            date = _day(fix["date"], "date", self.calendar).iso
            chosen = chosen[among(self.records["date"].take(chosen), date)]
        return chosen

    def merge(self, fix: dict[str, Any]) -> int:
        if fix["season"] is not None or not is_missing(fix["date"]):
            raise _Fault(
                "action",
                "A merge joins all the records of two IDs, so it takes no season or date.",
                "To move some records only, use the action change with the field individual.",
            )
        old, kept = self._known(fix["individual"], "individual"), self._known(fix["value"], "value")
        if old in self.merges and self.merges[old][0] != kept:
            other, row = self.merges[old]
            raise _Fault("value", f"Row {row} merges this ID into {other}.", "Keep one of the two.")
        step = kept
        while step != old and step in self.merges:
            step = self.merges[step][0]
        if step == old:
            raise _Fault(
                "value",
                f"The merges go in a circle, from {old} back to {old}.",
                "Choose the ID to keep, and merge the others into it.",
            )
        self.merges[old] = (kept, fix["row"])
        moved = [*self._find("individual", [old], fix), *self._find("mother", [old], fix)]
        for position in moved:
            self.touched[position].add(fix["row"])
        return len(moved) + int((among(self.lives["individual"], old) & ~self.is_cause).sum())

    def _revise_lives(self, names: list[str], fix: dict[str, Any], values: dict[str, Any]) -> int:
        """A correction of a whole animal reaches its catalogue row; one of a season, its death."""
        rows = among(self.lives["individual"], *names)
        season = fix["season"]
        if not is_missing(fix["date"]):
            season = self.calendar.season_of(_day(fix["date"], "date", self.calendar))
        if season is None:
            changes = {name: values[name] for name in _OF_A_LIFE if name in values}
            changes |= {"individual": ""} if "drop" in values else {}
        elif len(self._find("individual", names, fix)):
            return 0
        else:
            rows &= (self.lives["death"] == season).to_numpy(bool, na_value=False)
            changes = {"death": values.get("season")} if values.keys() & {"drop", "season"} else {}
        if changes:
            self.life_edits.append((rows, changes))
        return int((rows & ~self.is_cause).sum()) * bool(changes)

    def revised_lives(self, file: str) -> pd.DataFrame:
        lives = self.lives.copy()
        for rows, changes in self.life_edits:
            for field, value in changes.items():
                if field == "death":
                    lives.loc[rows, field] = value
                else:
                    lives[field] = overwrite(lives[field], rows, value)
        merged = {name: recode(lives[name], self.final_id) for name in ("individual", "mother")}
        dropped = among(lives["individual"], "")
        lives = lives.assign(**merged)
        # A cause goes with a death that is dropped, and gives way to a correction's.
        undated = lives["death"].isna().to_numpy()
        revived = lives["individual"][undated & self.lives["death"].notna().to_numpy()]
        gone = undated & among(lives["individual"], *revived)
        gone |= among(lives["individual"], *(it["individual"] for it in self.causes))
        blank = dict.fromkeys(("sex", "mother", "sheet", "species", "location"), "")
        rest = blank | dict.fromkeys(LIFE_EVENTS) | {"file": file, "column": "value"}
        stated = conform(LIVES, pd.DataFrame([rest | it for it in self.causes]))
        return stack([lives[~dropped & ~(gone & self.is_cause)], stated])

    def _confirm(self, names: list[str], fix: dict[str, Any]) -> int:
        """It changes no record. The list to recheck reads it, with the ID and date as they are."""
        found = sum(len(self._find(field, names, fix)) for field in ("individual", "mother"))
        if not found + among(self.lives["individual"], *names).sum():
            remedy = "Correct them, or delete the row."
            raise _Fault("individual", "No record of this animal has that season and date.", remedy)
        fix["individual"] = names[0]
        fix["date"] = (
            "" if is_missing(fix["date"]) else _day(fix["date"], "date", self.calendar).iso
        )
        return found

    def _state_cause(self, name: str, fix: dict[str, Any]) -> int:
        cause = "unknown" if is_missing(fix["value"]) else fix["value"]
        self.causes.append({"individual": self.final_id(name), "cause": cause, "row": fix["row"]})
        return 1

    def _new_values(self, field: str, text: str) -> dict[str, Any]:
        if not field:
            remedy = f"Write one of {', '.join(_FIELDS)}, cause."
            raise _Fault("field", "A change needs a field.", remedy)
        if field in _CODED:
            meaning = code_reader(field, Codes())(text)
            if meaning not in _CODED[field]:
                allowed = ", ".join(filter(None, _CODED[field].values()))
                raise _Fault(
                    "value", f"This is no value of {field}.", f"Write {allowed} or unknown."
                )
            return {field: _CODED[field][meaning]}
        if field == "date":
            day = _day(text, "value", self.calendar)
            return {"date": day.iso, "season": self.calendar.season_of(day)}
        if field == "season":
            if fault := self.calendar.fault_of(season := self.calendar.year_in(text)):
                raise _Fault("value", fault, "Write a year such as 2008.")
            return {"date": "", "season": season}
        if field in POSITION and not is_missing(text):
            degrees = degrees_in(field, "", text)
            if not abs(degrees) <= (90 if field == "latitude" else 180):
                raise _Fault("value", f"This is no {field}.", "Write decimal degrees, or unknown.")
            return {field: repr(degrees)}
        if field == "individual" and is_missing(text):
            raise _Fault("value", "The new ID is missing.", "Fill it in, or drop the record.")
        if field in ("individual", "mother"):
            text = self.ids.get(code_key(text), text)
        return {field: "" if is_missing(text) else text}

    def _edit(self, positions: Ints, field: str, value: Any, row: int) -> None:
        for position in positions.tolist():
            rivals = _FIELDS if field == "drop" else (field, "drop")
            for rival in rivals:
                other, other_row = self.edits[rival].get(position, (None, row))
                if other_row != row and (rival, other) != (field, value):
                    raise _Fault(
                        "action",
                        f"Row {other_row} does something else to the same record.",
                        "Keep one of the two, or narrow them by season or date.",
                    )
            self.edits[field][position] = (value, row)
            self.touched[position].add(row)

    def revise(self, fix: dict[str, Any]) -> int:
        name = self._known(fix["individual"], "individual")
        names = [name, *(old for old in self.merges if self.final_id(old) == name)]
        if fix["action"] == "confirm":
            return self._confirm(names, fix)
        dropping = fix["action"] == "drop"
        if dropping and (fix["field"] or fix["value"]):
            raise _Fault(
                "field",
                "A drop removes whole records, so it takes no field or value.",
                "To clear one field, use the action change with the value unknown.",
            )
        if fix["field"] == "cause":
            return self._state_cause(name, fix)
        values = {"drop": True} if dropping else self._new_values(fix["field"], fix["value"])
        own = self._find("individual", names, fix)
        # Her calving would come back through the rows of her calf.
        withdrawn = dropping or values.get("calf", "yes") != "yes"
        calves = self._find("mother", names, fix) if withdrawn else own[:0]
        calves = calves[among(self.records["age_class"].take(calves), "calf", "")]
        lives = self._revise_lives(names, fix, values)
        if not len(own) + len(calves) + lives:
            raise _Fault(
                "individual",
                "No record of this animal has that season and date.",
                "Correct them, or delete the row if the export has been put right.",
            )
        if not (dropping or len(calves) or lives) and all(
            (self.records[field].take(own) == value).all() for field, value in values.items()
        ):
            self.idle.append(fix["row"])
        for field, value in values.items():
            self._edit(own, field, value, fix["row"])
        for position in calves.tolist():
            self.edits["unlink"][position] = ("", fix["row"])
            self.touched[position].add(fix["row"])
        return len(own) + len(calves) + lives

    def _column(self, field: str, new: dict[int, str]) -> pd.Categorical:
        codes, labels = split(self.records[field])
        codes = codes.astype(np.int64)
        codes[list(new)] = len(labels) + np.arange(len(new))
        labels += new.values()
        return join(codes, [*map(self.final_id, labels)] if field in self.positions else labels)

    def result(self) -> tuple[pd.DataFrame, Bools]:
        new = {
            field: {position: value for position, (value, _) in self.edits[field].items()}
            for field in (*_FIELDS, "drop", "unlink")
        }
        dropped = np.zeros(len(self.records), dtype=bool)
        dropped[list(new.pop("drop"))] = True
        new["mother"] = new.pop("unlink") | new["mother"]
        seasons = self.records["season"].to_numpy().copy()
        for position, season in new.pop("season").items():
            seasons[position] = season
        new["corrections"] = {
            position: " ".join(map(str, sorted(rows))) for position, rows in self.touched.items()
        }
        columns = {field: self._column(field, values) for field, values in new.items()}
        columns["calf_id"] = recode(self.records["calf_id"], self.final_id)
        return self.records.assign(season=seasons, **columns), dropped


def apply_corrections(
    ingested: Ingested,
    path: Path | None,
    merged_ids: Mapping[str, str],
    calendar: Calendar,
    findings: Findings,
) -> Corrected:
    """Merge IDs, drop records and change fields. A faulty correction is an error.

    The config's `merged_ids` count as row 0.
    """
    records = ingested.records.assign(corrections=constant("", len(ingested.records)))
    lives, unsurveyed = ingested.lives, ingested.unsurveyed
    if path is None and not merged_ids:
        none = conform(CORRECTIONS, pd.DataFrame())
        return Corrected(records, np.zeros(len(records), bool), none, lives, unsurveyed)
    file, rows = f"data/{path.name}" if path else "", []
    if path:
        optional = ("season", "date", "field", "value")
        rows = collect_side_table(
            path, _COLUMNS, findings, file=file, optional=optional, aliases=_ALIASES
        ).to_dict("records")
    reviser = _Reviser(records, lives, calendar)
    merge = {"action": "merge", "reason": "intake.merged_ids in the config", "row": 0}
    # An ID that is gone went with the older export, and needs no merge any more.
    rows += [
        merge | {"individual": old, "value": kept}
        for old, kept in merged_ids.items()
        if code_key(old) in reviser.ids
    ]
    blank: dict[str, Any] = {"season": "", "date": "", "field": "", "value": "", "records": 0}
    fixes = [blank | {str(key): cell for key, cell in row.items()} for row in rows]
    for fix in sorted(fixes, key=lambda fix: fix["action"] != "merge"):
        typed = dict(fix)
        fix["season"] = parse_season(typed["season"]) or None
        try:
            if fix["season"] is None and not is_missing(typed["season"]):
                raise _Fault("season", "This is not a season.", "Write a year such as 2008.")
            if is_missing(fix["reason"]):
                raise _Fault("reason", "The correction has no reason.", "Say why, for the audit.")
            fix["records"] = reviser.merge(fix) if fix["action"] == "merge" else reviser.revise(fix)
        except _Fault as fault:
            findings.add(
                Error.CORRECTION,
                fault.problem,
                fault.remedy,
                file=file if fix["row"] else CONFIG_FILE,
                row=fix["row"] or None,
                column=fault.column if fix["row"] else "",
                value=typed[fault.column],
            )
    for row in reviser.idle:
        findings.add(
            Doubt.IDLE_CORRECTION,
            "The records that this correction matches already have that value.",
            "Check its season and date, or delete the row if the export has been put right.",
            file=file,
            row=row,
            column="value",
        )
    return Corrected(
        *reviser.result(),
        conform(CORRECTIONS, pd.DataFrame(fixes)),
        reviser.revised_lives(file),
        unsurveyed.assign(individual=recode(unsurveyed["individual"], reviser.final_id)),
    )
