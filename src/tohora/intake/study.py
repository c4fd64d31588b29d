"""Read and validate exports in one call, for `tohora check` and for a notebook."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from tohora.errors import UserError
from tohora.intake.folder import files_under, find_exports, find_side_file
from tohora.intake.ingest import ingest
from tohora.intake.ingested import Ingested
from tohora.intake.settings import Filters, Intake, Season
from tohora.intake.terminal import stop_on_findings
from tohora.intake.validate import Validated, validate


@dataclass(frozen=True)
class Settings:
    """The parts of the config that decide the sightings."""

    intake: Intake = field(default_factory=Intake)
    season: Season = field(default_factory=Season)
    filters: Filters = field(default_factory=Filters)
    min_interval: int | None = None
    species: str = ""
    share_stated: bool = False


def _read(
    exports: Mapping[str, Path], settings: Settings, **study: Any
) -> tuple[Ingested, Validated]:
    ingested = ingest(exports, settings.intake, settings.season)
    return ingested, validate(
        ingested,
        intake=settings.intake,
        season=settings.season,
        filters=settings.filters,
        min_interval=settings.min_interval,
        species=settings.species,
        share_stated=settings.share_stated,
        **study,
    )


def read_study(
    study: Path, settings: Settings, unread: Mapping[str, str] | None = None
) -> tuple[Ingested, Validated]:
    """Read a study's data/sightings, with its corrections and effort."""
    side_files = {stem: find_side_file(study, stem) for stem in ("corrections", "effort")}
    return _read(find_exports(study), settings, unread=unread, **side_files)


def read_files(paths: Iterable[Path], settings: Settings) -> tuple[Ingested, Validated]:
    """Read files, or folders of files, that belong to no study."""
    files = []
    for path in paths:
        if not path.exists():
            raise UserError(f"{path} does not exist.", "Check its name and its folder.")
        files += files_under(path) if path.is_dir() else [path]
    return _read({path.as_posix(): path for path in files}, settings)


def read_sightings(*paths: str | Path, settings: Settings | None = None) -> pd.DataFrame:
    """The clean sightings in `paths`, of files or folders. A fault raises `UserError`.

    `settings` holds what a study's config would say of the files, the seasons and the filters.
    """
    settings = settings or Settings()
    _, validated = read_files(map(Path, paths), settings)
    stop_on_findings(
        validated.findings,
        warnings_fatal=settings.intake.warnings_fatal,
        remedy="Correct the files, or pass the settings shown.",
    )
    return validated.sightings
