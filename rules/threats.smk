rule threats:
    """Deaths by cause against their limit, and the future with each threat halved or removed."""
    input:
        answer="<results>/answer/answer.csv",
        seasons="<results>/validation/seasons.csv",
        deaths="<results>/deaths/deaths.csv",
        population="<results>/population/model.csv",
        stages="<results>/population/stages.csv",
        stage_draws="<results>/population/stage_draws.csv",
        year_draws="<results>/population/year_draws.csv",
        model="<results>/matrix/model.csv",
        parameters="<results>/matrix/parameters.csv",
        joint_sample="<results>/matrix/joint_sample.csv",
        draws="<results>/matrix/draws.csv",
        formulas="<results>/matrix/formulas.csv",
        required=summaries("answer"),
        summaries=summaries("validate", "deaths", "removal", "population", "matrix"),
    output:
        toll="<results>/threats/toll.csv",
        relief="<results>/threats/relief.csv",
        futures="<results>/threats/futures.csv",
        summary="<results>/summaries/threats.json",
    log:
        "<logs>/threats.log",
    localrule: True
    params:
        script=study.script("threats"),
        settings=study.settings("threats", "deaths.causes", "projection.years", "seed"),
        paths=study.named_paths,
    shell:
        RUN_SCRIPT


rule status:
    """Mature animals, generation length, and the chance that each IUCN threshold is met."""
    input:
        answer="<results>/answer/answer.csv",
        population="<results>/population/model.csv",
        stages="<results>/population/stages.csv",
        stage_draws="<results>/population/stage_draws.csv",
        year_draws="<results>/population/year_draws.csv",
        animals="<results>/validation/animals.csv",
        required=summaries("answer", "population"),
        summaries=summaries("validate"),
    output:
        status="<results>/status/status.csv",
        runs="<results>/status/runs.csv",
        summary="<results>/summaries/status.json",
    log:
        "<logs>/status.log",
    localrule: True
    params:
        script=study.script("status", uses=["tohora/status/thresholds.csv"]),
        settings=study.settings("status", "species", "seed"),
        paths=study.named_paths,
    shell:
        RUN_SCRIPT
