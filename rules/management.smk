from tohora.answer.tables import ANSWER
from tohora.identification.tables import MARKED_SHARE
from tohora.management import tables
from tohora.management.settings import OF_REMOVAL, Management
from tohora.matrix.tables import DRAWS, MODEL_TABLES
from tohora.population.tables import MODEL
from tohora.tables.sightings import SEASONS, SIGHTINGS

ELSEWHERE = ("more_seasons", *OF_REMOVAL)
job = study.job("management")


rule management:
    """Bearable deaths, recovery, and what to measure next."""
    input:
        job.reads(*MODEL_TABLES, DRAWS),
        job.consults("validate", "population", lambda config: config.matrix.joint_draws),
    output:
        job.writes(
            tables.BREAK_EVEN,
            tables.PRESSURE_CURVES,
            tables.SCENARIOS,
            tables.PROSPECTS,
            tables.RECOVERY,
            tables.VARIANCE,
            tables.ELASTICITIES,
            tables.RANKING,
        ),
    log:
        job.log(),
    localrule: True
    resources:
        mem_mb=job.memory(1000),
    params:
        **job.uses(
            *(f"management.{key}" for key in Management.model_fields if key not in ELSEWHERE),
            *(f"projection.{key}" for key in ("years", "yearly_sds", "varying", "shared_noise")),
            "species",
            "seed",
        ),
    shell:
        job.command


job = study.job("removal")


rule removal:
    """The potential biological removal, where the answer has a measured number of all animals."""
    input:
        job.reads(MODEL, ANSWER),
        job.consults("validate"),
    output:
        job.writes(tables.REMOVAL),
    log:
        job.log(),
    localrule: True
    params:
        **job.uses(*(f"management.{key}" for key in OF_REMOVAL), "species"),
    shell:
        job.command


job = study.job("more_seasons", when=lambda config: config.management.more_seasons.enabled)


rule more_seasons:
    """How further survey seasons would narrow the estimates."""
    input:
        job.reads(SIGHTINGS, SEASONS, MARKED_SHARE),
        job.consults(*MODEL_TABLES),
        job.chunks(
            tables.TRIALS,
            total=lambda config: config.management.more_seasons.studies,
            block=5,
            per_job=5,
        ),
    output:
        job.writes(tables.PRECISION, tables.STAND_IN),
    log:
        job.log(),
    resources:
        mem_mb=job.memory(1000),
        runtime=job.minutes(30),
    params:
        **job.uses("management.more_seasons", "species", "seed"),
    shell:
        job.command
