"""The management questions of a study, and their answers as tables and estimates."""

from collections.abc import Iterable
from dataclasses import astuple

import pandas as pd

from tohora.arrays import Floats
from tohora.estimate import Estimate
from tohora.management import answers, fitted, tables
from tohora.management.futures import Futures
from tohora.management.job import fitted as fitted_management
from tohora.management.job.answers import write_answers
from tohora.management.ranking import nearest_reversal
from tohora.management.settings import OF_REMOVAL, Management
from tohora.management.variance import LOGIT_SDS, variance_shares, with_survival_spread
from tohora.matrix.bounds import BOUNDS
from tohora.matrix.females import Females
from tohora.matrix.life_cycle import Rate
from tohora.matrix.model import Draws, MatrixModel
from tohora.matrix.staged import StagedModel
from tohora.matrix.tables import DRAWS
from tohora.matrix.three_stages import ThreeStages
from tohora.population.draws import Posterior
from tohora.population.matrices import take
from tohora.projection.runs import YearlyNoise, yearly_rates
from tohora.workflow.job import Job

COUNT_WHALES = ("demographic_randomness", "capacity", "target", "threshold")


def usable_settings(job: Job, counted: bool) -> Management:
    """The settings, less those that count whales if no abundance is known."""
    keys = Management.model_fields.keys() - {"more_seasons", *OF_REMOVAL}
    settings = Management(**{key: job.setting(f"management.{key}") for key in keys})
    if counted:
        return settings
    reason = "A number of whales needs a starting abundance. Give `matrix.abundance`."
    scenarios = dict(settings.scenarios or {})
    for name in [name for name, pressure in scenarios.items() if pressure.deaths]:
        job.skip(f"The scenario {name}", reason)
        del scenarios[name]
    for name in COUNT_WHALES:
        if getattr(settings, name):
            job.skip(f"The setting management.{name}", reason)
    kept = None if settings.scenarios is None else scenarios
    unset = {name: Management.model_fields[name].default for name in COUNT_WHALES}
    return settings.model_copy(update={"scenarios": kept, **unset})


def three_stage_futures(
    job: Job,
    model: MatrixModel,
    draws: Draws,
    structure: Floats,
    noise: YearlyNoise,
    settings: Management,
) -> Futures:
    own_sd = model.parameters.get("yearly_sd")
    years, runs = settings.years or job.setting("projection.years"), len(job.read(DRAWS))
    level = job.setting("projection.yearly_sds")[0] if own_sd is None else own_sd.value
    level = level if settings.yearly_sd is None else settings.yearly_sd
    sd: Rate = level
    if own_sd and settings.yearly_sd is None:
        sd = own_sd.draw(job.rng("yearly_sd"), runs, BOUNDS["yearly_sd"])
    job.fact("horizon", {"years": years, "yearly_sd": level})
    shocks = noise.draw(job.rng("years"), years, runs)
    by_year = list(yearly_rates(draws.rates, shocks, sd, noise.rates))
    whole = job.rng("start") if settings.demographic_randomness else None
    return Futures.of_three_stages(draws, by_year, structure, model.cycle, settings.capacity, whole)


def write_prospects(
    job: Job, runs: Iterable[tuple[str, str, Floats]], settings: Management, unit: str
) -> None:
    found, trajectories = [], []
    for period, name, totals in runs:
        outcomes, trajectory = answers.prospects(
            totals, name, settings.target, settings.threshold, unit
        )
        found += fitted_management.of_period(period, outcomes)
        trajectories.append(trajectory.assign(period=period))
    write_answers(job, tables.PROSPECTS, found)
    job.write(tables.RECOVERY, pd.concat(trajectories))


def write_variance(job: Job, model: MatrixModel, draws: Draws, age_is_assumed: bool) -> None:
    by_spread = {tables.OWN_SPREAD: variance_shares(draws, model.cycle)}
    if age_is_assumed:
        by_spread[tables.OWN_SPREAD]["age_at_first_reproduction"] = Estimate(0.0, se=0.0)
    for logit_sd in LOGIT_SDS:
        other = with_survival_spread(model, logit_sd)
        same = not model.joint and other == model
        its_draws = draws if same else other.draw(job.rng("spread"), len(job.read(DRAWS)))
        by_spread[f"{logit_sd:g}"] = variance_shares(its_draws, model.cycle)
    rows = []
    for spread, shares in by_spread.items():
        for name, share in shares.items():
            rows.append((spread, name, share.estimate, share.se))
            if spread == tables.OWN_SPREAD:
                job.report(
                    "management.variance_share", share, name, unit="share", source=tables.VARIANCE
                )
            elif name == "adult_survival":
                key = "management.adult_variance_share"
                job.report(key, share, spread, unit="share", source=tables.VARIANCE)
    job.write(tables.VARIANCE, pd.DataFrame(rows, columns=list(tables.VARIANCE.columns)))


def write_elasticities(job: Job, model: MatrixModel, draws: Draws, noise: YearlyNoise) -> None:
    own_sd = model.parameters.get("yearly_sd")
    sd = job.setting("management.yearly_sd") or (own_sd and own_sd.value)
    sd = sd or max(job.setting("projection.yearly_sds"))
    job.fact("stochastic_sd", sd)
    stochastic = answers.stochastic_responses(model, draws, noise, sd, job.rng("stochastic"))
    steady = answers.three_stage_responses(model, draws)
    write_answers(job, tables.ELASTICITIES, [*steady, *stochastic])
    write_reversals(job, ThreeStages.of(model.cycle, model.rates()))


def write_fitted_elasticities(job: Job, posterior: Posterior) -> None:
    females, years = Females(posterior.mean_rates("study")), posterior.periods["study"]
    yearly = take(posterior.rates, slice(None), years)
    stochastic = fitted.stochastic_responses(yearly, job.rng("stochastic"))
    write_answers(job, tables.ELASTICITIES, [*fitted.fitted_responses(females), *stochastic])
    write_reversals(job, females)


def write_reversals(job: Job, model: StagedModel) -> None:
    rows = []
    for name, values in model.rates.items():
        reversal = nearest_reversal(model, name)
        rows.append((name, values[0], *(astuple(reversal) if reversal else (None, ""))))
        if reversal:
            job.report(
                "management.upset", reversal.value, name, unit="per year", source=tables.RANKING
            )
    job.write(tables.RANKING, pd.DataFrame(rows, columns=list(tables.RANKING.columns)))
