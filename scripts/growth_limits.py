"""Set every estimate of growth against the biological maximum."""

import json
from collections.abc import Iterator
from dataclasses import asdict

from tohora.estimate import Estimate
from tohora.growth_limits.balance import maximum_lambda
from tohora.growth_limits.plausibility import as_lambda, judge
from tohora.growth_limits.settings import GrowthLimits
from tohora.growth_limits.tables import GROWTH
from tohora.workflow.job import Job

# The variant of `growth_limits.lambda`, the method's name, and the estimate behind it.
METHODS = [
    ("population", "Population model, numbers", "population.trend", "study"),
    ("matrix_published", "Matrix, published life cycle", "matrix.lambda", "published"),
    ("matrix_age_consistent", "Matrix, age-consistent", "matrix.lambda", "age_consistent"),
    ("matrix_own", "Matrix, own life cycle", "matrix.lambda", "own"),
    ("counts", "Counts of calvings", "calving_cycle.count_growth_rate", "calvings"),
    ("counts_second", "Second series of counts", "calving_cycle.count_growth_rate", "second"),
    ("counts_pooled", "Both series of counts", "calving_cycle.count_growth_rate", "pooled"),
    ("calving_cycle", "Calving cycle", "calving_cycle.growth_rate", "trend"),
    ("balance", "Balance equation", "calving_cycle.balance_lambda", ""),
]
FAMILIES = {"pradel": "Pradel", "popan": "POPAN"}


def growth_estimates(job: Job, settings: GrowthLimits) -> Iterator[tuple[str, str, Estimate]]:
    for variant, method, key, its_variant in METHODS:
        if found := job.estimate(key, its_variant):
            yield variant, method, as_lambda(found) if key.endswith("growth_rate") else found
    for row in job.upstream["recapture"].estimates if "recapture" in job.upstream else ():
        family, *details = row["variant"].split("_")
        found = job.estimate(row["key"], row["variant"])
        if found and row["key"] == "recapture.lambda" and family in FAMILIES:
            method = ", ".join(filter(None, [FAMILIES[family], " ".join(details)]))
            yield row["variant"], method, found
    for other in settings.other_estimates:
        yield (
            f"other/{other.name}",
            other.name,
            Estimate(other.value, None, other.lower, other.upper, basis="assumed"),
        )


def run(job: Job) -> None:
    settings = job.section("growth_limits", GrowthLimits).for_species(job.biology())
    maximum = settings.maximum or maximum_lambda(**settings.limits.model_dump())
    job.report("growth_limits.maximum", maximum, unit="per year", source=GROWTH, basis="assumed")
    rows = []
    for variant, method, growth in growth_estimates(job, settings):
        job.report("growth_limits.lambda", growth, variant, unit="per year", source=GROWTH)
        verdict = judge(growth, maximum)
        rows.append({"variant": variant, "method": method, **asdict(growth), "verdict": verdict})
    if too_fast := [row for row in rows if row["verdict"] != "possible"]:
        listed = "; ".join(f"{row['method']}: {row['estimate']:.3f}" for row in too_fast)
        job.note(
            f"Growth is estimated above the biological maximum of λ = {maximum:.3f} ({listed}). "
            "That points to immigration or to bias."
        )
    comparison = {"maximum": maximum, "estimates": rows}
    text = json.dumps(comparison, indent=1, ensure_ascii=False)
    job.output(GROWTH).write_bytes(text.encode())
