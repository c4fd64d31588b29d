"""Findings: what is wrong with the data, where, and what to do about it."""

import json
from collections.abc import Mapping
from enum import StrEnum
from typing import Any

import numpy as np
import pandas as pd

from tohora.arrays import Ints
from tohora.intake.cells.coded import Values, constant, recode, row_keys, stack
from tohora.intake.questions import Question
from tohora.intake.tables import FINDINGS
from tohora.tables.store import conform

_LONGEST_VALUE = 200
_NONE = conform(FINDINGS, pd.DataFrame())


class Error(StrEnum):
    """The kinds of finding that stop a run."""

    FILE = "unreadable file"
    MISSING_COLUMN = "missing column"
    AMBIGUOUS_COLUMN = "ambiguous column"
    SECOND_TABLE = "second table"
    DATE_ORDER = "day and month order"
    CODE = "unknown code"
    VALUE = "bad value"
    CORRECTION = "bad correction"
    FILTER = "bad filter"
    SPECIES = "species"
    READING = "unclear reading"
    COLLIDING_IDS = "IDs used twice"
    CAUSE = "unfamiliar cause of death"
    DEATHS = "deaths disagree"


class Doubt(StrEnum):
    """The kinds of finding that are warnings."""

    DUPLICATE = "duplicate row"
    REPEATED_FILE = "repeated file"
    REPEATED_ID = "ID on two rows"
    NO_ID = "no ID"
    NO_DATE = "no date"
    YEAR_ONLY = "year but no date"
    BAD_DATE = "unreadable date"
    YEAR_AGAINST_DATE = "year contradicts date"
    FUTURE = "date in the future"
    DATE_ORDER = "undecided dates"
    SPLIT_SEASON = "season cut in two"
    NEVER_SEEN = "never seen"
    CUT_SHORT = "file cut short"
    LONG_ROW = "row longer than header"
    DOUBTFUL_CALF = "doubtful calf"
    MALE_WITH_CALF = "male with a calf"
    CALF_WITH_CALF = "calf with a calf"
    TWO_SEXES = "two sexes"
    TWO_MOTHERS = "two mothers"
    SUCCESSIVE_CALVES = "calves too close together"
    LATE_CALF = "calf seen before"
    ASSUMED_CALF = "taken as a calf"
    SIMILAR_IDS = "similar IDs"
    WORDY_ID = "ID unlike the others"
    FILES_DISAGREE = "files disagree on a calf"
    IDLE_CORRECTION = "correction changes nothing"
    NO_RESIGHTINGS = "no resightings"
    UNNAMED = "animals without IDs"
    ENCODING = "guessed code page"
    UNREAD = "not read"
    UNUSED_SETTING = "unused setting"
    UNRECORDED = "not recorded for filter"
    EFFORT = "season not in effort"
    UNDATED_DEATH = "death without a year"
    AFTER_DEATH = "sighting after death"
    LIFE = "life events disagree"
    SPECIES = "species not checked"
    DOUBTFUL_ID = "doubtful ID"
    ID_DATE = "ID became a date"
    GROUP = "said of a group"
    BLOCKS = "filled once for a block"
    HIDDEN = "hidden sheet"
    STRUCK = "struck through"
    MATRIX_MARK = "unclear mark in a matrix"
    UNSURVEYED = "not surveyed for some"
    NO_CALVINGS = "no calvings"
    BUSY_ID = "ID seen far more than others"
    PLACEHOLDER_DATE = "placeholder for a date"
    WITHHELD = "encounters withheld"
    GROUP_COUNT = "unusable count of a group"
    DEATHS = "doubtful count of deaths"
    READING = "doubtful reading"
    POSITION = "doubtful position"


class Note(StrEnum):
    """The kinds of finding that only account for something, and need no action."""

    UNUSED = "not used"


_SEVERITIES = {Error: "error", Doubt: "warning", Note: "note"}
# A doubt about more than this share of the animals or the records is a question.
_WEIGHTY = 0.01


def weigh(affected: int, total: int, doubt: Doubt = Doubt.READING) -> Error | Doubt:
    """The kind of a doubt that could change so many of the animals or the records."""
    return Error.READING if affected > _WEIGHTY * total else doubt


class Findings:
    """Collects findings, so that all are reported in one pass."""

    def __init__(self, *earlier: pd.DataFrame) -> None:
        self._parts = [_NONE, *earlier]

    def add(
        self,
        kind: Error | Doubt | Note,
        problem: "str | Values",
        remedy: str,
        *,
        file: "str | Values" = "",
        sheet: "str | Values" = "",
        row: int | Ints | None = None,
        column: "str | Values" = "",
        value: "str | Values" = "",
        config: Mapping[str, Any] | None = None,
        question: Question | None = None,
    ) -> None:
        """Add one finding, or one for each of an array of rows."""
        if question and question.suggested is not None:
            config = question.answer(question.suggested)
        rows = row if isinstance(row, np.ndarray) else [row]
        if not len(rows):
            return
        texts = {
            "severity": _SEVERITIES[type(kind)],
            "kind": kind.value,
            "file": file,
            "sheet": sheet,
            "column": column,
            "value": value[:_LONGEST_VALUE] if isinstance(value, str) else value,
            "problem": problem,
            "remedy": remedy,
            "config": json.dumps(config, ensure_ascii=False) if config else "",
            "question": question.to_json() if question else "",
        }
        columns = {
            name: constant(text, len(rows)) if isinstance(text, str) else recode(text, str)
            for name, text in texts.items()
        }
        self._parts.append(pd.DataFrame({**columns, "row": pd.array(rows, dtype="Int64")}))

    def add_records(
        self,
        kind: Error | Doubt,
        records: pd.DataFrame,
        problem: "str | Values",
        remedy: str,
        *,
        field: str,
        config: Mapping[str, Any] | None = None,
        question: Question | None = None,
    ) -> None:
        """Add a finding about one field of each record.

        In a shape with one sighting a row, the column is left as the field's name in braces, for
        `name_columns` to replace by the sheet's own header.
        """
        self.add(
            kind,
            problem,
            remedy,
            file=records["file"],
            sheet=records["sheet"],
            row=records["row"].to_numpy(),
            column=recode(records["column"], lambda header: header or f"{{{field}}}"),
            value=records[field].astype("str"),
            config=config,
            question=question,
        )

    def extend(self, findings: pd.DataFrame) -> None:
        """Add rows of another collection's table."""
        self._parts.append(findings)

    def has_errors(self) -> bool:
        """Whether any finding so far stops a run."""
        return any((part["severity"] == "error").any() for part in self._parts)

    def table(self) -> pd.DataFrame:
        """All findings: errors first, then by kind and place."""
        found = stack(self._parts)[list(FINDINGS.columns)]
        order = row_keys(
            found.assign(row=found["row"].fillna(0).astype("int64")),
            ["severity", "kind", "file", "sheet", "row"],
        )
        return found.take(np.argsort(order, kind="stable")).reset_index(drop=True)


def name_columns(findings: pd.DataFrame, columns: pd.DataFrame) -> pd.DataFrame:
    """Put each sheet's own header in place of the field names that `add_records` left."""
    headers = {
        (file, sheet, f"{{{field}}}"): header
        for file, sheet, field, header in columns[["file", "sheet", "field", "header"]].to_numpy()
    }
    place = ["file", "sheet", "column"]
    _, first, inverse = np.unique(row_keys(findings, place), return_index=True, return_inverse=True)
    named = [
        headers.get((file, sheet, column), "" if column.startswith("{") else column)
        for file, sheet, column in findings[place].take(first).to_numpy()
    ]
    return findings.assign(column=recode(np.array(named, dtype=object), str)[inverse])


def place_of(file: str, sheet: str = "", row: int | None = None, column: str = "") -> str:
    """A place in a file, in words."""
    parts = [
        file,
        f'sheet "{sheet}"' if sheet else "",
        f"row {row}" if row else "",
        f'column "{column}"' if column else "",
    ]
    return ", ".join(filter(None, parts))
