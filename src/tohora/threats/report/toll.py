"""Do people kill more animals than the population can bear?"""

from collections.abc import Iterator, Sequence

from tohora.management.report.removal_section import METHOD
from tohora.management.report.wording import (
    is_strictest,
    limit_sentences,
    whales,
)
from tohora.report import references
from tohora.report.blocks import Block, Contribution, Heading, Section, TextTable
from tohora.report.formats import chance
from tohora.report.results import Results
from tohora.report.text import code, strong, supposing
from tohora.summaries import ThreatsSummary
from tohora.threats.apportion import HUMAN
from tohora.threats.report.names import cause_label, has_few_causes, is_one_sided, is_open

_KNOWN, _LIKELY, _MOST = (f"threats.{name}" for name in ("known", "deaths", "most"))
_OVER, _ALL, _LIMIT = "threats.over_pbr", "threats.all_deaths", "management.pbr"
_SHORT_TABLE = 3
# The chances beyond which the limit is called probably passed, or probably kept.
_PROBABLE = 0.8


def build(results: Results) -> Section | None:
    """This question's part of the section."""
    if not results.has(_KNOWN, HUMAN):
        return None
    summary = results.summary(ThreatsSummary)
    ranked = sorted(summary.human, key=lambda cause: -results.value(_best(results), cause))
    short = [*ranked[:_SHORT_TABLE], *[HUMAN] * (len(ranked) != 1)]
    natural = [cause for cause in summary.labels if cause not in ranked]
    headline, detail = _headline(results), " ".join(_detail(results))
    said = Contribution(
        headline,
        detail,
        [_table(results, short)],
        replaces=True,
        method=" ".join(_method(results)),
        references=[references.WADE] * results.has(_LIMIT),
    )
    blocks: list[Block] = [
        Heading("Do people kill more than the population can bear?"),
        f"{strong(f'{headline}.')} {detail}",
        " ".join(_explanation(results)),
        _table(results, [*ranked, *[HUMAN] * (len(ranked) != 1), *natural]),
    ]
    return Section(blocks, assessment={"deaths": said})


def _best(results: Results) -> str:
    return _LIKELY if results.has(_LIKELY, HUMAN) else _KNOWN


def _years(results: Results) -> str:
    first, last = results.summary(ThreatsSummary).seasons
    return f"{first}–{last}" if first < last else str(last)


def _shares_hold(results: Results) -> bool:
    """Whether a chance that rests on the likely figures is fit to be stated."""
    return not (is_one_sided(results) or is_open(results) or has_few_causes(results))


def _headline(results: Results) -> str:
    """It is certain only where the least, or the most, already decides it."""
    known = results.value(_KNOWN, HUMAN)
    if not results.has(_LIMIT):
        if not known:
            return f"No death in {_years(results)} is known to have been caused by people"
        return f"People kill at least {results.number(_KNOWN, HUMAN, whales)} animals a year"
    limit, which = results.value(_LIMIT), "the limit"
    if is_strictest(results) and known <= results.value("management.pbr_by_factor", "1"):
        which = "the strictest limit"
    unknown = f"Human-caused deaths may be over {which}"
    if known > limit:
        return f"People kill more of these animals than {which} allows"
    if not results.has(_OVER):
        return f"{unknown}, though those that were found are not"
    most = results.estimate(_MOST, HUMAN)
    if (most.upper or most.estimate) <= limit:
        return "Human-caused deaths are within the limit"
    if not _shares_hold(results):
        return unknown
    if results.value(_OVER) >= _PROBABLE:
        return f"People probably kill more of these animals than {which} allows"
    is_under = results.value(_OVER) <= 1 - _PROBABLE
    return "Human-caused deaths are probably within the limit" if is_under else unknown


def _detail(results: Results) -> Iterator[str]:
    if results.has(_LIMIT):
        more = ""
        if results.value(_KNOWN, HUMAN) > results.value(_LIMIT):
            more = ", which the known deaths alone pass"
        elif results.has(_OVER) and _shares_hold(results):
            more = f", and the chance that it is passed is {results.number(_OVER, style=chance)}"
        yield limit_sentences(results, more)
    found = results.number("threats.found", style=whales)
    if results.has(_ALL):
        lost = "died or left" if is_open(results) else "died"
        total = results.about(_ALL, "", whales, "animals")
        yield f"In {_years(results)}, {total} {lost} each year, and {found} were found."
    elif results.value("threats.found"):
        yield f"In {_years(results)}, {found} were found dead each year. Most deaths go unseen."


def _table(results: Results, causes: Sequence[str]) -> TextTable:
    if not results.has(_LIKELY, HUMAN):
        rows = [(cause_label(results, it), results.number(_KNOWN, it, whales)) for it in causes]
        return TextTable(f"Deaths a year in {_years(results)}.", ["Cause", "Known"], rows)
    columns, caption = {"Known": _KNOWN, "Likely": _LIKELY, "At most": _MOST}, "Deaths a year."
    if results.summary(ThreatsSummary).stated:
        caption += " “Likely” shares out the unexplained deaths by the team's own estimate."
    elif results.measured(_LIKELY, HUMAN):
        caption += (
            " “Likely” shares out the unexplained deaths like the explained, and its range allows "
            "for causes that are found less often."
        )
    else:
        del columns["Likely"]
    return TextTable(
        f"{caption} “At most” gives that cause all the unexplained deaths.",
        ["Cause", *columns],
        [
            (
                cause_label(results, it),
                *(results.with_limits(key, it, whales) for key in columns.values()),
            )
            for it in causes
        ],
    )


def _why_no_likely(results: Results) -> str:
    if is_one_sided(results):
        return "no natural death is on record, though some must occur"
    if is_open(results):
        return "some of the animals that are taken for dead have only left"
    return "too few deaths have a known cause"


def _method(results: Results) -> Iterator[str]:
    stated = results.summary(ThreatsSummary).stated
    if results.measured(_LIKELY, HUMAN) or (stated and results.has(_LIKELY, HUMAN)):
        by = "stated shares" if stated else "the causes of those explained"
        yield f"Unexplained deaths were apportioned by {by}."
    if results.has(_LIMIT):
        yield METHOD


def _explanation(results: Results) -> Iterator[str]:
    summary = results.summary(ThreatsSummary)
    yield f"Each known death, with its file and row, is in {code('results/deaths/deaths.csv')}."
    if not results.has(_LIKELY, HUMAN):
        yield "These records cannot say how many died in all, so only the known deaths are given."
    elif summary.stated:
        yield f"The shares of the unexplained deaths come from {code('threats.shares')}."
    elif not results.measured(_LIKELY, HUMAN):
        yield f"No likely figure is given for a cause, since {_why_no_likely(results)}."
    else:
        yield (
            f"The shares of the unexplained deaths come from the {summary.explained:g} deaths of "
            f"known cause since {summary.pooled_from}. {code('threats.shares')} replaces them."
        )
    if results.has(goal := "threats.over_fishery_goal") and _shares_hold(results):
        yield "The United States aims to keep deaths in fishing gear under a tenth of the limit."
        yield supposing(
            "that limit holds",
            f"the chance that they pass it is {results.number(goal, style=chance)}.",
        )
