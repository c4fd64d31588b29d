"""Which columns of a table of catches add up to the year's catch."""

import re
from pathlib import Path

import numpy as np

from tohora.arrays import Floats
from tohora.errors import UserError
from tohora.intake.cells.coded import Cells
from tohora.intake.cells.words import header_key, is_missing, is_total, listed, tidy, words_of
from tohora.intake.formats.files import read_sheets
from tohora.intake.formats.side_table import parse_number
from tohora.intake.layout.headers import name_key
from tohora.intake.layout.source import example_rows
from tohora.intake.questions import Option, Question, Unsettled

_HEADER_SEARCH = 50
_WHOLE = re.compile(r"catch|catches")
_TOTAL = re.compile(r"(grand|all)?total(catch(es)?)?|catch(es)?(total|all)|sum")
_OF_CATCHES = re.compile(r"catch|kill|take|landed|struck|lost")
_OTHER_SERIES = re.compile(r"low|high|min|max|upper|core|fringe|alt|rev|old|adj|corr|best|ref|\d")
# Searched in a header's words. Boats alone are effort, but Shore boats may be a fleet's catch.
_NO_CATCH = re.compile(
    r"\b(effort|days|cpue|lat|latitude|long?|longitude|oil|barrels?|cumul\w*|length|abundance|"
    r"population|percent\w*|prop|proportion|rate|sources?|ref|references?|pages?|notes?)\b|"
    r"^((n|no|num|number) )?(of )?(catcher )?(boat|vessel|ship|catcher)s?( \w+ing)?$|"
    r"^(cv|se|id|no|row|index|x)$"
)


def _numbers(path: Path) -> tuple[dict[str, Floats], list[str]]:
    """The columns beside the year that hold numbers, by their headers, and some example rows."""
    for sheet in read_sheets(path):
        filled = sheet.filled_rows().tolist()
        for index in filled[:_HEADER_SEARCH]:
            headers = [tidy(cell) for cell in sheet.row(index)]
            years = [at for at, it in enumerate(headers) if name_key(it) in ("year", "season")]
            if years and sum(map(bool, headers)) > 1:
                cells = sheet.columns[years[0]]
                rows = [
                    it
                    for it in filled
                    if it > index
                    and not is_total(cells[it])
                    and tidy(cells[it]) != headers[years[0]]
                ]
                found = {
                    header: _parsed(sheet.columns[at][rows], sheet.delimiter)
                    for at, header in enumerate(headers)
                    if header and at not in years
                }
                numbers = {header: it for header, it in found.items() if it is not None}
                return numbers, example_rows(sheet, rows[len(rows) // 2 :][:3], [], headers)
    return {}, []


def _parsed(cells: Cells, delimiter: str) -> Floats | None:
    """The cells as numbers, with 0 for the odd fault; None if most are something else."""
    numbers, faults = [], 0
    for cell in cells:
        try:
            numbers.append(0 if is_missing(cell) else parse_number(cell, delimiter=delimiter))
        except UserError:
            numbers.append(0)
            faults += 1
    return None if faults > np.count_nonzero(numbers) else np.array(numbers, dtype=float)


def choose_catch_columns(path: Path) -> list[str]:
    """The headers to add up, or none for a plain table. Raises a question if that is not clear."""
    numbers, examples = _numbers(path)
    numbers = {
        header: values
        for header, values in numbers.items()
        if _WHOLE.fullmatch(name_key(header))
        or (values.any() and not _NO_CATCH.search(words_of(header)))
    }
    totals = [header for header in numbers if _TOTAL.fullmatch(header_key(header))]
    wholes = [header for header in numbers if _WHOLE.fullmatch(header_key(header))]
    if len(numbers) < 2:
        return [it for it in numbers if it in totals or _OF_CATCHES.search(name_key(it))]
    for total in numbers if len(numbers) > 2 else totals + wholes:
        parts = [values for header, values in numbers.items() if header != total]
        sexes = all(
            "male" in name_key(it) and (numbers[it] <= numbers[total]).all()
            for it in numbers
            if it != total
        )
        if sexes or np.allclose(np.sum(parts, axis=0), numbers[total]):
            return [total]
    # Catch East and Catch West are regions. Catch low and Catch high would be two series.
    rivals = any(_OTHER_SERIES.search(header_key(it)) for it in numbers)
    if not (totals or wholes or rivals) and all("catch" in header_key(it) for it in numbers):
        return [*numbers]
    parts_only = [header for header in numbers if header not in totals]
    choices = [parts_only, *([header] for header in totals + wholes or numbers)]
    options = [
        Option(
            f"{'The sum of ' * (len(headers) > 1)}{listed(headers)}: "
            f"{sum(numbers[it].sum() for it in headers):,.0f} whales.",
            {"growth_limits": {"catch_columns": {path.name: headers}}},
        )
        for headers in choices
    ]
    raise Unsettled(
        f"{path.as_posix()}: The columns {listed([*numbers])} could add up to the catch, or one "
        "of them could be the whole of it.",
        Question(
            "Which columns make up the catch?", options, int(bool(totals or rivals)), examples
        ),
    )
