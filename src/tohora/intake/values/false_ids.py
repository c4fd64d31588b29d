"""An ID column that implies the impossible, because it numbers something other than animals."""

import numpy as np
import pandas as pd

from tohora.arrays import Ints
from tohora.intake.cells.coded import among
from tohora.intake.findings import Error
from tohora.intake.layout.rival_columns import likeliest_ids
from tohora.intake.layout.source import Source
from tohora.intake.questions import Question
from tohora.intake.values.timing import Timing

_FEWEST_ROWS, _FEWEST_TIMES, _FEWEST_SIZES = 30, 5, 3
_NEARLY_ALL = 0.9
# Unrelated animals differ in sex half the time. Slips in one catalogue are far rarer than this.
OTHER_SEX, FEWEST_OTHER_SEX = 0.25, 4
_SAMPLE = 20_000


def _restart(ids: Ints, times: Ints) -> bool:
    """Whether the animals of each time are nearly always the commonest ones, as 1, 2, 3 are."""
    pairs = pd.DataFrame({"id": ids, "time": times}).drop_duplicates()
    often = pairs["id"].value_counts()
    pairs["rank"] = pairs["id"].map(often.rank(method="min", ascending=False))
    each = pairs.groupby("time")["rank"].agg(["size", "max"]).query("size > 1")
    if len(each) < _FEWEST_TIMES or each["size"].nunique() < _FEWEST_SIZES:
        return False
    if _NEARLY_ALL * len(often) > each["size"].max() + 1:
        return False
    # In a census that only grows, the animals of each time are the commonest too.
    falls = (each["size"].diff() < 0).sum() > 1 and (each["size"].diff() > 0).sum() > 1
    return bool(falls and (each["max"] <= each["size"]).mean() >= _NEARLY_ALL)


def _two_sexes(ids: Ints, sexes: pd.Categorical) -> str:
    female, male = (np.bincount(ids, among(sexes, it)) for it in ("female", "male"))
    both, twice = int((female * male > 0).sum()), int((female + male > 1).sum())
    is_odd = both >= max(FEWEST_OTHER_SEX, OTHER_SEX * twice)
    return f"Of the {twice:,} IDs that are sexed twice, {both:,} have both sexes." * is_odd


def weigh_identities(source: Source, timing: Timing, fields: dict[str, pd.Categorical]) -> None:
    """Ask if the IDs start afresh on each day or in each season, or if many have two sexes."""
    own = source.layout.fields["individual"]
    rows = np.flatnonzero(source.usable & ~among(fields["individual"], ""))
    if (
        len(rows) < _FEWEST_ROWS
        or source.id_lists
        or source.is_named(own, source.settings.confirmed)
    ):
        return
    ids = fields["individual"].codes[rows].astype(np.int64)
    sexes = _two_sexes(ids, fields["sex"][rows]) if "sex" in source.layout.fields else ""
    some = rows[:_SAMPLE]
    days = timing.seasons[some] * (len(timing.dates.categories) + 1) + timing.dates.codes[some]
    restarts = [
        f"The IDs seem to start afresh {when}, as a count of the animals would."
        for when, times in (("in each season", timing.seasons[some]), ("on each day", days))
        if _restart(ids[:_SAMPLE], times)
    ]
    if not (sexes or restarts):
        return
    header, rival = source.text("individual"), likeliest_ids(source)
    options = [source.option(f'"{header}".', confirmed=[header])]
    if rival is not None:
        other = source.text("", rival)
        options.insert(0, source.option(f'"{other}".', columns={"individual": other}))
    if not restarts:
        words = f'"{header}", but leave the sexes unread.'
        options.append(source.option(words, columns={"ignore": [source.text("sex")]}))
    options.append(source.option("None does. Leave the table unread.", skip=True))
    question = Question(
        "Which column identifies the animal?", options, None if rival is None else 0
    )
    source.ask(
        Error.READING, source.usable, own, " ".join([*restarts[:1], sexes]).strip(), question
    )
