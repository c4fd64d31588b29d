"""Codes that give both a sex and an age class, such as Female-Juvenile or Adult male."""

import re
from typing import NamedTuple

import pandas as pd

from tohora.intake.cells.coded import among, overwrite, recode
from tohora.intake.cells.words import code_key, tidy
from tohora.intake.layout.headers import name_key
from tohora.intake.layout.source import Source
from tohora.intake.values.codes import code_reader, read_codes

_FIELDS = ("sex", "age_class")
_SEPARATOR = re.compile(r"[ ,;/_(-]+")


class _Pair(NamedTuple):
    sex: str
    age_class: str
    # The mark between the two, and whether the sex comes first.
    form: tuple[str, bool]


def _pair(source: Source, field: str, cell: str) -> _Pair | None:
    sex_of, stage_of = (code_reader(name, source.settings.codes) for name in _FIELDS)
    text = tidy(cell).removesuffix(")")
    for mark in _SEPARATOR.finditer(text):
        halves = text[: mark.start()], text[mark.end() :]
        for first, (sex, stage) in ((True, halves), (False, halves[::-1])):
            # Under a header that does not speak of sex, M may be a mother.
            unclear = code_key(sex) == "m" and "sex" not in name_key(source.text(field))
            meanings = sex_of(sex), stage_of(stage)
            if sex and stage and meanings[0] and meanings[1] and not unclear:
                return _Pair(meanings[0], meanings[1], (mark[0], first))
    return None


def _pairs(source: Source, field: str) -> dict[str, _Pair]:
    """The column's codes of two facts. "Female/calf" may also be a mother, so it is her calf only
    where other ages are written in the same way."""
    known = code_reader(field, source.settings.codes)
    cells = [cell for cell in source.cells(field).categories if known(cell) is None]
    pairs = {cell: pair for cell in cells if (pair := _pair(source, field, cell))}
    clear = {it.form for it in pairs.values() if (it.sex, it.age_class) != ("female", "calf")}
    return {cell: pair for cell, pair in pairs.items() if pair.form in clear}


def read_sex_or_age(source: Source, field: str, *, ages: bool = False) -> pd.Categorical:
    """The meaning of each row's `sex` or `age_class`, from its own column or else the other's."""
    (other,) = set(_FIELDS) - {field}
    pairs, beside = _pairs(source, field), _pairs(source, other)
    meanings = recode(
        source.cells(other), lambda it: getattr(beside[it], field) if it in beside else "unknown"
    )
    if field not in source.layout.fields:
        return meanings
    own = read_codes(
        source,
        field,
        [source.layout.fields[field]],
        ages=ages,
        otherwise=lambda cell: getattr(pairs[cell], field) if cell in pairs else None,
    )
    return overwrite(own, among(own, "unknown"), meanings)
