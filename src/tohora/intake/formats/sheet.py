"""A grid of text cells: what every format is read into."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from tohora.arrays import Ints
from tohora.config.intake import Limits
from tohora.errors import UserError
from tohora.intake.coded import Cells, per_value
from tohora.intake.words import is_blank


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
    # The year from which a workbook counts its dates.
    date_system: Literal[1900, 1904] | None = None

    @property
    def height(self) -> int:
        """The number of rows."""
        return len(self.columns[0]) if self.columns else 0

    def row(self, index: int) -> list[str]:
        """The cells of one row, counted from 0."""
        return [column[index] for column in self.columns]

    def filled_rows(self) -> Ints:
        """The positions of the rows that are not blank."""
        blank = np.ones(self.height, dtype=bool)
        for column in self.columns:
            # Most rows are settled by their first cell.
            blank[blank] = per_value(column[blank], is_blank, bool)
        return np.flatnonzero(~blank)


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
