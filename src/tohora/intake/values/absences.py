"""A table that has a row for an animal whether or not it was seen, and a column to say which."""

import re

import numpy as np
import pandas as pd

from tohora.arrays import Bools
from tohora.intake.cells.coded import among, per_value, recode
from tohora.intake.cells.words import CALF_WORDS, NO, SEEN_WORDS, YES, code_key, counted, header_key
from tohora.intake.findings import weigh
from tohora.intake.layout.source import Source
from tohora.intake.values.codes import code_reader, count_codes, read_codes, unread_column_question
from tohora.intake.values.proposals import propose
from tohora.intake.values.timing import Timing

_FEWEST_ANIMALS, _FEWEST_TIMES, _MOST_CODES = 5, 3, 8
_NEARLY_ALL, _NEVER_MISSED = 0.9, 0.98
_OF_PRESENCE = re.compile(
    rf"(animal|whale|was|re)?({SEEN_WORDS}|detect|found|presence|sighting|encounter|search)?"
    r"(status|fate|result|outcome)?(yn)?|individualcount"
)


def _is_nobody_missed(source: Source, timing: Timing) -> bool:
    """Whether each animal has a row for nearly every occasion from its first to its last."""
    ids = source.cells("individual").codes[source.usable]
    counts = np.bincount(ids)
    if (counts >= _FEWEST_TIMES).sum() < _FEWEST_ANIMALS:
        return False
    times = timing.seasons * (len(timing.dates.categories) + 1) + timing.dates.codes
    ranks = pd.Series(pd.factorize(times[source.usable], sort=True)[0]).groupby(ids)
    spans = (ranks.max() - ranks.min() + 1).sum()
    return bool(
        len(ids) >= _NEVER_MISSED * spans and ranks.nunique().sum() >= _NEVER_MISSED * spans
    )


def _could_be_absences(source: Source, timing: Timing, at: int) -> set[str]:
    """In a table that misses nobody: the column's codes but the one that nearly every animal has.

    A code that goes with the animal or with the day tells of something else.
    """
    cells = recode(source.column(at), code_key)
    rows = pd.DataFrame({"code": cells, "id": source.cells("individual"), "day": timing.dates})
    rows = rows.assign(season=timing.seasons)[source.usable]
    for alike in (["id"], ["season", "day"]):
        if (rows.groupby(alike, observed=True)["code"].nunique() > 1).mean() < 1 - _NEARLY_ALL:
            return set()
    animals = rows.groupby("code", observed=True)["id"].nunique()
    animals = animals[[propose("seen", str(code)) == "seen" for code in animals.index]]
    is_count = all(str(code).isdecimal() for code in animals.index)
    if is_count:
        seen = rows["id"][rows["code"].isin(animals.index)].nunique()
        usual = set(animals.index)
    else:
        seen, usual = animals.max(), {animals.idxmax()}
    return set(cells.categories) - usual if seen >= _NEARLY_ALL * rows["id"].nunique() else set()


def _suspects(source: Source, timing: Timing, at: int, is_full: bool) -> set[str]:
    """The keys of a column's codes that may mean "not seen"."""
    key, is_status = (
        header_key(source.layout.headers[at]),
        source.layout.roles().get(at) == "status",
    )
    is_named = bool(key and _OF_PRESENCE.fullmatch(key))
    if not (is_status or is_named or is_full) or re.search(CALF_WORDS, key):
        return set()
    sample = source.glance(at)
    if len(sample) > _MOST_CODES and not all(it.isdecimal() for it in sample if it):
        return set()
    cells = source.column(at).categories.tolist()
    if is_status:
        # A no under "Dead" is no absence, and nor is a code that has another meaning.
        settled = code_reader("status", source.settings.codes)
        cells = [it for it in cells if not settled(it) and code_key(it) not in YES | NO]
        cells = [it for it in cells if propose("status", it) not in ("alive", "dead")]
    worded = {code_key(it) for it in cells if it.strip() and propose("seen", it) == "not_seen"}
    if worded and (is_status or is_named):
        return worded
    return {*map(code_key, cells)} & _could_be_absences(source, timing, at) if is_full else set()


def _ask(source: Source, at: int, codes: set[str], is_full: bool) -> None:
    absent = among(recode(source.column(at), code_key), *codes) & source.usable
    field = "status" if source.layout.roles().get(at) == "status" else "seen"
    question = unread_column_question(source, at, field)
    if field == "status":
        question.counts = count_codes(source.column(at)[absent])
    question.text = "Which codes mean that the animal was not seen?"
    question.meanings = {
        it: "not_seen" if code_key(it) in codes else "seen" for it in question.counts
    }
    problem = f"This may mean that the animal was not seen ({counted(int(absent.sum()), 'row')})."
    problem += " As the table is read now, no animal is ever missed." * is_full
    source.ask(weigh(int(absent.sum()), int(source.usable.sum())), absent, at, problem, question)


def _not_seen(source: Source) -> Bools:
    stated = {code_key(code): it for code, it in source.settings.codes.status.items()}
    absent = per_value(
        source.cells("status"), lambda it: stated.get(code_key(it)) == "not_seen", bool
    )
    if "seen" in source.layout.fields:
        meanings = read_codes(
            source,
            "seen",
            [source.layout.fields["seen"]],
            otherwise=lambda cell: "seen" if code_key(cell).isdecimal() else None,
        )
        absent |= among(meanings, "not_seen")
    return absent


def reject_absences(source: Source, timing: Timing) -> None:
    """Leave out the rows that say "not seen", or ask about a column that may say so."""
    layout = source.layout
    if (absent := _not_seen(source)).any() or "seen" in layout.fields:
        source.reject(absent, "not seen")
        return
    status = [layout.fields["status"]] if "status" in layout.fields else []
    columns = [*status, *layout.unused()]
    is_full = bool(columns) and _is_nobody_missed(source, timing)
    for at in columns:
        if codes := _suspects(source, timing, at, is_full):
            _ask(source, at, codes, is_full)
            return
