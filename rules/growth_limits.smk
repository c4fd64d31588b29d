from tohora.growth_limits import tables
from tohora.growth_limits.folder import GROWTH_LIMITS

job = study.job(
    "whaling",
    when=lambda config: bool(
        config.growth_limits.target or (study.folder / GROWTH_LIMITS).exists()
    ),
)


rule whaling:
    """Solve each variant of the recovery from whaling, on each catch series."""
    input:
        job.consults("validate"),
        job.sources(GROWTH_LIMITS),
    output:
        job.writes(
            tables.CATCHES, tables.VARIANTS, tables.CAPACITIES, tables.PERIODS, tables.TRAJECTORIES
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
        job.consults(
            "validate", "population", "matrix", "calving_counts", "calving_cycle", "recapture"
        ),
    output:
        job.writes(tables.GROWTH),
    log:
        job.log(),
    localrule: True
    params:
        **job.uses("growth_limits", "species"),
    shell:
        job.command
