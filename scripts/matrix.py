"""Vital rates from the config and the estimates, and the matrix that they make."""

import pandas as pd

from tohora.matrix import tables
from tohora.matrix.females import Females
from tohora.matrix.job.build import (
    basis_of,
    choices_of,
    rest_on,
    run_own_cycle,
    write_alternatives,
    write_growth,
    write_model,
)
from tohora.matrix.job.fitted_rates import choose_posterior, life_cycle_basis, summarise, too_few
from tohora.matrix.job.inputs import collect_parameters
from tohora.matrix.job.long_run import write_long_run, write_transient
from tohora.matrix.job.stored import read_model
from tohora.matrix.life_cycle import (
    STAGES,
    fertility_matrix,
    projection_matrix,
)
from tohora.matrix.settings.section import Matrix
from tohora.matrix.staged import BEST, collapse, each_alone
from tohora.summaries import MatrixSummary
from tohora.workflow.job import Job


def run(job: Job) -> None:
    settings = job.section("matrix", Matrix)
    posterior = choose_posterior(job, settings)
    summary = job.summary(MatrixSummary)
    summary.rates_from = "calving_cycle" if settings.rates_from == "calving_cycle" else "config"
    if posterior:
        summary.rates_from = "population"
    summary.too_few = "" if posterior else too_few(job, settings)
    if settings.own_life_cycle:
        run_own_cycle(job, settings, settings.own_life_cycle)
        return
    job.write(tables.FORMULAS, pd.DataFrame())
    if posterior:
        females = Females(posterior.mean_rates("study")).closed
        choices = ("age_consistent", "iterative", 1.05, posterior.years[-1])
        model = read_model(write_model(job, choices, *summarise(job, posterior, females)))
        rest_on(job, life_cycle_basis(job))
        (survivors, births), groups = females.only(BEST).parts({}), females.groups
        matrix, births = survivors[0] + births[0], births[0]
        collapsed = collapse(matrix, groups, females.long_run.stable[0])
        write_growth(job, model, collapsed)
        job.write(tables.ITERATION, pd.DataFrame())
    else:
        rows = collect_parameters(job, settings)
        model = read_model(write_model(job, choices_of(job, settings, rows[0]), *rows))
        rest_on(job, basis_of(rows[0]))
        groups, rates = each_alone(STAGES), model.rates()
        matrix, births = projection_matrix(rates, model.cycle), fertility_matrix(rates, model.cycle)
        write_growth(job, model)
        write_alternatives(job, model)
    write_long_run(job, matrix, births, groups)
    write_transient(job, matrix, groups)
