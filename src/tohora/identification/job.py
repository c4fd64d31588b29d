"""Assessing the IDs in the stage `validate`, and recalling that in a later one."""

from collections.abc import Collection
from dataclasses import replace

import pandas as pd

from tohora.errors import UserError
from tohora.identification.assessment import Identification, assess
from tohora.identification.marking import MarkedShare, stated_share
from tohora.identification.settings import Corrections
from tohora.identification.tables import MARKED_SHARE
from tohora.summaries import IdChoices, ValidationSummary
from tohora.workflow.job import Job


def _stated_poor(settings: Corrections, grades: list[str]) -> tuple[str, ...] | None:
    if settings.poor_quality is None:
        return None
    spelt = {grade.casefold(): grade for grade in grades if grade}
    if strange := [it for it in settings.poor_quality if it.casefold() not in spelt]:
        raise UserError(
            f"identification.poor_quality holds {strange[0]}, and no record has that grade.",
            f"Their grades are: {', '.join(sorted(spelt.values())[:20]) or 'none'}.",
        )
    return tuple(spelt[it.casefold()] for it in settings.poor_quality)


def share_in_config(job: Job, seasons: Collection[int] = (0,)) -> MarkedShare | None:
    """The marked share that the config states, unless that is all the animals."""
    settings = job.section("identification", Corrections)
    if settings.marked_share is None or settings.marked_share == 1:
        return None
    return stated_share(settings.marked_share, settings.marked_share_se, seasons)


def _as_stated(found: Identification, settings: Corrections, seasons: list[int]) -> Identification:
    if settings.sides_apart is not None:
        found = replace(found, sides_apart=settings.sides_apart)
    if settings.leave_out_poor is not None:
        found = replace(found, without_poor=settings.leave_out_poor and bool(found.poor))
    if (last := settings.last_matched_season) is not None:
        if last and last < seasons[0]:
            raise UserError(
                f"identification.last_matched_season is {last}, before the first season.",
                f"Give a season from {seasons[0]} on, or remove it.",
            )
        found = replace(found, last_matched=last if last and last < seasons[-1] else None)
    return found


def write_identification(job: Job, sightings: pd.DataFrame, unidentified: pd.DataFrame) -> None:
    """Judge from the records, let the config overrule that, and keep the outcome."""
    settings, seasons = job.section("identification", Corrections), sightings["season"].unique()
    grades = [*sightings["quality"].unique(), *unidentified["quality"].unique()]
    found = assess(sightings, unidentified, _stated_poor(settings, grades))
    found = _as_stated(found, settings, sorted(seasons.tolist()))
    if settings.marked_share:
        found = replace(found, marked=share_in_config(job, seasons.tolist()))
    if found.poor and sightings["quality"].isin(found.poor).all():
        found = replace(found, poor=(), without_poor=False)
    marked = found.marked
    summary = job.summary(ValidationSummary)
    summary.identification = IdChoices(
        **{name: value for name, value in vars(found).items() if name != "marked"},
        marked_basis=marked.basis if marked else None,
        of_calves_too=bool(marked and marked.of_calves_too),
    )
    job.write(MARKED_SHARE, marked.seasons if marked else pd.DataFrame())
    if marked:
        job.report(
            "sightings.marked_share",
            marked.estimate,
            unit="share",
            source=MARKED_SHARE,
        )
    unmatched = unidentified[~unidentified["in_group"] & (unidentified["season"] > seasons.max())]
    summary.unmatched_seasons = sorted(unmatched["season"].unique().tolist())
    summary.graded = bool((sightings["distinctiveness"] != "").any())


def identification(job: Job) -> Identification:
    """The rule must have `MARKED_SHARE` and the summary of `validate` among its input."""
    it, marked = job.summary(ValidationSummary).identification, None
    if it.marked_basis:
        marked = MarkedShare(job.read(MARKED_SHARE), it.marked_basis, it.of_calves_too)
    return Identification(
        it.sides_apart, it.last_matched, it.poor, it.without_poor, it.unmarked, marked
    )
