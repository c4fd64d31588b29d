"""What the answer itself says in each part of the assessment."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from tohora.answer.ladder import ABUNDANCE, GROWTH, INTERVAL, SURVIVAL
from tohora.answer.report import methods
from tohora.answer.report.basis import recent_years, records_in_words
from tohora.answer.report.causes import deaths, deaths_if_like_adults, survival_and_calving
from tohora.answer.report.caveats import not_counted
from tohora.answer.report.first_screen import ON_RATES, FirstScreen
from tohora.answer.report.methods import Method
from tohora.answer.report.numbers import no_number
from tohora.answer.report.scope import what_is_counted
from tohora.answer.report.view import View
from tohora.report.blocks import Contribution, Finding, Part
from tohora.report.claims import admitted
from tohora.report.formats import percent
from tohora.report.text import supposing

# The part for a finding of each section. Those of the others are for the team, and stay there.
_PART_OF_SECTION: dict[str, Part] = {
    "whaling": "trend",
    "intervals": "rates",
    **dict.fromkeys(ON_RATES, "outlook"),
}
_HOW_MANY, _WHICH_WAY, _WHY = 1, 2, 3


class Statement(NamedTuple):
    """A contribution to a part, with the slug of the section that bears it out."""

    part: Part
    section: str
    said: Contribution


def statements(view: View, screen: FirstScreen) -> Iterator[Statement]:
    """The first screen's findings, each in its part and with its method."""
    for each in _statements(view, screen):
        if said := admitted(view.results, each.said):
            yield each._replace(said=said)


def _statements(view: View, screen: FirstScreen) -> Iterator[Statement]:
    home = view.home
    if scope := what_is_counted(view):
        scope = replace(scope, detail=f"{scope.detail} {records_in_words(view)}".strip())
        yield Statement("counted", "data" if view.results.ran("validate") else home, scope)
    if recent := recent_years(view):
        yield Statement("recent", home, recent)
    if not (view.method(ABUNDANCE) or view.found_none):
        yield Statement("number", "answer", no_number(view))
    for finding, slug in screen.findings:
        if part := _PART_OF_SECTION.get(slug):
            ahead = slug == "projection"
            method = methods.of_projection(view) if ahead else methods.OF_SECTIONS.get(slug)
            yield Statement(part, slug, _said(finding, method or Method()))
        elif finding.rank == _HOW_MANY:
            yield Statement("number", slug, _said(finding, methods.of_answer(view, ABUNDANCE)))
        elif finding.rank == _WHICH_WAY:
            yield Statement("trend", slug, _said(finding, methods.of_answer(view, GROWTH)))
        elif finding.rank == _WHY and (rates := survival_and_calving(view)):
            method = methods.of_answer(view, SURVIVAL, INTERVAL)
            rates = replace(rates, detail=rates.detail + _given_survival(view))
            yield Statement("rates", slug, _said(rates, method))
    if text := deaths(view):
        lost = view.method() != "census" and not view.has_part("newcomers")
        lost &= not view.found_none
        detail = f"That is from all causes{', and includes any that left for good' * lost}."
        yield Statement("deaths", home, Contribution(text, detail))
    elif said := deaths_if_like_adults(view):
        yield Statement("deaths", home, said)


def cautions(view: View, screen: FirstScreen) -> list[str]:
    """The answer's caveats, less the one that the opening line gives."""
    return [it for it in (*screen.caveats, *screen.further_caveats) if it != not_counted(view)]


def _given_survival(view: View) -> str:
    key = "matrix.parameter", "adult_survival"
    if view.rung != 3 or view.method(SURVIVAL) or not view.results.has(*key):
        return ""
    survival = view.results.number(*key, percent)
    return " Survival could not be measured from these data. " + supposing(
        "the given rate holds", f"{survival} of adult females survive each year."
    )


def _said(finding: Finding, method: Method) -> Contribution:
    return Contribution(
        finding.headline, finding.detail, method=method.text, references=method.works
    )
