"""A study's projections, block by block, and the tables of their trajectories."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

import numpy as np
import pandas as pd

from tohora.arrays import Floats
from tohora.estimate import Basis
from tohora.matrix.job.fitted_rates import posterior_in_use, require_enough_animals
from tohora.matrix.job.own_cycle import read_own_cycle
from tohora.matrix.job.stored import read_model, read_samples
from tohora.matrix.tables import MODEL
from tohora.projection.future import Future, group_of
from tohora.projection.levels import Projection, project_levels, project_staged_levels
from tohora.projection.outcomes import share_of_runs, spread, yearly_band
from tohora.projection.runs import YearlyNoise, mean_growth
from tohora.projection.settings import Projection as Settings
from tohora.projection.tables import BANDS, CATALOGUED, CLOSED, FORECAST, SAMPLE, STATED_SE
from tohora.scope import Scope
from tohora.summaries import PopulationSummary
from tohora.workflow.job import Block, Job

SAMPLE_RUNS, BLOCK = 30, 10_000
QUANTILES = np.arange(201) / 200


def _scope(job: Job) -> Scope:
    return job.summary(PopulationSummary).scope


def _basis(job: Job, period: str, group: str) -> Basis | None:
    """The catalogue's own animals need only their net growth, and no measured life cycle."""
    if group != group_of(_scope(job)):
        return "assumed" if group == "animals" else None
    key = ("lambda", "study") if period == CLOSED else ("lambda_with_newcomers", period)
    growth = job.estimate(f"population.{key[0]}", key[1])
    return growth.basis if growth else "assumed"


@lru_cache(maxsize=1)
def fitted_runs(job: Job, start: int) -> dict[str, dict[str, Floats]]:
    """The block's numbers by period and group, where the rates are the population model's."""
    if (posterior := posterior_in_use(job)) is None:
        return {}
    block, years = (
        job.block(start // BLOCK, BLOCK, job.setting("projection.runs")),
        job.setting("projection.years"),
    )
    posterior = replace(posterior, turn=job.summary(PopulationSummary).verdict.turn)
    futures = {
        period: Future(posterior, period, block.count, scope=_scope(job))
        for period in posterior.periods
    }
    if posterior.rates.arrivals.any():
        futures[CLOSED] = replace(futures["study"], closed=True)
    return {name: future.project(years, block.rng) for name, future in futures.items()}


def project_block(job: Job, block: Block) -> Iterator[Projection]:
    require_enough_animals(job)
    settings = job.section("projection", Settings)
    size = block.count, settings.years
    if cycle := read_own_cycle(job):
        samples, shared = read_samples(job.read), settings.shared_noise
        yield from project_staged_levels(
            cycle, samples, block.rng, *size, settings.yearly_sds, shared
        )
        return
    if fitted := fitted_runs(job, block.start):
        for period, numbers in fitted.items():
            yield Projection(period, numbers["females"], mean_growth(numbers["females"]))
        return
    model, noise = read_model(job.read), YearlyNoise(settings.varying, settings.shared_noise)
    default, stated = block.rng.spawn(2)
    yield from project_levels(model, default, *size, settings.yearly_sds, noise)
    if at_face_value := model.at_face_value():
        steady = next(project_levels(at_face_value, stated, *size, [0]))
        yield replace(steady, level=STATED_SE)


def write_forecast(job: Job) -> None:
    """Animals of both sexes, mothers and the catalogue's own, from the first block's runs."""
    frames = []
    for period, numbers in fitted_runs(job, 0).items():
        seasons = job.read(MODEL)["year"].iloc[0] + np.arange(len(numbers["animals"]))
        columns = dict.fromkeys(FORECAST.columns, np.full(seasons.size, np.nan))
        groups = {"": "animals", "mothers_": "mothers", CATALOGUED: group_of(_scope(job))}
        groups = {prefix: group for prefix, group in groups.items() if group in numbers}
        for prefix, group in groups.items():
            band = yearly_band(numbers[group])
            columns |= {prefix + n: band[n].to_numpy() for n in ("median", "lower", "upper")}
        for group in dict.fromkeys(groups.values()):
            totals, basis = numbers[group], _basis(job, period, group)
            for name, value, unit in [
                (group, spread(totals[-1]), "animals"),
                (f"{group}_decline", share_of_runs(totals[-1] < totals[0]), "probability"),
                (f"{group}_growth", spread(mean_growth(totals)), "per year"),
            ]:
                key = f"projection.{name}"
                job.report(key, value, period, unit=unit, source=FORECAST, basis=basis)
        frames.append(pd.DataFrame(columns).assign(period=period, season=seasons))
    job.write(FORECAST, pd.concat(frames) if frames else pd.DataFrame())


def write_trajectories(job: Job) -> None:
    """Yearly numbers, from the first block alone: those of every run would fill the memory."""
    bands, samples = [], []
    for runs in project_block(job, job.block(0, BLOCK, job.setting("projection.runs"))):
        lower, upper = np.quantile(runs.totals, [0.025, 0.975], axis=1)
        band = pd.DataFrame({"mean": runs.totals.mean(axis=1), "lower": lower, "upper": upper})
        sample = pd.DataFrame(runs.totals[:, :SAMPLE_RUNS])
        sample = sample.melt(var_name="run", value_name="abundance", ignore_index=False)
        bands.append(band.assign(level=runs.level))
        samples.append(sample.assign(level=runs.level))
    job.write(BANDS, pd.concat(bands).reset_index(names="year"))
    job.write(SAMPLE, pd.concat(samples).reset_index(names="year"))
