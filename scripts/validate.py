"""Correct, filter and check the records, and report all findings in one pass."""

from pathlib import Path

from tohora.errors import UnsupportedByData
from tohora.identification.job import write_identification
from tohora.intake import tables
from tohora.intake.checks.effort import empty_last_seasons, not_known_dead
from tohora.intake.findings import Doubt
from tohora.intake.folder import EXPORTS, find_side_file
from tohora.intake.ingested import Ingested
from tohora.intake.settings import Filters, Intake, Season
from tohora.intake.terminal import describe_findings, stop_on_findings, weighty_warnings
from tohora.intake.validate import validate
from tohora.summaries import ValidationSummary
from tohora.tables.sightings import ANIMALS, SEASONS, SIGHTINGS
from tohora.workflow.job import Job


def run(job: Job) -> None:
    effort = find_side_file(Path(), "effort")
    validated = validate(
        Ingested(**{name: job.read(table) for name, table in tables.INGESTED.items()}),
        intake=job.section("intake", Intake),
        share_stated=job.setting("identification.marked_share") is not None,
        season=job.section("season", Season),
        filters=job.section("filters", Filters),
        min_interval=job.setting("species.min_interval"),
        species=job.setting("species.name"),
        corrections=find_side_file(Path(), "corrections"),
        effort=effort,
        unread=job.params["unread"],
    )
    listing = (job.results / tables.FINDINGS.path).as_posix()
    job.write(tables.FINDINGS, validated.findings)
    stop_on_findings(
        validated.findings,
        warnings_fatal=job.setting("intake.warnings_fatal"),
        remedy=f"All findings are in {listing}. `tohora check` shows how each file was read.",
    )
    sightings = validated.sightings
    if sightings.empty:
        raise UnsupportedByData(f"There are no sightings: the files in {EXPORTS} hold no sighting.")

    for name, table in tables.VALIDATED.items():
        if table is not tables.FINDINGS:
            job.write(table, getattr(validated, name))
    animals = sightings["individual"].nunique()
    job.report("sightings.individuals", animals, unit="animals", source=SIGHTINGS, basis="counted")
    job.report(
        "sightings.records", len(sightings), unit="records", source=SIGHTINGS, basis="counted"
    )
    surveyed = validated.seasons["surveyed"].sum()
    job.report("sightings.seasons", surveyed, unit="seasons", source=SEASONS, basis="counted")
    write_identification(job, sightings, validated.unidentified)
    empty = empty_last_seasons(sightings, validated.unidentified, validated.seasons)
    summary = job.summary(ValidationSummary)
    summary.empty_seasons = [] if validated.catalogue_only else empty
    if empty:
        left = not_known_dead(sightings, validated.animals, empty[-1])
        job.report(
            "sightings.not_known_dead", left, unit="animals", source=ANIMALS, basis="counted"
        )
    placed = (sightings["location"] != "") | sightings["latitude"].notna()
    summary.has_places = bool(placed.any()) and not validated.catalogue_only
    summary.effort_file = effort is not None
    summary.catalogue_only = validated.catalogue_only
    summary.tells_of_deaths = bool(validated.animals["death"].count() or len(validated.causes))
    summary.species = validated.species
    summary.terminal = describe_findings(validated.findings.query("severity != 'note'"))
    if summary.empty_seasons:
        summary.terminal += (
            "\nThe last seasons of the effort file have no sightings. If those are still to come, "
            "add them, or take the seasons out of that file."
        )
    withheld = validated.findings["kind"] == Doubt.WITHHELD
    for problem in validated.findings["problem"][withheld]:
        job.note(problem)
    if warnings := weighty_warnings(validated.findings[~withheld]):
        job.note(f"{warnings} Each is listed in `{listing}`.")
