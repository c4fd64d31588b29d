"""The response of growth to each entry and each vital rate."""

from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd

from tohora.config.projection import Perturbation
from tohora.errors import UnsupportedByData
from tohora.estimate import Estimate
from tohora.matrix.eigen import analyse
from tohora.matrix.life_cycle import STAGES, growth_rate, projection_matrix
from tohora.perturbation.vital_rates import perturb_rates, sweep_rates
from tohora.tables.matrix import DRAWS
from tohora.tables.matrix_model import read_model
from tohora.tables.perturbation import BY_ENTRY, BY_RATE, SWEEP
from tohora.workflow.job import Job


def run(job: Job) -> None:
    model = read_model(job.read)
    rates = model.rates()
    matrix = projection_matrix(rates, model.cycle)
    long_run = analyse(matrix)
    if np.isnan(long_run.elasticity).any():
        raise UnsupportedByData(
            "With these rates the life cycle is broken, so λ has no derivative."
        )
    by_entry = pd.DataFrame(product(STAGES, STAGES), columns=["to", "from"]).assign(
        entry=matrix.ravel(),
        sensitivity=long_run.sensitivity.ravel(),
        elasticity=long_run.elasticity.ravel(),
    )
    for row in by_entry.query("entry > 0").to_dict("records"):
        for measure in ("sensitivity", "elasticity"):
            variant = f"{row['from']}_to_{row['to']}"
            job.report(
                f"perturbation.entry_{measure}", row[measure], variant, unit="", source=BY_ENTRY
            )

    given = job.section("perturbation", Perturbation).plausible
    by_rate = perturb_rates(rates, model.cycle).to_dict("records")
    for row in by_rate:
        name = row["rate"]
        limits = np.array(given.get(name, job.read(DRAWS)[name].quantile([0.025, 0.975])))
        row["plausible_lower"], row["plausible_upper"] = limits
        for measure in ("sensitivity", "elasticity"):
            job.report(f"perturbation.{measure}", row[measure], name, unit="", source=BY_RATE)
        lower, upper = growth_rate(replace(rates, **{name: limits}), model.cycle)
        reach = Estimate(long_run.growth, None, lower, upper)
        job.report("perturbation.lambda_range", reach, name, unit="per year", source=SWEEP)
    job.write(BY_ENTRY, by_entry)
    job.write(BY_RATE, pd.DataFrame(by_rate))
    job.write(SWEEP, sweep_rates(rates, model.cycle))
