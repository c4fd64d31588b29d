"""The result tables as one Excel workbook, with a contents sheet."""

import csv
import math
from collections.abc import Iterable, Mapping
from itertools import islice
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from tohora.tables.cells import unguard
from tohora.tables.estimates import ESTIMATES
from tohora.tables.table import Column, Table
from tohora.tables.xlsx import save_workbook

# Longer tables take minutes to write, and are better opened from their CSV files.
MOST_ROWS = 50_000
_LONGEST_NAME = 31


def _value(cell: str, column: Column) -> Any:
    if not cell:
        return None
    if column.kind == "bool":
        return cell == "True"
    if column.kind == "int":
        return int(cell)
    return float(cell) if column.kind == "float" and math.isfinite(float(cell)) else unguard(cell)


def _cell(sheet: Any, value: Any) -> Any:
    """Text that openpyxl would take for a formula or an error code is marked as text."""
    if not isinstance(value, str):
        return value
    text = ILLEGAL_CHARACTERS_RE.sub("\N{REPLACEMENT CHARACTER}", value)
    if not text.startswith(("=", "#", "+", "-", "@")):
        return text
    cell = WriteOnlyCell(sheet, text)
    cell.data_type, cell.quotePrefix = "s", True
    return cell


def _fill(sheet: Any, widths: Mapping[str, int], rows: Iterable[Iterable[Any]]) -> None:
    sheet.freeze_panes = "A2"
    header = [WriteOnlyCell(sheet, name) for name in widths]
    for number, (cell, width) in enumerate(zip(header, widths.values(), strict=True), start=1):
        sheet.column_dimensions[get_column_letter(number)].width = width
        cell.font = Font(bold=True)
    sheet.append(header)
    for row in rows:
        sheet.append([_cell(sheet, value) for value in row])


def _sheet_name(table: Table, taken: Iterable[str]) -> str:
    words = list(dict.fromkeys(table.path.removesuffix(".csv").split("/")))
    name = whole = " ".join(words)[:_LONGEST_NAME]
    number, others = 1, set(taken)
    while name in others:
        number += 1
        name = f"{whole[: _LONGEST_NAME - 3]} {number}"
    return name


def write_workbook(tables: Mapping[Table, Path], path: Path) -> None:
    """One sheet for each table that has rows. The contents sheet lists bulk and long ones too."""
    workbook = Workbook(write_only=True)
    contents, listed = workbook.create_sheet("contents"), []
    for table in sorted(tables, key=lambda each: each is not ESTIMATES):
        with tables[table].open(encoding="utf-8", newline="") as file:
            rows = list(islice(csv.reader(file), 1, 2 if table.bulk else MOST_ROWS + 2))
        if not rows:
            continue
        name = "(too long: open the file)"
        if not table.bulk and len(rows) <= MOST_ROWS:
            name = _sheet_name(table, workbook.sheetnames)
            widths = {
                header: min(max(len(header), *(len(row[index]) for row in rows[:100])) + 3, 45)
                for index, header in enumerate(table.columns)
            }
            values = (map(_value, row, table.columns.values()) for row in rows)
            _fill(workbook.create_sheet(name), widths, values)
        listed.append((name, f"results/{table.path}", table.description))
    _fill(contents, {"sheet": 32, "file": 42, "holds": 100}, listed)
    save_workbook(workbook, path)
