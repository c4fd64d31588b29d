job = study.job(
    "whaling",
    when=lambda config: bool(
        config.growth_limits.target or (study.folder / "data/growth_limits").exists()
    ),
)


rule whaling:
    """Solve each variant of the recovery from whaling, on each catch series."""
    input:
        **job.consults(validate="results/receipts/validate.json"),
        **job.sources(catches="data/growth_limits"),
    output:
        **job.writes(
            catches="results/whaling/catches.csv",
            variants="results/whaling/variants.csv",
            capacities="results/whaling/capacities.csv",
            periods="results/whaling/periods.csv",
            trajectories="results/whaling/trajectories.csv",
        ),
    log:
        job.log(),
    localrule: True
    params:
        **job.uses("growth_limits", "species"),
    shell:
        job.command


job = study.job("growth_limits")


rule growth_limits:
    """Set every estimate of growth against the biological maximum."""
    input:
        **job.consults(
            validate="results/receipts/validate.json",
            population="results/receipts/population.json",
            matrix="results/receipts/matrix.json",
            calving_counts="results/receipts/calving_counts.json",
            calving_cycle="results/receipts/calving_cycle.json",
            recapture="results/receipts/recapture.json",
        ),
    output:
        **job.writes(growth="results/growth_limits/growth.json"),
    log:
        job.log(),
    localrule: True
    params:
        **job.uses("growth_limits", "species"),
    shell:
        job.command
