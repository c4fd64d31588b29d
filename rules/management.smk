from tohora.management.settings import OF_REMOVAL, Management

ELSEWHERE = ("more_seasons", *OF_REMOVAL)
job = study.job("management")


rule management:
    """Bearable deaths, recovery, and what to measure next."""
    input:
        **job.reads(
            model="results/matrix/model.csv",
            parameters="results/matrix/parameters.csv",
            joint_sample="results/matrix/joint_sample.csv",
            draws="results/matrix/draws.csv",
            formulas="results/matrix/formulas.csv",
        ),
        **job.consults(
            validate="results/receipts/validate.json",
            population="results/receipts/population.json",
            joint_draws=lambda config: config.matrix.joint_draws,
        ),
    output:
        **job.writes(
            break_even="results/management/break_even.csv",
            pressure_curves="results/management/pressure_curves.csv",
            scenarios="results/management/scenarios.csv",
            prospects="results/management/prospects.csv",
            recovery="results/management/recovery.csv",
            variance="results/management/variance.csv",
            elasticities="results/management/elasticities.csv",
            ranking="results/management/ranking.csv",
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
        **job.reads(answer="results/answer/answer.csv"),
        **job.consults(
            validate="results/receipts/validate.json",
            population="results/receipts/population.json",
        ),
    output:
        **job.writes(removal="results/management/removal.csv"),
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
        **job.reads(
            sightings="results/validation/sightings.csv",
            seasons="results/validation/seasons.csv",
            marked_share="results/validation/marked_share.csv",
        ),
        **job.consults(
            answer="results/receipts/answer.json",
            model="results/matrix/model.csv",
            parameters="results/matrix/parameters.csv",
            joint_sample="results/matrix/joint_sample.csv",
        ),
        **job.chunks(
            "results/more_seasons/trials.csv",
            total=lambda config: config.management.more_seasons.studies,
            block=5,
            per_job=5,
        ),
    output:
        **job.writes(
            precision="results/more_seasons/precision.csv",
            stand_in="results/more_seasons/stand_in.csv",
        ),
    log:
        job.log(),
    resources:
        mem_mb=job.memory(1000),
        runtime=job.minutes(30),
    params:
        **job.uses("management.more_seasons", "species", "seed"),
    shell:
        job.command
