from tohora.intake.folder import BESIDE_EXPORTS, side_file_names
from tohora.inventory import unread_files

EXPORTS = ["data/sightings", *side_file_names(*BESIDE_EXPORTS)]
SIDE_TABLES = side_file_names("corrections", "effort")


rule ingest:
    """Read the exports into records that keep their file, sheet and row."""
    input:
        data=study.files(*EXPORTS),
    output:
        records="<results>/ingest/records.csv",
        lives="<results>/ingest/lives.csv",
        unidentified="<results>/ingest/unidentified.csv",
        calf_counts="<results>/ingest/calf_counts.csv",
        unsurveyed="<results>/ingest/unsurveyed.csv",
        sheets="<results>/ingest/sheets.csv",
        columns="<results>/ingest/columns.csv",
        set_aside="<results>/ingest/set_aside.csv",
        findings="<results>/ingest/findings.csv",
        summary="<results>/summaries/ingest.json",
    log:
        "<logs>/ingest.log",
    localrule: True
    resources:
        mem_mb=memory(2000),
    params:
        script=study.script("ingest", uses=["tohora/intake/formats/unpack.py"]),
        settings=study.settings("intake", "season"),
        data=study.hashes(*EXPORTS),
        paths=study.named_paths,
    shell:
        RUN_SCRIPT


rule validate:
    """Correct, filter and check the records, and report all findings in one pass."""
    input:
        records="<results>/ingest/records.csv",
        lives="<results>/ingest/lives.csv",
        unidentified="<results>/ingest/unidentified.csv",
        calf_counts="<results>/ingest/calf_counts.csv",
        unsurveyed="<results>/ingest/unsurveyed.csv",
        sheets="<results>/ingest/sheets.csv",
        columns="<results>/ingest/columns.csv",
        set_aside="<results>/ingest/set_aside.csv",
        findings="<results>/ingest/findings.csv",
        data=study.files(*SIDE_TABLES),
        required=summaries("ingest"),
    output:
        sightings="<results>/validation/sightings.csv",
        seasons="<results>/validation/seasons.csv",
        animals="<results>/validation/animals.csv",
        causes="<results>/validation/causes.csv",
        unidentified="<results>/validation/unidentified.csv",
        calf_counts="<results>/validation/calf_counts.csv",
        unsurveyed="<results>/validation/unsurveyed.csv",
        accounting="<results>/validation/accounting.csv",
        filters="<results>/validation/filters.csv",
        corrections="<results>/validation/corrections.csv",
        effort="<results>/validation/effort.csv",
        place_effort="<results>/validation/place_effort.csv",
        marked_share="<results>/validation/marked_share.csv",
        summary="<results>/summaries/validate.json",
    log:
        "<logs>/validate.log",
        # As a log, this outlasts a run that stops on the data.
        findings="<results>/validation/findings.csv",
    localrule: True
    resources:
        mem_mb=memory(2000),
    params:
        script=study.script("validate"),
        settings=study.settings(
            "season", "filters", "identification", "intake", "species.name", "species.min_interval"
        ),
        data=study.hashes(*SIDE_TABLES),
        unread=study.values(unread=unread_files(study.folder, study.config)),
        paths=study.named_paths,
    shell:
        RUN_SCRIPT
