"""The codes in the calf, age class, sex and side columns, and in a season matrix."""

import re
from collections import Counter
from collections.abc import Callable, Mapping
from typing import get_args

import numpy as np
import pandas as pd

from tohora.intake.cells.coded import Values, constant, join, split, stack
from tohora.intake.cells.words import (
    ALIVE,
    DEAD,
    MISSING,
    NO,
    UNKNOWN,
    UNMARKED_WORDS,
    YES,
    code_key,
    counted,
    is_blank,
    plain,
)
from tohora.intake.findings import Error
from tohora.intake.layout.source import Source
from tohora.intake.questions import ANSWER, Option, Question
from tohora.intake.settings import Codes
from tohora.intake.values.proposals import propose

BLANK = "blank"
LARGEST_COUNT = 999
_MOST_CODES = 300


def _meanings(**spellings: str | frozenset[str]) -> dict[str, str]:
    return {
        code: meaning
        for meaning, codes in spellings.items()
        for code in (codes.split() if isinstance(codes, str) else codes)
    }


# Only codes with one possible meaning. As an age class, M is mother or male, C is cow or calf, and
# M/C is either of the pair.
_KNOWN = {
    "calf": _meanings(
        with_calf=YES | {"c", "calf", "withcalf", "present"},
        without_calf=NO | {"none", "nocalf", "withoutcalf", "absent"},
        doubtful_calf="? y? ?y yes? c? ?c calf? ?calf 1? x? maybe possible possibly probable "
        "probably likely unsure uncertain doubtful",
        unknown=UNKNOWN,
    ),
    "age_class": _meanings(
        calf="calf newborn neonate yoy youngofyear youngoftheyear",
        juvenile="j juv juvenile yearling subadult sub-adult immature",
        adult="a ad adult mature",
        with_calf="mother withcalf motherwithcalf cowwithcalf femalewithcalf adultwithcalf",
        # In Darwin Core, the column named class is the taxonomic one.
        unknown=UNKNOWN | {"?", "none", "mammalia"},
    ),
    "sex": _meanings(
        female="f female fem ♀ hembra femelle",
        male="m male ♂ macho",
        unknown=UNKNOWN | {"?", "x", "none", "f?", "m?", "?f", "?m", "female?", "male?"},
    ),
    "side": _meanings(
        left="l left lhs ls lt ld leftside lefthead leftdorsal leftflank port izquierda izquierdo "
        "esquerda esquerdo gauche links",
        right="r right rhs rs rt rd rightside righthead rightdorsal rightflank starboard derecha "
        "derecho direita direito droite rechts",
        both="b both lr rl l/r r/l l+r l&r l,r left/right leftandright bothsides",
        other="top up down back front fluke flukes tail dorsal ventral aerial other",
        unknown=UNKNOWN | {"?", "none"},
    ),
    "distinctiveness": _meanings(
        marked="marked wellmarked distinct distinctive verydistinctive y yes true",
        unmarked=UNMARKED_WORDS | {"n", "no", "false", "none"},
        unknown=MISSING - {"nd"} | {"?", "unk", "unknown"},
    ),
    "status": _meanings(alive=ALIVE, dead=DEAD, unknown=UNKNOWN | {"?"}),
    "seen": _meanings(
        seen=YES | {"seen", "present", "detected", "found", "sighted", "observed"},
        not_seen=NO | MISSING | {"absent", "notseen", "notdetected", "notfound", "notsighted"},
    ),
    "matrix": _meanings(
        with_calf="c calf withcalf",
        doubtful_calf="c? ?c calf?",
        seen=YES | {"seen"},
        not_seen=NO - {"f"} | MISSING,
        not_surveyed="notsurveyed nosurvey unsurveyed noeffort notsampled",
    ),
}
_KNOWN["role"] = _KNOWN["age_class"]


def choices(field: str) -> tuple[str, ...]:
    """The meanings that the config may give to a code in this field."""
    return get_args(get_args(Codes.model_fields[field].annotation)[1])


def code_reader(field: str, codes: Codes, *, ages: bool = False) -> Callable[[str], str | None]:
    """A function from a cell to its meaning, or to None if that is not known.

    In a matrix a count is its own meaning. With `ages`, numbers are ages in years.
    """
    configured: Mapping[str, str] = getattr(codes, field)
    meanings = _KNOWN[field] | {code_key(code): meaning for code, meaning in configured.items()}

    def meaning_of(cell: str) -> str | None:
        key = code_key(cell)
        if is_blank(cell) and field == "calf" and "" not in configured:
            return BLANK
        if key in meanings:
            return meanings[key]
        if field == "matrix" and re.fullmatch(r"\d{1,9}", key, re.ASCII):
            return str(int(key)) if int(key) <= LARGEST_COUNT else None
        if ages and (age := re.fullmatch(r"([<>~]?)(\d+([.,]\d+)?)(\+?)", key, re.ASCII)):
            years = float(age[2].replace(",", "."))
            under_one = key == "<1" or (years < 1 and not age[1] and not age[4])
            return "calf" if under_one else "unknown"
        return None

    return meaning_of


def code_question(field: str, counts: Mapping[str, int], *others: Option) -> Question:
    """One question for all the unknown codes of a field, the commonest first."""
    commonest = dict(sorted(counts.items(), key=lambda item: -item[1])[:_MOST_CODES])
    return Question(
        f"What do these {field.replace('_', ' ')} codes mean?",
        [Option("As grouped here:", {}), *others],
        suggested=0,
        coded=field,
        meanings={code: propose(field, code) for code in commonest},
        counts=commonest,
    )


def unread_column_question(source: Source, at: int, field: str) -> Question:
    """One question that makes an unread column this field's, with a meaning for each code."""
    header, cells = source.text("", at), source.column(at)[source.usable]
    counts = {it: n for it, n in count_codes(cells).items() if code_key(it) not in UNKNOWN}
    unread = source.option("Leave the column unread.", columns={"ignore": [header]})
    question = code_question(field, counts, unread)
    question.options[0].config.update(source.config(columns={field: header}))
    return question


def code_words(field: str, counts: Mapping[str, int]) -> tuple[str, str]:
    """The problem and the remedy of a finding about unknown codes."""
    which = "This code has" if len(counts) == 1 else f"This and {len(counts) - 1:,} more have"
    return (
        f"{which} no known meaning ({counted(sum(counts.values()), 'cell')}).",
        f"{ANSWER} The meanings under intake.codes.{field} are: {', '.join(choices(field))}.",
    )


def count_codes(cells: Values) -> dict[str, int]:
    """The cells with each code, under one of its spellings."""
    codes, labels = split(cells)
    spelling: dict[str, str] = {}
    counts: Counter[str] = Counter()
    for label, count in zip(
        labels, np.bincount(codes, minlength=len(labels)).tolist(), strict=True
    ):
        if count:
            counts[spelling.setdefault(code_key(label), plain(label))] += count
    return dict(counts)


def read_codes(
    source: Source,
    field: str,
    columns: list[int],
    *,
    ages: bool = False,
    otherwise: Callable[[str], str | None] = lambda cell: None,
) -> pd.Categorical:
    """The meaning of each cell, column after column.

    `otherwise` reads the codes whose meaning depends on the column. Any left are an error.
    """
    cells = stack([pd.DataFrame({"cell": source.column(at)}) for at in columns])["cell"]
    codes, labels = split(cells)
    meaning_of = code_reader(field, source.settings.codes, ages=ages)
    meanings = [meaning_of(label) or otherwise(label) for label in labels]
    strange = np.flatnonzero(
        np.array([meaning is None for meaning in meanings], dtype=bool)[codes]
        & np.tile(source.usable, len(columns))
    )
    if len(strange):
        counts = count_codes(cells.take(strange))
        column, positions = np.divmod(strange, len(source.rows))
        at = columns[column[0]]
        unread = source.option(
            "Leave the column unread.", columns={"ignore": [source.text("", at)]}
        )
        question = code_question(field, counts, *[unread] * (field != "matrix"))
        problem, remedy = code_words(field, counts)
        rows = np.isin(np.arange(len(source.rows)), positions[column == column[0]])
        source.ask(Error.CODE, rows, at, problem, question, remedy)
    return join(codes, [meaning or "unknown" for meaning in meanings])


def read_field(source: Source, field: str, *, ages: bool = False) -> pd.Categorical:
    """The meaning of each row's code in a field; "unknown" throughout if the sheet lacks it."""
    if field not in source.layout.fields:
        return constant("unknown", len(source.rows))
    return read_codes(source, field, [source.layout.fields[field]], ages=ages)
