"""The column that names her calf, where the calf may be unnamed or in doubt."""

import pandas as pd

from tohora.arrays import Bools
from tohora.intake.cells.coded import among, overwrite, recode
from tohora.intake.cells.words import (
    MISSING,
    NO,
    NO_ID,
    UNKNOWN,
    YES,
    code_key,
    counted,
    is_blank,
    plain,
)
from tohora.intake.findings import Error
from tohora.intake.layout.source import Source
from tohora.intake.questions import Question
from tohora.intake.values.codes import BLANK
from tohora.intake.values.identifiers import read_ids

_NONE = NO | {"none", "nocalf"}


def _ask(source: Source, marks: pd.Categorical) -> None:
    rows = among(marks, "open") & source.usable
    codes = sorted({*map(plain, source.cells("calf_id")[rows].unique())})
    question = Question(
        "What does such an entry mean?",
        [
            source.option(words, codes={"calf": dict.fromkeys(codes, meaning)})
            for words, meaning in (
                ("She had a calf, which has no ID.", "with_calf"),
                ("It is not known whether she had one.", "unknown"),
            )
        ],
        suggested=0,
    )
    problem = f"This may or may not be a calf ({counted(int(rows.sum()), 'cell')})."
    source.ask(Error.READING, rows, source.layout.fields["calf_id"], problem, question)


def name_calves(source: Source, with_calf: Bools) -> pd.Categorical:
    """The ID of each row's calf. A label that several mothers share, such as "calf", is no ID."""
    ids = overwrite(read_ids(source, "calf_id"), ~with_calf, "")
    if "calf_id" not in source.layout.fields:
        return ids
    pairs = pd.DataFrame({"calf": ids, "mother": recode(source.cells("individual"), code_key)})
    mothers = pairs.drop_duplicates()["calf"].value_counts()
    labels = {name for name in mothers.index[mothers > 1] if not any(map(str.isdigit, name))}
    labels |= {name for name in mothers.index if code_key(name) in YES | {"calf"}}
    return overwrite(ids, among(ids, *labels), "")


def read_calf_ids(source: Source) -> pd.Categorical:
    """What each cell says of her calf, in the meanings of a calf column."""
    configured = {code_key(code): meaning for code, meaning in source.settings.codes.calf.items()}

    def meaning_of(cell: str) -> str:
        key = code_key(cell)
        if key in configured or is_blank(cell):
            return configured.get(key, BLANK)
        if "?" in key:
            return "doubtful_calf"
        if key in MISSING | _NONE or (key.startswith("#") and key in NO_ID):
            return "unknown"
        return "open" if key in UNKNOWN else "with_calf"

    marks = recode(source.cells("calf_id"), meaning_of)
    is_open, named = (among(marks, it) & source.usable for it in ("open", "with_calf"))
    if not is_open.any():
        return marks
    # In a list of calvings every row is one, whether or not the calf has a name.
    listing = not among(marks, BLANK, "unknown")[source.usable].any()
    if listing and named.sum() > is_open.sum():
        source.note(f"{counted(int(is_open.sum()), 'calving')} of a calf that has no ID")
        return overwrite(marks, is_open, "with_calf")
    if "calf" not in source.layout.fields:
        _ask(source, marks)
    return overwrite(marks, is_open, "unknown")
