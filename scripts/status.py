"""Mature animals, generation length, and the chance that each IUCN threshold is met."""

from dataclasses import replace

import pandas as pd

from tohora.answer.job import BY_MODEL, measured_total, method_of, verdict_of
from tohora.errors import UnsupportedByData
from tohora.estimate import Estimate
from tohora.management.answers import Answer
from tohora.management.job.answers import write_answers
from tohora.population.census import Census
from tohora.population.job.stored import read_posterior
from tohora.projection.outcomes import around
from tohora.status.analysis import Evidence
from tohora.status.job import RUNS, chances, model_results, runs_frame
from tohora.status.settings import Status
from tohora.status.tables import STATUS, STATUS_RUNS
from tohora.summaries import PopulationSummary, StatusSummary
from tohora.tables.sightings import ANIMALS
from tohora.workflow.job import Job

_NEEDS = "The IUCN's thresholds need a measured number of all the animals"


def run(job: Job) -> None:
    """The keys are for the latest rates. Those of the whole study start with `study_`."""
    measured_total(job, _NEEDS)
    if not (population := job.summary(PopulationSummary)).fitted:
        raise UnsupportedByData(f"{_NEEDS} and of their rates, which the records cannot give.")
    settings, posterior = job.section("status", Status), read_posterior(job.read)
    usual_age, stated_age = job.biology().age_at_first_calving, settings.age_at_maturity
    evidence = Evidence.of(posterior, model_results(job), usual_age, job.rng("age"), stated_age)
    is_census = method_of(job, "abundance") == "census"
    if is_census:
        evidence = replace(evidence, census_ages=Census(job.read(ANIMALS)).ages)
    own_age = not stated_age and bool(evidence.measured("age_at_first_calving"))
    job.summary(StatusSummary).own_age = own_age
    job.summary(StatusSummary).period = posterior.latest
    growth = evidence.measured("lambda_with_newcomers", posterior.latest)
    projected = growth is not None and method_of(job, "growth") in BY_MODEL
    if not projected:
        job.skip("The IUCN's thresholds of decline", "The rates of growth rest on their priors.")
    # A year more or less in the age hardly moves the mature number, but the calves' numbers do.
    job.rest_on("estimated" if is_census or population.shown.births else "assumed")
    generation = settings.generation_length or job.biology().generation_length
    answers = [
        Answer("mature", "", around(evidence.mature), "animals"),
        Answer("age_at_maturity", "", around(evidence.age), "years"),
        Answer("generation_length", "", Estimate(generation, basis="assumed"), "years"),
    ]
    frames, is_falling = [], verdict_of(job).is_falling
    for period in posterior.periods if projected else [posterior.latest]:
        runs = evidence.runs(period, RUNS, generation, is_falling, job.rng(period))
        answers += chances(runs, "" if period == posterior.latest else f"{period}_", projected)
        frames.append(runs_frame(runs).assign(period=period))
    write_answers(job, STATUS, answers, bases={} if own_age else {"age_at_maturity": "assumed"})
    if projected:
        job.write(STATUS_RUNS, pd.concat(frames))
