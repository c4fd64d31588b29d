"""Ready-made capture-recapture data: a MARK .inp, a table of histories, or an m-array."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from tohora.arrays import Ints
from tohora.errors import UserError
from tohora.intake.cells import words
from tohora.intake.formats.files import read_sheets
from tohora.intake.layout.histories import (
    CH_NAMES,
    HEADER_SEARCH,
    find_captures,
    is_inp,
    is_plain_histories,
)
from tohora.intake.questions import Question, Unsettled
from tohora.intake.sheet_settings import TO_CHOOSE
from tohora.recapture.encounters import Encounters, Group, Histories, Occasions, collapse
from tohora.recapture.reading.captures import read_captures
from tohora.recapture.reading.ch import read_ch_table
from tohora.recapture.reading.inp import read_inp
from tohora.recapture.reading.inp_columns import for_histories
from tohora.recapture.reading.m_array import SIGHTED_NAMES, read_m_array
from tohora.recapture.reading.plain import read_plain_histories
from tohora.recapture.reading.rows import HistoryRows, Told


class NotHistories(UserError):
    """The file is none of these three kinds, though it may be a table of sightings."""


@dataclass(frozen=True)
class HistoriesFile:
    """The data in a file, with `notes` on whatever was assumed or left out in reading it."""

    data: Encounters
    notes: list[str]


def read_histories(
    path: Path,
    intervals: Sequence[float] = (),
    first_season: int | None = None,
    groups: Sequence[str] = (),
    live_dead: bool | None = None,
    covariates: Sequence[str] = (),
    families: Collection[str] = (),
    must_be_timed: bool = False,
) -> HistoriesFile:
    """Read any of the three kinds. An occasion on which nothing was seen was not surveyed.

    `intervals` are the years between the columns of the histories, with 0 between the secondary
    surveys of a robust design. A single one holds for all. `groups` and `covariates` name the
    columns of numbers in an .inp, and `live_dead` says whether each occasion has a live and a dead
    column. The `families` of the models to be fitted settle what would otherwise be asked.
    With `must_be_timed`, occasions that nothing places in time are asked about, and not taken as
    years.
    """
    file, told = path.as_posix(), Told(bool(intervals), groups, covariates, live_dead, families)
    if is_inp(path):
        rows = read_inp(path, told)
    elif groups:
        raise UserError(
            f"{file}: Only an .inp file takes names for its groups.", "Remove that setting."
        )
    else:
        rows_or_data = _read_table(path, told)
        if isinstance(rows_or_data, Encounters):
            if intervals or first_season is not None:
                raise UserError(
                    f"{file}: An m-array gives its own seasons.",
                    "Remove the intervals and the first season that were given for it.",
                )
            if covariates or live_dead:
                raise UserError(
                    f"{file}: An m-array has no covariates or dead recoveries.",
                    "Remove that setting.",
                )
            return _surveyed_only(rows_or_data, [], file)
        rows = rows_or_data
    notes = list(rows.notes)
    if rows.intervals and not intervals:
        intervals = rows.intervals
        if set(intervals) != {1}:
            shown = " ".join(f"{gap:g}" for gap in intervals)
            notes.append(f"The time intervals are taken from the file's comment: {shown}.")
    if not rows.histories.seen.any(axis=1).all():
        notes.append("Histories with no sighting are left out.")
    start = rows.first_season if first_season is None else first_season
    data = _arrange(rows, intervals, start, file)
    if must_be_timed and not intervals and start is None:
        raise _what_are_the_occasions(path, data)
    return _surveyed_only(data, [*notes, *_contents(data)], file)


def _what_are_the_occasions(path: Path, data: Encounters) -> Unsettled:
    options = [
        for_histories(path, "Years, one after another.", intervals=[1]),
        for_histories(path, "The surveys of one season.", intervals=[0]),
        for_histories(
            path,
            "I will give the years from each to the next, with 0 within a season.",
            intervals=TO_CHOOSE,
        ),
    ]
    return Unsettled(
        f"{path.as_posix()}: It holds {words.counted(data.animals, 'animal')} on "
        f"{len(data.occasions)} occasions, but does not say how far apart those are.",
        Question("What are the occasions?", options),
    )


def _contents(data: Encounters) -> list[str]:
    """What the histories hold beyond sightings."""
    said = []
    if len(data.states) > 1:
        said.append(
            f"Its states are {', '.join(data.states)}. Only multistate models tell them apart."
        )
    if {"u", "U"}.intersection(data.states):
        said.append("U is taken as a state of its own, and not as a state that is uncertain.")
    if data.has_dead:
        said.append("It has dead recoveries, which only Burnham's model uses.")
    if data.losses:
        said.append(
            f"Negative counts mark {words.counted(data.losses, 'animal')} as lost on capture."
        )
    return said


def _read_table(path: Path, told: Told) -> HistoryRows | Encounters:
    for sheet in read_sheets(path):
        for index in sheet.filled_rows()[:HEADER_SEARCH].tolist():
            keys = [words.header_key(cell) for cell in sheet.row(index)]
            seasons = [key for key in keys if key.isascii() and key.isdigit() and len(key) == 4]
            if set(keys) & set(CH_NAMES):
                return read_ch_table(sheet, index, path, told)
            if seasons and set(keys) & set(SIGHTED_NAMES) and set(keys) & {"season", "year"}:
                return read_m_array(path, seasons)
        if is_plain_histories(sheet):
            return read_plain_histories(sheet, path, told)
        if captures := find_captures(sheet):
            return read_captures(sheet, captures, path)
    raise NotHistories(
        f"{path.as_posix()}: It is not a MARK .inp file, a table with a ch column, or an m-array.",
        "Name the column of histories ch, or give an m-array the columns season, sighted and one "
        "for each later season. Sightings and season matrices go in data/sightings/.",
    )


def _arrange(
    rows: HistoryRows, intervals: Sequence[float], first_season: int | None, file: str
) -> Encounters:
    whole, closing = rows.histories, 1.0
    columns = whole.seen.shape[1]
    if whole.dead is not None and len(intervals) == columns and 0 < intervals[-1] < np.inf:
        *intervals, closing = intervals
    gaps = np.array(intervals or [1.0], dtype=float)
    gaps = gaps.repeat(columns - 1) if gaps.size == 1 else gaps
    if gaps.size != columns - 1 or not (np.isfinite(gaps) & (gaps >= 0)).all():
        raise UserError(
            f"{file}: Its histories have {columns} occasions, so they need {columns - 1} "
            f"intervals of 0 or more years, not {' '.join(f'{gap:g}' for gap in gaps)}.",
            "Give the years from each occasion to the next, with 0 between secondary surveys.",
        )
    times, primary = np.unique(np.cumsum([first_season or 0, *gaps]), return_inverse=True)
    occasions = Occasions(times, first_season is not None, closing=closing)
    if any(rows.unwatched.values()):
        unwatched = [np.isin(np.arange(columns) + 1, rows.unwatched[s]) for s in rows.states]
        occasions = replace(occasions, unwatched=np.column_stack(unwatched))
    if times.size < columns:
        whole, occasions = _by_primary(whole, primary, file), replace(occasions, primary=primary)
    kinds = {kind: number for number, kind in enumerate(sorted(set(rows.levels)))}
    codes = np.array([kinds[kind] for kind in rows.levels])
    groups = tuple(
        Group.of(whole.rows(codes == number), dict(zip(rows.traits, kind, strict=True)))
        for kind, number in kinds.items()
    )
    return Encounters(occasions, groups, rows.states)


def _by_primary(surveys: Histories, primary: Ints, file: str) -> Histories:
    """The histories of a robust design, from those of its secondary surveys."""
    dots = np.zeros_like(surveys.seen) if surveys.unsurveyed is None else surveys.unsurveyed
    extras = {
        "states": surveys.state is not None,
        "dead recoveries": surveys.dead is not None,
        "dots for some animals only": (dots & ~dots.all(axis=0)).any(),
    }
    for name in (name for name, present in extras.items() if present):
        raise UserError(
            f"{file}: It is a robust design with {name}. tohora has no model for such data.",
            "Join each season's surveys into one occasion, or analyse it in MARK.",
        )
    seasons = int(primary[-1]) + 1
    calf = None if surveys.calf is None else collapse(surveys.calf, primary, seasons)
    seen = collapse(surveys.seen, primary, seasons)
    return replace(surveys, seen=seen, calf=calf, secondary=surveys.seen, unsurveyed=None)


def _surveyed_only(data: Encounters, notes: list[str], file: str) -> HistoriesFile:
    surveyed = data.m_array.sighted > 0
    if not surveyed.any():
        raise UserError(f"{file}: It holds no sighting.", "Export it again.")
    if data.has_dead and not surveyed.all():
        # The dead can be found in an interval that starts with no live survey.
        def dotted(each: Histories) -> Histories:
            dots = np.zeros_like(each.seen) if each.unsurveyed is None else each.unsurveyed
            return replace(each, unsurveyed=dots | ~surveyed)

        empty = ", ".join(np.array(data.occasions.labels)[~surveyed])
        note = f"Nothing was seen alive in {empty}, so that is taken as not surveyed."
        return HistoriesFile(data.changed(dotted).trimmed(), [*notes, note])
    if not surveyed.all():
        empty = ", ".join(np.array(data.occasions.labels)[~surveyed])
        renumbered = "" if data.occasions.dated else " The other occasions are numbered afresh."
        notes = [*notes, f"Nothing was seen in {empty}, so that is no occasion.{renumbered}"]
    return HistoriesFile(data.on(surveyed).trimmed(), notes)
