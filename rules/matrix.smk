# The rates that were estimated together, if the config lets the matrix use any, and their stage.
JOINT_DRAWS = [f"<results>/{table}" for table in study.config.matrix.joint_draws]
JOINT_STAGES = {table.partition("/")[0] for table in study.config.matrix.joint_draws}


rule matrix:
    """Vital rates from the config and the estimates, and the matrix that they make."""
    input:
        seasons="<results>/validation/seasons.csv",
        joint_draws=JOINT_DRAWS,
        summaries=summaries("validate", *study.config.matrix.feeding_stages),
    output:
        model="<results>/matrix/model.csv",
        parameters="<results>/matrix/parameters.csv",
        joint_sample="<results>/matrix/joint_sample.csv",
        formulas="<results>/matrix/formulas.csv",
        draws="<results>/matrix/draws.csv",
        entries="<results>/matrix/entries.csv",
        iteration="<results>/matrix/iteration.csv",
        transient="<results>/matrix/transient.csv",
        summary="<results>/summaries/matrix.json",
    log:
        "<logs>/matrix.log",
    priority: 3
    localrule: True
    params:
        script=study.script("matrix"),
        settings=study.settings("matrix", "seed"),
        paths=study.named_paths,
    shell:
        RUN_SCRIPT


PROJECTION_CHUNK = 100_000


rule projection_chunk:
    """One share of the next rule's draws, where they are too many for one job."""
    input:
        model="<results>/matrix/model.csv",
        parameters="<results>/matrix/parameters.csv",
        joint_sample="<results>/matrix/joint_sample.csv",
        formulas="<results>/matrix/formulas.csv",
        joint_draws=JOINT_DRAWS,
        required=summaries("matrix"),
        summaries=summaries(*JOINT_STAGES),
    output:
        draws="<results>/chunks/projection/{chunk}.csv",
        summary="<results>/summaries/projection.{chunk}.json",
    log:
        "<logs>/projection.{chunk}.log",
    resources:
        mem_mb=memory(1000),
        runtime=minutes(10),
    params:
        script=study.script("projection", "draw"),
        settings=study.settings("projection", "seed"),
        size=study.values(chunk_size=PROJECTION_CHUNK),
        paths=study.named_paths,
    shell:
        RUN_SCRIPT


rule projection:
    """Project the matrix, with uncertain rates and yearly variation."""
    input:
        model="<results>/matrix/model.csv",
        parameters="<results>/matrix/parameters.csv",
        joint_sample="<results>/matrix/joint_sample.csv",
        formulas="<results>/matrix/formulas.csv",
        joint_draws=JOINT_DRAWS,
        required=summaries("matrix"),
        summaries=summaries(*JOINT_STAGES),
        chunks=expand(
            rules.projection_chunk.output,
            chunk=chunks(study.config.projection.runs, PROJECTION_CHUNK),
        ),
    output:
        outcomes="<results>/projection/outcomes.csv",
        bands="<results>/projection/bands.csv",
        sample_runs="<results>/projection/sample_runs.csv",
        forecast="<results>/projection/forecast.csv",
        summary="<results>/summaries/projection.json",
    log:
        "<logs>/projection.log",
    priority: 1
    resources:
        mem_mb=memory(1000),
        runtime=minutes(10),
    params:
        script=study.script("projection"),
        settings=study.settings("projection", "seed"),
        paths=study.named_paths,
    shell:
        RUN_SCRIPT


rule perturbation:
    """The response of growth to each entry and each vital rate."""
    input:
        model="<results>/matrix/model.csv",
        parameters="<results>/matrix/parameters.csv",
        joint_sample="<results>/matrix/joint_sample.csv",
        formulas="<results>/matrix/formulas.csv",
        draws="<results>/matrix/draws.csv",
        joint_draws=JOINT_DRAWS,
        required=summaries("matrix"),
        summaries=summaries(*JOINT_STAGES),
    output:
        entries="<results>/perturbation/entries.csv",
        rates="<results>/perturbation/rates.csv",
        sweep="<results>/perturbation/sweep.csv",
        summary="<results>/summaries/perturbation.json",
    log:
        "<logs>/perturbation.log",
    localrule: True
    params:
        script=study.script("perturbation"),
        settings=study.settings("perturbation"),
        paths=study.named_paths,
    shell:
        RUN_SCRIPT
