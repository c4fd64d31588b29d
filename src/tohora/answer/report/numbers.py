"""The first finding: how many."""

from collections.abc import Sequence

from tohora.answer.ladder import ABUNDANCE, NOT_KNOWN_DEAD
from tohora.answer.report.view import View
from tohora.intake.tables import EFFORT
from tohora.report.blocks import Contribution, Finding
from tohora.report.formats import whole
from tohora.report.text import join_words, supposing
from tohora.scope import Scope
from tohora.summaries import AnswerSummary, ClosedSummary, RecaptureSummary

_TOTAL, _MARKED, _MOTHERS = "answer.abundance", "answer.marked", "answer.mothers"
_START = "matrix.parameter", "abundance"
# What the model assumes of the animals outside a catalogue, by its sex and by its stage.
_OTHER_SEX = "half of all calves are male and the sexes live alike"
_THE_YOUNG = "the young survive and mature as is usual in the species"


def how_many(view: View) -> Finding | None:
    """The last season's number, and what it counts."""
    results, method = view.results, view.method(ABUNDANCE)
    if view.found_none:
        return _none_found(view)
    if not method:
        return None
    if method == "recapture":
        return _by_recapture(view)
    season = view.source(ABUNDANCE)[1]
    if method == "closed":
        return _by_closed_models(view, season)
    if method == "census":
        total = results.number(_TOTAL, style=",.0f")
        return Finding(
            f"{total} animals were alive in {season}", "This is a count, with calves.", 1
        )
    has_calves = view.model.shown.births and not view.scope.stage
    notes = ["calves included"] * has_calves
    notes += ["and passing visitors are left out"] * view.has_part("visitors")
    amount, detail = _amount(view, view.number_key, notes)
    detail += _of_marks(view)
    if not view.scope.is_whole:
        total = results.about(_TOTAL, style=whole, unit="animals")
        detail += " " + supposing(_inferred(view.scope), f"that makes {total} in all.")
    elif not results.estimate(_TOTAL).is_vague:
        detail += _among_them(view, season)
    return Finding(f"{amount} {view.animals} were alive in {season}", detail, 1)


def _among_them(view: View, season: str) -> str:
    results, text = view.results, ""
    if view.has_part("away"):
        present = results.number("population.present", season, whole)
        text += f" About {present} were using the area then, and the rest were away for a time."
    if results.has(_MOTHERS):
        return f"{text} About {results.number(_MOTHERS, style=whole)} have had a calf."
    return f"{text} About {results.number('population.females', season, whole)} are female."


def _amount(view: View, key: str, notes: Sequence[str] = ()) -> tuple[str, str]:
    """The words that open the headline, and a sentence on the range, which ends with the notes."""
    results, more = view.results, "".join(f", {each}" for each in notes)
    if results.estimate(key).is_vague:
        between = results.between(key, style=whole)
        return between[0].upper() + between[1:], f"The records allow no closer figure{more}."
    amount = f"About {results.number(key, style=whole)}"
    return amount, f"The range is {results.limits(key, style=whole)}{more}."


def _inferred(scope: Scope) -> str:
    one_sex = scope.sex or scope.stage == "mothers"
    return ", and ".join([_OTHER_SEX] * bool(one_sex) + [_THE_YOUNG] * bool(scope.stage))


def _none_found(view: View) -> Finding:
    """Any estimate is of the last season that had animals, and so must not pass for today's."""
    results, years = view.results, join_words(map(str, view.found_none))
    animals = results.number("sightings.individuals", style=",.0f")
    if view.method(ABUNDANCE) == "count":
        return Finding(
            f"None of the {animals} identified animals was alive in {view.found_none[-1]}",
            f"All are known to have died, and the surveys of {years} recorded no other.",
            1,
        )
    left = results.number(*NOT_KNOWN_DEAD, ",.0f")
    detail = f"Of the {animals} that were identified, {left} have no death on record."
    if results.has("answer.season"):
        then = results.about(view.number_key, style=whole, unit=view.animals)
        detail += f" In {results.number('answer.season', style='.0f')} there were {then}."
    return Finding(f"The surveys of {years} recorded no animals", detail, 1)


def _are_seldom_seen_again(view: View) -> bool:
    """The summary alone cannot tell, since it counts no returns if capture-recapture is skipped."""
    results = view.results
    return results.summary(AnswerSummary).seldom_return and bool(
        results.table(EFFORT)["individuals"].sum() < 2 * results.value("sightings.individuals")
    )


def no_number(view: View) -> Contribution:
    """A line in place of a number that the study lacks."""
    results, detail = view.results, ""
    if view.looks_ahead and results.ran("projection") and results.has(*_START):
        detail = "The outlook starts from a number that was found by other means."
    elif view.results.summary(AnswerSummary).transients or _are_seldom_seen_again(view):
        detail = (
            "Many were seen in one season only. Any that only pass through would make a number "
            "far too high, and the records are too few to allow for them."
        )
    elif view.results.summary(AnswerSummary).uneven_detection:
        detail = (
            "Some are easier to find than others, and a number that ignored that would mislead."
        )
    return Contribution("These data cannot say how many animals there are", detail)


def _of_marks(view: View) -> str:
    """What the number makes of unmarked animals, and of two sides."""
    results, text = view.results, ""
    if results.has(_MARKED):
        text = (
            f" About {results.number(_MARKED, style=whole)} have marks by which to know them, and "
            "the rest are estimated from how often the surveys met unmarked animals."
        )
    elif view.counts_only_marked:
        text = " Animals that never gain marks are not counted."
    if view.ids.sides_apart:
        text += " An animal with an ID for each side is counted once."
    return text


def _by_closed_models(view: View, season: str) -> Finding:
    results, summary = view.results, view.results.summary(ClosedSummary)
    state = "used the area" if summary.seasons == 1 else "were alive"
    when = f"in {season}" if summary.dated else "in the last season" if summary.seasons > 1 else ""
    seen = results.estimate("closed.marked", season).n
    amount, detail = _amount(view, _TOTAL, ["calves included"] * summary.with_calves)
    detail += _of_marks(view)
    if summary.few_return:
        detail += " Few came back from one season to the next, so many may only pass through."
    if not view.ids.sides_apart:
        detail += f" The surveys identified {seen:,} animals, not counting calves."
    return Finding(f"{amount} {view.animals} {state} {when}".rstrip(), detail, 1)


def _by_recapture(view: View) -> Finding:
    data = view.results.summary(RecaptureSummary).data_sets[0]
    when = f"in {data.last_season}" if data.dated else "at the last survey"
    whose = f" of the set “{data.name}”" if data.label else ""
    amount, detail = _amount(view, _TOTAL)
    detail += f" Dependent calves are left out.{_of_marks(view)}"
    return Finding(f"{amount} {view.animals}{whose} were alive {when}", detail, 1)
