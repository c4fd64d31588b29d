# What keeps results from going stale. docs/contributing.md explains it.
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
