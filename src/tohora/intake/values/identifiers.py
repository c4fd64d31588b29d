"""Catalogue IDs: reading them, giving each animal one spelling, and naming animals without."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence

import numpy as np
import pandas as pd

from tohora.arrays import Bools
from tohora.intake.cells.coded import join, per_value, recode
from tohora.intake.cells.words import NO_ID, code_key, plain
from tohora.intake.findings import Doubt, Error
from tohora.intake.layout.source import UNNAMED, Source

_SPOILT = (
    (
        re.compile(r"^\d[.,]\d+E\+[1-9]\d$", re.MULTILINE),
        "A spreadsheet has rounded this long ID, so different animals may now share it.",
        "Export the file again with the column formatted as text.",
    ),
    (
        re.compile("\N{REPLACEMENT CHARACTER}"),
        "A character of this ID is damaged.",
        "Type the ID again, or export the file again.",
    ),
)


def read_ids(source: Source, field: str) -> pd.Categorical:
    """The IDs in a field, tidied, and blank where the cell names no animal."""
    unmatched = NO_ID | set(map(code_key, source.settings.codes.no_id))
    if field != "individual":
        unmatched |= {"0", "n", "no", "false"}
    ids = recode(
        source.cells(field), lambda cell: "" if code_key(cell) in unmatched else plain(cell)
    )
    names = "\n".join(ids.categories.tolist())
    for pattern, problem, remedy in (it for it in _SPOILT if it[0].search(names)):
        spoilt = per_value(ids, pattern.search, bool) & source.usable
        source.report_cells(Error.VALUE, spoilt, field, problem, remedy)
    return ids


def reject_unnamed(source: Source, rows: Bools) -> None:
    """Reject rows that name no animal."""
    unnamed = rows & source.usable
    source.report_cells(
        Doubt.NO_ID,
        unnamed,
        "individual",
        "The row has no ID, so it is left out.",
        "Nothing, if the photograph is unmatched. Otherwise fill in the ID.",
    )
    source.reject(unnamed, UNNAMED[1])


def spellings(ids: Iterable[str]) -> dict[str, str]:
    """For each ID's key, the one spelling to show: without spaces and in capitals, if it occurs."""
    preferred_last = sorted(sorted(ids), key=len)[::-1]
    return {code_key(text): text for text in preferred_last}


def _respeller(shown: dict[str, str]) -> Callable[[str], str]:
    return lambda text: shown[code_key(text)]


def unify(*tables: pd.DataFrame) -> list[pd.DataFrame]:
    """Give one spelling to IDs, grades and places that differ only in case or spacing."""
    unified = [table.copy(deep=False) for table in tables]
    for fields in (
        ("individual", "mother", "calf_id"),
        ("quality",),
        ("distinctiveness",),
        ("location",),
    ):
        columns = [(table, name) for table in unified for name in fields if name in table]
        texts = [text for table, name in columns for text in table[name].cat.categories.tolist()]
        shown = spellings(texts)
        for table, name in columns if len(shown) < len(set(texts)) else ():
            table[name] = recode(table[name], _respeller(shown))
    return unified


def name_unnamed(sheets: Sequence[pd.DataFrame]) -> list[pd.DataFrame]:
    """Name the rows of matrices without IDs. Every row is an animal, even if it repeats another.

    Animals are numbered in the order of their histories, so the order of rows and files has no
    effect. A sheet with the same rows as another is a repeat of it, and gets the same names.
    """
    contents = []
    row_orders = []
    for records in sheets:
        events = defaultdict(list)
        described = zip(
            *(records[name] for name in ("season", "calf", "age_class", "sex")), strict=True
        )
        for row, event in zip(records["row"], described, strict=True):
            events[row].append(event)
        ranked = sorted((tuple(sorted(history)), row) for row, history in events.items())
        contents.append(tuple(history for history, _ in ranked))
        row_orders.append([row for _, row in ranked])
    distinct = sorted(set(contents))
    animals = sorted(
        (history, which, rank)
        for which, content in enumerate(distinct)
        for rank, history in enumerate(content)
    )
    number = {(which, rank): index for index, (_, which, rank) in enumerate(animals)}
    names = [f"unnamed {index + 1:0{len(str(len(animals)))}}" for index in range(len(animals))]
    named = []
    for records, content, rows in zip(sheets, contents, row_orders, strict=True):
        which = distinct.index(content)
        of_row = {row: number[which, rank] for rank, row in enumerate(rows)}
        codes = np.array([of_row[row] for row in records["row"]], dtype=np.int64)
        named.append(records.assign(individual=join(codes, names)))
    return named
