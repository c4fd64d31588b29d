job = study.job("answer")


rule answer:
    """The best estimates that the data allow, from the highest rung that they bear."""
    input:
        **job.consults(
            animals="results/validation/animals.csv",
            growth_limits="results/receipts/growth_limits.json",
            population="results/population/model.csv",
            verdicts="results/population/verdicts.csv",
            model_averages="results/recapture/model_averages.csv",
            closed="results/closed/results.csv",
            intervals="results/intervals/intervals.csv",
            maxima="results/calving_cycle/maxima.csv",
            refits="results/calving_cycle/refits.csv",
            parameters="results/matrix/parameters.csv",
            entries="results/matrix/entries.csv",
        ),
        **job.sources(truth="data/truth"),
    output:
        **job.writes(
            answer="results/answer/answer.csv",
            truth="results/answer/truth.csv",
        ),
    log:
        job.log(),
    localrule: True
    params:
        **job.uses("species", "identification", "study.simulated"),
    shell:
        job.command
