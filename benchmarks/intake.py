"""Ingest and validation of a large made-up catalogue.

The time is that of both stages without their imports: reading the export, writing the records,
reading them back, checking them, and writing every table.
"""

import multiprocessing
import resource
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
from measurement import Measurement, best_time, ratio
from python_calamine import CalamineWorkbook

from tohora.intake.ingest import ingest
from tohora.intake.ingested import Ingested
from tohora.intake.settings import Filters, Intake, Season
from tohora.intake.tables import INGESTED, VALIDATED
from tohora.intake.validate import validate
from tohora.tables.store import read_table, write_table

_WORKBOOK_ROWS = 200_000


def _catalogue(rows: int) -> pd.DataFrame:
    """Thirty seasons, with 25 rows an animal; one row in 100 is a duplicate and one unmatched."""
    rng = np.random.default_rng(1)
    animals, years = rng.integers(rows // 25, size=rows), rng.integers(1995, 2025, rows)
    days = (years - 1970).astype("datetime64[Y]") + rng.integers(180, 260, rows).astype("m8[D]")
    female = animals % 2 == 0
    catalogue = pd.DataFrame(
        {
            "Whale ID": np.where(rng.random(rows) < 0.01, "", "W" + (animals + 10**5).astype(str)),
            "Date": days,
            "Calf": np.where(female & ((years + animals) % 3 == 0), "Y", "N"),
            "Sex": np.where(female, "F", "M"),
            "Side": rng.choice(["L", "R"], rows),
            "Quality": rng.integers(1, 5, rows),
            "Latitude": rng.uniform(-51, -50, rows).round(4),
            "Longitude": rng.uniform(166, 167, rows).round(4),
        }
    )
    return catalogue.take(np.arange(rows) - (np.arange(rows) % 100 == 99))


def _write_workbook(catalogue: pd.DataFrame, path: Path) -> None:
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    sheet.append(list(catalogue))
    for row in catalogue.assign(Date=catalogue["Date"].dt.date).itertuples(index=False):
        sheet.append(row)
    book.save(path)


def _both_stages(export: Path) -> None:
    ingested = ingest({f"data/sightings/{export.name}": export}, Intake(), Season())
    for name, table in INGESTED.items():
        write_table(table, getattr(ingested, name), export.with_name(name))
    stored = {name: read_table(table, export.with_name(name)) for name, table in INGESTED.items()}
    validated = validate(
        Ingested(**stored), intake=Intake(), season=Season(), filters=Filters(), min_interval=2
    )
    assert len(validated.sightings) > 0.97 * ingested.sheets["rows"].sum() > 0
    for name, table in VALIDATED.items():
        write_table(table, getattr(validated, name), export.with_name(name))


def _peak_gigabytes(export: Path) -> float:
    _both_stages(export)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (1e9 if sys.platform == "darwin" else 1e9 / 1024)


def _in_turn(*works: Callable[[], object]) -> list[float]:
    """The best time of each, taking turns so that a busy spell slows all alike."""
    rounds = [[best_time(work, repeats=1) for work in works] for _ in range(3)]
    return [min(times) for times in zip(*rounds, strict=True)]


def measure() -> Iterator[Measurement]:
    """Time against bare readers, growth with size, and memory."""
    with tempfile.TemporaryDirectory() as folder:
        large, small, book = (Path(folder, name) for name in ("a.csv", "b.csv", "c.xlsx"))
        for path, rows in ((large, 1_000_000), (small, 100_000)):
            _catalogue(rows).to_csv(path, index=False, date_format="%d/%m/%Y")
        bare, ours, tenth = _in_turn(
            lambda: pd.read_csv(large), lambda: _both_stages(large), lambda: _both_stages(small)
        )
        yield ratio("Ingest and validate a million CSV rows, against `read_csv`", ours, bare, 8)
        yield ratio("The same, against a tenth of the rows", ours, tenth, 12)
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            peak = pool.apply(_peak_gigabytes, (large,))
        yield Measurement("Peak memory for the million rows", peak, 2, "GB")

        _write_workbook(_catalogue(_WORKBOOK_ROWS), book)
        bare, ours = _in_turn(
            lambda: CalamineWorkbook.from_path(book).get_sheet_by_index(0).to_python(),
            lambda: _both_stages(book),
        )
        name = f"Ingest and validate {_WORKBOOK_ROWS:,} Excel rows, against calamine"
        yield ratio(name, ours, bare, 2)
