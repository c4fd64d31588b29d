"""What the other stages found, as grounds for the ladder, and the answer as estimates."""

from pathlib import Path
from typing import Any

import pandas as pd

from tohora.answer.ladder import ABUNDANCE, GROWTH, MARKED_SHARE, Answer, Grounds
from tohora.answer.tables import ANSWER, TRUTH
from tohora.direction import Verdict, direction
from tohora.errors import UnsupportedByData
from tohora.estimate import Estimate
from tohora.identification.job import share_in_config
from tohora.matrix.job.lenders import rates_belong
from tohora.matrix.tables import PARAMETERS
from tohora.population.checks import OF_CALVING
from tohora.population.tables import VERDICTS
from tohora.recapture.tables import FROM_SIGHTINGS, variant
from tohora.scope import GROUPS, Scope
from tohora.summaries import (
    AnswerSummary,
    CalvingCycleSummary,
    ClosedSummary,
    MatrixSummary,
    PopulationSummary,
    RecaptureSummary,
    ValidationSummary,
)
from tohora.workflow.job import Job

_OF_FIT_TESTS = ("transients", "survival_allows_transients", "uneven_detection")
BY_MODEL = ("population", "census")
TRUTH_FOLDER = "data/truth"
_UNITS = dict.fromkeys([*GROUPS, "marked"], "animals") | {"calving_interval": "years"}


def scope_of(job: Job) -> Scope:
    """The animals that the catalogue holds. The stage must consult the population model's."""
    return job.summary(PopulationSummary).scope


def grounds_of(job: Job) -> Grounds:
    rows = [row for summary in job.upstream.values() for row in summary.estimates]
    estimates = {(row["key"], row["variant"]): Estimate.from_row(row) for row in rows}
    known: dict[str, Any] = {}
    if not job.skipped("population"):
        known["model"] = job.summary(PopulationSummary).standing
        failed = job.read(VERDICTS).query("verdict == 'failed'")["check"]
        known |= {"scope": scope_of(job), "calving_misfit": bool((failed == OF_CALVING).any())}
    known["recapture_of_sightings"] = not job.skipped("validate")
    known["cycle_of_sightings"] = job.summary(CalvingCycleSummary).bootstrap == "females"
    if not job.skipped("closed"):
        known["recapture_of_sightings"] = job.summary(ClosedSummary).of_sightings
    if not job.skipped("recapture"):
        headline = job.summary(RecaptureSummary).data_sets[0]
        known["recapture_label"] = variant(headline.label)
        known["recapture_of_sightings"] = headline.name == FROM_SIGHTINGS
        known |= {name: getattr(headline, name) for name in _OF_FIT_TESTS}
    if job.summary(ClosedSummary).few_return:
        known["transients"] = True
    if not known["recapture_of_sightings"] and known.get("model") in (None, "unfit"):
        # The number is from a file of histories, of which the sightings' grades say nothing.
        estimates.pop(MARKED_SHARE, None)
        estimates |= {MARKED_SHARE: share.estimate} if (share := share_in_config(job)) else {}
    known["closed_leads"] = job.summary(ClosedSummary).leads
    if not job.skipped("matrix"):
        belong = rates_belong(job.read(PARAMETERS), job.biology().name)
        job.summary(AnswerSummary).rates_belong = belong
        known["matrix_cycle"] = job.summary(MatrixSummary).cycle if belong else ""
    known["maximum_lambda"] = estimates["growth_limits.maximum", ""].estimate
    return Grounds(estimates, usual_interval=job.biology().calving_interval, **known)


def _season(job: Job, answer: Answer) -> float | None:
    """The season that the number is for, if it has one and that is a year."""
    if (number := answer.parts.get(ABUNDANCE)) is None:
        return None
    if number.method == "count":
        return float(job.summary(ValidationSummary).empty_seasons[-1])
    if number.method == "recapture":
        data = job.summary(RecaptureSummary).data_sets[0]
        return float(data.last_season) if data.dated else None
    is_year = number.method != "closed" or job.summary(ClosedSummary).dated
    return float(number.source[1]) if is_year else None


def _verdict(job: Job, answer: Answer) -> Verdict:
    """A change over the few seasons of the closed models is no trend."""
    if (growth := answer.parts.get(GROWTH)) is None or growth.method == "closed":
        return Verdict()
    if growth.method in BY_MODEL:
        return job.summary(PopulationSummary).verdict
    way = direction(growth.estimate)
    return Verdict(way, way, way)


def verdict_of(job: Job) -> Verdict:
    """For a later stage: what the answer's trend shows of the direction."""
    return job.summary(AnswerSummary).verdict


def report_answer(job: Job, answer: Answer) -> None:
    """Each number's source is the table of the method that gave it."""
    own = job.results.as_posix().partition("/")[2]
    made = {(r["key"], r["variant"]): r for each in job.upstream.values() for r in each.estimates}
    rows = []
    for (part, its_variant), (method, source, estimate) in answer.parts.items():
        unit, table = (
            _UNITS.get(part, "per year"),
            made[source]["source"].removeprefix(own).lstrip("/"),
        )
        job.report(f"answer.{part}", estimate, its_variant, unit=unit, source=table)
        rows.append((part, its_variant, method, *source))
    if season := _season(job, answer):
        job.report("answer.season", season, unit="season", source=ANSWER, basis="counted")
    job.report("answer.rung", answer.rung, unit="", source=ANSWER, basis="counted")
    job.summary(AnswerSummary).verdict = _verdict(job, answer)
    job.summary(AnswerSummary).methods = {
        part: each.method for (part, _), each in answer.parts.items()
    }
    job.write(ANSWER, pd.DataFrame(rows, columns=list(ANSWER.columns)))


def report_truth(job: Job) -> None:
    numbers = pd.DataFrame(columns=list(TRUTH.columns))
    if job.setting("study.simulated"):
        from tohora.answer.reading import read_truth

        if truth := read_truth(Path(TRUTH_FOLDER)):
            rates, numbers = truth
            alive = numbers["abundance"].to_numpy()
            found = {"abundance": alive[-1], "survival": rates.get("survival")}
            found["calving_interval"] = rates.get("mean_interval")
            if alive.size == 1:
                found = {"abundance": alive[-1]}
            elif alive[0]:
                found["growth"] = (alive[-1] / alive[0]) ** (1 / (alive.size - 1))
            for name, value in found.items():
                if value is not None:
                    unit = _UNITS.get(name, "per year")
                    job.report(f"truth.{name}", value, unit=unit, source=TRUTH, basis="counted")
    job.write(TRUTH, numbers)


def method_of(job: Job, part: str) -> str:
    """The method that gave a part of the answer, such as `growth`, or "" if none did."""
    return str(job.summary(AnswerSummary).methods.get(part, ""))


def measured_total(job: Job, needs: str, methods: tuple[str, ...] = BY_MODEL) -> Estimate:
    """The last season's animals, if one of these methods measured them all.

    Otherwise it raises `UnsupportedByData`, with a reason that opens with `needs`.
    """
    method, scope = method_of(job, "abundance"), scope_of(job)
    if not scope.is_whole:
        raise UnsupportedByData(f"{needs}. Only {scope.noun} are photographed.")
    if job.summary(AnswerSummary).found_none:
        raise UnsupportedByData(f"{needs}, and the last surveys recorded none.")
    if method not in methods or (total := job.estimate("answer.abundance")) is None:
        raise UnsupportedByData(f"{needs}, which the population model cannot give here.")
    if method == "closed" and job.summary(AnswerSummary).transients:
        raise UnsupportedByData(f"{needs}, and many of these may only pass through.")
    if total.is_vague:
        raise UnsupportedByData(f"{needs}, and its range is too wide here.")
    if not total.estimate:
        raise UnsupportedByData(f"{needs}, and none is left.")
    return total
