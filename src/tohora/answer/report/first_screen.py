"""The answer in brief, from which the assessment is made: a figure, findings and caveats."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from tohora.answer.ladder import ABUNDANCE, INTERVAL
from tohora.answer.report.causes import why
from tohora.answer.report.caveats import caveats
from tohora.answer.report.figure import lead_figure
from tohora.answer.report.numbers import how_many
from tohora.answer.report.trend import which_way
from tohora.answer.report.view import View
from tohora.report.blocks import Figure, Finding
from tohora.report.claims import admitted, labelled
from tohora.report.formats import Format, percent, signed, whole
from tohora.report.results import Results
from tohora.report.text import join_words
from tohora.summaries import AnswerSummary

MOST_FINDINGS, MOST_CAVEATS = 5, 3
ON_RATES = ("matrix", "projection", "perturbation", "management")
"""The sections that rest on the matrix's rates."""
_TRUTH: dict[str, tuple[str, Format]] = {
    "abundance": ("{} animals", whole),
    "growth": ("growth of {} a year", signed),
    "survival": ("survival of {}", percent),
    "calving_interval": ("a calf every {} years", ".1f"),
}


@dataclass(frozen=True)
class FirstScreen:
    """Each finding comes with the slug of the section that bears it out."""

    findings: Sequence[tuple[Finding, str]]
    caveats: Sequence[str]
    further_caveats: Sequence[str]
    """The answer's other caveats, which are less serious."""
    figure: Figure | None
    truth: str
    """A sentence on a simulated study's true values, or ""."""
    warning: str
    """What the sections in `ON_RATES` must open with, or "" if they follow from the answer."""


def first_screen(results: Results, by_section: Mapping[str, Sequence[Finding]]) -> FirstScreen:
    """Choose among the answer's own findings and those of the sections."""
    view = View(results)
    own = filter(None, (how_many(view), which_way(view), why(view)))
    chosen = [(said, view.home) for each in own if (said := admitted(results, each))]
    if view.looks_ahead:
        ahead = [(each, slug) for slug in ON_RATES for each in by_section.get(slug, ())]
        chosen += [pair for pair in ahead if pair[0].rank <= MOST_FINDINGS]
    if view.method(ABUNDANCE) == "closed":
        chosen += [(each, "closed") for each in by_section.get("closed", ())]
    elif view.rung == 4:
        # What the data do show, which no estimate of growth underlies.
        plain = ["whaling", *["intervals"] * (not view.method(INTERVAL)), "data"]
        chosen += [(each, slug) for slug in plain for each in by_section.get(slug, ())]
    true = [
        words.format(results.number(f"truth.{name}", style=style))
        for name, (words, style) in _TRUTH.items()
        if results.has(f"truth.{name}")
    ]
    doubts = [labelled(results, each) for each in caveats(view)]
    return FirstScreen(
        sorted(chosen, key=lambda pair: pair[0].rank)[:MOST_FINDINGS],
        doubts[:MOST_CAVEATS],
        doubts[MOST_CAVEATS:],
        lead_figure(view, ahead="outlook" not in results.config.report.leave_out),
        f"The truth is {join_words(true)}." if true else "",
        _warning(view),
    )


def _warning(view: View) -> str:
    if view.looks_ahead or not view.results.ran("matrix"):
        return ""
    if not view.results.summary(AnswerSummary).rates_belong:
        return (
            "This is no result for this population. It shows what rates borrowed from "
            f"{view.lender} would imply, and nothing says that they hold here."
        )
    return "This shows what the rates stated for the study would imply. It is not the answer."
