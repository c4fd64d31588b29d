"""A grid of text cells: what every format is read into."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
import pandas as pd

from tohora.arrays import Ints
from tohora.errors import UserError
from tohora.intake.cells.coded import Cells, join, per_value, split
from tohora.intake.cells.words import is_blank
from tohora.intake.formats.looks import Looks
from tohora.intake.settings import Limits

_SAMPLE = 200
# Remarks may be longer than what is read.
_UNREAD_LENGTH = 100


@dataclass(frozen=True)
class Sheet:
    """A worksheet, an Access table or a text file. Cell 0 of column 0 is Excel's A1.

    A real date is written YYYY-MM-DD, with its time if it has one, and a whole number has no point.
    """

    name: str
    format: str
    columns: list[Cells]
    # The separator of a text file.
    delimiter: str = ""
    # The code page of a text file, if it had to be guessed.
    guessed_encoding: str = ""
    # Whether a text file breaks off in the middle of its last row.
    cut_short: bool = False
    # The year from which a workbook counts its dates.
    date_system: Literal[1900, 1904] | None = None
    hidden: bool = False
    looks: Looks = field(default_factory=Looks)
    # In a sheet that joins several files, what is added to the numbers of each one's rows.
    parts: dict[str, int] = field(default_factory=dict)
    _coded: dict[int, pd.Categorical] = field(default_factory=dict, repr=False, compare=False)

    @property
    def height(self) -> int:
        """The number of rows."""
        return len(self.columns[0]) if self.columns else 0

    def row(self, index: int) -> list[str]:
        """The cells of one row, counted from 0."""
        return [column[index] for column in self.columns]

    def locate(self, rows: Ints) -> tuple[Ints, Ints]:
        """Which of the `parts` has each row, and under which number. Rows count from 1."""
        shifts = np.array([*self.parts.values()] or [0])
        which = np.maximum(np.searchsorted(shifts + 1, rows) - 1, 0)
        return which, rows - shifts[which]

    def row_name(self, index: int) -> str:
        """The number that the user sees for a row counted from 0, with its file if need be."""
        which, rows = self.locate(np.array([index + 1]))
        file = f" of {[*self.parts][which[0]].rpartition('/')[2]}" if self.parts else ""
        return f"{rows[0]}{file}"

    def coded(self, at: int) -> pd.Categorical:
        """A column as its distinct values, which are found only once."""
        if at not in self._coded:
            self._coded[at] = join(*split(self.columns[at]))
        return self._coded[at]

    def is_empty(self) -> bool:
        """Whether no cell shows anything."""
        return all(is_blank(cell) for column in self.columns for cell in column)

    def filled_rows(self) -> Ints:
        """The positions of the rows that are not blank."""
        blank = np.arange(self.height)
        samples = [column[:: self.height // _SAMPLE + 1] for column in self.columns]
        # One full column of few distinct values settles nearly every row, and at little cost.
        costs = [(sum(map(is_blank, sample)), len(set(sample))) for sample in samples]
        for rank, at in enumerate(sorted(range(len(costs)), key=costs.__getitem__)):
            cells = self.columns[at][blank] if rank else self.coded(at)
            blank = blank[per_value(cells, is_blank, bool)]
        return np.delete(np.arange(self.height), blank)


def column_letter(index: int) -> str:
    """Excel's name for a column counted from 0."""
    higher, last = divmod(index, 26)
    return (column_letter(higher - 1) if higher else "") + chr(ord("A") + last)


def check_size(limits: Limits, *, rows: int = 0, columns: int = 0, size: int = 0) -> None:
    """Refuse a file beyond the limits. `size` is in bytes."""
    measured = {"rows": rows, "columns": columns, "cells": rows * columns, "megabytes": size / 1e6}
    for unit, amount in measured.items():
        if amount > (limit := getattr(limits, unit)):
            raise UserError(
                f"It holds {amount:,.0f} {unit}, and the limit is {limit:,}.",
                "Delete any stray cells far from the table, or split the file. "
                f"If it really is this large, raise intake.limits.{unit} in the config.",
            )


def check_length(
    cells: Iterable[str], column: Cells, at: int, limits: Limits, *, is_read: bool = False
) -> None:
    """Refuse a cell beyond the limit. `cells` hold each text of the `column` at least once."""
    longest = max(cells, key=len, default="")
    limit = limits.characters * (1 if is_read else _UNREAD_LENGTH)
    if len(longest) > limit:
        raise UserError(
            f"Cell {column_letter(at)}{column.tolist().index(longest) + 1} holds "
            f"{len(longest):,} characters, and the limit is {limit:,}.",
            "Shorten it. If it really is this long, raise intake.limits.characters in the config.",
        )
