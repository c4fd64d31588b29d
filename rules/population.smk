from tohora.identification.tables import MARKED_SHARE
from tohora.population import tables
from tohora.tables.sightings import ANIMALS, CALF_COUNTS, SEASONS, SIGHTINGS, UNSURVEYED

job = study.job("population")


rule population:
    """Numbers, trend, survival and calving from one model of every catalogued animal's life."""
    input:
        job.reads(SIGHTINGS, SEASONS, ANIMALS, CALF_COUNTS, UNSURVEYED, MARKED_SHARE),
    output:
        job.writes(
            tables.MODEL,
            tables.PARAMETERS,
            tables.PARTS,
            tables.MODELS,
            tables.CHECKS,
            tables.VERDICTS,
            *tables.POSTERIOR,
        ),
    log:
        job.log(),
    resources:
        mem_mb=job.memory(1000),
        runtime=job.minutes(10),
    params:
        **job.uses("population", "species", "recapture.all_animals", "seed"),
    shell:
        job.command
