"""MARK's .inp format: a history, a count for each group, and a semicolon."""

import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from tohora.arrays import Floats
from tohora.errors import UserError
from tohora.intake import words
from tohora.intake.formats.files import read_text
from tohora.intake.histories_rows import LOSSES, HistoryRows, level_of, parse_histories, sexes_of

_COMMENT = re.compile(r"/\*.*?(\*/|\Z)", re.DOTALL)
_GROUP = re.compile(r"group\s*(\d{1,3})\s*=\s*(\w+)", re.IGNORECASE)
_INTERVALS = re.compile(r"time intervals\s*=((?:[\s,]*\d+(?:\.\d+)?)+)", re.IGNORECASE)
_FIRST_SEASON = re.compile(r"first season\s*=\s*(\d{4})\b", re.IGNORECASE)
_NUMBER = re.compile(r"[+-]?(\d{1,12}(\.\d*)?|\.\d+)([eE][+-]?\d\d?)?", re.ASCII)


def read_inp(path: Path, groups: Sequence[str] = ()) -> HistoryRows:
    """Comments may give `group 1 = males`, `time intervals = 1 1 2` and `first season = 1995`."""
    file, text = path.as_posix(), read_text(path)
    comments = list(_COMMENT.finditer(text))
    if comments and not comments[-1][1]:
        line = text.count("\n", 0, comments[-1].start()) + 1
        raise UserError(f"{file}, line {line}: A comment is never closed.", "End it with */.")
    remarks = " ".join(comment[0] for comment in comments)
    lines, records = _records(_COMMENT.sub(lambda c: " " + "\n" * c[0].count("\n"), text), file)
    seen, calf = parse_histories([r[0] for r in records], lambda row: f"{file}, line {lines[row]}")
    numbers = np.array([record[1:] for record in records], dtype=float)

    named = {int(number): name for number, name in _GROUP.findall(remarks)}
    if not groups and sorted(named) == list(range(1, len(named) + 1)):
        groups = [named[number] for number in sorted(named)]
    width = _count_columns(numbers, len(groups), file)
    counts = numbers[:, :width]
    for faulty, error in (
        (counts < 0, LOSSES),
        (counts % 1 != 0, UserError("A count is not a whole number.", "Correct it.")),
    ):
        if faulty.any():
            line = lines[int(faulty.any(axis=1).argmax())]
            raise UserError(f"{file}, line {line}: {error.problem}", error.remedy)

    names = [level_of(name) for name in groups] or [str(n + 1) for n in range(width)]
    sexes = sexes_of(names)
    traits = ("sex",) if sexes else ("group",) if groups or width > 1 else ()
    row, column = np.nonzero(counts)
    intervals, first_season = _INTERVALS.search(remarks), _FIRST_SEASON.search(remarks)
    extra = numbers.shape[1] - width
    return HistoryRows(
        seen[row],
        None if calf is None else calf[row],
        counts[row, column],
        traits,
        [((sexes or names)[at],) if traits else () for at in column],
        [f"The last {words.counted(extra, 'column')} of numbers, taken as covariates, went unused."]
        if extra
        else [],
        [float(gap) for gap in intervals[1].replace(",", " ").split()] if intervals else (),
        int(first_season[1]) if first_season else None,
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


def _count_columns(numbers: Floats, named: int, file: str) -> int:
    """How many columns are groups. The rest are covariates, which come with one animal a record."""
    total = int(numbers.shape[1])
    one_animal = [n for n in range(1, total + 1) if (np.abs(numbers[:, :n]).sum(1) == 1).all()]
    if named:
        if named != total and named not in one_animal:
            raise UserError(
                f"{file}: {words.counted(named, 'group')} named, but each record has "
                f"{words.counted(total, 'count')}.",
                "Name every group, in the order of the columns.",
            )
        return named
    if not one_animal or one_animal[-1] == total:
        return total
    if (numbers[:, one_animal[-1]] % 1).any():
        return one_animal[-1]
    raise UserError(
        f"{file}: The numbers after the first {one_animal[-1]} in each record could be further "
        "groups or covariates.",
        "Name the groups: with --groups, under recapture.files in the config, or in a comment "
        "such as /* group 1 = females */.",
    )
