"""The thesis's calves, juveniles and adults, as a source for the questions."""

from collections.abc import Iterator
from itertools import chain

import numpy as np

from tohora.estimate import Estimate
from tohora.management.answers import Answer, by_draw, first_place, stochastic_responses
from tohora.management.break_even import DEATHS, limits
from tohora.management.elasticities import life_history_elasticities, loop_elasticities
from tohora.management.futures import Futures
from tohora.management.job.source import Case, Source, horizon
from tohora.management.settings import Management
from tohora.management.stochastic import SETTLING_YEARS
from tohora.management.tables import OWN_SPREAD
from tohora.management.variance import LOGIT_SDS, variance_shares, with_survival_spread
from tohora.matrix.eigen import analyse
from tohora.matrix.job.stored import read_draws
from tohora.matrix.life_cycle import VitalRates, projection_matrix
from tohora.matrix.model import Draws, MatrixModel
from tohora.matrix.tables import DRAWS
from tohora.matrix.three_stages import ThreeStages
from tohora.matrix.transition import LIFE_HISTORY, LifeHistory
from tohora.perturbation.staged import elasticities
from tohora.projection.outcomes import spread
from tohora.projection.runs import ThreeStageYear, YearlyNoise, yearly_rates
from tohora.summaries import ManagementSummary
from tohora.workflow.job import Job

# Solving γ again, and long runs, are slow, so these use only the first draws.
_LIFE_HISTORY_DRAWS = 2000
_STOCHASTIC_RUNS, _STOCHASTIC_YEARS = 400, 80


def three_stage_source(job: Job, settings: Management) -> Source:
    """Runs start at the stable stages, and have logit-normal noise in each year."""
    model, draws = read_draws(job.read)
    stages = ThreeStages.of(model.cycle, model.rates(), draws.rates)
    noise = YearlyNoise(job.setting("projection.varying"), job.setting("projection.shared_noise"))
    return Source(
        stages,
        stages.adults,
        [_case(job, settings, model, draws, stages, noise)],
        _variance_by_spread(job, model, draws),
        chain(_steady(model, draws, stages), _stochastic(job, model, draws, noise)),
    )


def _case(
    job: Job,
    settings: Management,
    model: MatrixModel,
    draws: Draws,
    stages: ThreeStages,
    noise: YearlyNoise,
) -> Case:
    structure = analyse(projection_matrix(model.rates(), model.cycle)).stable_stage
    values = {n: np.append(model.parameters[n].value, it) for n, it in draws.parameters.items()}
    today, interval = values.get("abundance"), values["calving_interval"]
    start = None if today is None else np.outer(today, structure)
    found = limits(stages, values["female_share"], start)
    if today is not None:
        # The structure is only assumed, so deaths of every stage are not weighed by it.
        found["bearable_deaths", "all", DEATHS] = today * found["bearable_share", "all", "per year"]
    count, sd = horizon(job, settings, interval.size - 1)
    shocks = noise.draw(job.rng("years"), count, interval.size - 1)
    by_year = yearly_rates(draws.rates, shocks, sd, noise.rates)
    futures = Futures.from_structure(
        stages.only(slice(1, None)),
        draws.parameters,
        [ThreeStageYear.with_rates(rates, model.cycle) for rates in by_year],
        structure,
        settings.capacity,
        job.rng("start") if settings.demographic_randomness else None,
    )
    return Case("study", found, interval, futures, lambda: job.rng("lives"))


def _variance_by_spread(
    job: Job, model: MatrixModel, draws: Draws
) -> dict[str, dict[str, Estimate]]:
    """Each input's share of the variance of λ, at the study's spread of survival and at others."""
    by_spread = {OWN_SPREAD: variance_shares(draws, model.cycle)}
    for logit_sd in LOGIT_SDS:
        other = with_survival_spread(model, logit_sd)
        same = not model.joint and other == model
        its_draws = draws if same else other.draw(job.rng("spread"), len(job.read(DRAWS)))
        by_spread[f"{logit_sd:g}"] = variance_shares(its_draws, model.cycle)
    return by_spread


def _steady(model: MatrixModel, draws: Draws, stages: ThreeStages) -> Iterator[Answer]:
    some = LifeHistory(**{n: draws.parameters[n][:_LIFE_HISTORY_DRAWS] for n in LIFE_HISTORY})
    best, drawn = (life_history_elasticities(model, each) for each in (model.history, some))
    yield from (Answer("elasticity", name, spread(drawn[name], best[name])) for name in best)
    yield from by_draw("loop_elasticity", loop_elasticities(stages))
    yield first_place(elasticities(stages))


def _stochastic(job: Job, model: MatrixModel, draws: Draws, noise: YearlyNoise) -> Iterator[Answer]:
    """The best values and the first draws pass through the same good and bad years."""
    own_sd, runs = model.parameters.get("yearly_sd"), _STOCHASTIC_RUNS
    sd = job.setting("management.yearly_sd") or (own_sd and own_sd.value)
    sd = sd or max(job.setting("projection.yearly_sds"))
    job.summary(ManagementSummary).stochastic_sd = sd
    shocks = noise.draw(job.rng("stochastic"), 2 * SETTLING_YEARS + _STOCHASTIC_YEARS, runs)
    both = {
        name: np.append(np.full(runs, best), np.resize(getattr(draws.rates, name), runs))
        for name, best in vars(model.rates()).items()
    }
    years = yearly_rates(VitalRates(**both), np.tile(shocks, 2), sd, noise.rates)
    picks = np.arange(len(shocks) * 2 * runs).reshape(len(shocks), -1)
    yield from stochastic_responses(ThreeStages.of(model.cycle, *years), picks)
