rule recapture:
    """Survival, abundance and realised growth by capture-recapture."""
    input:
        sightings="<results>/validation/sightings.csv",
        seasons="<results>/validation/seasons.csv",
        unsurveyed="<results>/validation/unsurveyed.csv",
        marked_share="<results>/validation/marked_share.csv",
        data=study.files("data/recapture", "data/sightings", *COVARIATES),
        summaries=summaries("ingest", "validate"),
    output:
        fit_tests="<results>/recapture/fit_tests.csv",
        group_comparisons="<results>/recapture/group_comparisons.csv",
        model_selection="<results>/recapture/model_selection.csv",
        best_model_rates="<results>/recapture/best_model_rates.csv",
        coefficients="<results>/recapture/coefficients.csv",
        model_averages="<results>/recapture/model_averages.csv",
        by_state="<results>/recapture/by_state.csv",
        by_season="<results>/recapture/by_season.csv",
        mark=update("<results>/recapture/mark/contents.txt"),
        summary="<results>/summaries/recapture.json",
    log:
        "<logs>/recapture.log",
    priority: 2
    resources:
        mem_mb=memory(1000),
        runtime=minutes(10),
    params:
        script=study.script("recapture"),
        settings=study.settings("recapture", "covariates", "seed"),
        data=study.hashes("data/recapture", "data/sightings", *COVARIATES),
        paths=study.named_paths,
    shell:
        RUN_SCRIPT


MISCLASSIFICATION_CHUNK = 125


rule misclassification_chunk:
    """One share of the next rule's draws, where they are too many for one job."""
    output:
        draws="<results>/chunks/misclassification/{chunk}.csv",
        summary="<results>/summaries/misclassification.{chunk}.json",
    log:
        "<logs>/misclassification.{chunk}.log",
    resources:
        mem_mb=memory(500),
        runtime=minutes(10),
    params:
        script=study.script("misclassification", "draw"),
        settings=study.settings("recapture.misclassification_replicates", "seed"),
        size=study.values(chunk_size=MISCLASSIFICATION_CHUNK),
        paths=study.named_paths,
    shell:
        RUN_SCRIPT


rule misclassification:
    """Simulate how POPAN-τ fares when breeders go unrecognised."""
    input:
        chunks=expand(
            rules.misclassification_chunk.output,
            chunk=chunks(
                study.config.recapture.misclassification_replicates, MISCLASSIFICATION_CHUNK
            ),
        ),
    output:
        misclassification_draws="<results>/recapture/misclassification_draws.csv",
        misclassification="<results>/recapture/misclassification.csv",
        summary="<results>/summaries/misclassification.json",
    log:
        "<logs>/misclassification.log",
    resources:
        mem_mb=memory(500),
        runtime=minutes(10),
    params:
        script=study.script("misclassification"),
        settings=study.settings("recapture.misclassification_replicates", "seed"),
        paths=study.named_paths,
    shell:
        RUN_SCRIPT
