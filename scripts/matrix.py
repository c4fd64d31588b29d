"""Vital rates from the config and the estimates, and the matrix that they make."""

from dataclasses import asdict, replace
from itertools import product

import numpy as np
import pandas as pd

from tohora.config.matrix import Matrix
from tohora.estimate import Estimate
from tohora.intervals.missed_calves import CORRECTIONS
from tohora.matrix.eigen import analyse
from tohora.matrix.life_cycle import (
    LIFE_CYCLES,
    STAGES,
    fertility_matrix,
    growth_rate,
    projection_matrix,
)
from tohora.matrix.lifetime import lifetime
from tohora.matrix.model import MatrixModel
from tohora.matrix.transient import convergence, extreme_starts, years_to_settle
from tohora.matrix.transition import TRANSITION_METHODS, iterate_transition
from tohora.stages.matrix_inputs import collect_parameters
from tohora.tables import matrix as tables
from tohora.tables.matrix_model import read_model
from tohora.tables.sightings import SEASONS
from tohora.tables.store import conform
from tohora.workflow.job import Job

DRAWS = 10_000
RANDOM_STARTS = 100
YEARS_SHOWN, YEARS_FOLLOWED = 30, 1000


def run(job: Job) -> None:
    model = write_model(job, job.section("matrix", Matrix))
    job.fact("cycle", model.cycle)
    write_growth(job, model)
    write_alternatives(job, model)
    write_long_run(job, model)
    write_transient(job, model)


def write_model(job: Job, settings: Matrix) -> MatrixModel:
    parameters, joint = collect_parameters(job, settings)
    start, seasons = settings.abundance, job.read(SEASONS)["season"]
    year = start.year if start else None
    if start and start.key and year is None and len(seasons):
        year = seasons.max()
    choices = [(settings.cycle, settings.transition_method, settings.start_lambda, year)]
    frames = {
        tables.MODEL: pd.DataFrame(choices, columns=list(tables.MODEL.columns)),
        tables.PARAMETERS: parameters,
        tables.JOINT: joint,
    }
    for table, frame in frames.items():
        job.write(table, frame)
    model = read_model(lambda table: conform(table, frames[table]))
    for name, given in model.parameters.items():
        value = Estimate(given.value, given.se, given.lower, given.upper)
        unit = {"calving_interval": "years", "age_at_first_reproduction": "years"}.get(name, "")
        job.report("matrix.parameter", value, name, unit=unit, source=tables.PARAMETERS)
    return model


def write_growth(job: Job, model: MatrixModel) -> None:
    """λ in both life cycles, each with the interval of the same parameter draws."""
    entries = []
    for cycle in LIFE_CYCLES:
        variant = replace(model, cycle=cycle)
        rates, draws = variant.rates(), variant.draw(job.rng("draws"), DRAWS)
        growth = growth_rate(draws.rates, cycle)
        estimate = Estimate.from_draws(growth, float(growth_rate(rates, cycle)))
        job.report("matrix.lambda", estimate, cycle, unit="per year", source=tables.ENTRIES)
        cells = zip(product(STAGES, STAGES), projection_matrix(rates, cycle).flat, strict=True)
        entries += [(cycle, *stages, entry) for stages, entry in cells]
        if cycle == model.cycle:
            columns = {"abundance": np.nan, **draws.parameters, **asdict(draws.rates)}
            job.write(tables.DRAWS, pd.DataFrame({**columns, "growth": growth}))
            for name in ("transition", "fecundity"):
                rate = Estimate.from_draws(columns[name], getattr(rates, name))
                job.report(f"matrix.{name}", rate, unit="per year", source=tables.DRAWS)
    job.write(tables.ENTRIES, pd.DataFrame(entries, columns=list(tables.ENTRIES.columns)))


def write_alternatives(job: Job, model: MatrixModel) -> None:
    """λ under each transition method, and under each missed-calf correction."""
    steps = iterate_transition(model.history, model.cycle, model.start)
    rows = [(step, float(each[0]), float(each[1])) for step, each in enumerate(steps, start=1)]
    job.write(tables.ITERATION, pd.DataFrame(rows, columns=list(tables.ITERATION.columns)))
    source = tables.PARAMETERS
    for method in TRANSITION_METHODS:
        rates = replace(model, method=method).rates()
        growth, transition = float(growth_rate(rates, model.cycle)), float(rates.transition)
        job.report(
            "matrix.transition_by_method", transition, method, unit="per year", source=source
        )
        job.report("matrix.lambda_by_method", growth, method, unit="per year", source=source)
    for variant in ("observed", *CORRECTIONS):
        if interval := job.estimate("interval.mean", variant):
            rates = model.rates(replace(model.history, calving_interval=interval.estimate))
            growth = float(growth_rate(rates, model.cycle))
            job.report("matrix.lambda_by_interval", growth, variant, unit="per year", source=source)


def write_long_run(job: Job, model: MatrixModel) -> None:
    """The eigen-analysis. What a survival of exactly 1 makes endless is left out."""
    matrix = projection_matrix(model.rates(), model.cycle)
    long_run = analyse(matrix)
    life = lifetime(matrix, fertility_matrix(model.rates(), model.cycle))
    numbers = [
        ("damping_ratio", "", long_run.damping_ratio, ""),
        ("net_reproductive_rate", "", life.net_reproductive_rate, "daughters"),
        ("generation_time", "", life.generation_time, "years"),
    ]
    for name, values, unit in [
        ("stable_stage", long_run.stable_stage, "share"),
        ("reproductive_value", long_run.reproductive_value, "calves"),
        ("life_expectancy", life.life_expectancy, "years"),
    ]:
        numbers += [(name, stage, value, unit) for stage, value in zip(STAGES, values, strict=True)]
    for name, variant, value, unit in numbers:
        if np.isfinite(value):
            job.report(f"matrix.{name}", value, variant, unit=unit, source=tables.ENTRIES)


def write_transient(job: Job, model: MatrixModel) -> None:
    matrix = projection_matrix(model.rates(), model.cycle)
    random = job.rng("starts").dirichlet(np.ones(len(STAGES)), RANDOM_STARTS)
    starts = extreme_starts() | {f"random {n}": mix for n, mix in enumerate(random, start=1)}
    job.write(tables.TRANSIENT, convergence(matrix, starts, YEARS_SHOWN))
    for start, rows in convergence(matrix, extreme_starts(), YEARS_FOLLOWED).groupby(
        "start", sort=False
    ):
        if (years := years_to_settle(rows["delta"].to_numpy())) is not None:
            job.report(
                "matrix.years_to_settle", years, str(start), unit="years", source=tables.TRANSIENT
            )
