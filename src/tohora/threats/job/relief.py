"""The life cycle behind a study's answer, projected with each threat halved or removed."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from tohora.answer.job import BY_MODEL, method_of, scope_of
from tohora.arrays import Floats
from tohora.estimate import Basis
from tohora.management.answers import Answer
from tohora.management.job.answers import write_answers
from tohora.matrix.females import Females
from tohora.matrix.hazard import Hazards
from tohora.matrix.job.own_cycle import read_own_cycle
from tohora.matrix.job.stored import read_draws
from tohora.matrix.staged import StagedModel
from tohora.matrix.three_stages import ThreeStages
from tohora.population.draws import PAIRS
from tohora.population.job.stored import read_posterior
from tohora.projection.future import BEYOND_ANY_POPULATION, Future, group_of
from tohora.projection.outcomes import share_of_runs, spread, yearly_band
from tohora.projection.staged import Year, totals_of, trajectories
from tohora.summaries import PopulationSummary, ThreatsSummary
from tohora.threats.apportion import HUMAN, MEAN_YEARS, KnownDeaths
from tohora.threats.job.toll import all_deaths
from tohora.threats.relief import HazardShares, cuts, growth_with_relief
from tohora.threats.tables import FUTURES, RELATIVE, RELIEF
from tohora.workflow.job import Job

RUNS = 2 * PAIRS


@dataclass(frozen=True)
class Outlook:
    """A life cycle whose rates are those of the last `years`."""

    model: StagedModel
    years: int
    unit: str
    project: Callable[[Floats], Floats]
    """From each draw's factor on the hazard to the numbers by (year, run)."""

    basis: Basis = "assumed"


def outlook_of(job: Job) -> Outlook | None:
    """The population model's or the matrix's, whichever gave the answer's growth."""
    method = method_of(job, "growth")
    if method in BY_MODEL and job.summary(PopulationSummary).fitted:
        return _fitted(job)
    return _from_config(job) if method == "matrix" else None


def _fitted(job: Job) -> Outlook:
    posterior, ahead = read_posterior(job.read), job.setting("projection.years")
    period = posterior.latest
    scope, shown = scope_of(job), job.summary(PopulationSummary).shown
    future = Future(posterior, period, RUNS, ceiling=BEYOND_ANY_POPULATION, scope=scope)
    job.summary(ThreatsSummary).period = period
    # A cause is removed at every age, so the hazards of the young must be measured too.
    growth = job.estimate("population.lambda_with_newcomers", period)
    knows_young = shown.births or shown.ages or all_deaths(job, MEAN_YEARS)
    return Outlook(
        Females(posterior.mean_rates(period)),
        posterior.years[posterior.periods[period]].size,
        scope.noun,
        lambda hazard: future.project(ahead, job.rng("lives"), hazard)[group_of(scope)],
        growth.basis if growth and knows_young else "assumed",
    )


def _from_config(job: Job) -> Outlook:
    """Steady years from the stable stages, as multiples of today's number."""
    model: StagedModel | None = read_own_cycle(job)
    if model is None:
        three, draws = read_draws(job.read)
        model = ThreeStages.of(three.cycle, three.rates(), draws.rates)
    model = model.only(slice(RUNS + 1))
    survivors, births = model.parts({})
    usual, start = Year.of(survivors, births), model.long_run.stable.T

    def project(hazard: Floats) -> Floats:
        years = [usual.with_hazard(hazard)] * job.setting("projection.years")
        return totals_of(trajectories(start * np.ones(hazard.size), years))

    job.summary(ThreatsSummary).period = ""
    return Outlook(model, MEAN_YEARS, RELATIVE, project)


def write_relief(job: Job, outlook: Outlook, known: KnownDeaths | None) -> None:
    """With no `known` causes, only the cut in deaths as a whole."""
    hazards, shares = Hazards.of(outlook.model), HazardShares()
    if len(hazards.matrices) == 1:
        # Rates with no uncertainty still need draws, for that of the causes.
        hazards = Hazards(*(np.repeat(each, RUNS + 1, axis=0) for each in vars(hazards).values()))
    draws = len(hazards.matrices)
    if known:
        total = all_deaths(job, outlook.years)
        idle = set(known.rows["cause"][known.rows["kind"] == HUMAN]) - set(known.stated or ())
        if total is None and known.stated and idle:
            job.note(
                "The deaths of all causes cannot be estimated here, so `threats.shares` is taken "
                f"to cover every death. It gives no share to {', '.join(sorted(idle))}. Add one."
            )
        shares = HazardShares.of(known, outlook.years, total, draws, job.rng("shares"))
    answers, bands = [*growth_with_relief(hazards, shares), *cuts(hazards, shares)], []
    for name, factor in shares.scenarios(draws).items() if shares.likely else ():
        totals = outlook.project(factor)
        answers += [
            Answer("abundance", name, spread(totals[-1]), outlook.unit),
            Answer("decline", name, share_of_runs(totals[-1] < totals[0]), "probability"),
        ]
        bands.append(yearly_band(totals).assign(scenario=name))
    job.rest_on("assumed" if known and known.stated else outlook.basis)
    summary = job.summary(ThreatsSummary)
    summary.rates_basis = outlook.basis
    summary.unit = outlook.unit
    summary.years = outlook.years
    write_answers(job, RELIEF, answers)
    job.write(FUTURES, pd.concat(bands) if bands else pd.DataFrame())
