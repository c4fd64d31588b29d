"""Bearable deaths, recovery, and what to measure next."""

from tohora.management.job import questions
from tohora.management.job.answers import write_answers
from tohora.management.job.fitted import fitted_source
from tohora.management.job.own import own_source
from tohora.management.job.three_stages import three_stage_source
from tohora.management.tables import ELASTICITIES
from tohora.matrix.job.fitted_rates import posterior_in_use, require_enough_animals
from tohora.matrix.job.own_cycle import read_own_cycle
from tohora.summaries import ManagementSummary, MatrixSummary
from tohora.workflow.job import Job


def run(job: Job) -> None:
    require_enough_animals(job)
    job.rest_on(job.summary(MatrixSummary).basis)
    counted = job.estimate("matrix.parameter", "abundance") is not None
    settings = questions.usable_settings(job, counted)
    if cycle := read_own_cycle(job):
        source = own_source(job, settings, cycle)
    elif posterior := posterior_in_use(job):
        source = fitted_source(job, settings, posterior)
    else:
        source = three_stage_source(job, settings)
    job.summary(ManagementSummary).adults = source.adults
    questions.write_pressures(job, source, questions.scenarios_of(job, settings, source), settings)
    questions.write_variance(job, source.variance)
    write_answers(job, ELASTICITIES, source.elasticities)
    questions.write_reversals(job, source.model)
