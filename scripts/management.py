"""Bearable deaths, recovery, and what to measure next."""

from dataclasses import asdict, astuple

import pandas as pd

from tohora.errors import UnsupportedByData
from tohora.management import answers, tables
from tohora.management.job import fitted as fitted_management
from tohora.management.job.answers import write_answers
from tohora.management.job.questions import (
    three_stage_futures,
    usable_settings,
    write_elasticities,
    write_fitted_elasticities,
    write_prospects,
    write_variance,
)
from tohora.management.scenarios import Scenario, default_scenarios
from tohora.matrix.eigen import analyse
from tohora.matrix.job.fitted_rates import posterior_in_use, require_enough_animals
from tohora.matrix.job.stored import has_model, read_model
from tohora.matrix.life_cycle import VITAL_RATES, VitalRates, projection_matrix
from tohora.matrix.model import Draws
from tohora.matrix.tables import DRAWS
from tohora.projection.runs import YearlyNoise
from tohora.workflow.job import Job


def run(job: Job) -> None:
    require_enough_animals(job)
    if not has_model(job.read):
        raise UnsupportedByData(
            "The questions for management are about calves, juveniles and adults, and the config "
            "has a life cycle of its own."
        )
    model = read_model(job.read)
    if not all(astuple(model.rates())):
        raise UnsupportedByData("With these rates the life cycle is broken: one of them is 0.")
    drawn = {str(name): column.to_numpy() for name, column in job.read(DRAWS).items()}
    draws = Draws(
        {name: drawn[name] for name in model.parameters if name in drawn},
        VitalRates(**{name: drawn[name] for name in VITAL_RATES}),
    )
    start = model.parameters.get("abundance")
    settings = usable_settings(job, counted=start is not None)
    scenarios = default_scenarios(start.value if start else None)
    if settings.scenarios is not None:
        scenarios = {name: Scenario(**dict(each)) for name, each in settings.scenarios.items()}
    scenarios = {tables.NO_PRESSURE: Scenario(), **scenarios}
    noise = YearlyNoise(job.setting("projection.varying"), job.setting("projection.shared_noise"))

    if posterior := posterior_in_use(job):
        points, curves = fitted_management.break_even_points(posterior)
        runs = fitted_management.futures(job, posterior, settings, scenarios)
    else:
        structure = analyse(projection_matrix(model.rates(), model.cycle)).stable_stage
        points, curves = answers.break_even_points(model, draws, structure)
        futures = three_stage_futures(job, model, draws, structure, noise, settings)
        runs = (("study", n, futures.project(s, job.rng("lives"))) for n, s in scenarios.items())
    write_answers(job, tables.BREAK_EVEN, points)
    job.write(tables.PRESSURE_CURVES, curves)
    rows = [{"scenario": name, **asdict(scenario)} for name, scenario in scenarios.items()]
    job.write(tables.SCENARIOS, pd.DataFrame(rows))
    write_prospects(job, runs, settings, "females" if start else "times today's number")
    write_variance(job, model, draws, bool(posterior and not posterior.rates.stages.calving))
    if posterior:
        write_fitted_elasticities(job, posterior)
    else:
        write_elasticities(job, model, draws, noise)
