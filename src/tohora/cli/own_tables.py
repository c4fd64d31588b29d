"""For `tohora check`: the tables that an analysis reads in place of sightings, or beside them."""

import logging
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from logging.handlers import BufferingHandler
from pathlib import Path
from typing import TypeAlias

import pandas as pd

from tohora.areas.job.membership import rows_in
from tohora.calving_cycle.folder import CALVING_CYCLE, find_calving_tables
from tohora.calving_cycle.reading import read_calving_tables, read_counts
from tohora.config.root import Config
from tohora.errors import UserError
from tohora.growth_limits.folder import find_catch_tables
from tohora.growth_limits.reading.catch_tables import read_catches, read_variants
from tohora.growth_limits.settings import GrowthLimits
from tohora.intake.cells.words import counted
from tohora.intake.covariates import read_covariates
from tohora.intake.formats.files import read_sheets
from tohora.intake.layout.headers import season_within
from tohora.intake.layout.histories import find_captures, has_ch_column, is_inp, is_plain_histories
from tohora.intervals.reading import read_reference_intervals
from tohora.intervals.settings import Bootstrap
from tohora.recapture.folder import find_recapture_files
from tohora.recapture.reading.read import read_histories
from tohora.recapture.settings import Recapture

_LARGEST_HISTORIES = 5_000_000
# Each table's path, and a call that reads it and says what it holds.
_Readers: TypeAlias = Iterator[tuple[Path, Callable[[], str]]]


def check_tables(
    study: Path, config: Config, histories: Sequence[str] = ()
) -> tuple[dict[Path, str], list[UserError]]:
    """What each sound table holds, and the fault of each other one.

    `histories` are the exports that hold capture histories.
    """
    contents, faults = {}, []
    for readers in (partial(_recapture, histories), _calving_cycle, _growth_limits, _bootstrap):
        try:
            found = list(readers(study, config))
        except UserError as error:
            faults.append(error)
            continue
        for path, read in found:
            try:
                contents[path] = _with_notes(read)
            except UserError as error:
                faults.append(error)
    return contents, faults


def check_named(study: Path, config: Config, sightings: pd.DataFrame) -> list[UserError]:
    """The faults of the areas and the covariates that the config names."""
    areas, covariates = (dict(config)[it] for it in ("areas", "covariates"))
    checks: list[Callable[[], object]] = [
        partial(rows_in, name, area, sightings, study) for name, area in areas.items()
    ]
    checks += [partial(read_covariates, study, covariates)] * bool(covariates)
    faults = []
    for check in checks if len(sightings) else ():
        try:
            check()
        except UserError as error:
            faults.append(error)
    return faults


def _with_notes(read: Callable[[], str]) -> str:
    """What a table holds, and what its reader logged of it."""
    logger, notes = logging.getLogger("tohora"), BufferingHandler(100)
    logger.setLevel(logging.INFO)
    logger.addHandler(notes)
    try:
        held = read()
    finally:
        logger.removeHandler(notes)
    return ". ".join(dict.fromkeys([held, *(it.getMessage().rstrip(".") for it in notes.buffer)]))


def _holds_histories(path: Path) -> bool:
    if not path.is_file() or path.stat().st_size > _LARGEST_HISTORIES:
        return path.suffix.lower() == ".inp"
    try:
        if is_inp(path) or has_ch_column(sheets := read_sheets(path)):
            return True
        is_dated = season_within(path.stem) or season_within(sheets[0].name)
        return is_plain_histories(sheets[0]) or bool(find_captures(sheets[0]) and not is_dated)
    except UserError:  # The reader of sightings will name the damage.
        return False


def check_histories(
    paths: list[Path], config: Config
) -> tuple[dict[Path, str], list[UserError], list[Path]]:
    """As `check_tables`, for those of some loose files that hold histories; and the other files."""
    contents, faults = {}, []
    chosen = [*filter(_holds_histories, paths)]
    for path in chosen:
        try:
            contents[path] = _histories(path, config.part(Recapture))
        except UserError as error:
            faults.append(error)
    return contents, faults, [path for path in paths if path not in chosen]


def _recapture(histories: Sequence[str], study: Path, config: Config) -> _Readers:
    for path in find_recapture_files(study, config.part(Recapture), histories):
        yield path, partial(_histories, path, config.part(Recapture))


def _calving_cycle(study: Path, config: Config) -> _Readers:
    files = find_calving_tables(study)
    if "pairs" in files:
        yield study / CALVING_CYCLE, partial(_calvings, files)
    if "counts" in files:
        yield files["counts"], lambda: f"counts in {len(read_counts(files['counts']))} seasons"


def _growth_limits(study: Path, config: Config) -> _Readers:
    series, variants = find_catch_tables(study)
    for path in series.values():
        yield path, partial(_catches, path, config.part(GrowthLimits))
    if series and variants:
        yield variants, partial(_variants, variants, config.part(GrowthLimits))


def _bootstrap(study: Path, config: Config) -> _Readers:
    for name in config.part(Bootstrap).files:
        yield study / name, partial(_reference, study / name, config.part(Bootstrap))


def _histories(path: Path, settings: Recapture) -> str:
    file = read_histories(path, **settings.reading(path.name))
    data, labels = file.data, file.data.occasions.labels
    kind = "histories" if data.has_histories else "an m-array"
    groups = f", in the groups {', '.join(g.name for g in data.groups)}" * (len(data.groups) > 1)
    held = (
        f"{kind} of {counted(data.animals, 'animal')} on {counted(len(labels), 'occasion')} from "
        f"{labels[0]} to {labels[-1]}{groups}"
    )
    return ". ".join([held, *(note.removesuffix(".") for note in file.notes)])


def _calvings(files: Mapping[str, Path]) -> str:
    records = read_calving_tables(files)
    return (
        f"{records.calvings.sum():,.0f} calvings from {records.seasons[0]} to "
        f"{records.seasons[-1]}, and {records.pairs.sum():,.0f} pairs of calvings by one female"
    )


def _catches(path: Path, settings: GrowthLimits) -> str:
    catches = read_catches(path, settings.catch_columns.get(path.name, ()))
    return f"a catch of {sum(catches.values()):,.0f} from {min(catches)} to {max(catches)}"


def _variants(path: Path, settings: GrowthLimits) -> str:
    return counted(len(read_variants(path, settings)), "variant")


def _reference(path: Path, settings: Bootstrap) -> str:
    counts = read_reference_intervals(path, settings.reference_seasons)
    return f"reference intervals of {min(counts)} to {max(counts)} years"
