"""List the known deaths by cause, from the catalogue and data/deaths.csv, each once."""

from pathlib import Path

from tohora.deaths.tables import DEATHS
from tohora.errors import UnsupportedByData
from tohora.intake.folder import find_side_file
from tohora.summaries import DeathsSummary, ValidationSummary
from tohora.workflow.job import Job


def run(job: Job) -> None:
    path, summary = find_side_file(Path(), "deaths"), job.summary(ValidationSummary)
    if path is None and (reason := job.skipped("validate")):
        raise UnsupportedByData(reason)
    if path is None and not summary.tells_of_deaths:
        job.output(DEATHS).write_bytes(DEATHS.header.encode())
        return
    # Imported here, so that a study without deaths does not wait for pandas.
    from tohora.deaths.reading.study import Settings, find_deaths
    from tohora.deaths.settings import Deaths
    from tohora.intake.settings import Filters, Intake, Season
    from tohora.intake.terminal import describe_findings, stop_on_findings, weighty_warnings

    settings = Settings(
        job.section("deaths", Deaths),
        job.section("intake", Intake),
        job.section("season", Season),
        job.section("filters", Filters),
        job.setting("species.name") or summary.species,
    )
    known = find_deaths(path, job.read, settings)
    stop_on_findings(
        known.findings,
        warnings_fatal=settings.intake.warnings_fatal,
        remedy="`tohora check` shows how the deaths were read.",
    )
    job.write(DEATHS, known.table)
    own = job.summary(DeathsSummary)
    own.causes_recorded = known.has_causes
    own.human_causes = bool((known.table["kind"] == "human").any())
    own.covered, own.not_recorded = known.covered, known.not_recorded
    own.terminal = describe_findings(known.findings)
    if warnings := weighty_warnings(known.findings, "The records of deaths"):
        job.note(f"{warnings} `tohora check` lists them.")
