"""The fields that describe an animal or a photograph, in any shape of table."""

import pandas as pd

from tohora.intake.coded import recode
from tohora.intake.codes import code_reader, read_field
from tohora.intake.source import Source
from tohora.intake.words import UNKNOWN, code_key, plain


def known(meaning: str) -> str:
    """The meaning as the tables write it, where what is unknown is blank."""
    return "" if meaning == "unknown" else meaning


def _label(cell: str) -> str:
    return "" if code_key(cell) in UNKNOWN - {"u"} else plain(cell)


def read_attributes(source: Source) -> dict[str, pd.Categorical]:
    """Sex, side, quality and location. An unknown side stays as typed until a filter needs it."""
    side_of = code_reader("side", source.settings.codes)
    return {
        "sex": recode(read_field(source, "sex"), known),
        "side": recode(source.cells("side"), lambda cell: known(side_of(cell) or plain(cell))),
        "quality": recode(source.cells("quality"), _label),
        "location": recode(source.cells("location"), _label),
    }
