"""A study's potential biological removal, as a table and estimates."""

from tohora.answer.job import BY_MODEL, measured_total
from tohora.estimate import Estimate
from tohora.management.answers import Answer
from tohora.management.job.answers import write_answers
from tohora.management.removal import RECOVERY_FACTORS, minimum_abundance, potential_removal
from tohora.management.tables import REMOVAL
from tohora.summaries import RemovalSummary
from tohora.workflow.job import Job

_NEEDS = "The potential biological removal needs a measured number of all the animals"


def write_removal(job: Job) -> None:
    """It needs no matrix, so it stands whatever life cycle the study has."""
    abundance = measured_total(job, _NEEDS, (*BY_MODEL, "closed"))
    species, factor = job.biology(), job.setting("management.recovery_factor")
    if stated := job.setting("management.max_productivity"):
        species = species.stating("The config", max_productivity=stated)
    rate = species.max_productivity
    job.summary(RemovalSummary).source = species.source_of("max_productivity")

    def limit(recovery_factor: float) -> float:
        return potential_removal(abundance, rate, recovery_factor)

    rows = [
        ("pbr", "", limit(factor), "animals a year"),
        ("pbr_input", "minimum_abundance", minimum_abundance(abundance), "animals"),
        ("pbr_input", "max_productivity", rate, "per year"),
        ("pbr_input", "recovery_factor", factor, ""),
        *(("pbr_by_factor", f"{it:g}", limit(it), "animals a year") for it in RECOVERY_FACTORS),
    ]
    # The limit is in proportion to a preset rate of growth, and to a factor that policy sets.
    bases = {"minimum_abundance": abundance.basis}
    answers = [
        Answer(name, variant, Estimate(value, basis=bases.get(variant, "assumed")), unit)
        for name, variant, value, unit in rows
    ]
    write_answers(job, REMOVAL, answers, "management")
