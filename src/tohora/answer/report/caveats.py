"""What could change the conclusion, the most serious first."""

from collections.abc import Iterator

from tohora.answer.ladder import ABUNDANCE, INTERVAL, SURVIVAL
from tohora.answer.report.explanations import explanations
from tohora.answer.report.identification import of_identification
from tohora.answer.report.view import View
from tohora.closed.closure import CLOSED
from tohora.intake.tables import FINDINGS
from tohora.matrix.report.names import words
from tohora.matrix.tables import PARAMETERS
from tohora.report.formats import chance, growth
from tohora.report.text import backticks_as_code, join_words, strong, supposing
from tohora.summaries import ClosedSummary, MatrixSummary

_FEW_SEASONS, _FEW_RECORDS = 10, 0.001


def caveats(view: View) -> Iterator[str]:
    """Plain sentences, with no config in them. A doubt about the data undermines all the rest.

    Warnings about only a few of many records are left to the appendix.
    """
    results = view.results
    for note in results.job.upstream["validate"].notes:
        warning, listed, _ = note.partition(" Each is listed")
        if not (listed and _are_few(view, warning)):
            yield warning + " The full report lists them." * bool(listed)
    if results.ran("recapture") and view.method(ABUNDANCE) == "recapture":
        for note in results.job.upstream["recapture"].notes:
            yield backticks_as_code(note.partition(" If they")[0])
    if view.found_none and view.method(ABUNDANCE) != "count":
        yield (
            f"The surveys of {join_words(map(str, view.found_none))} have "
            f"{strong('no animal on record')}. The animals may have died or left, so there is no "
            "outlook."
        )
    yield from results.config.study.caveats
    yield from of_identification(view)
    if results.has(f"{view.home}.design_effect"):
        yield (
            f"These animals are {strong('often met in the same company')}, so each record tells "
            "less than that of a lone animal. The ranges are wider to allow for it."
        )
    limit = "growth_limits.maximum"
    if view.rung < 4 and results.value("answer.growth", "study") > results.value(limit):
        yield f"That growth is {strong('faster than births allow')}. " + supposing(
            f"births can add at most {results.number(limit, style=growth)} a year",
            "animals have moved in, or the records mislead.",
        )
    if view.method(ABUNDANCE) == "census":
        yield (
            f"The catalogue is taken as {strong('a full census')}: an animal with no year of death "
            "counts as alive. Any death that was missed makes numbers and growth too high."
        )
    elif view.is_modelled:
        yield from _of_model(view)
    elif view.method(ABUNDANCE) == "closed":
        yield from _of_closed_models(view)
    if view.rung == 3:
        yield from _of_matrix(view)
    elif view.rung < 3 and results.ran("projection") and not view.looks_ahead:
        yield (
            "The full report's projections start from rates stated for this study, not from these "
            "findings, so they are left out here."
        )
    if view.method(SURVIVAL) not in ("", "census"):
        yield (
            "An animal that leaves for good, or whose marks change past recognition, counts as "
            "dead. So survival is a lower limit: the true figure may be higher."
        )


def _are_few(view: View, warnings: str) -> bool:
    """Whether the kinds of warning that a sentence names touch hardly any of the records."""
    count = sum(kind in warnings for kind in view.results.table(FINDINGS)["kind"])
    key = "sightings.records"
    return view.results.has(key) and count < _FEW_RECORDS * view.results.value(key)


def not_counted(view: View) -> str:
    """Which animals the number leaves out."""
    if view.method(ABUNDANCE) == "closed" and view.results.summary(ClosedSummary).seasons == 1:
        return "Animals that were elsewhere for this whole season are not counted."
    unmarked = "" if view.results.has("answer.marked") else ", or cannot be told apart,"
    return f"Animals that never come to the surveyed area{unmarked} are not counted."


def _of_model(view: View) -> Iterator[str]:
    yield from explanations(view)
    if not (view.model.shown.births or view.model.shown.ages or view.scope.stage):
        yield (
            f"The records give {strong('no ages and no calves')}. If the young are seldom "
            "photographed, they are missing from the number."
        )
    if strays := view.model.stray_seasons:
        first = view.seasons[0]
        years = str(strays[0]) if len(strays) == 1 else f"{strays[0]} to {strays[-1]}"
        yield (
            f"Too few animals were photographed in {years} to say how many there were, so the "
            f"numbers and the trend start in {first}."
        )
    if view.rung == 1 and not view.found_none and (seasons := len(view.seasons)) < _FEW_SEASONS:
        yield f"{seasons} seasons are few for animals that live so long: the trend may not last."
    yield not_counted(view)


def _of_closed_models(view: View) -> Iterator[str]:
    results, seasons = view.results, view.results.summary(ClosedSummary).seasons
    key = "closed.closure_p"
    if unclosed := [it for it in results.variants(key) if results.value(key, it) < CLOSED]:
        yield (
            f"{strong('Animals came and went')} during season {join_words(unclosed)}. Neighbouring "
            "survey days were joined to allow for that, and the number is of all that came at any "
            "time, so fewer were there on any one day."
        )
    if seasons == 1:
        yield not_counted(view)
    elif seasons == 2:
        yield (
            f"Two seasons {strong('cannot tell a death from a year away')}, so the number of "
            "absent animals leans on what is usual in the species. A third would tell."
        )
    yield "If some animals are much harder to find than the rest, the number is too low."


def _of_matrix(view: View) -> Iterator[str]:
    results = view.results
    borrowed = [words(name) for name in results.table(PARAMETERS).query("borrowed")["parameter"]]
    if borrowed:
        verb = "is" if len(borrowed) == 1 else "are"
        yield (
            f"The {join_words(borrowed)} {verb} {strong('borrowed')} from other populations, not "
            "measured in this study. If they differ here, so does the growth."
        )
    if view.results.summary(MatrixSummary).cycle == "published":
        other = results.number("matrix.lambda", "age_consistent", growth)
        yield (
            "The published life cycle used here has females start to calve two years later than "
            "the stated age of first calving. "
        ) + supposing("they start at that age", f"growth is {other} a year.")
    if results.has("projection.lambda_stated_se"):
        other = results.number("projection.decline_stated_se", style=chance)
        yield (
            "The chance of a decline depends on how uncertain survival is, which its source leaves "
            "unclear. "
        ) + supposing("that source is read another way", f"the chance is {other}.")
    if view.method(INTERVAL) == "intervals" and results.value("sightings.seasons") < _FEW_SEASONS:
        yield (
            "A short study seldom sees a long gap between two calves, so mothers may calve less "
            "often than they seem to."
        )
