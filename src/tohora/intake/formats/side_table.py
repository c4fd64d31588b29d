"""The one reader for the small tables that a user supplies beside the sightings."""

import datetime
import logging
import math
import re
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from tohora.errors import UserError
from tohora.intake.cells import words
from tohora.intake.findings import Error, Findings, Note, place_of
from tohora.intake.formats.files import read_sheets
from tohora.intake.formats.sheet import Sheet, column_letter
from tohora.tables.store import conform
from tohora.tables.table import INT, Column, Table

# A column of years that have begun. They may be those of whaling, long before any catalogue.
PAST_YEAR = Column("int", minimum=1000, maximum=datetime.date.today().year)
_HEADER_SEARCH = 50
_PROBLEMS_SHOWN = 10
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(?P<mark>[,.' ])\d{3}((?P=mark)\d{3})*(?P<rest>[.,]\d+)?")


def parse_number(cell: str, *, whole: bool = False, delimiter: str = "") -> float:
    """Read a number with a decimal point or comma, and perhaps with marks between thousands.

    1,234 is refused unless the column's type or the file's delimiter settles what it means.
    """
    text = words.tidy(cell).lower()
    if grouped := _GROUPED.fullmatch(text):
        mark = grouped["mark"]
        # 2,000 in a column of whole numbers could still be 2 with three decimals.
        only_whole = whole and mark == "," and (delimiter == "," or not text.endswith("000"))
        if mark in "' " or text.count(mark) > 1 or grouped["rest"] or only_whole:
            text = text.replace(mark, "")
        elif (mark == "," and delimiter != ";") or (delimiter == ";" and (whole or mark == ".")):
            raise UserError(
                f'The "{mark}" could mark decimals or thousands.',
                "Write the number without a mark between thousands, and with a decimal point.",
            )
    text = text.replace(",", ".")
    if not _NUMBER.fullmatch(text) or not math.isfinite(number := float(text)):
        raise UserError("This is not a number.", "Write the number alone, without words or units.")
    if whole and (number % 1 or abs(number) > 2**53):
        raise UserError("This is not a whole number.", "Write a whole number.")
    return number


def _parse(cell: str, column: Column, delimiter: str) -> Any:
    key = words.code_key(cell)
    if column.kind in ("text", "category"):
        if not column.choices:
            return words.plain(cell)
        by_key = {words.header_key(choice): choice for choice in column.choices}
        if words.header_key(cell) not in by_key:
            choices = words.listed([choice for choice in column.choices if choice], most=30)
            raise UserError("This is not one of the choices.", f"Write one of {choices}.")
        return by_key[words.header_key(cell)]
    if column.kind == "bool":
        if key not in words.YES | words.NO:
            raise UserError("This is neither yes nor no.", "Write yes or no.")
        return key in words.YES
    if key in words.MISSING:
        if not column.optional:
            raise UserError("A number is missing.", "Fill it in, or delete the row.")
        return None
    number = parse_number(cell, whole=column.kind == "int", delimiter=delimiter)
    if column.minimum is not None and number < column.minimum:
        raise UserError("This is too small.", f"Write a number of at least {column.minimum:g}.")
    if column.maximum is not None and number > column.maximum:
        raise UserError("This is too large.", f"Write a number of at most {column.maximum:g}.")
    return number


def _find_header(
    sheets: list[Sheet], spellings: Mapping[str, set[str]]
) -> tuple[Sheet, int, dict[str, list[int]]]:
    """The first row that names the most columns, and the positions that have each name."""
    candidates = []
    for sheet in sheets:
        for index in sheet.filled_rows()[:_HEADER_SEARCH].tolist():
            # A unit in brackets may follow the name.
            keys = [
                {words.header_key(cell), words.header_key(re.split(r"[(\[]", cell)[0])}
                for cell in sheet.row(index)
            ]
            positions = {
                name: found
                for name, names in spellings.items()
                if (found := [at for at, key in enumerate(keys) if key & names])
            }
            # "Catch" is not also "Catch (east)".
            for name, found in positions.items():
                exact = [
                    at
                    for at in found
                    if words.header_key(sheet.columns[at][index]) in spellings[name]
                ]
                positions[name] = exact or found
            candidates.append((sheet, index, positions))
    return max(candidates, key=lambda candidate: len(candidate[2]))


def _parse_rows(
    sheet: Sheet,
    header_index: int,
    positions: Mapping[str, int],
    columns: Mapping[str, Column],
    file: str,
    findings: Findings,
) -> list[dict[str, Any]]:
    headers = sheet.row(header_index)
    width = max(at for at, header in enumerate(headers) if header.strip()) + 1
    parsed = []
    for index in sheet.filled_rows().tolist():
        cells = sheet.row(index)
        first = next(cell for cell in cells if not words.is_blank(cell))
        if index <= header_index or cells == headers or words.is_total(first):
            continue
        place: dict[str, Any] = {"file": file, "sheet": sheet.name, "row": index + 1}
        if sheet.delimiter and (extra := "".join(cells[width:]).strip()):
            findings.add(
                Error.VALUE,
                "The row has more cells than the header.",
                f'Put quotation marks round any cell that holds a "{sheet.delimiter}".',
                value=extra,
                **place,
            )
            continue
        values = {"row": index + 1}
        for name, at in positions.items():
            try:
                values[name] = _parse(cells[at], columns[name], sheet.delimiter)
            except UserError as error:
                findings.add(
                    Error.VALUE,
                    error.problem,
                    error.remedy,
                    column=headers[at].strip(),
                    value=cells[at],
                    **place,
                )
        if len(values) > len(positions):
            parsed.append(values)
    return parsed


def _unused_columns(sheet: Sheet, header_index: int, used: Collection[int]) -> list[str]:
    return [
        column[header_index].strip() or f"column {column_letter(at)}"
        for at, column in enumerate(sheet.columns)
        if at not in used and not all(map(words.is_missing, column[header_index + 1 :]))
    ]


def collect_side_table(
    path: Path,
    columns: Mapping[str, Column],
    findings: Findings,
    *,
    file: str,
    optional: Collection[str] = (),
    aliases: Mapping[str, Sequence[str]] | None = None,
) -> pd.DataFrame:
    """As `read_side_table`, but add the faults to `findings` and return the sound rows."""
    rows = []
    spellings = {
        name: {words.header_key(text) for text in (name, *(aliases or {}).get(name, ()))}
        for name in columns
    }
    try:
        sheet, index, found = _find_header(read_sheets(path), spellings)
    except UserError as error:
        problem = error.problem.removeprefix(f"{path.as_posix()}: ")
        findings.add(Error.FILE, problem, error.remedy, file=file)
    else:
        place: dict[str, Any] = {"file": file, "sheet": sheet.name, "row": index + 1}
        headers = sheet.row(index)
        absent = [name for name in columns if name not in found and name not in optional]
        if absent:
            findings.add(
                Error.MISSING_COLUMN,
                f"There is no column named {words.listed(absent)}. "
                f"The row holds {words.listed([cell for cell in headers if cell.strip()])}.",
                f"Give the table a header row with the names {', '.join(columns)}.",
                **place,
            )
        doubled = {name: at for name, at in found.items() if len(at) > 1}
        for name, at in doubled.items():
            findings.add(
                Error.AMBIGUOUS_COLUMN,
                f"{words.listed([headers[i] for i in at])} could each be the {name}.",
                "Rename or delete all but one of them.",
                **place,
            )
        if found and not absent and not doubled:
            positions = {name: at[0] for name, at in found.items()}
            rows = _parse_rows(sheet, index, positions, columns, file, findings)
            if unused := _unused_columns(sheet, index, positions.values()):
                remedy = f"Nothing, unless one is meant as {' or '.join(columns)}."
                problem = f"These columns are not used: {words.listed(unused)}."
                findings.add(Note.UNUSED, problem, remedy, **place)
            columns = {name: column for name, column in columns.items() if name in found}
    return conform(Table(file, "", {**columns, "row": INT}), pd.DataFrame(rows))


def read_side_table(
    path: Path,
    columns: Mapping[str, Column],
    *,
    optional: Collection[str] = (),
    aliases: Mapping[str, Sequence[str]] | None = None,
) -> pd.DataFrame:
    """Read the named columns from a table in any supported format, with its `row` numbers.

    Headers match whatever their case, spacing and punctuation, or by their `aliases`. Titles, blank
    rows, totals, note sheets and other columns are passed over. Columns named in `optional` may be
    absent, and are then absent from the result; `Column.optional` allows blank numbers.

    Raises one `UserError` that gives the row, column, value and remedy of each fault.
    """
    findings = Findings()
    file = path.as_posix()
    table = collect_side_table(
        path, columns, findings, file=file, optional=optional, aliases=aliases
    )
    found = findings.table().fillna({"row": 0})
    for note in found["problem"][found["severity"] == "note"]:
        logging.getLogger(__name__).info("%s: %s", file, note)
    faults = found[found["severity"] != "note"].to_dict("records")
    if faults:
        lines = [
            f"{place_of(file, fault['sheet'], fault['row'], fault['column'])}: "
            + (f'"{fault["value"]}". ' if fault["value"] else "")
            + fault["problem"]
            for fault in faults[:_PROBLEMS_SHOWN]
        ]
        if len(faults) > _PROBLEMS_SHOWN:
            lines.append(f"There are {len(faults) - _PROBLEMS_SHOWN:,} more faults.")
        remedies = dict.fromkeys(fault["remedy"] for fault in faults)
        raise UserError("\n".join(lines), " ".join(remedies))
    if table.empty:
        raise UserError(f"{file}: There are no rows below the header.", "Add the table's rows.")
    return table
