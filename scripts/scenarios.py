"""Set the estimates of the study and of its scenarios side by side."""

from collections.abc import Mapping

import pandas as pd

from tohora.estimate import Estimate
from tohora.scenarios.tables import BASELINE, COMPARISON
from tohora.summaries import MatrixSummary, ProjectionSummary, ScenariosSummary, Summary
from tohora.workflow.job import Job


def main_estimates(stages: Mapping[str, Summary]) -> dict[str, tuple[str, str]]:
    """The key and variant that stand for each compared quantity in one scenario."""
    projection, matrix = stages["projection"], stages["matrix"]
    assert isinstance(projection, ProjectionSummary)
    assert isinstance(matrix, MatrixSummary)
    lead = projection.lead
    interval = ("matrix.parameter", "calving_interval")
    return {
        "growth": ("answer.growth", "study"),
        "lambda": ("matrix.lambda", matrix.cycle),
        "calving_interval": ("interval.mean", "observed") if matrix.skipped else interval,
        "survival": ("recapture.survival", ""),
        "abundance": ("projection.abundance", lead),
        "decline": ("projection.decline", lead),
        "maximum_lambda": ("growth_limits.maximum", ""),
        "individuals": ("sightings.individuals", ""),
    }


def warnings(summary: Summary) -> list[str]:
    skipped = (
        [f"{summary.provenance.script} was skipped. {summary.skipped}"] if summary.skipped else []
    )
    return [*skipped, *summary.notes]


def run(job: Job) -> None:
    scenarios = job.scenarios
    known = {text for summary in scenarios[""].values() for text in warnings(summary)}
    rows, remarks = [], []
    for scenario, stages in scenarios.items():
        name = scenario or BASELINE
        found = {(r["key"], r["variant"]): r for each in stages.values() for r in each.estimates}
        rows += [{"scenario": name, **row} for row in found.values()]
        remarks += [(name, t) for each in stages.values() for t in warnings(each) if t not in known]
        for quantity, key in main_estimates(stages).items():
            if row := found.get(key):
                value = Estimate.from_row(row)
                job.report(f"scenario.{quantity}", value, name, unit=row["unit"], source=COMPARISON)
    job.write(COMPARISON, pd.DataFrame(rows))
    job.summary(ScenariosSummary).remarks = remarks
