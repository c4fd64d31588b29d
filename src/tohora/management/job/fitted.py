"""The management stage's work on the population model's own rates."""

from collections.abc import Iterable, Iterator, Mapping

import pandas as pd

from tohora.arrays import Floats
from tohora.management.answers import Answer, summarise_limits
from tohora.management.break_even import limits
from tohora.management.futures import Futures
from tohora.management.scenarios import Scenario
from tohora.management.settings import Management
from tohora.matrix.females import FEMALE_SHARE, Females
from tohora.population.draws import Posterior
from tohora.projection.future import Future
from tohora.workflow.job import Job

RUNS = 3000


def of_period(period: str, answers: Iterable[Answer]) -> list[Answer]:
    """The whole study's measures keep their names, and those of recent years start `recent_`."""
    prefix = "" if period == "study" else f"{period}_"
    return [each._replace(measure=prefix + each.measure) for each in answers]


def break_even_points(posterior: Posterior) -> tuple[list[Answer], pd.DataFrame]:
    """Where growth stops under each period's rates, and the curves of the whole study's."""
    answers, curves = [], {}
    for period in posterior.periods:
        females = Females(posterior.mean_rates(period))
        found = limits(females, FEMALE_SHARE, posterior.start[:, posterior.rates.stages.female])
        interval = females.life_history["calving_interval"][1:]
        points, curves[period] = summarise_limits(found, interval)
        answers += of_period(period, points)
    return answers, curves["study"]


def futures(
    job: Job, posterior: Posterior, settings: Management, scenarios: Mapping[str, Scenario]
) -> Iterator[tuple[str, str, Floats]]:
    """The period, the scenario, and the females by (year, run)."""
    if settings.yearly_sd is not None:
        job.skip("The setting management.yearly_sd", "The population model brings its own years.")
    years = settings.years or job.setting("projection.years")
    job.fact("horizon", {"years": years, "yearly_sd": None, "runs": RUNS})
    for period in posterior.periods:
        future, rng = Future(posterior, period, RUNS, males=False), job.rng(period)
        runs = Futures.of_fitted(future, years, settings.capacity, rng)
        for name, scenario in scenarios.items():
            yield period, name, runs.project(scenario, rng)
