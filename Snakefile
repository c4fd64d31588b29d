# From photo-ID sightings to a report. The study is the working directory, or a module's prefix.
from tohora.workflow.layout import CLEARED
from tohora.workflow.snakefile import Study


rule clear:
    """Remove the results that are out of date, before the jobs that make them again."""
    input:
        # Without .snakemake/ no params are on record, but making it anew gives this a new date.
        lambda wildcards: local(".") if study.due else ancient(local(".")),
    output:
        touch(update(CLEARED)),
    log:
        "results/logs/clear.log",
    localrule: True
    params:
        stamps=lambda wildcards: study.hash_stamps(),
        command=lambda wildcards, threads: study.command(),
    shell:
        "{params.command:q}"


study = Study(rules.clear.log[0], config)


onstart:
    study.start()


onsuccess:
    study.finish()


# A stage comes after those that it reads from.
include: "rules/intake.smk"
include: "rules/intervals.smk"
include: "rules/population.smk"
include: "rules/recapture.smk"
include: "rules/closed.smk"
include: "rules/calving_cycle.smk"
include: "rules/matrix.smk"
include: "rules/growth_limits.smk"
include: "rules/answer.smk"
include: "rules/management.smk"
include: "rules/comparisons.smk"
include: "rules/report.smk"
include: "rules/copies.smk"


rule all:
    default_target: True
    input:
        rules.audit.output,
    localrule: True
