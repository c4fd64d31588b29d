"""Bearable deaths, recovery, and what to measure next."""

from dataclasses import asdict, astuple

import pandas as pd

from tohora.arrays import Floats
from tohora.config.management import Management
from tohora.errors import UnsupportedByData
from tohora.management import answers
from tohora.management.futures import Futures
from tohora.management.ranking import nearest_upset
from tohora.management.scenarios import Scenario, default_scenarios
from tohora.management.variance import LOGIT_SDS, variance_shares, with_survival_spread
from tohora.matrix.bounds import BOUNDS
from tohora.matrix.eigen import analyse
from tohora.matrix.life_cycle import VITAL_RATES, Rate, VitalRates, projection_matrix
from tohora.matrix.model import Draws, MatrixModel
from tohora.projection.runs import YearlyNoise, yearly_rates
from tohora.stages.answers import write_answers
from tohora.tables import management as tables
from tohora.tables.matrix import DRAWS
from tohora.tables.matrix_model import read_model
from tohora.workflow.job import Job

COUNT_WHALES = ("demographic_randomness", "capacity", "target", "threshold")


def run(job: Job) -> None:
    model = read_model(job.read)
    rates = model.rates()
    if not all(astuple(rates)):
        raise UnsupportedByData("With these rates the life cycle is broken: one of them is 0.")
    drawn = {str(name): column.to_numpy() for name, column in job.read(DRAWS).items()}
    draws = Draws(
        {name: drawn[name] for name in model.parameters if name in drawn},
        VitalRates(**{name: drawn[name] for name in VITAL_RATES}),
    )
    structure = analyse(projection_matrix(rates, model.cycle)).stable_stage
    noise = YearlyNoise(job.setting("projection.varying"), job.setting("projection.shared_noise"))

    points, curves = answers.break_even_points(model, draws, structure)
    write_answers(job, tables.BREAK_EVEN, points)
    job.write(tables.PRESSURE_CURVES, curves)
    write_prospects(job, model, draws, structure, noise)
    write_variance(job, model, draws)
    write_elasticities(job, model, draws, noise)


def usable_settings(job: Job, counted: bool) -> Management:
    """The settings, less those that count whales if no abundance is known."""
    keys = Management.model_fields.keys() - {"more_seasons"}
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
    return Management(scenarios=kept, years=settings.years, yearly_sd=settings.yearly_sd)


def write_prospects(
    job: Job, model: MatrixModel, draws: Draws, structure: Floats, noise: YearlyNoise
) -> None:
    start, own_sd = model.parameters.get("abundance"), model.parameters.get("yearly_sd")
    settings = usable_settings(job, counted=start is not None)
    scenarios = default_scenarios(start.value if start else None)
    if settings.scenarios is not None:
        scenarios = {name: Scenario(**dict(each)) for name, each in settings.scenarios.items()}
    scenarios = {tables.NO_PRESSURE: Scenario(), **scenarios}

    years, runs = settings.years or job.setting("projection.years"), len(job.read(DRAWS))
    level = job.setting("projection.yearly_sds")[0] if own_sd is None else own_sd.value
    level = level if settings.yearly_sd is None else settings.yearly_sd
    sd: Rate = level
    if own_sd and settings.yearly_sd is None:
        sd = own_sd.draw(job.rng("yearly_sd"), runs, BOUNDS["yearly_sd"])
    job.fact("horizon", {"years": years, "yearly_sd": level})
    shocks = noise.draw(job.rng("years"), years, runs)
    by_year = list(yearly_rates(draws.rates, shocks, sd, noise.rates))
    futures = Futures(
        draws, by_year, structure, model.cycle, settings.capacity, settings.demographic_randomness
    )

    unit = "females" if start else "times today's number"
    found, courses = [], []
    for name, scenario in scenarios.items():
        totals = futures.project(scenario, job.rng("lives"))
        outcomes, course = answers.prospects(
            totals, name, settings.target, settings.threshold, unit
        )
        found += outcomes
        courses.append(course)
    rows = [{"scenario": name, **asdict(scenario)} for name, scenario in scenarios.items()]
    job.write(tables.SCENARIOS, pd.DataFrame(rows))
    write_answers(job, tables.PROSPECTS, found)
    job.write(tables.RECOVERY, pd.concat(courses))


def write_variance(job: Job, model: MatrixModel, draws: Draws) -> None:
    by_spread = {tables.OWN_SPREAD: variance_shares(draws, model.cycle)}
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
    write_answers(job, tables.ELASTICITIES, [*answers.responses(model, draws), *stochastic])

    rates, rows = model.rates(), []
    for name in VITAL_RATES:
        upset = nearest_upset(rates, model.cycle, name)
        rows.append((name, getattr(rates, name), *(astuple(upset) if upset else (None, ""))))
        if upset:
            job.report(
                "management.upset", upset.value, name, unit="per year", source=tables.RANKING
            )
    job.write(tables.RANKING, pd.DataFrame(rows, columns=list(tables.RANKING.columns)))
