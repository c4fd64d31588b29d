"""The response of growth to each entry and each vital rate."""

import numpy as np

from tohora.errors import UnsupportedByData
from tohora.matrix.eigen import analyse
from tohora.matrix.females import Females
from tohora.matrix.job.fitted_rates import posterior_in_use
from tohora.matrix.job.own_cycle import read_own_cycle
from tohora.matrix.job.stored import read_model
from tohora.matrix.staged import BEST, StagedModel
from tohora.matrix.tables import DRAWS
from tohora.matrix.three_stages import ThreeStages
from tohora.perturbation.job import write_entries, write_rates
from tohora.summaries import MatrixSummary
from tohora.workflow.job import Job


def run(job: Job) -> None:
    job.rest_on(job.summary(MatrixSummary).basis)
    posterior = posterior_in_use(job)
    best: StagedModel
    if staged := Females(posterior.mean_rates("study")) if posterior else read_own_cycle(job):
        best, draws = staged.only(BEST), staged.rates
    else:
        model = read_model(job.read)
        best = ThreeStages.of(model.cycle, model.rates())
        draws = {name: job.read(DRAWS)[name].to_numpy() for name in best.rates}
    long_run = analyse(best.matrices()[0])
    if np.isnan(long_run.elasticity).any():
        raise UnsupportedByData(
            "With these rates the life cycle is broken, so λ has no derivative."
        )
    write_entries(job, best, long_run.growth)
    write_rates(job, best, draws, long_run.growth)
