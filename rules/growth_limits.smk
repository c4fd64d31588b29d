rule whaling:
    """Solve each variant of the recovery from whaling, on each catch series."""
    input:
        data=study.files("data/growth_limits"),
        summaries=summaries("validate"),
    output:
        catches="<results>/whaling/catches.csv",
        variants="<results>/whaling/variants.csv",
        capacities="<results>/whaling/capacities.csv",
        periods="<results>/whaling/periods.csv",
        trajectories="<results>/whaling/trajectories.csv",
        summary="<results>/summaries/whaling.json",
    log:
        "<logs>/whaling.log",
    localrule: True
    params:
        script=study.script("whaling"),
        settings=study.settings("growth_limits", "species"),
        data=study.hashes("data/growth_limits"),
        paths=study.named_paths,
    shell:
        RUN_SCRIPT


rule growth_limits:
    """Set every estimate of growth against the biological maximum."""
    input:
        summaries=summaries(
            "validate", "population", "matrix", "calving_counts", "calving_cycle", "recapture"
        ),
    output:
        growth="<results>/growth_limits/growth.json",
        summary="<results>/summaries/growth_limits.json",
    log:
        "<logs>/growth_limits.log",
    priority: 2
    localrule: True
    params:
        script=study.script("growth_limits"),
        settings=study.settings("growth_limits", "species"),
        paths=study.named_paths,
    shell:
        RUN_SCRIPT
