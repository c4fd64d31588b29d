# Each scenario is the analyses once more, as a module with its own config and its own folders.
SCENARIOS = []
for scenario in study.config.scenarios:

    module:
        name: f"scenario_{scenario}"
        pathvars:
            results=f"results/scenarios/{scenario}",
            logs=f"results/logs/scenarios/{scenario}",
        snakefile:
            "scenario.smk"
        config:
            {"folder": str(study.folder), "overrides": study.overrides, "scenario": scenario}

    module_name, alias_ = f"scenario_{scenario}", f"{scenario.replace('-', '_')}_"

    use rule * from module_name as alias_*

    SCENARIOS += expand(
        "<results>/scenarios/{scenario}/summaries/{stage}.json",
        scenario=scenario,
        stage=stages(study.configs[scenario]),
    )


STAGES = stages(study.config)


rule scenarios:
    """Set the estimates of the study and of its scenarios side by side."""
    input:
        study=summaries(*STAGES),
        scenarios=SCENARIOS,
    output:
        comparison="<results>/scenarios/comparison.csv",
        summary="<results>/summaries/scenarios.json",
    log:
        "<logs>/scenarios.log",
    localrule: True
    params:
        script=study.script("scenarios"),
        paths=study.named_paths,
    shell:
        RUN_SCRIPT


STAGES += ["animals", *["scenarios"] * bool(SCENARIOS)]


rule changes:
    """What changed since the last frozen season."""
    input:
        results=[getattr(rules, stage).output for stage in STAGES],
        data=study.files(*EVERYTHING),
    output:
        catalogue="<results>/changes/catalogue.csv",
        setup="<results>/changes/setup.csv",
        estimates="<results>/changes/estimates.csv",
        growth="<results>/changes/lambda.csv",
        summary="<results>/summaries/changes.json",
    log:
        "<logs>/changes.log",
    localrule: True
    resources:
        mem_mb=memory(2000),
    params:
        script=study.script("changes", uses=["*"]),
        settings=study.settings(""),
        data=study.hashes(*EVERYTHING),
        paths=study.named_paths,
    shell:
        RUN_SCRIPT


STAGES += ["changes"] * bool(FROZEN)
