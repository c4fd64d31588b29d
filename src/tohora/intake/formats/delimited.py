"""Text files with commas, semicolons, tabs, bars or spaces between the cells."""

import csv
import io
import re
from collections import Counter

import numpy as np
import pandas as pd

from tohora.errors import UserError
from tohora.intake.cells.coded import Cells
from tohora.intake.cells.words import form_of
from tohora.intake.formats.sheet import Sheet, check_length, check_size
from tohora.intake.formats.text import Decoded
from tohora.intake.settings import Limits

# In order of preference: a file with tabs or semicolons often has commas in its cells too.
_DELIMITERS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", " ": "spaces"}
_SEPARATOR_LINE = re.compile(rb'"?sep=([\t;|,])"?[\t;|,]*(?=\n)', re.IGNORECASE)
_CODE_FENCE = re.compile(rb"^```\w*$", re.MULTILINE)
_MARKUP = re.compile(rb"\s*<(!doctype|html|\?xml|table)", re.IGNORECASE)
_QUOTED = re.compile(r'(?<![^\n\t;|,])"(?:[^"]++|"")*+"(?![^\n\t;|,])')
_LONGEST_CODE = 40
_SAMPLE_BYTES = 100_000
_SAMPLE_LINES = 200
_FIX_QUOTE = "Remove or close that quotation mark, or save the table as an Excel workbook."


def _without_quoted(utf8: bytes) -> str:
    """The text with each quoted cell cut short, since the marks in it say nothing of the table."""
    return _QUOTED.sub('"x"', utf8.decode(errors="ignore"))


def _widths(lines: list[str], delimiter: str) -> list[int]:
    return [len(row) for row in csv.reader(lines, delimiter=delimiter, skipinitialspace=True)]


def _choose_delimiter(lines: list[str]) -> str:
    """The mark that cuts the most lines into the same number of cells."""

    def evidence(delimiter: str) -> int:
        cut = Counter(width for width in _widths(lines, delimiter) if width > 1)
        return cut.total() + max((n * min(width, 3) for width, n in cut.items()), default=0)

    best = max("\t;|,", key=evidence)
    if evidence(best):
        return best
    spaced = set(_widths([line.strip() for line in lines], " "))
    return " " if len(spaced) == 1 and spaced != {1} else ","


def _parse(utf8: bytes, delimiter: str, width: int, lines: int, limits: Limits) -> list[Cells]:
    """Read every line, short ones padded, widening the grid until the longest fits."""
    while True:
        check_size(limits, rows=lines, columns=width)
        # A made-up first line fixes the width, which pandas would take from a title.
        ruler = delimiter.join(map(str, range(width))).encode() + b"\n"
        try:
            frame = pd.read_csv(
                io.BytesIO(ruler + utf8),
                sep=delimiter,
                header=None,
                dtype=object,
                na_filter=False,
                skip_blank_lines=False,
                skipinitialspace=True,
                # In chunks, pandas would cut short an overlong line that starts a chunk.
                low_memory=False,
            )
        except pd.errors.ParserError as error:
            if longer := re.search(r"saw (\d+)", str(error)):
                check_size(limits, columns=int(longer[1]))
                width = max(int(longer[1]), min(width + width // 2, limits.columns))
                continue
            if opened := re.search(r"string starting at row (\d+)", str(error)):
                raise UserError(
                    f"A quotation mark opens in row {opened[1]} and never closes.", _FIX_QUOTE
                ) from None
            raise UserError("It is damaged: its lines form no table.", "Export it again.") from None
        return [frame[name].to_numpy()[1:] for name in frame]


def _regular_forms(columns: list[Cells]) -> dict[int, set[str]]:
    """By column, the forms of its cells, where most are written alike with digits, as dates are."""
    regular = {}
    for at, column in enumerate(columns):
        forms = Counter(form_of(cell[:_LONGEST_CODE]) for cell in column[:_SAMPLE_LINES])
        usual = {form: n for form, n in forms.items() if n > 1 and "9" in form and len(form) < 16}
        if 2 * sum(usual.values()) > forms.total():
            regular[at] = set(usual)
    return regular


def _swallows_rows(cell: str, delimiter: str, width: int, regular: dict[int, set[str]]) -> bool:
    """Whether a cell's later lines are rows of the table.

    A row has the usual forms in the `regular` columns. Prose can have any number of commas, so the
    widths of its lines decide only in a table that has no such column.
    """
    lines = [line.split(delimiter) for line in cell.split("\n")[1:]]
    if not regular:
        return cell.count(delimiter) >= (width - 1) * len(lines) > 0

    def is_row(cells: list[str]) -> bool:
        fits = [form_of(cells[at]) in forms for at, forms in regular.items() if at < len(cells)]
        return 2 * sum(fits) > len(fits) and (sum(fits) > 1 or len(cells) == width > 1)

    return any(map(is_row, lines))


def _refuse_swallowed_rows(columns: list[Cells], delimiter: str, usual_width: int) -> None:
    """Two stray quotation marks turn all the rows between them into one cell."""
    regular = _regular_forms(columns)
    broken = sorted(
        (index, cell) for column in columns for index, cell in enumerate(column) if "\n" in cell
    )
    breaks = 0
    for index, cell in broken:
        if _swallows_rows(cell, delimiter, usual_width, regular):
            line = f" (line {index + breaks + 1} of the text)" * bool(breaks)
            raise UserError(
                f"A quotation mark in row {index + 1}{line} takes the next "
                f"{cell.count(chr(10))} line(s) of the table into one cell.",
                _FIX_QUOTE,
            )
        breaks += cell.count("\n")


def read_delimited(text: Decoded, limits: Limits) -> Sheet:
    """Cut a text file into cells. Rows keep the numbers that Excel would show."""
    utf8 = text.utf8
    if _MARKUP.match(utf8):
        raise UserError(
            "It is a web page or XML, not a table.",
            "Open it in Excel and save it as an Excel workbook (.xlsx).",
        )
    ends = np.flatnonzero(np.frombuffer(utf8, np.uint8) == ord("\n"))
    line_count = len(ends) + (not utf8.endswith(b"\n"))
    check_size(limits, rows=line_count)
    if utf8.startswith(b"```"):
        utf8 = _CODE_FENCE.sub(b"", utf8)
    if declared := _SEPARATOR_LINE.match(utf8):
        utf8 = utf8[declared.end() :]
    sample = _without_quoted(utf8[:_SAMPLE_BYTES]).split("\n")
    lines = [line for line in sample if line.strip()][:_SAMPLE_LINES]
    delimiter = declared[1].decode() if declared else _choose_delimiter(lines)
    widths = _widths(lines, delimiter) or [1]
    columns = _parse(utf8, delimiter, max(widths), line_count, limits)
    has_breaks = len(columns[0]) < line_count
    if has_breaks:
        _refuse_swallowed_rows(columns, delimiter, Counter(widths).most_common(1)[0][0])
    if has_breaks or np.diff(ends, prepend=0, append=len(text.utf8)).max() > limits.characters:
        for at, column in enumerate(columns):
            check_length(column, column, at, limits)
    before, _, last = _without_quoted(utf8[-_SAMPLE_BYTES:]).rpartition("\n")
    ending = _widths([before.rpartition("\n")[2], last], delimiter)
    return Sheet(
        name="",
        format=f"{text.encoding} text with {_DELIMITERS[delimiter]}",
        columns=columns,
        delimiter=delimiter,
        cut_short=bool(last.strip()) and ending[-1] < ending[0] == max(widths),
        guessed_encoding=text.encoding if text.guessed else "",
    )
