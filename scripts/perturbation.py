"""The response of growth to each entry and each vital rate."""

from dataclasses import replace

import pandas as pd

from tohora.estimate import Estimate
from tohora.matrix.females import Females
from tohora.matrix.job.fitted_rates import posterior_in_use
from tohora.matrix.job.own_cycle import read_own_cycle
from tohora.matrix.job.stored import read_model
from tohora.matrix.life_cycle import STAGES, growth_rate, projection_matrix
from tohora.matrix.tables import DRAWS
from tohora.perturbation.job import (
    differentiable,
    plausible,
    report_rate,
    run_staged,
    write_entries,
)
from tohora.perturbation.tables import BY_RATE, SWEEP
from tohora.perturbation.vital_rates import perturb_rates, sweep_rates
from tohora.workflow.job import Job


def run(job: Job) -> None:
    posterior = posterior_in_use(job)
    if staged := Females(posterior.mean_rates("study")) if posterior else read_own_cycle(job):
        run_staged(job, staged)
        return
    model = read_model(job.read)
    rates = model.rates()
    matrix = projection_matrix(rates, model.cycle)
    long_run = differentiable(matrix)
    write_entries(job, list(STAGES), matrix, long_run.sensitivity, long_run.growth)
    rows = perturb_rates(rates, model.cycle).to_dict("records")
    for row in rows:
        limits = plausible(job, row["rate"], job.read(DRAWS)[row["rate"]].to_numpy())
        reach = growth_rate(replace(rates, **{row["rate"]: limits}), model.cycle)
        row |= report_rate(job, row, limits, Estimate(long_run.growth, None, *reach))
    job.write(BY_RATE, pd.DataFrame(rows))
    job.write(SWEEP, sweep_rates(rates, model.cycle))
