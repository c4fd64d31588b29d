"""What would stopping each threat do?"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial

import pandas as pd
from matplotlib.figure import Figure as Canvas

from tohora.population.report.view import ModelView
from tohora.report import references
from tohora.report.blocks import Block, Contribution, Figure, Heading, Section, TextTable
from tohora.report.formats import chance, rounded, signed, whole, whole_percent, write
from tohora.report.results import Results
from tohora.report.style import BLUE, GREY, INK, plain_ticks, whole_ticks
from tohora.report.text import join_words, lowered, strong, supposing, traced
from tohora.summaries import ThreatsSummary
from tohora.threats.apportion import HUMAN
from tohora.threats.relief import AS_NOW, REMOVED
from tohora.threats.report.names import (
    cause_label,
    cause_name,
    has_few_causes,
    is_one_sided,
    is_open,
)
from tohora.threats.tables import FUTURES, RELATIVE

_LAMBDA, _GAIN, _CUT = "threats.lambda", "threats.gain", "threats.cut"
_TOO_FEW = "Too few deaths have a known cause to say how much each threat matters"
_MOST_NAMED = 2
# Growth is called unlikely when its chance is under this.
_UNLIKELY = 1 / 3
# Futures that spread over more than this factor above their medians go on a log scale.
_WIDE = 4


def build(results: Results) -> Section | None:
    """This question's part of the section."""
    if not results.has(_LAMBDA, AS_NOW):
        return None
    heading = Heading("What would stopping each threat do?")
    if not results.has(_LAMBDA, f"without_{HUMAN}"):
        if results.value(_LAMBDA, AS_NOW) >= 1:
            return None
        said = _without_causes(results)
        blocks: list[Block] = [Heading("What would stop a decline?")]
        return _told(results, said, blocks, in_assessment=_is_declining(results))
    threats = sorted(
        results.summary(ThreatsSummary).human,
        key=lambda it: -results.value(_LAMBDA, f"without_{it}"),
    )
    everything = [HUMAN] * (len(threats) > 1)
    figure = _figure(results, [*threats[:_MOST_NAMED], *everything])
    said = Contribution(
        _headline(results, threats),
        " ".join(_detail(results, threats)),
        [figure],
        method="Threats were removed by scaling their share of the hazard (Runge et al. 2023).",
        references=[references.RUNGE],
    )
    if has_few_causes(results):
        said = _without_causes(results) if _is_declining(results) else Contribution(_TOO_FEW)
    blocks = [
        heading,
        "Each threat is taken to strike every age in proportion to its risk of death, and an "
        "animal that is saved from one cause can still die of another. The ranges hold the doubt "
        "about the causes as well as that about the rates. Nothing limits food or space.",
        figure,
        _table(results, [*threats, *everything]),
    ]
    return _told(results, said, blocks, in_assessment=True)


def _premise(results: Results) -> str:
    summary = results.summary(ThreatsSummary)
    premises = ["the unexplained deaths have the stated causes"] * bool(summary.stated)
    if summary.rates_basis == "assumed":
        fitted = "the young die as the model's priors have it"
        premises.append(fitted if summary.period else "the given rates hold")
    return ", and ".join(premises)


def _told(
    results: Results, said: Contribution, blocks: list[Block], in_assessment: bool
) -> Section:
    """The blocks, with what is said after their heading. What rests on priors stays out of the
    assessment.
    """
    summary = results.summary(ThreatsSummary)
    if said.detail and (premise := _premise(results)):
        said = replace(said, headline=supposing(premise, lowered(said.headline)))
    blocks.insert(1, f"{strong(f'{said.headline}.')} {said.detail}".rstrip())
    if summary.period and summary.rates_basis == "assumed":
        in_assessment = False
    return Section(blocks, assessment={"outlook": said} if in_assessment else {})


def _at_rates(results: Results) -> str:
    summary = results.summary(ThreatsSummary)
    periods = {"recent": f"the last {summary.years} years' rates", "study": "the study's rates"}
    return f"At {periods.get(summary.period, 'these rates')}"


def _is_declining(results: Results) -> bool:
    """Whether the trend shows a decline, and the rates that are projected here have one too."""
    return ModelView(results).verdict.is_falling and results.value(_LAMBDA, AS_NOW) < 1


def _overrates(results: Results) -> bool:
    """Whether natural deaths, or departures, are put down to people for want of any on record."""
    return is_one_sided(results) or is_open(results)


def _cut_range(results: Results, variant: str) -> str:
    """A cut cannot be more than all of them."""
    cut = results.estimate(_CUT, variant)
    lower = whole_percent(cut.lower) if cut.lower else "none"
    upper = "all" if cut.upper is None or cut.upper > 1 else whole_percent(cut.upper)
    return traced(f"{lower} to {upper}", _CUT, variant)


def _without_causes(results: Results) -> Contribution:
    if not results.has(_CUT, "all"):
        return Contribution(f"{_at_rates(results)}, no cut in deaths would stop a decline")
    cut = results.number(_CUT, "all", whole_percent)
    growth = results.with_limits(_LAMBDA, AS_NOW, signed, "a year")
    must = "must" if _is_declining(results) else "would have had to"
    return Contribution(
        f"{_at_rates(results)}, deaths {must} fall by about {cut} to stop a decline",
        f"The cut that is needed could be from {_cut_range(results, 'all')}. Without it, numbers "
        f"change by {growth} in the long run.",
    )


def _headline(results: Results, threats: list[str]) -> str:
    if _is_declining(results):
        if not results.has(_CUT, HUMAN) or results.value(_CUT, HUMAN) > 1:
            enough = "is unlikely to be enough to stop a decline"
            if results.value("threats.growing", f"without_{HUMAN}") >= _UNLIKELY:
                enough = "may not be enough to stop a decline"
            return f"{_at_rates(results)}, ending human-caused deaths {enough}"
        cut = results.number(_CUT, HUMAN, whole_percent)
        about = "at least" if _overrates(results) else "about"
        return f"{_at_rates(results)}, {about} {cut} fewer human-caused deaths would stop a decline"
    ended = f"without_{HUMAN}"
    if results.value(_GAIN, ended) < 0.001:
        return "The threats on record make little difference to growth"
    what = "human-caused deaths" if len(threats) > 1 else cause_name(results, threats[0])
    gain = results.number(_GAIN, ended, lambda it: write(100 * it, ".1f"))
    about = "at most" if _overrates(results) else "about"
    return f"Ending {what} would add {about} {gain} percentage points to yearly growth"


def _detail(results: Results, threats: list[str]) -> Iterator[str]:
    has_cut = results.has(_CUT, HUMAN) and 0 < results.value(_CUT, HUMAN) <= 1
    if has_cut and _is_declining(results):
        yield f"The cut that is needed could be from {_cut_range(results, HUMAN)}."
    without = join_words(
        f"{results.with_limits(_LAMBDA, f'without_{it}', signed)} without {cause_name(results, it)}"
        for it in threats[:_MOST_NAMED]
    )
    without = "at most " * _overrates(results) + without
    if _is_declining(results):
        yield (
            f"Numbers change by {results.number(_LAMBDA, AS_NOW, signed)} a year in the long run. "
            f"That would be {without}."
        )
    else:
        yield f"{_at_rates(results)}, long-run growth would be {without}."
    if has_cut and not _is_declining(results) and ModelView(results).verdict.recent == "down":
        cut = results.number(_CUT, HUMAN, whole_percent)
        yield f"Steady numbers in those years would have taken {cut} fewer human-caused deaths."
    yield "Any harm to calving is left out."


def _table(results: Results, threats: list[str]) -> TextTable:
    unit, years = results.summary(ThreatsSummary).unit, results.table(FUTURES)["year"].max()
    names = {AS_NOW: "As now"} | {
        f"{word}_{it}": f"{cause_label(results, it)} {'halved' if part < 1 else 'ended'}"
        for it in threats
        for word, part in reversed(REMOVED.items())
    }

    def bounds(name: str) -> str:
        ends = [f"{_LAMBDA}_{end}" for end in ("least", "most")]
        if not results.has(ends[0], name):
            return write(None)
        return " to ".join(results.number(key, name, signed) for key in ends)

    style = rounded if unit == RELATIVE else whole
    return TextTable(
        f"Growth a year, and the population after {years} years. “Least to most” runs from a "
        "threat that causes only its known deaths to one that causes all the unexplained ones too.",
        ["Scenario", "Growth", "Least to most", unit.capitalize(), "Chance of fewer than today"],
        [
            (
                words,
                results.with_limits(_LAMBDA, name, signed),
                bounds(name),
                results.with_limits("threats.abundance", name, style),
                results.number("threats.decline", name, chance),
            )
            for name, words in names.items()
        ],
    )


def _figure(results: Results, threats: list[str]) -> Figure:
    titles = {cause: cause_label(results, cause) for cause in threats}
    season = results.value("answer.season") if results.has("answer.season") else 0
    unit = results.summary(ThreatsSummary).unit
    return Figure(
        "without_threats",
        "The future with each threat halved or ended. The bands are the ranges for “as now” and "
        "“ended”.",
        f"Line charts of projected numbers without {join_words(titles.values()).lower()}.",
        partial(_draw, results.table(FUTURES), titles, season * (unit != RELATIVE), unit),
        height=2.6,
    )


def _draw(
    futures: pd.DataFrame, titles: Mapping[str, str], season: float, unit: str, canvas: Canvas
) -> None:
    panels = canvas.subplots(1, len(titles), sharey=True, squeeze=False).ravel()
    is_wide = futures["upper"].max() > _WIDE * futures["median"].max()
    for axes, (cause, title) in zip(panels, titles.items(), strict=True):
        for label, name, colour, dashes in [
            ("As now", AS_NOW, INK, "-"),
            ("Halved", f"half_{cause}", BLUE, ":"),
            ("Ended", f"without_{cause}", BLUE, "-"),
        ]:
            rows = futures[futures["scenario"] == name]
            years = season + rows["year"]
            axes.plot(years, rows["median"], color=colour, linestyle=dashes, label=label)
            if dashes == "-":
                shade = GREY if name == AS_NOW else colour
                axes.fill_between(years, rows["lower"], rows["upper"], color=shade, alpha=0.2, lw=0)
        axes.set(title=title, xlabel="Year" if season else "Years from now", xmargin=0)
        whole_ticks(axes.xaxis, 3)
    panels[0].set(ylabel=unit.capitalize(), yscale="log" if is_wide else "linear")
    panels[0].set_ylim(None if is_wide else 0)
    plain_ticks(panels[0].yaxis)
    canvas.legend(*panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=3)
