"""A study's animals: the model's inferences beside the records, and the list to recheck."""

from collections.abc import Iterable, Iterator

import numpy as np
import pandas as pd

from tohora.animals import recheck
from tohora.animals.recheck import KINDS, Doubt
from tohora.animals.stories import places_of, rows_in_words
from tohora.animals.tables import STORIES
from tohora.answer.job import BY_MODEL, method_of
from tohora.areas.tables import VISITS
from tohora.intake import findings
from tohora.intake.tables import CORRECTIONS, FINDINGS
from tohora.population.catalogue import EARLY_YEARS, own_ids
from tohora.population.tables import BY_ANIMAL
from tohora.summaries import AnswerSummary, PopulationSummary
from tohora.tables.sightings import ANIMALS, SEASONS, SIGHTINGS
from tohora.workflow.job import Job

_IMPOSSIBLE = (
    *(findings.Doubt.MALE_WITH_CALF, findings.Doubt.CALF_WITH_CALF, findings.Doubt.TWO_MOTHERS),
    *(findings.Doubt.SUCCESSIVE_CALVES, findings.Doubt.AFTER_DEATH),
)
_PLACE = ["file", "sheet", "row"]


def with_areas(job: Job, stories: pd.DataFrame) -> pd.DataFrame:
    """Each animal's areas, the most visited first."""
    visits = job.read(VISITS).sort_values("sightings", ascending=False, kind="stable")
    areas = visits.groupby("individual")["area"].agg("; ".join)
    return stories.assign(areas=areas.reindex(stories.index, fill_value=""))


def with_inferences(job: Job, stories: pd.DataFrame) -> pd.DataFrame:
    """`alive` and `calves_next` stay blank where they would rest on assumptions."""
    model, season = job.summary(PopulationSummary), job.estimate("answer.season")
    last = season.estimate if season else stories["last_seen"].max()
    alive = calves = pd.Series(np.nan, stories.index)
    if method_of(job, "abundance") in BY_MODEL and model.standing == "census":
        alive = alive.fillna(1)
    elif model.standing == "trusted" and not job.summary(AnswerSummary).found_none:
        rows = job.read(BY_ANIMAL).groupby("individual")[["alive", "calves_next"]].sum()
        ids = own_ids(rows.index.to_series(), sides_apart=model.sides_apart)
        rows = rows.groupby(ids.to_numpy()).max().reindex(stories.index).clip(0, 1)
        alive, rate = rows["alive"], job.estimate("population.calving_rate", "study")
        if model.uses.get("calvings") and rate and rate.is_measured:
            age = job.estimate("population.age_at_first_calving")
            is_known = (
                (stories["calves"] > 0) | (stories["sex"] == "male") | bool(age and age.is_measured)
            )
            calves = rows["calves_next"].where(is_known)
        if not model.sides_apart:
            _report_parts(job, alive, stories["last_seen"] >= last)
    alive = alive.mask(stories["last_seen"] >= last, 1)
    is_dead = (stories["death"].astype(float) <= last) & ~(stories["last_seen"] >= last)
    calves = calves.mask(stories["death"].notna() & calves.notna(), 0)
    return stories.assign(alive=alive.mask(is_dead, 0).round(4), calves_next=calves.round(4))


def _report_parts(job: Job, alive: "pd.Series[float]", seen: "pd.Series[bool]") -> None:
    """The answer is the seen, less the passing, plus the inferred and the unseen."""
    total = job.estimate("answer.abundance")
    if total is None or not total.is_measured:
        return
    job.report("animals.seen", seen.sum(), unit="animals", source=STORIES, basis="counted")
    for name, number in {
        "passing": max(seen.sum() - alive[seen].sum(), 0),
        "inferred": alive[~seen].sum(),
        "unseen": max(total.estimate - alive.sum(), 0),
    }.items():
        job.report(f"animals.{name}", number, unit="animals", source=STORIES, basis="estimated")


def _of_findings(job: Job) -> Iterator[Doubt]:
    """The intake's findings of what cannot be, each with the record that its row gave."""
    found = job.read(FINDINGS)
    found = found[found["kind"].isin(_IMPOSSIBLE)].dropna(subset="row")
    if found.empty:
        return
    columns = ["individual", "season", "date", *_PLACE]
    known = [job.read(SIGHTINGS), job.read(ANIMALS).assign(season=None, date="")]
    rows = pd.concat([it[columns] for it in known]).astype(
        dict.fromkeys(["individual", *_PLACE], str)
    )
    rows = found[[*_PLACE, "problem"]].astype(str).merge(rows, on=_PLACE).astype({"row": int})
    # A row may give several animals' records, and a finding opens with the ID of its own.
    is_own = [
        it.startswith(f"{name} ")
        for name, it in zip(rows["individual"], rows["problem"], strict=True)
    ]
    for (name, problem), own in rows[is_own].groupby(["individual", "problem"]):
        yield Doubt(KINDS[1], str(name), str(problem), own)


def _unconfirmed(job: Job, doubts: Iterable[Doubt]) -> Iterator[Doubt]:
    confirmed = job.read(CORRECTIONS).query("action == 'confirm'").to_dict("records")
    for doubt in doubts:
        rows = doubt.rows
        if not any(
            (
                (rows["individual"] == it["individual"])
                & (pd.isna(it["season"]) or rows["season"].isin([it["season"]]))
                & (not it["date"] or rows["date"] == it["date"])
            ).any()
            for it in confirmed
        ):
            yield doubt


def to_recheck(job: Job, stories: pd.DataFrame) -> pd.DataFrame:
    """The table RECHECK. A record is listed once, and not at all once it is confirmed."""
    sightings, surveyed = job.read(SIGHTINGS), job.read(SEASONS).query("surveyed")["season"]
    youngest = job.biology().youngest_first_calving - EARLY_YEARS
    doubts = [*recheck.impossible_travel(sightings), *recheck.far_from_others(sightings)]
    doubts += [*_of_findings(job), *recheck.early_calvings(sightings, stories, youngest)]
    if job.summary(PopulationSummary).standing == "trusted":
        doubts += recheck.unlikely_returns(sightings, stories, surveyed.to_numpy(float))
    entries: dict[object, dict[str, object]] = {}
    for it in sorted(_unconfirmed(job, doubts), key=lambda it: (KINDS.index(it.kind), -it.weight)):
        suspect, places = it.rows.iloc[0], places_of(it.rows)
        entry = {"individual": it.individual, "kind": it.kind, "reason": it.reason}
        entry |= {
            "season": suspect["season"],
            "date": suspect["date"],
            "source": rows_in_words(places),
        }
        entries.setdefault(
            (it.individual, places[0], suspect["season"]), {"rank": len(entries) + 1, **entry}
        )
    return pd.DataFrame(entries.values())
