"""The fields that describe an animal or a photograph, in any shape of table."""

import numpy as np
import pandas as pd

from tohora.intake.cells.coded import join, overwrite, per_value, recode, split
from tohora.intake.cells.words import UNKNOWN, UNMARKED_WORDS, code_key, plain
from tohora.intake.layout.source import Source
from tohora.intake.values.codes import code_reader
from tohora.intake.values.positions import read_positions
from tohora.intake.values.sex_and_age import read_sex_or_age


def known(meaning: str) -> str:
    """The meaning as the tables write it, where what is unknown is blank."""
    return "" if meaning == "unknown" else meaning


def _label(cell: str) -> str:
    return "" if code_key(cell) in UNKNOWN - {"u"} else plain(cell)


def _species(source: Source) -> pd.Categorical:
    names = {code_key(code): name for code, name in source.settings.codes.species.items()}
    species = recode(source.cells("species"), _label)
    if "genus" in source.layout.fields:
        (left, genera), (right, epithets) = split(source.cells("genus")), split(species)
        codes, pairs = pd.factorize(left.astype(np.int64) * len(epithets) + right)
        parts = [(_label(genera[n // len(epithets)]), epithets[n % len(epithets)]) for n in pairs]
        species = join(codes, [f"{a} {b}".strip() if b and " " not in b else b for a, b in parts])
    return recode(species, lambda name: names.get(code_key(name), name))


def read_distinctiveness(source: Source) -> pd.Categorical:
    """Marked or unmarked, or else the grade as typed. The ID column too may say "unmarked"."""
    meaning_of = code_reader("distinctiveness", source.settings.codes)
    grades = recode(source.cells("distinctiveness"), lambda it: known(meaning_of(it) or plain(it)))
    for_id = per_value(source.cells("individual"), lambda it: code_key(it) in UNMARKED_WORDS, bool)
    return overwrite(grades, for_id, "unmarked")


def read_attributes(source: Source) -> dict[str, pd.Categorical]:
    """Sex, side, grades, place and species. An unknown side stays as typed, for a filter."""
    side_of = code_reader("side", source.settings.codes)
    return {
        "sex": recode(read_sex_or_age(source, "sex"), known),
        "side": recode(source.cells("side"), lambda cell: known(side_of(cell) or plain(cell))),
        "quality": recode(source.cells("quality"), _label),
        "distinctiveness": read_distinctiveness(source),
        "location": recode(source.cells("location"), _label),
        "species": _species(source),
        **read_positions(source),
    }
