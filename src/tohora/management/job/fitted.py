"""The management stage's work on the population model's own rates."""

from collections.abc import Iterable, Iterator, Mapping

import pandas as pd

from tohora.arrays import Floats
from tohora.management import fitted
from tohora.management.answers import Answer, summarise_limits
from tohora.management.scenarios import Scenario
from tohora.management.settings import Management
from tohora.matrix.females import Females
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
        limits = fitted.limits(females, posterior.start[:, posterior.rates.stages.female])
        best, drawn = (
            {key: each[at] for key, each in limits.items()} for at in (0, slice(1, None))
        )
        interval = females.life_history["calving_interval"][1:]
        found, curves[period] = summarise_limits(best, drawn, interval)
        answers += of_period(period, found)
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
        future = Future(posterior, period, RUNS, males=False)
        runs = fitted.project_scenarios(
            future, list(scenarios.values()), years, settings.capacity, job.rng(period)
        )
        for name, totals in zip(scenarios, runs, strict=True):
            yield period, name, totals
