"""Read the exports into records that keep their file, sheet and row."""

from pathlib import Path

from tohora.errors import UnsupportedByData
from tohora.intake.folder import EXPORTS, find_exports
from tohora.intake.tables import INGESTED
from tohora.summaries import IngestSummary
from tohora.workflow.job import Job


def run(job: Job) -> None:
    exports = find_exports(Path())
    if not exports:
        raise UnsupportedByData(f"There are no sightings: {EXPORTS} holds no export.")
    # Imported here, so that a study without sightings does not wait for pandas.
    from tohora.intake.ingest import ingest
    from tohora.intake.settings import Intake, Season

    ingested = ingest(exports, job.section("intake", Intake), job.section("season", Season))
    job.summary(IngestSummary).histories = ingested.histories
    for name, table in INGESTED.items():
        job.write(table, getattr(ingested, name))
