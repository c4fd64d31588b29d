"""A study's known deaths, set beside the deaths that its population model finds."""

from tohora.answer.job import BY_MODEL, method_of
from tohora.deaths.causes import cause_of
from tohora.deaths.tables import DEATHS
from tohora.errors import UserError
from tohora.estimate import Basis, Estimate
from tohora.management.job.answers import write_answers
from tohora.summaries import DeathsSummary, ThreatsSummary
from tohora.tables.sightings import SEASONS
from tohora.threats.apportion import FEWEST_EXPLAINED, MEAN_YEARS, UNRECORDED, KnownDeaths
from tohora.threats.tables import TOLL
from tohora.threats.toll import toll
from tohora.workflow.job import Job


def known_deaths(job: Job) -> KnownDeaths | None:
    """The deaths up to the answer's season, if any has a cause or the config states shares."""
    rows, season = job.read(DEATHS), job.estimate("answer.season")
    recorded_in = [*rows["season"], *job.read(SEASONS)["season"]]
    if season is None and not recorded_in:
        return None
    last = int(season.estimate if season else max(recorded_in))
    if later := rows["deaths"][rows["season"] > last].sum():
        job.note(f"The deaths after {last} ({later:g}) are left out until their sightings are in.")
    rows, labels = (
        rows[rows["season"] <= last],
        dict(zip(rows["cause"], rows["label"], strict=True)),
    )
    recorded = set(rows["cause"])
    shares: dict[str, float] = {}
    for words, share in (job.setting("threats.shares") or {}).items():
        cause = cause_of(words, job.setting("deaths.causes"))
        if cause is None or cause.kind == "unknown":
            raise UserError(
                f'threats.shares names "{words}", which is no known cause of death.',
                "Correct its spelling, or list it under deaths.causes as human or natural.",
            )
        name = "natural" if cause.kind == "natural" and cause.name not in recorded else cause.name
        shares[name] = shares.get(name, 0) + share
        labels.setdefault(name, cause.label if name == cause.name else "natural causes")
    known = KnownDeaths(rows, last, shares or None)
    if not (shares or rows["deaths"][rows["kind"] != "unknown"].any()):
        return None
    labels = {"natural": "natural causes", UNRECORDED: "human causes"} | labels
    summary = job.summary(ThreatsSummary)
    summary.labels = {cause: labels[cause] for cause in known.causes}
    summary.human = [it for it, human in zip(known.causes, known.human, strict=True) if human]
    summary.stated = bool(shares)
    summary.natural_found = known.has_natural
    return known


def all_deaths(job: Job, years: int) -> Estimate | None:
    """The deaths a year of the last `years`, or else of the study, if the records give them."""
    if method_of(job, "growth") not in BY_MODEL:
        return None
    spans = (job.estimate("population.deaths", it) for it in (f"last_{years}", "study"))
    total = next(filter(None, spans), None)
    return total if total and total.is_measured else None


def _are_typical(job: Job, known: KnownDeaths, years: int) -> bool:
    """Whether the explained deaths can stand for the rest.

    They cannot if they are few or none is natural, or if some of the rest have only left.
    """
    newcomers = job.estimate("population.newcomers")
    if known.stated or (newcomers and newcomers.estimate):
        return False
    return bool(known.has_natural and known.explained(years).sum() >= FEWEST_EXPLAINED)


def write_toll(job: Job, known: KnownDeaths) -> None:
    """Over the last five years, or as many as the study and the records go back."""
    seasons = [*known.rows["season"], *job.read(SEASONS)["season"], known.last]
    deaths = job.summary(DeathsSummary)
    covered, blank = deaths.covered or [], deaths.not_recorded
    years = min(MEAN_YEARS, known.last - int(min([*seasons, *covered])) + 1)
    total, limit = all_deaths(job, years), job.estimate("management.pbr")
    if total and known.found(years) / years > (total.upper or total.estimate):
        job.note(
            f"In the last {years} years more dead were found than the population model can "
            "account for, so the number found stands for all deaths. Some may be from another "
            "population, or calves that died before they could be photographed."
        )
    recorded = set(range(covered[0], covered[1] + 1)) if covered else None
    window = range(known.last - years + 1, known.last + 1)
    if gaps := [it for it in window if recorded and (it not in recorded or it in blank)]:
        job.note(
            f"The table of deaths has no count for {', '.join(map(str, gaps))}, so the known "
            "deaths a year are too low. Add a count of 0 for a season in which none was found."
        )
    pooled = known.pooled_years(years)
    summary = job.summary(ThreatsSummary)
    summary.seasons = [known.last - years + 1, known.last]
    summary.pooled_from = known.last - pooled + 1
    summary.explained = float(known.explained(pooled).sum())
    answers = toll(known, years, total, limit.estimate if limit else None, job.rng("toll"))
    bases: dict[str, Basis] = dict.fromkeys(("found", "known"), "counted")
    bases |= dict.fromkeys(["over_pbr", "over_fishery_goal"], "assumed")
    bases["deaths"] = "estimated" if _are_typical(job, known, pooled) else "assumed"
    write_answers(job, TOLL, answers, bases=bases)
