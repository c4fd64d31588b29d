from tohora.identification.tables import MARKED_SHARE
from tohora.intake.folder import EXPORTS
from tohora.recapture import tables
from tohora.recapture.folder import RECAPTURE
from tohora.tables.sightings import SEASONS, SIGHTINGS, UNSURVEYED

job = study.job("recapture")


rule recapture:
    """Survival, abundance and realised growth by capture-recapture."""
    input:
        job.consults("ingest", SIGHTINGS, SEASONS, UNSURVEYED, MARKED_SHARE),
        job.sources(RECAPTURE, EXPORTS),
    output:
        job.writes(
            tables.FIT_TESTS,
            tables.COMPARISONS,
            tables.MODELS,
            tables.RATES,
            tables.COEFFICIENTS,
            tables.AVERAGES,
            tables.BY_STATE,
            tables.YEARLY,
            tables.MARK_FILES,
        ),
    log:
        job.log(),
    resources:
        mem_mb=job.memory(1000),
        runtime=job.minutes(10),
    params:
        **job.uses("recapture", "seed"),
    shell:
        job.command


job = study.job(
    "misclassification", when=lambda config: config.recapture.misclassification_replicates > 0
)


rule misclassification:
    """Simulate how POPAN-τ fares when breeders go unrecognised."""
    input:
        job.chunks(
            tables.MISCLASSIFICATION_REPLICATES,
            total=lambda config: config.recapture.misclassification_replicates,
            block=5,
            per_job=25,
        ),
    output:
        job.writes(tables.MISCLASSIFICATION_REPLICATES, tables.MISCLASSIFICATION),
    log:
        job.log(),
    resources:
        mem_mb=job.memory(500),
        runtime=job.minutes(10),
    params:
        **job.uses("recapture.misclassification_replicates", "seed"),
    shell:
        job.command
