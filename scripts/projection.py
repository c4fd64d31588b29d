"""Project the matrix, with uncertain rates and yearly variation."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from tohora.config.projection import Projection as Settings
from tohora.estimate import Estimate
from tohora.projection.levels import STUDY_LEVEL, Projection, project_levels
from tohora.projection.runs import YearlyNoise
from tohora.tables.matrix_model import read_model
from tohora.tables.projection import BANDS, OUTCOMES, RUNS, SAMPLE, STATED_SE
from tohora.workflow.job import Block, Job

SCATTERED = RUNS
SAMPLE_RUNS = 30
QUANTILES = np.arange(201) / 200


def project_block(job: Job, block: Block) -> Iterator[Projection]:
    settings, model = job.section("projection", Settings), read_model(job.read)
    noise = YearlyNoise(settings.varying, settings.shared_noise)
    default, stated = block.rng.spawn(2)
    yield from project_levels(
        model, default, block.count, settings.years, settings.yearly_sds, noise
    )
    if at_face_value := model.at_face_value():
        steady = next(project_levels(at_face_value, stated, block.count, settings.years, [0]))
        yield replace(steady, level=STATED_SE)


def resample(job: Job, block: Block) -> pd.DataFrame:
    return pd.concat(
        pd.DataFrame({"level": runs.level, "growth": runs.growth, "abundance": runs.totals[-1]})
        for runs in project_block(job, block)
    )


def run(job: Job) -> None:
    unit = "females" if "abundance" in read_model(job.read).parameters else "times today's number"
    outcomes = []
    for level, runs in job.gather(RUNS, resample).groupby("level", sort=False):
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
    job.fact("lead", STUDY_LEVEL if STUDY_LEVEL in levels else levels[0])
    job.write(OUTCOMES, pd.concat(outcomes))
    write_trajectories(job)


def write_trajectories(job: Job) -> None:
    """Yearly numbers, from the first block alone: those of every run would fill the memory."""
    bands, samples = [], []
    for runs in project_block(job, job.block(0)):
        lower, upper = np.quantile(runs.totals, [0.025, 0.975], axis=1)
        band = pd.DataFrame({"mean": runs.totals.mean(axis=1), "lower": lower, "upper": upper})
        sample = pd.DataFrame(runs.totals[:, :SAMPLE_RUNS])
        sample = sample.melt(var_name="run", value_name="abundance", ignore_index=False)
        bands.append(band.assign(level=runs.level))
        samples.append(sample.assign(level=runs.level))
    job.write(BANDS, pd.concat(bands).reset_index(names="year"))
    job.write(SAMPLE, pd.concat(samples).reset_index(names="year"))
