from tohora.audit.since import earlier_season

job = study.job("scenarios", when=lambda config: bool(config.scenarios))


rule scenarios:
    """Set the estimates of the study and of its scenarios side by side."""
    input:
        **job.gathers(),
    output:
        **job.writes(comparison="results/scenarios/comparison.csv"),
    log:
        job.log(),
    localrule: True
    params:
        **job.uses(),
    shell:
        job.command


job = study.job(
    "changes", when=lambda config: bool(earlier_season(study.folder, config.report.since))
)


rule changes:
    """What changed since the last frozen season."""
    input:
        **job.gathers(),
        **job.sources(
            config="config/config.yaml",
            data="data",
            frozen=lambda config: earlier_season(study.folder, config.report.since),
        ),
    output:
        **job.writes(
            catalogue="results/changes/catalogue.csv",
            setup="results/changes/setup.csv",
            estimates="results/changes/estimates.csv",
            growth="results/changes/lambda.csv",
        ),
    log:
        job.log(),
    localrule: True
    resources:
        mem_mb=job.memory(2000),
    params:
        **job.uses("*", code=["*"]),
    shell:
        job.command
