job = study.job("recapture")


rule recapture:
    """Survival, abundance and realised growth by capture-recapture."""
    input:
        **job.consults(
            ingest="results/receipts/ingest.json",
            sightings="results/validation/sightings.csv",
            seasons="results/validation/seasons.csv",
            unsurveyed="results/validation/unsurveyed.csv",
            marked_share="results/validation/marked_share.csv",
        ),
        **job.sources(
            histories="data/recapture",
            exports="data/sightings",
        ),
    output:
        **job.writes(
            fit_tests="results/recapture/fit_tests.csv",
            group_comparisons="results/recapture/group_comparisons.csv",
            model_selection="results/recapture/model_selection.csv",
            best_model_rates="results/recapture/best_model_rates.csv",
            coefficients="results/recapture/coefficients.csv",
            model_averages="results/recapture/model_averages.csv",
            by_state="results/recapture/by_state.csv",
            by_season="results/recapture/by_season.csv",
            mark="results/recapture/mark/",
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
        **job.chunks(
            "results/recapture/misclassification_draws.csv",
            total=lambda config: config.recapture.misclassification_replicates,
            block=5,
            per_job=25,
        ),
    output:
        **job.writes(
            misclassification_draws="results/recapture/misclassification_draws.csv",
            misclassification="results/recapture/misclassification.csv",
        ),
    log:
        job.log(),
    resources:
        mem_mb=job.memory(500),
        runtime=job.minutes(10),
    params:
        **job.uses("recapture.misclassification_replicates", "seed"),
    shell:
        job.command
