"""The closed models' job: the answer for a study that is too short for the population model."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict
from functools import partial

import numpy as np
import pandas as pd

from tohora.closed import tables
from tohora.closed.analysis import Estimates, ShortStudy, analyse_short, fit_one_season
from tohora.closed.chao import fit_chao
from tohora.closed.closure import closure_p, pooled_until_closed
from tohora.closed.effort import more_days
from tohora.closed.models import ClosedFit, fit_closed
from tohora.closed.surveys import Surveys, surveys_of
from tohora.errors import UnsupportedByData
from tohora.estimate import Estimate
from tohora.identification.assessment import FEWEST_SEASONS
from tohora.identification.job import identification, share_in_config
from tohora.recapture.checks.sample import CATALOGUE_ONLY, require_unselected
from tohora.recapture.job.inputs import find_data_sets
from tohora.recapture.settings import Recapture
from tohora.recapture.tables import FROM_SIGHTINGS
from tohora.summaries import ClosedSummary, ValidationSummary
from tohora.tables.sightings import SIGHTINGS
from tohora.workflow.job import Job

_USUAL_MODELS: dict[str, Callable[[Surveys], ClosedFit]] = {
    "m0": partial(fit_closed, by_time=False),
    "mt": fit_closed,
    "mixture": partial(fit_closed, mixed=True),
    "chao": fit_chao,
}
_UNITS = {
    "growth": "per year",
    "survival": "per year",
    "closure_p": "probability",
    "more_days": "days",
    "design_effect": "ratio",
}


def _study(job: Job) -> tuple[ShortStudy, bool]:
    """The data that capture-recapture leads with, and whether those are the sightings."""
    settings = job.section("recapture", Recapture)
    name, (load, _) = next(iter(find_data_sets(job, settings).items()))
    if name != FROM_SIGHTINGS:
        return ShortStudy([load().data.live()], marked=share_in_config(job)), False
    if job.summary(ValidationSummary).catalogue_only:
        raise UnsupportedByData(CATALOGUE_ONLY)
    if not settings.all_animals:
        require_unselected(job.read(SIGHTINGS))
    return ShortStudy.of_sightings(job.read(SIGHTINGS), job.biology(), identification(job)), True


def _usual_models(surveys: Surveys) -> Estimates:
    """What a reviewer would compare the season's number with."""
    found: dict[str, Estimate | None] = {}
    for name, fit in _USUAL_MODELS.items():
        with suppress(UnsupportedByData):
            found[name] = fit(surveys).abundance()
    if (p := closure_p(surveys)) is not None:
        found["closure_p"] = Estimate(p)
    return {(name, surveys.season): number for name, number in found.items() if number}


def _more_days(surveys: Surveys) -> Estimates:
    pooled = pooled_until_closed(surveys)
    more = more_days(fit_one_season(pooled), pooled.occasions)
    if more is None:
        return {}
    return {
        ("more_days", ""): Estimate(float(np.ceil(more * surveys.occasions / pooled.occasions)))
    }


def _discovery(seasons: list[Surveys]) -> pd.DataFrame:
    seen, count = np.hstack([it.seen for it in seasons]), seasons[0].count
    identified = count @ np.maximum.accumulate(seen, axis=1)
    return pd.DataFrame(
        {
            "season": [it.season for it in seasons for _ in range(it.occasions)],
            "survey": 1 + np.arange(identified.size),
            "seen": count @ seen,
            "new": np.diff(identified, prepend=0),
            "identified": identified,
        }
    )


def run(job: Job) -> None:
    """Fit them, and say whether they come before capture-recapture in the answer."""
    study, of_sightings = _study(job)
    data, species = study.sides[0], job.biology()
    seasons = surveys_of(data)
    has_repeats, is_short = any(it.resightings for it in seasons), len(seasons) < FEWEST_SEASONS
    if data.has_dots or not (has_repeats or (is_short and len(seasons) > 1)):
        raise UnsupportedByData(
            "The closed models need animals seen on several surveys of a season."
        )
    found = analyse_short(study, species)
    if study.design_effect > 1:
        found["design_effect", ""] = Estimate(study.design_effect)
    for each in seasons[1 - FEWEST_SEASONS :]:
        if ("abundance", each.season) in found:
            found |= _usual_models(each)
    if ("abundance", seasons[-1].season) in found:
        found |= _more_days(seasons[-1])
    if of_sightings and (ids := identification(job)).poor:
        with suppress(UnsupportedByData):
            other = ShortStudy.of_sightings(job.read(SIGHTINGS), species, ids.otherwise_poor())
            if number := analyse_short(other, species).get(("alive", seasons[-1].season)):
                found["other_quality_abundance", ""] = number
    for (name, variant), estimate in found.items():
        unit = _UNITS.get(name, "animals")
        job.report(f"closed.{name}", estimate, variant, unit=unit, source=tables.RESULTS)
    rows = [{"name": name, "variant": of, **asdict(it)} for (name, of), it in found.items()]
    job.write(tables.RESULTS, pd.DataFrame(rows))
    job.write(tables.DISCOVERY, _discovery(seasons))
    summary = job.summary(ClosedSummary)
    summary.leads = is_short and has_repeats
    few_return = len(seasons) > 1 and ("growth", "study") not in found
    summary.few_return = few_return
    summary.seasons = 1 if few_return else len(seasons)
    summary.dated = data.occasions.dated
    summary.of_sightings = of_sightings
    summary.with_calves = bool(study.calves) or bool(study.marked and study.marked.of_calves_too)
