from tohora.intake.folder import any_format

job = study.job("ingest")


rule ingest:
    """Read the exports into records that keep their file, sheet and row."""
    input:
        **job.sources(
            exports="data/sightings",
            catalogue=any_format("data/catalogue.csv"),
            catalog=any_format("data/catalog.csv"),
            calves=any_format("data/calves.csv"),
        ),
    output:
        **job.writes(
            records="results/ingest/records.csv",
            lives="results/ingest/lives.csv",
            unidentified="results/ingest/unidentified.csv",
            calf_counts="results/ingest/calf_counts.csv",
            unsurveyed="results/ingest/unsurveyed.csv",
            sheets="results/ingest/sheets.csv",
            columns="results/ingest/columns.csv",
            set_aside="results/ingest/set_aside.csv",
            findings="results/ingest/findings.csv",
        ),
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
        **job.reads(
            records="results/ingest/records.csv",
            lives="results/ingest/lives.csv",
            unidentified="results/ingest/unidentified.csv",
            calf_counts="results/ingest/calf_counts.csv",
            unsurveyed="results/ingest/unsurveyed.csv",
            sheets="results/ingest/sheets.csv",
            columns="results/ingest/columns.csv",
            set_aside="results/ingest/set_aside.csv",
            findings="results/ingest/findings.csv",
        ),
        **job.sources(
            corrections=any_format("data/corrections.csv"),
            effort=any_format("data/effort.csv"),
        ),
    output:
        **job.writes(
            sightings="results/validation/sightings.csv",
            seasons="results/validation/seasons.csv",
            animals="results/validation/animals.csv",
            causes="results/validation/causes.csv",
            unidentified="results/validation/unidentified.csv",
            calf_counts="results/validation/calf_counts.csv",
            unsurveyed="results/validation/unsurveyed.csv",
            accounting="results/validation/accounting.csv",
            filters="results/validation/filters.csv",
            corrections="results/validation/corrections.csv",
            effort="results/validation/effort.csv",
            marked_share="results/validation/marked_share.csv",
        ),
    log:
        job.log("results/validation/findings.csv"),
    localrule: True
    resources:
        mem_mb=job.memory(2000),
    params:
        **job.uses(
            "season",
            "filters",
            "identification",
            "intake",
            "species.name",
            "species.min_interval",
        ),
    shell:
        job.command
