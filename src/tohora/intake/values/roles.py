"""A column under an unknown header that may say who had a calf."""

import re
from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import pandas as pd

from tohora.intake.cells.coded import among, per_value, recode, row_keys, stack
from tohora.intake.cells.words import (
    CALF_WORDS,
    NO,
    UNKNOWN,
    YES,
    code_key,
    counted,
    header_key,
    words_of,
)
from tohora.intake.findings import Doubt, Error
from tohora.intake.layout.headers import is_free_text
from tohora.intake.layout.source import Source
from tohora.intake.values.codes import unread_column_question
from tohora.intake.values.proposals import propose
from tohora.intake.values.spacing import is_spaced_like_calvings

_OF_CALVES = re.compile(rf"calf|calv|\b({CALF_WORDS}\b|mother|mom|mum|offspring|baby|young\b)")
# Columns that describe the group or the day, or hold free text.
_NOT_HERS = re.compile(
    r"note|comment|remark|descri|^n(?!eon|ewb|urs)|num|count|total|size|len|sex|observer|photographer|initial|"
    r"boat|vessel|research|site|loc|area|reg|name"
)
_OF_ROLES = re.compile(
    r"role|status|class|categ|type|code|event|social|repro|comp|behav|stage|state"
)
_OF_BREEDING = re.compile(r"role|repro")
_MOST_CODES = 200
_MOST_TESTED = 12
_TESTED_ROWS = 50_000


def _spaced_codes(columns: list[tuple[Source, int, pd.DataFrame]]) -> set[str]:
    """The codes that are spaced like calvings, over all the sheets that have such a column."""
    pooled = stack(
        [
            rows[["individual", "season"]].assign(code=recode(source.column(at), code_key))[
                source.usable
            ]
            for source, at, rows in columns
        ]
    )
    codes = set(pooled["code"].cat.categories) - UNKNOWN
    if len(codes) > _MOST_TESTED:
        return set()
    ids = np.asarray(pooled["individual"].cat.codes, dtype=np.int64)
    some = np.argsort(ids, kind="stable")[:_TESTED_ROWS]
    seasons, cells = pooled["season"].to_numpy(np.int64)[some], pooled["code"].take(some)
    return {it for it in codes if is_spaced_like_calvings(ids[some], seasons, among(cells, it))}


def _ask_of_role(source: Source, at: int, sighted: pd.DataFrame, codes: set[str]) -> None:
    """Ask what the codes mean, if those that suggest a mother would add a calving."""
    marked = per_value(source.column(at), lambda cell: code_key(cell) in codes, bool)
    keys = row_keys(sighted, ["individual", "season"])
    # Where the calf column denies them, the codes describe the group.
    denied = among(sighted["calf"], "no") | among(sighted["sex"], "male")
    new = marked & source.usable & ~denied & ~np.isin(keys, keys[among(sighted["calf"], "yes")])
    if not new.any():
        return
    question = unread_column_question(source, at, "role")
    question.meanings |= {it: "with_calf" for it in question.counts if code_key(it) in codes}
    added = counted(len(np.unique(keys[new])), "calving")
    source.ask(
        Error.CODE, new, at, f"This column seems to mark mothers, and would add {added}.", question
    )


def _ask_of_calf_column(source: Source, at: int) -> None:
    text = "Does this column say that the animal was with her calf?"
    question = source.offer_column(text, at, "calf")
    rows = per_value(source.column(at), lambda cell: code_key(cell) in YES, bool) & source.usable
    problem = "This column seems to be about calves, but its header is not known."
    source.ask(Error.READING, rows, at, problem, question)


def _weigh_words(source: Source, at: int, sighted: pd.DataFrame, informed: bool) -> bool:
    """Act on a column's header and words. Returns whether its codes are left to test by biology."""
    header, sample = source.layout.headers[at], source.glance(at)
    key = header_key(header)
    of_calves = bool(_OF_CALVES.search(words_of(header))) or propose("role", header) == "with_calf"
    hers = not _NOT_HERS.search(key) or bool(_OF_ROLES.search(key) and "note" not in key)
    coded = len(sample) <= _MOST_CODES and header != ""
    worded = coded and any(propose("role", cell) == "with_calf" for cell in sample)
    if of_calves and hers and not informed and {*map(code_key, sample)} <= YES | NO | UNKNOWN:
        _ask_of_calf_column(source, at)
    elif worded and hers:
        cells = source.column(at).categories
        codes = {code_key(cell) for cell in cells if propose("role", cell) == "with_calf"}
        _ask_of_role(source, at, sighted, codes)
    elif not informed:
        if of_calves or _OF_BREEDING.search(key) or (worded and is_free_text(header)):
            source.report(
                Doubt.UNREAD,
                "This column may tell of calves, but is not read.",
                "Name it under intake.columns as calf, calf_id, calving_year, role or ignore.",
                column=header,
            )
        return coded and (hers or of_calves) and len(sample) <= 2 * _MOST_TESTED
    return False


def weigh_unread_columns(sources: Sequence[Source]) -> None:
    """Ask about each unread column that would add calvings."""
    untested: dict[str, list[tuple[Source, int, pd.DataFrame]]] = defaultdict(list)
    for source in sources:
        layout, sighted = source.layout, source.sighted
        if sighted is None or "role" in layout.fields:
            continue
        informed = bool(layout.fields.keys() & {"calf", "calf_id"} or layout.calving_years)
        informed = informed or bool(among(sighted["calf"], "yes").any())
        for at in layout.unused():
            if not source.is_empty(at) and _weigh_words(source, at, sighted, informed):
                untested[header_key(layout.headers[at])].append((source, at, sighted))
    for columns in untested.values():
        if codes := _spaced_codes(columns):
            for column in columns:
                _ask_of_role(*column, codes)
