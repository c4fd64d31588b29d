rule answer:
    """The best estimates that the data allow, from the highest rung that they bear."""
    input:
        animals="<results>/validation/animals.csv",
        population="<results>/population/model.csv",
        verdicts="<results>/population/verdicts.csv",
        model_averages="<results>/recapture/model_averages.csv",
        closed="<results>/closed/results.csv",
        intervals="<results>/intervals/intervals.csv",
        maxima="<results>/calving_cycle/maxima.csv",
        refits="<results>/calving_cycle/refits.csv",
        parameters="<results>/matrix/parameters.csv",
        entries="<results>/matrix/entries.csv",
        data=study.files("data/truth"),
        summaries=summaries(
            "validate",
            "growth_limits",
            "population",
            "recapture",
            "closed",
            "intervals",
            "calving_cycle",
            "matrix",
        ),
    output:
        answer="<results>/answer/answer.csv",
        truth="<results>/answer/truth.csv",
        summary="<results>/summaries/answer.json",
    log:
        "<logs>/answer.log",
    priority: 2
    localrule: True
    params:
        script=study.script("answer"),
        settings=study.settings("species", "identification", "study.simulated"),
        data=study.hashes("data/truth"),
        paths=study.named_paths,
    shell:
        RUN_SCRIPT
