"""A user's own life cycle: from the config to its tables, and back."""

from math import inf
from typing import Any

import numpy as np
import pandas as pd

from tohora.arrays import Floats
from tohora.errors import UserError
from tohora.matrix.bounds import BOUNDS
from tohora.matrix.formula import parse_formula
from tohora.matrix.job.inputs import as_tables, from_config, starting_females
from tohora.matrix.job.stored import distribution_of, read_samples
from tohora.matrix.own import Flow, OwnCycle
from tohora.matrix.settings.own_life_cycle import OwnLifeCycle
from tohora.matrix.settings.section import Matrix
from tohora.matrix.tables import FORMULAS
from tohora.summaries import MatrixSummary, OwnNames
from tohora.workflow.job import Job

DRAWS = 2000
_WORTH_A_NOTE, _TOO_MANY = 0.01, 0.5


def build_own_cycle(
    job: Job, settings: Matrix, given: OwnLifeCycle
) -> tuple[OwnCycle, pd.DataFrame, pd.DataFrame]:
    """The life cycle, and the rows of `PARAMETERS` and `JOINT`. Draw 0 holds the best values."""
    bounds = {name: (0.0, 1.0 if name in given.rates else inf) for name in given.parameters}
    rows: dict[str, dict[str, Any]] = {
        name: from_config(job, name, each, bounds[name]) for name, each in given.parameters.items()
    }
    if settings.abundance:
        rows["abundance"] = starting_females(job, settings.abundance, _female_share(settings))
    if settings.yearly_sd:
        rows["yearly_sd"] = from_config(job, "yearly_sd", settings.yearly_sd, BOUNDS["yearly_sd"])
    drawn = {
        name: np.append(
            row["value"], distribution_of(row).draw(job.rng(name), DRAWS, (BOUNDS | bounds)[name])
        )
        for name, row in rows.items()
    }
    names = OwnNames(stages=[*given.stages], rates=[*given.rates], numbers=[*given.numbers])
    job.summary(MatrixSummary).own_cycle = names
    formulas = pd.DataFrame(given.entries, columns=list(FORMULAS.columns))
    job.write(FORMULAS, formulas)
    cycle = _assemble(names, formulas, drawn)
    cycle.require_possible()
    kept = np.flatnonzero(cycle.possible())
    if cycle.rates:
        _judge_losses(job, 1 - (kept.size - 1) / DRAWS)
        drawn = {name: values[kept] for name, values in drawn.items()}
    return cycle.only(kept), *as_tables(rows, drawn)


def _female_share(settings: Matrix) -> float:
    return settings.female_share.value or 0.5


def _judge_losses(job: Job, lost: float) -> None:
    problem = (
        f"In {100 * lost:.0f} % of the draws of its rates, the life cycle has a negative entry or "
        "survival above 1."
    )
    remedy = "Write each stage's entries as a survival times shares, such as `s * (1 - g)`."
    if lost > _TOO_MANY:
        raise UserError(problem, f"Narrow the rates' distributions. {remedy}")
    if lost > _WORTH_A_NOTE:
        job.note(f"{problem} Those draws are left out, which shifts the intervals. {remedy}")


def _assemble(names: OwnNames, formulas: pd.DataFrame, drawn: dict[str, Floats]) -> OwnCycle:
    flows = [
        Flow(row["from"], row["to"], row["births"], parse_formula(row["formula"]))
        for row in formulas.to_dict("records")
    ]
    values = {name: drawn[name] for name in names.rates + names.numbers}
    return OwnCycle(tuple(names.stages), flows, values, frozenset(names.numbers))


def read_own_cycle(job: Job) -> OwnCycle | None:
    """The life cycle, if the matrix stage had one of the user's own."""
    names = job.summary(MatrixSummary).own_cycle
    return _assemble(names, job.read(FORMULAS), read_samples(job.read)) if names else None
