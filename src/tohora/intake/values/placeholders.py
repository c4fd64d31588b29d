"""Dates that stand for no date, or for a year alone."""

import numpy as np

from tohora.arrays import Bools, Ints
from tohora.intake.cells.stamps import YEAR, has_day, stamp
from tohora.intake.layout.source import Source

# The days from which databases and devices count, and the eve of each, which a time zone gives.
# Those before 1906, such as Excel's, are never read as dates.
EPOCHS = (19600101, 19591231, 19700101, 19691231, 19800101, 19791231, 19800106, 20000101, 20010101)
# With no other date beside it, an epoch from this one on may well be the year of a survey.
_LATE_EPOCH = 19791231
_NEW_YEAR = 101
# Field work is near New Year if it falls between these days, as MMDD.
_WINTER = (1115, 215)
_FEWEST_DATES, _FEWEST_ALIKE, _FAR_YEARS = 5, 5, 3


def _confirmed(source: Source, stamps: Ints) -> Bools:
    days = map(source.calendar.only_reading, source.settings.confirmed)
    return np.isin(stamps, [stamp(day) for day in days if day.day])


def find_placeholders(source: Source, stamps: Ints) -> tuple[Bools, Bools]:
    """The rows whose date is a placeholder, and those whose 1 January stands for its year.

    A date is judged beside the sheet's other dates. A placeholder is an epoch outside the months
    or the years of the field work, or the turn of any year that is far from all other years.
    """
    days, counts = np.unique(stamps[has_day(stamps)], return_counts=True)
    at_turn = np.isin(days % YEAR, (_NEW_YEAR, 1231)) | np.isin(days, EPOCHS)
    others = days[~at_turn]
    if not (at_turn.any() and others.size):
        alone = days.size == 1 and days[0] in EPOCHS and days[0] < _LATE_EPOCH
        return (stamps > 0) & alone & ~_confirmed(source, stamps), np.zeros(stamps.size, dtype=bool)
    real = days[(days % YEAR != _NEW_YEAR) & ~np.isin(days, EPOCHS)] % YEAR
    near_winter = (real >= _WINTER[0]) | (real <= _WINTER[1])
    off_season = others.size >= _FEWEST_DATES and not near_winter.any()
    suspects, counts = days[at_turn], counts[at_turn]
    gaps = np.abs(suspects[:, None] // YEAR - np.unique(others // YEAR)).min(axis=1)
    # Where several years within the study have a 1 January, that is how a bare year is written.
    habit = np.sum((suspects % YEAR == _NEW_YEAR) & (gaps == 0)) > 1
    is_epoch, far = np.isin(suspects, EPOCHS), gaps >= _FAR_YEARS
    unknown = is_epoch & ((gaps > 1) | (off_season and not habit))
    unknown |= far & (counts >= _FEWEST_ALIKE) & (far.sum() <= 2)
    bare = ~unknown & (suspects % YEAR == _NEW_YEAR) & off_season
    doubted = ~_confirmed(source, stamps)
    return np.isin(stamps, suspects[unknown]) & doubted, np.isin(stamps, suspects[bare]) & doubted
