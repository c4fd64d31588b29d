"""The population model's own stages and years, as a source for the questions."""

from collections.abc import Iterator
from itertools import chain

import numpy as np

from tohora.estimate import Estimate
from tohora.management.answers import Answer, by_draw, first_place, stochastic_responses
from tohora.management.break_even import limits
from tohora.management.elasticities import loop_elasticities
from tohora.management.futures import Futures
from tohora.management.job.source import Case, Source
from tohora.management.settings import Management
from tohora.management.stochastic import SETTLING_YEARS
from tohora.management.tables import OWN_SPREAD
from tohora.management.variance import variance_shares
from tohora.matrix.females import FEMALE_SHARE, Females
from tohora.matrix.job.stored import read_draws
from tohora.perturbation.staged import elasticities
from tohora.population.draws import Posterior
from tohora.population.matrices import take
from tohora.projection.future import Future
from tohora.summaries import Horizon, ManagementSummary
from tohora.workflow.job import Job

RUNS = 3000
_STOCHASTIC_RUNS, _STOCHASTIC_YEARS = 100, 160


def fitted_source(job: Job, settings: Management, posterior: Posterior) -> Source:
    """Runs start from the last season's numbers, and pass through the fitted years again."""
    if settings.yearly_sd is not None:
        job.skip("The setting management.yearly_sd", "The population model brings its own years.")
    years = settings.years or job.setting("projection.years")
    job.summary(ManagementSummary).horizon = Horizon(years=years, runs=RUNS)
    females = Females(posterior.mean_rates("study"))
    model, draws = read_draws(job.read)
    variance = {OWN_SPREAD: variance_shares(draws, model.cycle)}
    if not posterior.rates.stages.calving:
        variance[OWN_SPREAD]["age_at_first_reproduction"] = Estimate(0.0, se=0.0)
    return Source(
        females,
        females.adults,
        (_case(job, posterior, each, years, settings.capacity) for each in posterior.periods),
        variance,
        chain(_steady(females), _stochastic(posterior, job.rng("stochastic"))),
    )


def _case(job: Job, posterior: Posterior, period: str, years: int, capacity: float | None) -> Case:
    rng = job.rng(period)
    futures = Futures.of_fitted(Future(posterior, period, RUNS, males=False), years, capacity, rng)
    found = limits(futures.model, FEMALE_SHARE, posterior.start[:, posterior.rates.stages.female])
    interval = FEMALE_SHARE / futures.model.rates["fecundity"]
    return Case(period, found, interval, futures, lambda: rng)


def _steady(females: Females) -> Iterator[Answer]:
    by_rate, age = elasticities(females), females.life_history["age_at_first_reproduction"]
    life_history = {
        "age_at_first_reproduction": -by_rate["transition"] * age / (age - 1),
        "calving_interval": -by_rate["fecundity"],
        "female_share": by_rate["fecundity"],
    }
    yield from by_draw("elasticity", life_history)
    yield from by_draw("loop_elasticity", loop_elasticities(females))
    yield first_place(by_rate)


def _stochastic(posterior: Posterior, rng: np.random.Generator) -> Iterator[Answer]:
    """Each run's years are picked at random from the fitted years of its own draw."""
    runs = min(_STOCHASTIC_RUNS, len(posterior.start) - 1)
    yearly = take(posterior.rates, slice(runs + 1), posterior.periods["study"])
    seasons = yearly.births.shape[1]
    draws = np.append(np.zeros(runs, dtype=np.int64), np.arange(1, runs + 1))
    picks = rng.integers(seasons, size=(2 * SETTLING_YEARS + _STOCHASTIC_YEARS, draws.size))
    years = Females(yearly.each(lambda rate: rate.reshape(-1, *rate.shape[2:])))
    yield from stochastic_responses(years, draws * seasons + picks)
