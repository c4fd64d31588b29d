"""A table whose ID or date has no known header: which column it could be."""

from typing import Any

import numpy as np

from tohora.arrays import Ints
from tohora.intake.cells.dates import UNREADABLE, Calendar
from tohora.intake.cells.words import listed, tidy
from tohora.intake.findings import Error
from tohora.intake.formats.sheet import Sheet, column_letter
from tohora.intake.layout.contents import coded_field, date_share, has_days, id_score
from tohora.intake.layout.histories import is_plain_histories
from tohora.intake.layout.matrix_headers import numbered_columns
from tohora.intake.layout.source import Source, example_rows
from tohora.intake.questions import ANSWER, Option, Question
from tohora.intake.sheet_settings import TO_CHOOSE

_SAMPLE = 500
_MOST_OPTIONS = 4
_CLEAR_LEAD = 0.4


def _is_data(sheet: Sheet, index: int, rows: Ints, calendar: Calendar) -> bool:
    """Whether the supposed header has a date or a year where the rows below it have them."""
    return any(
        set(calendar.readings(column[index])) != {UNREADABLE}
        and date_share(column[rows], calendar) > 0.5
        for column in sheet.columns
    )


def _choices(
    sheet: Sheet, names: dict[int, str], rows: Ints, missing: list[str], calendar: Calendar
) -> tuple[list[dict[str, str]], bool]:
    """Columns for the missing fields, the likeliest first, and whether that one stands out."""
    cells = {at: sheet.columns[at][rows] for at in names}
    dates = [at for at in names if date_share(cells[at], calendar) > 0.5 and "date" in missing]
    dates.sort(key=lambda at: (not has_days(cells[at], calendar), -len(set(cells[at]))))
    times = [
        {"year" if all(len(tidy(it)) <= 4 for it in cells[at]) else "date": names[at]}
        for at in dates
    ]
    one_time = len(times) <= 1 or sum(has_days(cells[at], calendar) for at in dates) == 1
    if "individual" not in missing:
        return times[:_MOST_OPTIONS], one_time
    if "date" in missing and not times:
        return [], False
    scores = {at: id_score(names[at], cells[at], calendar) for at in names if at not in dates[:1]}
    scores |= {at: scores[at] / 2 for at in dates[1:]}
    ranked = sorted(filter(scores.get, scores), key=lambda at: -scores[at])
    lead = [scores[at] for at in ranked[:2]] + [0, 0]
    clear = lead[0] - lead[1] > _CLEAR_LEAD and one_time
    both = [{"individual": names[at]} | time for at in ranked for time in times[:2] or [{}]]
    both = [columns for columns in both if len({*columns.values()}) == len(columns)]
    return both[:_MOST_OPTIONS], clear


def _words(columns: dict[str, str]) -> str:
    parts = [f'"{name}" is the {it.replace("individual", "ID")}' for it, name in columns.items()]
    return f"{', '.join(parts)}."


def _ask(
    source: Source,
    problem: str,
    remedy: str,
    options: list[Option],
    clear: bool,
    headers: list[str],
    config: dict[str, Any] | None = None,
) -> None:
    """`headers` stand over the example rows. Without them, the supposed header is one of those."""
    skip = source.option("It is no table of sightings.", skip=True)
    rows = [source.layout.index] * (headers != source.layout.headers) + source.rows[:3].tolist()
    examples = example_rows(source.sheet, rows[:3], [], headers)
    question = Question(
        "How is this table to be read?", [*options, skip], 0 if clear else None, examples
    )
    if options:
        source.report(
            Error.MISSING_COLUMN, problem, f"{remedy} {ANSWER}", config=config, question=question
        )
    else:
        remedy += " If this is no table of sightings, give it skip: true under intake.files."
        source.report(Error.MISSING_COLUMN, problem, remedy, config=config)


def _ask_for_header(source: Source, problem: str) -> None:
    sheet, index = source.sheet, source.layout.index
    letters = [*map(column_letter, range(len(sheet.columns)))]
    rows = np.append(index, source.rows[:_SAMPLE])
    coded = {coded_field(sheet.columns[at][rows]): letters[at] for at in range(len(letters))[::-1]}
    also = {field: letter for field, letter in coded.items() if field}
    choices, clear = _choices(
        sheet, dict(enumerate(letters)), rows, ["individual", "date"], source.calendar
    )
    options = [source.option(_words(it | also), header=False, columns=it | also) for it in choices]
    problem += f" Row {index + 1} is data: the header is missing."
    _ask(
        source,
        problem,
        "Add a header row, such as ID and Date, or say which is which.",
        options,
        clear,
        letters,
    )


def report_missing(source: Source, missing: list[str]) -> None:
    """Ask which columns hold the missing fields."""
    sheet, layout, rows = source.sheet, source.layout, source.rows[:_SAMPLE]
    lacking = " and no ".join("ID" if name == "individual" else "date or year" for name in missing)
    held = listed([header for header in layout.headers if header], most=20)
    problem = f"No {lacking} column was recognised. The row holds {held}."
    yearly = "Its columns are yearly occasions, from a season that I will give."
    if not layout.roles() and is_plain_histories(sheet):
        problem = "These are capture histories without a header, so their seasons are not known."
        remedy = "Move the file to data/recapture/, or head its columns with their years."
        option = source.option(yearly, header=False, season=TO_CHOOSE)
        _ask(
            source, problem, remedy, [option] * is_plain_histories(sheet, only_marks=True), True, []
        )
    elif (
        not layout.seasons
        and not layout.is_dated
        and _is_data(sheet, layout.index, rows, source.calendar)
    ):
        _ask_for_header(source, problem)
    elif missing == ["date"] and numbered_columns(layout.headers):
        option = source.option(yearly, season=TO_CHOOSE)
        _ask(
            source,
            problem,
            "Write the years in full, or give the first.",
            [option],
            True,
            layout.headers,
        )
    else:
        names = {at: layout.headers[at] for at in layout.unused() if layout.headers[at]}
        choices, clear = _choices(sheet, names, rows, missing, source.calendar)
        usual = " and ".join("ID" if name == "individual" else "Date" for name in missing)
        remedy = (
            f"Name the header under intake.columns ({', '.join(missing)}), or rename it to {usual}."
        )
        options = [source.option(_words(it), columns=it) for it in choices]
        if missing == ["date"] and source.named_season and not options:
            named = "Its rows are in the season that its name gives."
            options, clear = [source.option(named, season=source.named_season)], True
        config = source.config(columns=dict.fromkeys(missing, TO_CHOOSE))
        _ask(source, problem, remedy, options, clear, layout.headers, config)
