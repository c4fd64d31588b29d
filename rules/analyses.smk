# The analyses of `study`, which is the study itself or one of its scenarios.
# The rules that are slow, or that slow ones wait for, have a priority.
import sys

from tohora.workflow.snakefile import RUN_SCRIPT, chunks, memory, minutes, summaries


include: "intake.smk"
include: "deaths.smk"
include: "intervals.smk"
include: "population.smk"
include: "recapture.smk"
include: "closed.smk"
include: "calving_cycle.smk"
include: "matrix.smk"
include: "growth_limits.smk"
include: "answer.smk"
include: "management.smk"
include: "threats.smk"
include: "areas.smk"


def stages(config):
    """The rules that the report is made from, in the order of estimates.csv."""
    has_catches = (study.folder / "data/growth_limits").exists()
    return [
        *("ingest", "validate", "deaths", "intervals", "corrections", "bootstrap"),
        *("population", "recapture"),
        *["misclassification"] * bool(config.recapture.misclassification_replicates),
        *("closed", "calving_counts", "calving_cycle", "matrix", "projection", "perturbation"),
        *["whaling"] * bool(config.growth_limits.target or has_catches),
        *("growth_limits", "answer", "management", "removal"),
        *["more_seasons"] * config.management.more_seasons.enabled,
        *("threats", "status", "areas"),
    ]
