"""What two runs are compared by."""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from tohora.audit.archive import unpacked
from tohora.audit.migration import SEAL_OF_FORMAT_1
from tohora.errors import UserError
from tohora.hashes import hash_files
from tohora.intake.tables import CORRECTIONS
from tohora.matrix.job.stored import has_model, read_model
from tohora.matrix.model import MatrixModel
from tohora.matrix.tables import MODEL_TABLES
from tohora.tables.estimates import ESTIMATES
from tohora.tables.sightings import SEASONS, SIGHTINGS
from tohora.tables.store import read_table
from tohora.tables.table import Table
from tohora.workflow.layout import MANIFEST, RESULTS

_FILES = [
    f"{RESULTS}/{table.path}"
    for table in (ESTIMATES, SIGHTINGS, SEASONS, CORRECTIONS, *MODEL_TABLES)
]


@dataclass(frozen=True)
class Snapshot:
    """`record` has the manifest's `config`, `inputs`, `version`, `code` and `packages`."""

    record: Mapping[str, Any]
    estimates: pd.DataFrame
    sightings: pd.DataFrame
    seasons: pd.DataFrame
    corrections: pd.DataFrame
    model: MatrixModel | None

    @classmethod
    def of_tables(
        cls,
        record: Mapping[str, Any],
        estimates: pd.DataFrame,
        read: Callable[[Table], pd.DataFrame],
    ) -> "Snapshot":
        """A run whose tables `read` gives."""
        model = read_model(read) if has_model(read) else None
        return cls(record, estimates, read(SIGHTINGS), read(SEASONS), read(CORRECTIONS), model)

    @classmethod
    def of_study(cls, study: Path, manifest: Mapping[str, Any]) -> "Snapshot":
        """A finished run."""

        def read(table: Table) -> pd.DataFrame:
            return read_table(table, study / RESULTS / table.path)

        return cls.of_tables(manifest, read(ESTIMATES), read)

    @classmethod
    def of_archive(cls, path: Path) -> "Snapshot":
        """A frozen season, of which only the tables to compare are unpacked and checked."""
        with unpacked(path, [MANIFEST, SEAL_OF_FORMAT_1, *_FILES]) as folder:
            try:
                manifest = json.loads((folder / MANIFEST).read_bytes())
                whole = hash_files(folder, _FILES) == {f: manifest["outputs"][f] for f in _FILES}
            except (OSError, ValueError, KeyError):
                whole = False
            if not whole:
                raise UserError(
                    f"{path} has been changed since it was frozen.",
                    "Restore it from a copy, or set report.since to another season or to null.",
                )
            return cls.of_study(folder, manifest)
