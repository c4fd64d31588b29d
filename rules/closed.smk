from tohora.closed import tables
from tohora.identification.tables import MARKED_SHARE
from tohora.intake.folder import EXPORTS
from tohora.recapture.folder import RECAPTURE
from tohora.tables.sightings import SIGHTINGS

job = study.job("closed")


rule closed:
    """The number of animals in a study of one to four seasons, from its survey days."""
    input:
        job.consults("ingest", "population", SIGHTINGS, MARKED_SHARE),
        job.sources(RECAPTURE, EXPORTS),
    output:
        job.writes(tables.RESULTS, tables.DISCOVERY),
    log:
        job.log(),
    localrule: True
    params:
        **job.uses("recapture", "species", "identification"),
    shell:
        job.command
