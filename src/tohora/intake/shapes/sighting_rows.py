"""One row a sighting, a photograph or a calving."""

import numpy as np
import pandas as pd

from tohora.intake.cells.coded import among, constant, overwrite, recode
from tohora.intake.findings import Doubt, Error
from tohora.intake.layout.headers import name_key
from tohora.intake.layout.source import AS_MOTHER, CONFIRM_CALF, UNMARKED, Source
from tohora.intake.shapes.calf_ids import name_calves, read_calf_ids
from tohora.intake.shapes.carcasses import find_carcasses
from tohora.intake.shapes.groups import group_rows
from tohora.intake.shapes.lives import note_lives
from tohora.intake.shapes.unidentified import note_unidentified
from tohora.intake.values.codes import BLANK, read_field
from tohora.intake.values.identifiers import reject_unnamed
from tohora.intake.values.sex_and_age import read_sex_or_age
from tohora.intake.values.timing import Timing

_AGE_CLASSES = {"calf": "calf", "juvenile": "juvenile", "adult": "adult", "with_calf": "adult"}


def _calf_field(source: Source, columns: dict[str, pd.Categorical]) -> pd.Categorical:
    """Whether she was with her calf, from the meanings in all the columns that may say so."""
    marking = [name for name in columns if name in source.layout.fields]
    source.calf_marking = marking[0] if marking else ""
    calf = constant("", len(source.rows))
    if source.calf_marking in ("calf", "calf_id"):
        calf = overwrite(calf, among(columns[source.calf_marking], BLANK), UNMARKED)
    elif marking:
        staged = ~among(columns["age_class"], "unknown") | ~among(columns["role"], "unknown")
        calf = overwrite(calf, staged, UNMARKED)

    yes = np.zeros(len(source.rows), dtype=bool)
    for field in marking:
        yes |= among(columns[field], "with_calf")
    no, doubted = among(columns["calf"], "without_calf"), np.zeros_like(yes)
    for field in marking:
        rows = among(columns[field], "doubtful_calf") & (~yes | (field == "calf")) & ~doubted
        problem = "The calf is doubtful, so it is not counted."
        source.report_cells(Doubt.DOUBTFUL_CALF, rows & source.usable, field, problem, CONFIRM_CALF)
        doubted |= rows
    source.report_cells(
        Doubt.DOUBTFUL_CALF,
        yes & no & source.usable,
        "calf",
        "Another cell of the row says that she had a calf. It is not counted.",
        CONFIRM_CALF,
    )
    calf = overwrite(overwrite(calf, yes, "yes"), no, "no")
    return overwrite(calf, (yes & no) | doubted, "")


def _read_meanings(source: Source) -> dict[str, pd.Categorical]:
    """The meaning of each row's codes, in the columns that tell of calves and ages."""
    ages = name_key(source.text("age_class")) == "age"
    return {
        "calf": read_field(source, "calf"),
        "calf_id": read_calf_ids(source),
        "age_class": read_sex_or_age(source, "age_class", ages=ages),
        "role": read_field(source, "role"),
    }


def read_sighting_rows(
    source: Source, timing: Timing, fields: dict[str, pd.Categorical]
) -> pd.DataFrame:
    """One record for each usable row. `fields` are the IDs and attributes already read."""
    meanings = _read_meanings(source)
    unstaged = among(meanings["age_class"], "unknown") & ~among(meanings["role"], "unknown")
    stages = overwrite(meanings["age_class"], unstaged, meanings["role"])
    columns = fields | {
        "date": timing.dates,
        "calf": _calf_field(source, meanings),
        "age_class": recode(stages, lambda stage: _AGE_CLASSES.get(stage, "")),
    }
    columns["calf_id"] = name_calves(source, among(columns["calf"], "yes"))
    sexed = among(stages, "female", "male") & among(columns["sex"], "")
    columns["sex"] = overwrite(columns["sex"], sexed, stages)

    dead = find_carcasses(source, columns["individual"], timing.seasons)
    source.report_cells(
        Error.VALUE,
        dead & group_rows(source),
        "status",
        "The row lists several animals, and does not say which was dead.",
        "Give the dead animal a row of its own.",
    )
    if dead.any():
        births = timing.seasons * among(columns["age_class"], "calf")
        note_lives(source, dead, columns, {"birth": births, "death": timing.seasons})
        source.reject(dead, "found dead", "kept")

    # An unmatched calf is no record of its own, but still shows that its mother calved.
    unmatched = among(columns["individual"], "") & source.usable
    reject_unnamed(source, unmatched & ~among(columns["age_class"], "calf", ""))
    note_unidentified(source, timing, columns)
    if unmatched.any():
        columns["column"] = constant("", len(source.rows))
        changes: dict[str, str | pd.Categorical] = {
            "individual": columns["mother"],
            "column": source.text("mother"),
            **AS_MOTHER,
        }
        for name, value in changes.items():
            columns[name] = overwrite(columns[name], unmatched, value)

    kept = np.flatnonzero(source.usable)
    undated = not source.layout.fields.keys() & {"date", "day"}
    only_calvings = len(kept) and among(columns["calf"], "yes")[kept].all()
    source.shape = "calvings" if undated and only_calvings else "sightings"
    source.sighted = pd.DataFrame(
        {name: columns[name] for name in ("individual", "calf", "sex")}
        | {f"{name} code": meanings[name] for name in source.layout.fields.keys() & meanings.keys()}
        | {"season": timing.seasons},
        copy=False,
    )
    return source.records(kept, timing.seasons[kept], copy=0, **columns)
