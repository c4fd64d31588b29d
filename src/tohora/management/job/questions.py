"""The management questions of a study, and their answers as tables and estimates."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict, astuple, replace

import pandas as pd

from tohora.errors import UserError
from tohora.estimate import Estimate
from tohora.management import answers, tables
from tohora.management.job.answers import write_answers
from tohora.management.job.source import Source
from tohora.management.ranking import nearest_reversal
from tohora.management.scenarios import Scenario, default_scenarios
from tohora.management.settings import OF_REMOVAL, Management
from tohora.matrix.life_cycle import STAGES
from tohora.matrix.staged import StagedModel
from tohora.summaries import DeathsSummary, ManagementSummary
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


def scenarios_of(job: Job, settings: Management, source: Source) -> dict[str, Scenario]:
    """No pressure, and then the config's scenarios or the default ones.

    The default pressures are invented, so they give way to the threats that a study records.
    """
    adults, start = source.adults, job.estimate("matrix.parameter", "abundance")
    scenarios = {tables.NO_PRESSURE: Scenario(adults)}
    if settings.scenarios is None:
        if job.summary(DeathsSummary).human_causes or job.setting("threats.shares"):
            return scenarios
        return scenarios | default_scenarios(start.estimate if start else None, adults)
    for name, pressure in settings.scenarios.items():
        stage = pressure.stage
        if stage not in source.model.groups and stage == "adult":
            stage = adults
        if stage not in source.model.groups and stage in STAGES:
            job.skip(f"The scenario {name}", f"The life cycle has no stage named {stage}.")
        elif stage not in (known := [*source.model.groups, "all"]):
            raise UserError(
                f"management.scenarios.{name}.stage is {stage!r}, and there is no such stage.",
                f"Use one of {', '.join(known)}.",
            )
        else:
            scenarios[name] = replace(Scenario(**dict(pressure)), stage=stage)
    return scenarios


def write_pressures(
    job: Job, source: Source, scenarios: Mapping[str, Scenario], settings: Management
) -> None:
    """Where growth stops, and the future under each scenario, for the rates of each period."""
    points, outcomes, trajectories = [], [], []
    for case in source.cases:
        found, curves = answers.summarise_limits(case.limits, case.interval, source.adults)
        points += _of_period(case.period, found)
        if case.period == "study":
            job.write(tables.PRESSURE_CURVES, curves)
            job.summary(ManagementSummary).interval = float(case.interval[0])
        unit = "females" if case.futures.counted else "times today's number"
        for name, scenario in scenarios.items():
            totals = case.futures.project(scenario, case.lives())
            found, path = answers.prospects(totals, name, settings.target, settings.threshold, unit)
            outcomes += _of_period(case.period, found)
            trajectories.append(path.assign(period=case.period))
    rows = [{"scenario": name, **asdict(scenario)} for name, scenario in scenarios.items()]
    job.write(tables.SCENARIOS, pd.DataFrame(rows))
    write_answers(job, tables.BREAK_EVEN, points)
    write_answers(job, tables.PROSPECTS, outcomes)
    job.write(tables.RECOVERY, pd.concat(trajectories))


def _of_period(period: str, found: Iterable[answers.Answer]) -> list[answers.Answer]:
    """The whole study's measures keep their names, and those of recent years start `recent_`."""
    prefix = "" if period == "study" else f"{period}_"
    return [each._replace(measure=prefix + each.measure) for each in found]


def write_variance(job: Job, by_spread: Mapping[str, Mapping[str, Estimate]]) -> None:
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
