"""The responses of growth, as tables and estimates."""

from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from tohora.arrays import Floats
from tohora.errors import UnsupportedByData
from tohora.estimate import Estimate
from tohora.long_run import growth_rates
from tohora.matrix.eigen import EigenAnalysis, analyse
from tohora.matrix.staged import BEST, StagedModel, collapse
from tohora.perturbation.staged import group_sensitivities, sensitivities
from tohora.perturbation.tables import BY_ENTRY, BY_RATE, SWEEP
from tohora.workflow.job import Job


def run_staged(job: Job, model: StagedModel) -> None:
    best = model.only(BEST)
    matrix = best.matrices()[0]
    growth = differentiable(matrix).growth
    between = collapse(matrix, best.groups, best.long_run.stable[0])
    write_entries(job, list(best.groups), between, group_sensitivities(best)[0], growth)
    rows, sweeps = [], []
    for name, (gradient,) in sensitivities(best).items():
        value, values = best.rates[name][0], best.sweep(name)
        row = {"rate": name, "value": value, "sensitivity": gradient}
        row["elasticity"] = gradient * value / growth
        limits = np.clip(plausible(job, name, model.rates[name]), values[0], values[-1])
        reach = np.sort(growth_rates(best.matrices({name: limits})))
        rows.append(row | report_rate(job, row, limits, Estimate(growth, None, *reach)))
        swept = growth_rates(best.matrices({name: values}))
        sweeps.append(pd.DataFrame({"rate": name, "value": values, "growth": swept}))
    job.write(BY_RATE, pd.DataFrame(rows))
    job.write(SWEEP, pd.concat(sweeps) if sweeps else pd.DataFrame())


def differentiable(matrix: Floats) -> EigenAnalysis:
    long_run = analyse(matrix)
    if np.isnan(long_run.elasticity).any():
        raise UnsupportedByData(
            "With these rates the life cycle is broken, so λ has no derivative."
        )
    return long_run


def plausible(job: Job, name: str, draws: Floats) -> Floats:
    given = job.setting("perturbation.plausible")
    return np.array(given.get(name, np.quantile(draws, [0.025, 0.975])), dtype=float)


def write_entries(
    job: Job, stages: list[str], matrix: Floats, sensitivity: Floats, growth: float
) -> None:
    by_entry = pd.DataFrame(product(stages, stages), columns=["to", "from"]).assign(
        entry=matrix.ravel(),
        sensitivity=sensitivity.ravel(),
        elasticity=(sensitivity * matrix / growth).ravel(),
    )
    for row in by_entry.query("entry > 0").to_dict("records"):
        for measure in ("sensitivity", "elasticity"):
            variant = f"{row['from']}_to_{row['to']}"
            job.report(
                f"perturbation.entry_{measure}", row[measure], variant, unit="", source=BY_ENTRY
            )
    job.write(BY_ENTRY, by_entry)


def report_rate(job: Job, row: dict[Any, Any], limits: Floats, reach: Estimate) -> dict[Any, Any]:
    """Report one rate, and return the rest of its row."""
    for measure in ("sensitivity", "elasticity"):
        job.report(f"perturbation.{measure}", row[measure], row["rate"], unit="", source=BY_RATE)
    job.report("perturbation.lambda_range", reach, row["rate"], unit="per year", source=SWEEP)
    return {"plausible_lower": limits[0], "plausible_upper": limits[1]}
