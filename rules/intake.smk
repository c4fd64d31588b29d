from tohora.identification.tables import MARKED_SHARE
from tohora.intake import tables
from tohora.intake.folder import BESIDE_EXPORTS, EXPORTS, side_file_names

job = study.job("ingest")


rule ingest:
    """Read the exports into records that keep their file, sheet and row."""
    input:
        job.sources(EXPORTS, *(name for stem in BESIDE_EXPORTS for name in side_file_names(stem))),
    output:
        job.writes(*tables.INGESTED.values()),
    log:
        job.log(),
    localrule: True
    resources:
        mem_mb=job.memory(2000),
    params:
        **job.uses("intake", "season", code=["tohora/intake/formats/unpack.py"]),
    shell:
        job.command


job = study.job("validate")


rule validate:
    """Correct, filter and check the records, and report all findings in one pass."""
    input:
        job.reads(*tables.INGESTED.values()),
        job.sources(*side_file_names("corrections"), *side_file_names("effort")),
    output:
        job.writes(*tables.VALIDATED.values(), MARKED_SHARE),
    log:
        job.log(tables.FINDINGS),
    localrule: True
    resources:
        mem_mb=job.memory(2000),
    params:
        **job.uses(
            "season",
            "filters",
            "identification",
            "intake.warnings_fatal",
            "species.name",
            "species.min_interval",
        ),
    shell:
        job.command
