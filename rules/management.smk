from tohora.management.settings import OF_REMOVAL, Management

ELSEWHERE = ("more_seasons", *OF_REMOVAL)


rule management:
    """Bearable deaths, recovery, and what to measure next."""
    input:
        model="<results>/matrix/model.csv",
        parameters="<results>/matrix/parameters.csv",
        joint_sample="<results>/matrix/joint_sample.csv",
        draws="<results>/matrix/draws.csv",
        formulas="<results>/matrix/formulas.csv",
        joint_draws=JOINT_DRAWS,
        required=summaries("matrix"),
        summaries=summaries("validate", "deaths", "population", *JOINT_STAGES),
    output:
        break_even="<results>/management/break_even.csv",
        pressure_curves="<results>/management/pressure_curves.csv",
        scenarios="<results>/management/scenarios.csv",
        prospects="<results>/management/prospects.csv",
        recovery="<results>/management/recovery.csv",
        variance="<results>/management/variance.csv",
        elasticities="<results>/management/elasticities.csv",
        ranking="<results>/management/ranking.csv",
        summary="<results>/summaries/management.json",
    log:
        "<logs>/management.log",
    priority: 1
    localrule: True
    resources:
        mem_mb=memory(1000),
    params:
        script=study.script("management"),
        settings=study.settings(
            *(f"management.{key}" for key in Management.model_fields if key not in ELSEWHERE),
            *(f"projection.{key}" for key in ("years", "yearly_sds", "varying", "shared_noise")),
            "threats.shares",
            "species",
            "seed",
        ),
        paths=study.named_paths,
    shell:
        RUN_SCRIPT


rule removal:
    """The potential biological removal, where the answer has a measured number of all animals."""
    input:
        answer="<results>/answer/answer.csv",
        required=summaries("answer"),
        summaries=summaries("validate", "population"),
    output:
        removal="<results>/management/removal.csv",
        summary="<results>/summaries/removal.json",
    log:
        "<logs>/removal.log",
    localrule: True
    params:
        script=study.script("removal"),
        settings=study.settings(*(f"management.{key}" for key in OF_REMOVAL), "species"),
        paths=study.named_paths,
    shell:
        RUN_SCRIPT


MORE_SEASONS_CHUNK = 25


rule more_seasons_chunk:
    """One share of the next rule's draws, where they are too many for one job."""
    input:
        sightings="<results>/validation/sightings.csv",
        seasons="<results>/validation/seasons.csv",
        marked_share="<results>/validation/marked_share.csv",
        model="<results>/matrix/model.csv",
        parameters="<results>/matrix/parameters.csv",
        joint_sample="<results>/matrix/joint_sample.csv",
        required=summaries("validate"),
        summaries=summaries("answer", "matrix"),
    output:
        draws="<results>/chunks/more_seasons/{chunk}.csv",
        summary="<results>/summaries/more_seasons.{chunk}.json",
    log:
        "<logs>/more_seasons.{chunk}.log",
    resources:
        mem_mb=memory(1000),
        runtime=minutes(30),
    params:
        script=study.script("more_seasons", "draw"),
        settings=study.settings("management.more_seasons", "species", "seed"),
        size=study.values(chunk_size=MORE_SEASONS_CHUNK),
        paths=study.named_paths,
    shell:
        RUN_SCRIPT


rule more_seasons:
    """How further survey seasons would narrow the estimates."""
    input:
        sightings="<results>/validation/sightings.csv",
        seasons="<results>/validation/seasons.csv",
        marked_share="<results>/validation/marked_share.csv",
        model="<results>/matrix/model.csv",
        parameters="<results>/matrix/parameters.csv",
        joint_sample="<results>/matrix/joint_sample.csv",
        required=summaries("validate"),
        summaries=summaries("answer", "matrix"),
        chunks=expand(
            rules.more_seasons_chunk.output,
            chunk=chunks(study.config.management.more_seasons.studies, MORE_SEASONS_CHUNK),
        ),
    output:
        precision="<results>/more_seasons/precision.csv",
        stand_in="<results>/more_seasons/stand_in.csv",
        summary="<results>/summaries/more_seasons.json",
    log:
        "<logs>/more_seasons.log",
    resources:
        mem_mb=memory(1000),
        runtime=minutes(30),
    params:
        script=study.script("more_seasons"),
        settings=study.settings("management.more_seasons", "species", "seed"),
        paths=study.named_paths,
    shell:
        RUN_SCRIPT
