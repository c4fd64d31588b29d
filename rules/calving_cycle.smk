from tohora.calving_cycle import tables
from tohora.calving_cycle.folder import CALVING_CYCLE
from tohora.identification.tables import MARKED_SHARE
from tohora.intervals.tables import CALVINGS
from tohora.tables.sightings import SEASONS, SIGHTINGS

job = study.job("calving_counts")


rule calving_counts:
    """Count calvings, and pairs of them by one female, if the data can bear the model."""
    input:
        job.consults(SIGHTINGS, SEASONS, MARKED_SHARE, CALVINGS),
        job.sources(CALVING_CYCLE),
    output:
        job.writes(*tables.RECORD_TABLES, tables.COUNTS),
    log:
        job.log(),
    localrule: True
    params:
        **job.uses("species", "matrix.female_share.value"),
    shell:
        job.command


job = study.job("calving_cycle")


rule calving_cycle:
    """Fit the calving cycle with missed calves modelled, and bootstrap it."""
    input:
        job.reads(*tables.RECORD_TABLES),
        job.consults("validate"),
        job.chunks(
            tables.REFITS, total=lambda config: config.calving_cycle.refits, block=50, per_job=10
        ),
    output:
        job.writes(*tables.FIT_TABLES, tables.REFITS, tables.DRAWS),
    log:
        job.log(),
    resources:
        mem_mb=job.memory(500),
        runtime=job.minutes(10),
    params:
        **job.uses("calving_cycle", "species", "matrix.female_share.value", "seed"),
    shell:
        job.command
