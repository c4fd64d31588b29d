from tohora.intake.folder import side_file_names

COVARIATES = side_file_names("covariates")


rule population:
    """Numbers, trend, survival and calving from one model of every catalogued animal's life."""
    input:
        sightings="<results>/validation/sightings.csv",
        seasons="<results>/validation/seasons.csv",
        animals="<results>/validation/animals.csv",
        calf_counts="<results>/validation/calf_counts.csv",
        unsurveyed="<results>/validation/unsurveyed.csv",
        marked_share="<results>/validation/marked_share.csv",
        place_effort="<results>/validation/place_effort.csv",
        data=study.files(*COVARIATES),
        required=summaries("validate"),
    output:
        model="<results>/population/model.csv",
        parameters="<results>/population/parameters.csv",
        parts="<results>/population/parts.csv",
        models="<results>/population/models.csv",
        checks="<results>/population/checks.csv",
        verdicts="<results>/population/verdicts.csv",
        stages="<results>/population/stages.csv",
        stage_draws="<results>/population/stage_draws.csv",
        year_draws="<results>/population/year_draws.csv",
        site_draws="<results>/population/site_draws.csv",
        use="<results>/population/use.csv",
        animals="<results>/population/animals.csv",
        covariates="<results>/population/covariates.csv",
        summary="<results>/summaries/population.json",
    log:
        "<logs>/population.log",
    priority: 3
    threads: 2
    resources:
        mem_mb=memory(1000),
        runtime=minutes(10),
    params:
        script=study.script("population"),
        settings=study.settings(
            "population", "covariates", "species", "recapture.all_animals", "seed"
        ),
        data=study.hashes(*COVARIATES),
        paths=study.named_paths,
    shell:
        RUN_SCRIPT
