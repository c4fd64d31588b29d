# From photo-ID sightings to a report. The study is the working directory, or a module's prefix.
from pathlib import Path

from tohora.audit.archive import INPUTS
from tohora.audit.since import as_values, earlier_season, state
from tohora.workflow.snakefile import Study, plain_errors


pathvars:
    logs="results/logs",


rule all:
    default_target: True
    input:
        "<results>/manifest.json",
        lambda wildcards: rules.audit.output,
    localrule: True


# Its config/config.yaml, with Snakemake's own config laid over it.
study = Study(Path(rules.all.input[0]).parents[1], config)
with plain_errors():
    FROZEN = earlier_season(study.folder, study.config.report.since)
EVERYTHING = [*INPUTS, *FROZEN]


include: "rules/analyses.smk"
include: "rules/animals.smk"
include: "rules/comparisons.smk"
include: "rules/report.smk"


onstart:
    study.start()
