"""A study's matrix and its growth, as tables and estimates."""

from collections.abc import Callable
from dataclasses import asdict, replace

import numpy as np
import pandas as pd

from tohora.arrays import Floats
from tohora.estimate import Basis, Estimate, weakest
from tohora.intervals.missed_calves import CORRECTIONS
from tohora.long_run import growth_rates
from tohora.matrix import tables
from tohora.matrix.job.long_run import write_entries, write_long_run
from tohora.matrix.job.own_cycle import build_own_cycle
from tohora.matrix.job.stored import distribution_of
from tohora.matrix.life_cycle import (
    LIFE_CYCLES,
    STAGES,
    growth_rate,
    projection_matrix,
)
from tohora.matrix.model import MatrixModel
from tohora.matrix.settings.own_life_cycle import OwnLifeCycle
from tohora.matrix.settings.section import Matrix
from tohora.matrix.transition import TRANSITION_METHODS, iterate_transition
from tohora.summaries import MatrixSummary
from tohora.tables.sightings import SEASONS
from tohora.tables.store import conform
from tohora.tables.table import Table
from tohora.workflow.job import Job

DRAWS = 10_000


def rest_on(job: Job, basis: Basis) -> None:
    """Set the basis of this stage's results, and keep it for the stages that use the matrix."""
    job.rest_on(basis)
    job.summary(MatrixSummary).basis = basis


def basis_of(parameters: pd.DataFrame) -> Basis:
    """That of a matrix with these parameters. The female share is near a half in every species."""
    return weakest("estimated", *parameters.query("parameter != 'female_share'")["basis"])


def run_own_cycle(job: Job, settings: Matrix, given: OwnLifeCycle) -> None:
    cycle, parameters, joint = build_own_cycle(job, settings, given)
    write_model(job, choices_of(job, settings, parameters), parameters, joint)
    rest_on(job, "assumed")
    survivors, births = cycle.parts({})
    matrices = survivors + births
    growth = growth_rates(matrices)
    drawn = Estimate.from_draws(growth[1:], growth[0]) if np.ptp(growth) else Estimate(growth[0])
    job.report("matrix.lambda", drawn, tables.OWN_CYCLE, unit="per year", source=tables.ENTRIES)
    write_entries(job, {tables.OWN_CYCLE: matrices[0]}, cycle.stages)
    write_long_run(job, matrices[0], births[0], cycle.groups)
    for table in (tables.DRAWS, tables.ITERATION, tables.TRANSIENT):
        job.write(table, pd.DataFrame())


def choices_of(job: Job, settings: Matrix, parameters: pd.DataFrame) -> tuple[object, ...]:
    """The row of `MODEL`. An estimated abundance is of its own season, or else of the last."""
    start, seasons = settings.abundance, job.read(SEASONS)["season"]
    year = start.year if start else None
    if start and start.key and year is None:
        row = parameters.set_index("parameter").loc["abundance"].to_dict()
        last = seasons.max() if len(seasons) else None
        year = (
            int(row["variant"])
            if row["key"].startswith("population.") and row["variant"].isdigit()
            else last
        )
    return settings.cycle, settings.transition_method, settings.start_lambda, year


def write_model(
    job: Job, choices: tuple[object, ...], parameters: pd.DataFrame, joint: pd.DataFrame
) -> Callable[[Table], pd.DataFrame]:
    """Write the model's tables, and return a reader of them."""
    job.summary(MatrixSummary).cycle = str(choices[0])
    frames = {
        tables.MODEL: pd.DataFrame([choices], columns=list(tables.MODEL.columns)),
        tables.PARAMETERS: parameters,
        tables.JOINT: joint,
    }
    for table, frame in frames.items():
        job.write(table, frame)
    for at, row in enumerate(conform(tables.PARAMETERS, parameters).to_dict("records")):
        name, given = row["parameter"], distribution_of(row)
        basis = parameters["basis"].iloc[at]
        value = Estimate(given.value, given.se, given.lower, given.upper, basis=basis)
        unit = {"calving_interval": "years", "age_at_first_reproduction": "years"}.get(name, "")
        job.report("matrix.parameter", value, name, unit=unit, source=tables.PARAMETERS)
    return lambda table: conform(table, frames[table])


def write_growth(job: Job, model: MatrixModel, fitted: Floats | None = None) -> None:
    """λ in both life cycles, each with the interval of the same parameter draws.

    `fitted` is the population model's matrix in three stages. It has one life cycle, and its λ has
    that model's interval.
    """
    matrices: dict[str, Floats] = {}
    for cycle in LIFE_CYCLES if fitted is None else [model.cycle]:
        variant = replace(model, cycle=cycle)
        rates, draws = variant.rates(), variant.draw(job.rng("draws"), DRAWS)
        growth = growth_rate(draws.rates, cycle)
        estimate = Estimate.from_draws(growth, float(growth_rate(rates, cycle)))
        matrices[cycle] = projection_matrix(rates, cycle)
        if fitted is not None:
            estimate = job.estimate("population.lambda", "study") or estimate
            matrices[cycle] = fitted
        job.report("matrix.lambda", estimate, cycle, unit="per year", source=tables.ENTRIES)
        if cycle == model.cycle:
            columns = {"abundance": np.nan, **draws.parameters, **asdict(draws.rates)}
            job.write(tables.DRAWS, pd.DataFrame({**columns, "growth": growth}))
            for name in ("transition", "fecundity"):
                rate = Estimate.from_draws(columns[name], getattr(rates, name))
                job.report(f"matrix.{name}", rate, unit="per year", source=tables.DRAWS)
    write_entries(job, matrices, STAGES)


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
