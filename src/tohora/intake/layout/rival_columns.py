"""Several columns that could hold the ID, the date or another field."""

import re

import numpy as np
import pandas as pd

from tohora.arrays import Bools, Ints
from tohora.intake.cells.coded import among, per_value, recode, split
from tohora.intake.cells.words import NO_ID, code_key, counted, listed
from tohora.intake.findings import Error
from tohora.intake.layout.contents import date_share, has_days, id_score
from tohora.intake.layout.headers import is_of_the_office, known_field
from tohora.intake.layout.source import Source
from tohora.intake.questions import Question
from tohora.intake.sheet_settings import TO_CHOOSE

# With fewer rows, it is no surprise that no animal is seen twice.
_ENOUGH_ROWS = 20
_SAMPLE = 2000
_LIKE_IDS = 1.9
_UUID = re.compile(r"[0-9a-f]{8}(-?[0-9a-f]{4}){3}-?[0-9a-f]{12}", re.I)
_NAME = re.compile(r"name|alternate|catalog", re.I)
_NOT_AN_ANIMAL = re.compile(
    r"photograph|submit|observ|file|locat|site|scientific|vernac|label", re.I
)
# Among ordinary IDs, a few animals may share a nickname.
_MANY_SHARED, _MANY_SHARED_SHARE = 5, 0.2


def _keys(source: Source, at: int) -> pd.Categorical:
    return recode(source.column(at), lambda cell: "" if code_key(cell) in NO_ID else code_key(cell))


def _recurs(source: Source, at: int) -> bool:
    keys = _keys(source, at)
    named = keys[~among(keys, "")]
    return len(named.unique()) < len(named)


def _best(source: Source, name: str, rivals: list[int]) -> tuple[int, str] | None:
    """The one rival that can hold the field, and why."""
    if name == "individual" and source.layout.is_dated and len(source.rows) >= _ENOUGH_ROWS:
        fit = [at for at in rivals if _recurs(source, at)]
        # "Whale" beside "ID" may also count the animals, or hold their species.
        fit = [at for at in fit if len(fit) == 1 and len(source.column(at).categories) > 9]
        why = "the others never repeat, so they number the rows"
    elif name in ("date", "year"):
        sample = source.rows[:_SAMPLE]
        shares = {
            at: date_share(source.sheet.columns[at][sample], source.calendar) for at in rivals
        }
        fit = [at for at in rivals if shares[at] > 0]
        why = f"the others hold no {name}"
    else:
        return None
    return (fit[0], why) if len(fit) == 1 else None


def _steady_dates(source: Source, rivals: list[int]) -> list[int]:
    """The columns that give each animal one date on all its rows, as a date of entry would."""
    ids = source.cells("individual").codes
    varieties = (pd.Series(source.column(at).codes).groupby(ids).nunique() for at in rivals)
    return [at for at, variety in zip(rivals, varieties, strict=True) if (variety == 1).all()]


def settle_rivals(source: Source) -> None:
    """Take the column that is clearly best among those with equally good headers, or ask."""
    layout = source.layout
    for name, rivals in layout.ambiguous.items():
        headers = [layout.headers[at] for at in rivals]
        if best := _best(source, name, rivals):
            layout.fields[name] = best[0]
            source.note(
                f'of {listed(headers)}, the {name} is "{layout.headers[best[0]]}": {best[1]}'
            )
            continue
        problem = f"{listed(headers)} could each be the {name} column."
        remedy = f"Name the right one under intake.columns.{name}, or rename the others."
        config = source.config(columns={name: TO_CHOOSE})
        if len({*map(code_key, headers)}) < len(headers) or not len(source.rows):
            source.report(Error.AMBIGUOUS_COLUMN, problem, "Rename all but one.", column=headers[0])
            continue
        varying = [
            at for at in rivals if name == "date" and at not in _steady_dates(source, rivals)
        ]
        question = Question(
            f"Which column holds the {name}?",
            [source.option(f'"{header}".', columns={name: header}) for header in headers],
            rivals.index(varying[0]) if len(varying) == 1 else None,
        )
        source.ask(
            Error.AMBIGUOUS_COLUMN,
            source.usable,
            rivals[0],
            problem,
            question,
            remedy,
            config=config,
        )


def _ask_which_id(source: Source, rival: int, rows: Bools, problem: str) -> None:
    own, other = source.text("individual"), source.text("", rival)
    lost = int((among(_keys(source, rival), "") & source.usable).sum())
    question = Question(
        "Which column identifies the animal?",
        [
            source.option(f'"{other}".', columns={"individual": other}),
            source.option(f'"{own}".', confirmed=[own]),
        ],
        suggested=0,
    )
    if lost:
        problem += f' "{other}" is blank in {counted(lost, "row")}, which it would leave out.'
    source.ask(Error.AMBIGUOUS_COLUMN, rows, rival, problem, question)


def _split_names(source: Source, at: int, strict: bool) -> bool:
    """Ask if a column of names gives one name to several IDs, and never two to one."""
    ids, names = _keys(source, source.layout.fields["individual"]), _keys(source, at)
    named = ~among(ids, "") & ~among(names, "") & source.usable
    pairs = pd.DataFrame({"id": ids.codes, "name": names.codes})[named].drop_duplicates()
    shared = pairs["name"][pairs["name"].duplicated()].unique()
    animals = pairs["name"].nunique()
    enough = 1 if strict else max(_MANY_SHARED, _MANY_SHARED_SHARE * animals)
    if len(shared) < enough or pairs["id"].duplicated().any() or 5 * animals < len(pairs):
        return False
    first = pairs[pairs["name"] == shared[0]].index
    problem = (
        f'{counted(len(shared), "name")} have several IDs under "{source.text("individual")}". '
        f"There are {len(pairs):,} animals by ID, and {animals:,} by name."
    )
    _ask_which_id(source, at, np.isin(np.arange(len(named)), first), problem)
    return True


def _spans_seasons(ids: pd.Categorical, seasons: Ints, rows: Bools) -> bool:
    codes, labels = split(ids)
    rows = rows & ~per_value(ids, lambda cell: code_key(cell) in NO_ID, bool)
    some = np.zeros(len(labels), dtype=np.int64)
    some[codes[rows]] = seasons[rows]
    return bool((some[codes[rows]] != seasons[rows]).any())


def weigh_date_column(source: Source, seasons: Ints) -> None:
    """Ask if the date that is read gives each animal one season, and another would give more."""
    layout, ids = source.layout, source.cells("individual")
    own = next((layout.fields[it] for it in ("date", "year", "season") if it in layout.fields), -1)
    settings = source.settings
    settled = [*settings.confirmed, *settings.columns.date, *settings.columns.year]
    if own < 0 or layout.ambiguous or len(ids) < _ENOUGH_ROWS or source.is_named(own, settled):
        return
    for at in layout.unused():
        header, sample = layout.headers[at], source.sheet.columns[at][source.rows[:_ENOUGH_ROWS]]
        if not header or is_of_the_office(header) or not has_days(sample, source.calendar):
            continue
        if _spans_seasons(ids, seasons, source.usable) or source.named_season:
            return
        years = per_value(
            source.days(at)[0], lambda it: max(source.calendar.readings(it)).year, int
        )
        if _spans_seasons(ids, years, source.usable & (years > 0)):
            name = source.text("", own)
            question = Question(
                "Which column dates the sighting?",
                [
                    source.option(f'"{header}".', columns={"date": header, "ignore": [name]}),
                    source.option(f'"{name}".', confirmed=[name]),
                ],
                suggested=0,
            )
            problem = f'By "{name}", each animal is seen in only one season. By this, it is not.'
            source.ask(Error.AMBIGUOUS_COLUMN, source.usable, at, problem, question)
            return


def likeliest_ids(source: Source, least: float = 1.0) -> int | None:
    """The unused column that is most like the IDs of animals, if its `id_score` is high enough."""
    headers, rows = source.layout.headers, source.rows[:_SAMPLE]
    scores = {
        at: id_score(headers[at], source.sheet.columns[at][rows], source.calendar)
        for at in source.layout.unused()
        if headers[at] and not _NOT_AN_ANIMAL.search(headers[at])
    }
    return max((at for at in scores if scores[at] >= least), key=scores.__getitem__, default=None)


def weigh_id_column(source: Source, seasons: Ints) -> None:
    """Ask if another column looks more like the animals' identities than the one that is read."""
    layout = source.layout
    own = layout.fields["individual"]
    settled = [*source.settings.confirmed, *source.settings.columns.individual]
    if source.is_named(own, settled) or "individual" in layout.ambiguous:
        return
    strict = "markedindividual" in code_key(layout.headers[own]) or any(
        map(_UUID.fullmatch, source.glance(own)[:20])
    )
    for at in layout.unused():
        header = layout.headers[at]
        is_id = (known_field(header) or ("",))[0] == "individual"
        is_name = strict and _NAME.search(header) and not _NOT_AN_ANIMAL.search(header)
        if (is_id or is_name) and _split_names(source, at, strict):
            return
    ids = source.column(own)
    if len(ids) < _ENOUGH_ROWS or len(ids.categories) < 0.9 * len(ids) or "mother" in layout.fields:
        return
    if _recurs(source, own) or (best := likeliest_ids(source, _LIKE_IDS)) is None:
        return
    if _spans_seasons(source.column(best), seasons, source.usable):
        problem = f'No ID under "{layout.headers[own]}" occurs twice, but those in this column do.'
        _ask_which_id(source, best, source.usable, problem)
