"""Project the matrix, with uncertain rates and yearly variation."""

import pandas as pd

from tohora.estimate import Estimate
from tohora.projection.job import (
    BLOCK,
    QUANTILES,
    project_block,
    write_forecast,
    write_trajectories,
)
from tohora.projection.levels import STUDY_LEVEL
from tohora.projection.tables import OUTCOMES, RUNS, STATED_SE
from tohora.summaries import MatrixSummary, ProjectionSummary
from tohora.workflow.job import Block, Job


def resample(job: Job, block: Block) -> pd.DataFrame:
    return pd.concat(
        pd.DataFrame({"level": runs.level, "growth": runs.growth, "abundance": runs.totals[-1]})
        for runs in project_block(job, block)
    )


def draw(job: Job) -> pd.DataFrame:
    return job.resampled(RUNS, resample, BLOCK, job.setting("projection.runs"))


def run(job: Job) -> None:
    job.rest_on(job.summary(MatrixSummary).basis)
    counted = job.estimate("matrix.parameter", "abundance")
    unit = "females" if counted else "times today's number"
    outcomes = []
    for level, runs in draw(job).groupby("level", sort=False):
        suffix, variant = (f"_{STATED_SE}", "") if level == STATED_SE else ("", str(level))
        for name, value, its_unit in [
            ("lambda", Estimate.from_draws(runs["growth"]), "per year"),
            ("abundance", Estimate.from_draws(runs["abundance"]), unit),
            ("decline", Estimate((runs["growth"] < 1).mean(), n=len(runs)), "probability"),
        ]:
            job.report(f"projection.{name}{suffix}", value, variant, unit=its_unit, source=OUTCOMES)
        quantiles = runs[["growth", "abundance"]].quantile(QUANTILES)
        outcomes.append(quantiles.assign(level=level, quantile=QUANTILES))
    levels = [table["level"].iloc[0] for table in outcomes]
    job.summary(ProjectionSummary).lead = STUDY_LEVEL if STUDY_LEVEL in levels else levels[0]
    job.write(OUTCOMES, pd.concat(outcomes))
    write_trajectories(job)
    write_forecast(job)
