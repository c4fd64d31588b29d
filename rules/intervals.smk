from tohora.identification.tables import MARKED_SHARE
from tohora.intervals import tables
from tohora.tables.sightings import ANIMALS, SEASONS, SIGHTINGS

job = study.job("intervals")


rule intervals:
    """Calvings, and the years between them."""
    input:
        job.reads(SIGHTINGS, SEASONS, ANIMALS, MARKED_SHARE),
    output:
        job.writes(tables.CALVINGS, tables.INTERVALS, tables.CUMULATIVE),
    log:
        job.log(),
    localrule: True
    params:
        **job.uses("species"),
    shell:
        job.command


job = study.job("corrections")


rule corrections:
    """Split the intervals that may hide a missed calf."""
    input:
        job.reads(tables.INTERVALS, SIGHTINGS),
    output:
        job.writes(tables.CORRECTED),
    log:
        job.log(),
    localrule: True
    params:
        **job.uses("species"),
    shell:
        job.command


job = study.job("bootstrap")


rule bootstrap:
    """Compare the mean interval with a reference population's."""
    input:
        job.reads(tables.INTERVALS, SEASONS),
        job.sources(lambda config: config.bootstrap.files),
    output:
        job.writes(tables.COMPARED, tables.BOOTSTRAP_MEANS),
    log:
        job.log(),
    localrule: True
    params:
        **job.uses("bootstrap", "species", "seed", code=["tohora/published"]),
    shell:
        job.command
