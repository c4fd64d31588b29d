"""One sheet on its way to becoming records."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from tohora.arrays import Bools, Ints
from tohora.intake.cells.coded import Values, constant, recode, split, trim
from tohora.intake.cells.dates import Calendar, split_time
from tohora.intake.cells.words import header_key, is_missing, tidy
from tohora.intake.findings import Doubt, Error, Findings
from tohora.intake.formats.sheet import Sheet, check_length, column_letter
from tohora.intake.layout.columns import Layout
from tohora.intake.layout.header_row import name_of_column
from tohora.intake.questions import ANSWER, Option, Question
from tohora.intake.settings import FileReading, Limits
from tohora.intake.sheet_settings import for_file
from tohora.intake.tables import FIELDS

_GLANCE = 3000
_EXAMPLES, _EXAMPLE_COLUMNS, _EXAMPLE_WIDTH = 3, 6, 36
# In the calf field until all files are read: not marked, in a table that may mark only calvings.
UNMARKED = "unmarked"
# Why a row is kept although it gives no sighting.
ABOUT_ANIMAL, UNMARKED_ANIMAL = "about the animal", "unmarked animal"
# The fate of a row that names no animal.
UNNAMED = ("rejected", "no ID")
# Stands for the season of a death that has none.
UNDATED = -1
CONFIRM_CALF = "If the calf is certain, correct the cell or say so in data/corrections.csv."
# What the row of a calf says of its mother.
AS_MOTHER = {"calf": "yes", "age_class": "adult", "sex": "", "mother": ""}


def first_of(rows: Bools) -> Bools:
    """Only the first of the chosen rows, to stand as the example of a fault in a whole column."""
    return rows & (np.cumsum(rows) < 2)


def example_rows(sheet: Sheet, rows: list[int], wanted: list[int], headers: list[str]) -> list[str]:
    """A few rows as aligned text, in the wanted columns and the first of the others."""
    columns = sorted([*dict.fromkeys([*wanted, *range(len(sheet.columns))])][:_EXAMPLE_COLUMNS])
    table = [["row", *(headers[at] for at in columns)]] if headers else []
    table += [
        [sheet.row_name(row), *(tidy(sheet.columns[at][row]) for at in columns)] for row in rows
    ]
    table = [[cell[:_EXAMPLE_WIDTH] for cell in line] for line in table]
    from tabulate import tabulate

    return tabulate(table, tablefmt="plain", disable_numparse=True).splitlines()


@dataclass
class Source:
    """A sheet with its layout. Masks and positions refer to `rows`, its filled rows of data."""

    file: str
    sheet: Sheet
    layout: Layout
    rows: Ints
    settings: FileReading
    calendar: Calendar
    findings: Findings
    # The season of every row, in a sheet that is named or configured for one.
    season: int | None = None
    # The season in the name of its sheet or file, which may complete a date without a year.
    named_season: int | None = None
    shape: str = "unread"
    # How its dates were read, in words for the user.
    dates: list[str] = field(default_factory=list)
    # Sheets that mark calvings in the same way share a key; see `tohora.intake.checks.unmarked`.
    calf_marking: str = ""
    # What tells apart rows whose records are alike, beside the unused columns.
    times: pd.Categorical | None = None
    # The rows that give no record, by their outcome and the first reason.
    set_aside: dict[tuple[str, str], Bools] = field(default_factory=dict)
    # With one sighting a row: each row's animal, season, calf, sex and the meanings of its codes.
    sighted: pd.DataFrame | None = None
    # The IDs in each cell of the ID column that lists several.
    id_lists: dict[str, list[str]] = field(default_factory=dict)
    # The entries of the ID columns in the other sheets of its file.
    ids_elsewhere: list[str] = field(default_factory=list)
    # The cells of a matrix that are marked as not surveyed, by their row and season.
    unsurveyed: pd.DataFrame | None = None
    # What the rows say of the animals' lives, as the table LIVES.
    lives: list[pd.DataFrame] = field(default_factory=list)
    # What its rows say under a header that may be the cause of death, by the column.
    causes: dict[int, pd.DataFrame] = field(default_factory=dict)
    # The animals that its rows record with no ID, as the table WITHOUT_ID.
    unidentified: list[pd.DataFrame] = field(default_factory=list)
    _days: dict[int, tuple[pd.Categorical, pd.Categorical]] = field(default_factory=dict)
    _columns: dict[int, pd.Categorical] = field(default_factory=dict)

    @cached_property
    def usable(self) -> Bools:
        """The rows not rejected so far."""
        return np.ones(len(self.rows), dtype=bool)

    @cached_property
    def deaths(self) -> Ints:
        """The season of death that each row gives: 0 if none, and UNDATED if it lacks the year."""
        return np.zeros(len(self.rows), dtype=np.int64)

    def column(self, at: int) -> pd.Categorical:
        """The cells of a column."""
        if at not in self._columns:
            self._columns[at] = trim(self.sheet.coded(at)[self.rows])
        return self._columns[at]

    def check_lengths(self, limits: Limits) -> None:
        """Refuse an overlong cell in a column that is read, before any work is done on it."""
        for at in self.layout.roles():
            cells = self.column(at).categories.tolist()
            check_length(cells, self.sheet.columns[at], at, limits, is_read=True)

    def days(self, at: int) -> tuple[pd.Categorical, pd.Categorical]:
        """A column of dates without their times of day, and those times."""
        if at not in self._days:
            known = self._columns.get(at)
            codes, cells = split(self.sheet.columns[at][self.rows] if known is None else known)
            parts = np.array(list(map(split_time, cells)), dtype=object).reshape(-1, 2)
            self._days[at] = recode(parts[:, 0], str)[codes], recode(parts[:, 1], str)[codes]
        return self._days[at]

    def rewrite(self, at: int, cells: pd.Categorical) -> None:
        """Read these cells in place of the column's own."""
        self._columns[at] = trim(cells)
        self._days.pop(at, None)

    def ids_in_file(self) -> list[str]:
        """The distinct entries of the ID column, in this sheet and the others of its file."""
        own: list[str] = self.cells("individual").categories.tolist()
        return sorted({*own, *self.ids_elsewhere}) if self.ids_elsewhere else own

    def glance(self, at: int) -> list[str]:
        """The distinct cells in rows spread over a column, for a cheap first look."""
        return list(set(self.sheet.columns[at][self.rows[:: len(self.rows) // _GLANCE + 1]]))

    def is_empty(self, at: int) -> bool:
        """Whether a column holds nothing below its header."""
        return all(map(is_missing, self.glance(at))) and all(
            map(is_missing, self.column(at).categories)
        )

    def is_named(self, at: int, names: Iterable[str]) -> bool:
        """Whether a column is among those that a setting lists."""
        own = header_key(self.text("", at)), header_key(f"column {column_letter(at)}")
        return any(header_key(name) in own for name in names)

    def note(self, reading: str) -> None:
        """Say which of several readings was taken, and why."""
        self.layout.notes.append(reading)

    def cells(self, name: str) -> pd.Categorical:
        """The cells of a field, which are blank if the sheet lacks it."""
        at = self.layout.fields.get(name)
        return constant("", len(self.rows)) if at is None else self.column(at)

    def text(self, name: str, at: int | None = None) -> str:
        """The header of a field's column or of column `at`, or its letter if it has none."""
        at = self.layout.fields.get(name) if at is None else at
        return "" if at is None else name_of_column(self.layout.headers, at)

    def reject(self, rows: Bools, reason: str, outcome: str = "rejected") -> None:
        """Give no record for these rows. They are "kept" if they are used in another way."""
        fate = (outcome, reason)
        self.set_aside[fate] = self.set_aside.get(fate, False) | (rows & self.usable)
        self.usable[rows] = False

    def config(self, **settings: Any) -> dict[str, Any]:
        """The config that gives these settings to this sheet."""
        return for_file(self.file, self.sheet.name, **settings)

    def report(self, kind: Error | Doubt, problem: str, remedy: str, **details: Any) -> None:
        """Add one finding, at the header unless `details` give a row."""
        details.setdefault("row", self.layout.header_row)
        self.findings.add(kind, problem, remedy, file=self.file, sheet=self.sheet.name, **details)

    def report_cells(
        self,
        kind: Error | Doubt,
        rows: Bools,
        column: str | int,
        problem: "str | Values",
        remedy: str,
        **details: Any,
    ) -> None:
        """Add a finding for the cell of each chosen row, in a field or a column."""
        if not rows.any():
            return
        at = self.layout.fields[column] if isinstance(column, str) else column
        self.findings.add(
            kind,
            problem,
            remedy,
            file=self.file,
            sheet=self.sheet.name,
            row=self.rows[rows] + 1,
            column=self.text("", at),
            value=recode(self.sheet.columns[at][self.rows[rows]], lambda cell: tidy(cell)[:200]),
            **details,
        )

    def option(self, words: str, **settings: Any) -> Option:
        """An answer that gives these settings to this sheet."""
        return Option(words, self.config(**settings))

    def offer_column(self, text: str, at: int, name: str) -> Question:
        """A question whose answer makes an unread column this field's, or leaves it unread."""
        header = self.text("", at)
        yes = self.option("Yes.", columns={name: header})
        return Question(
            text, [yes, self.option("No, leave it unread.", columns={"ignore": [header]})], 0
        )

    def ask(
        self,
        kind: Error | Doubt,
        rows: Bools,
        at: int,
        problem: str,
        question: Question,
        remedy: str = ANSWER,
        **details: Any,
    ) -> None:
        """Add a question about a column, with the first of these rows as its examples."""
        shown = [self.layout.fields.get(name, at) for name in ("individual", "date", "year")]
        examples = self.rows[np.flatnonzero(rows)[:_EXAMPLES]].tolist()
        question.examples = example_rows(self.sheet, examples, [at, *shown], self.layout.headers)
        self.report_cells(kind, first_of(rows), at, problem, remedy, question=question, **details)

    def records(
        self,
        positions: Ints,
        seasons: Ints,
        *,
        copy: Ints | int = 0,
        **fields: str | pd.Categorical,
    ) -> pd.DataFrame:
        """Records from these rows. A field is one value, or a column with a cell for every row.

        `copy` numbers the sightings that one count stands for, so that they are not duplicates.
        """
        texts = dict.fromkeys(FIELDS, "") | {"file": self.file, "sheet": self.sheet.name}
        columns: dict[str, Any] = {
            name: constant(value, len(positions)) if isinstance(value, str) else value[positions]
            for name, value in (texts | fields).items()
        }
        columns |= {"season": seasons, "row": self.rows[positions] + 1}
        columns["detail"] = np.zeros(len(positions), dtype=np.int64) + copy
        return pd.DataFrame(columns, copy=False)
