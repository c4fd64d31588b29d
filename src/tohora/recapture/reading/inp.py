"""MARK's .inp format: a history, a count for each group, and a semicolon."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from tohora.arrays import Bools, Floats
from tohora.errors import UserError
from tohora.intake.cells import words
from tohora.intake.formats.files import read_text
from tohora.intake.layout.histories import COMMENT, STATEMENT
from tohora.intake.questions import Question, Unsettled
from tohora.intake.sheet_settings import TO_CHOOSE
from tohora.recapture.reading.inp_columns import count_groups, count_groups_beside, for_histories
from tohora.recapture.reading.inp_remarks import Remarks, read_remarks
from tohora.recapture.reading.kinds import read_marks, refuse_occupancy, refuse_statements
from tohora.recapture.reading.marks import Marks
from tohora.recapture.reading.rows import (
    HistoryRows,
    Told,
    covariate_names,
    is_free,
    level_of,
    sexes_of,
)

_NUMBER = re.compile(r"[+-]?(\d{1,12}(\.\d*)?|\.\d+)([eE][+-]?\d\d?)?", re.ASCII)
_NAME_GROUPS = "Correct it. If the column is a covariate, name only the groups before it."
_UNCOUNTED = UserError(
    "The record has no animal in the groups that are named.",
    "Name every group, in the order of the columns.",
)


def _without_remarks(text: str, file: str) -> tuple[str, Remarks]:
    """The records alone, on their own lines, and what the comments and statements say."""
    comments = list(COMMENT.finditer(text))
    if comments and not comments[-1][1]:
        line = text.count("\n", 0, comments[-1].start()) + 1
        raise UserError(f"{file}, line {line}: A comment is never closed.", "End it with */.")
    said = [comment[0][2:-2] for comment in comments]

    def blanked(remark: re.Match[str]) -> str:
        return " " + "\n" * remark[0].count("\n")

    text = COMMENT.sub(blanked, text)
    said += [statement.strip(";") for statement in STATEMENT.findall(text)]
    return STATEMENT.sub(blanked, text), read_remarks("\n".join(said))


def _group_names(names: Sequence[str], width: int, file: str) -> tuple[tuple[str, ...], list[str]]:
    """The trait by which the groups differ, if any, and each group's level of it."""
    levels = [level_of(name) for name in names] or [str(n + 1) for n in range(width)]
    sexes = sexes_of(levels)
    if len(set(sexes or levels)) < width:
        raise UserError(f"{file}: Two groups have the same name.", "Give each a name of its own.")
    if sexes:
        return ("sex",), sexes
    return ("group",) * (bool(names) or width > 1), levels


def _counts(path: Path, marks: Marks, numbers: Floats, remarks: Remarks, told: Told) -> Floats:
    """The columns that count each group's animals."""
    named = len(told.groups)
    examples = [
        f"{''.join(codes)} {' '.join(f'{number:g}' for number in row)};"
        for codes, row in zip(marks.codes[:3], numbers, strict=False)
    ]
    if told.covariates:
        width = count_groups_beside(
            path, marks.codes, numbers, remarks, named, len(told.covariates)
        )
    else:
        width = count_groups(path, marks.codes, numbers, remarks, named, examples)
    counts = numbers[:, :width]
    checks: tuple[tuple[Bools, UserError], ...] = (
        (counts % 1 != 0, UserError("A count is not a whole number.", _NAME_GROUPS)),
        (~counts.any(axis=1, keepdims=True) & (numbers != 0), _UNCOUNTED),
    )
    for faulty, error in checks:
        if faulty.any():
            place = marks.place(int(faulty.any(axis=1).argmax()))
            raise UserError(f"{place}: {error.problem}", error.remedy)
    return counts


def read_inp(path: Path, told: Told) -> HistoryRows:
    """Comments may name the groups, states and covariates, and give the intervals."""
    file = path.as_posix()
    text, remarks = _without_remarks(read_text(path), file)
    refuse_statements(text, file)
    lines, records = _records(text, file)
    marks = Marks.of(
        [record[0] for record in records], lambda row: f"{file}, line {lines[row]}", told
    )
    numbers = np.array([record[1:] for record in records], dtype=float)
    # The kind of file comes first, since a wrong kind makes other questions pointless.
    refuse_occupancy(file, marks, numbers, remarks)
    live_dead, notes = read_marks(path, marks, remarks, told)
    counts = _counts(path, marks, numbers, remarks, told)
    row, column = np.nonzero(counts)
    histories = marks.rows(row).histories(counts[row, column], live_dead)
    width, extra = counts.shape[1], numbers[row, counts.shape[1] :].T

    names = covariate_names(told.covariates, file)
    if not names and len(remarks.covariate_names) == len(extra):
        names = remarks.covariate_names if all(map(is_free, remarks.covariate_names)) else []
    if len(extra) and not names:
        notes.append(
            f"The last {words.counted(len(extra), 'column')} of numbers, taken as covariates, went "
            "unused. A model can use those that are named."
        )
    if remarks.uneven and not told.timed:
        options = [
            for_histories(path, "I will give them, in years.", intervals=TO_CHOOSE),
            for_histories(path, "All are one year.", intervals=[1] * (histories.seen.shape[1] - 1)),
        ]
        raise Unsettled(
            f'{file}: The comment "{remarks.uneven[:80]}" gives no intervals in years.',
            Question("What are the intervals between the occasions?", options, 0),
            "Give them with --intervals, or in a comment such as /* time intervals = 1 1 2 */.",
        )

    named = told.groups or (remarks.names if len(remarks.names) == width else ())
    traits, levels = _group_names(named, width, file)
    codes = marks.rows(row).states if histories.state is not None else ()
    states = tuple(remarks.state_names.get(code, code) for code in codes)
    states = states if len(set(states)) == len(codes) else codes
    return HistoryRows(
        replace(histories, covariates=dict(zip(names, extra, strict=False))),
        traits,
        [(levels[at],) if traits else () for at in column],
        notes,
        states,
        remarks.intervals * (histories.seen.shape[1] - 1 if len(remarks.intervals) == 1 else 1),
        remarks.first_season,
        {state: remarks.unwatched.get(code, []) for code, state in zip(codes, states, strict=True)},
    )


def _records(text: str, file: str) -> tuple[list[int], list[list[str]]]:
    """Each record's first line and its fields."""
    lines: list[int] = []
    records: list[list[str]] = []
    line, parts = 1, text.split(";")
    for number, part in enumerate(parts, start=1):
        start = line + part[: len(part) - len(part.lstrip())].count("\n")
        line += part.count("\n")
        if not (fields := words.tidy(part).split()):
            continue
        if (
            number == len(parts)
            or len(fields) < 2
            or len(fields) != len(records[0] if records else fields)
            or not all(map(_NUMBER.fullmatch, fields[1:]))
            or len(fields[0]) in map(len, part.strip().partition("\n")[2].split()[:1])
        ):
            raise UserError(
                f'{file}, line {start}: "{" ".join(fields)[:60]}" is not a whole record.',
                "Give every record a history, the same number of counts, and a closing semicolon. "
                "Put any other text between /* and */.",
            )
        lines.append(start)
        records.append(fields)
    if not records:
        raise UserError(f"{file}: It holds no histories.", "Export it again.")
    return lines, records
