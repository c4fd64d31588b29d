"""How many extra deaths can the population bear?"""

from dataclasses import replace
from functools import partial

import pandas as pd
from matplotlib.figure import Figure as Canvas
from matplotlib.ticker import PercentFormatter

from tohora.management.report.wording import (
    adults,
    females,
    open_ended,
    scenario_names,
    stage_name,
    whales,
)
from tohora.management.tables import PRESSURE_CURVES
from tohora.matrix.report.periods import Period, on_fitted_rates, periods, worst_first
from tohora.report.blocks import Block, Figure, Finding, Heading, Section, TextTable
from tohora.report.formats import chance, percent, rounded
from tohora.report.results import Results
from tohora.report.style import BLUE, INK
from tohora.report.text import counted
from tohora.summaries import ManagementSummary

_EVEN, _SHARE, _DEATHS = (
    f"management.{name}" for name in ("break_even", "bearable_share", "bearable_deaths")
)
_AXES = {
    "share": "Adult females lost\n(% a year)",
    "deaths": "Adult females lost\n(number a year)",
    "longer_interval": "Years added to\nthe calving interval",
}


def build(results: Results) -> Section:
    """This question's part of the section."""
    first, *others = (_finding(results, period) for period in worst_first(results))
    finding = replace(first, detail=" ".join([first.detail, *(each.headline for each in others)]))
    best = {"share": results.value(_SHARE, adults(results))}
    if results.has(_DEATHS, adults(results)):
        best["deaths"] = results.value(_DEATHS, adults(results))
    if results.has(_EVEN, "calving_interval"):
        today = results.summary(ManagementSummary).interval
        best["longer_interval"] = results.value(_EVEN, "calving_interval") - today
    caption = "Each curve is the chance that growth stops for good under a lasting pressure"
    if best["share"] > 0:
        caption += ", given the uncertain rates. Dashed lines are the best estimates of that point."
    else:
        caption += ". It is high from the start, because the best estimates already give no growth."
    if on_fitted_rates(results):
        caption += " The rates are the whole study's"
        caption += ", with its newcomers." if results.value("population.newcomers") else "."
    blocks: list[Block] = [
        Heading("How many extra deaths can the population bear?"),
        f"{finding.headline} {finding.detail}",
        *(period.qualify(_break_even_rates(results, period)) for period in worst_first(results)),
        Figure(
            "bearable_pressure",
            caption,
            "Line charts of the chance that growth stops as deaths rise or calving slows.",
            partial(_draw, results.table(PRESSURE_CURVES), best),
            height=2.6,
        ),
        _scenarios(results),
        *(_by_stage(results, period) for period in periods(results)),
    ]
    return Section(blocks, [finding])


def _finding(results: Results, period: Period) -> Finding:
    shares, deaths = period.key("bearable_share"), period.key("bearable_deaths")
    stage = adults(results)
    share = results.estimate(shares, stage)
    if share.estimate == 0:
        words = "The population is not growing, and has no room for extra deaths."
        if share.upper:
            words = "It is not clear that the population has any room for extra deaths."
        return Finding(
            period.qualify(words),
            "To hold numbers steady, adult survival would have to be "
            f"{results.with_limits(period.key('break_even'), 'adult_survival', '.3f')}.",
            rank=35,
        )
    if results.has(deaths, stage):
        amount = f"about {results.number(deaths, stage, whales)} more {stage_name(stage)} die"
        start = results.number("matrix.parameter", "abundance", ",.0f")
        limits = f"{results.limits(deaths, stage, whales)}, from {start} females of all ages"
    else:
        amount = f"a further {results.number(shares, stage, percent)} of {stage_name(stage)} die"
        limits = results.limits(shares, stage, percent)
    warning = "This is where recovery ends, not a safe limit."
    if share.lower == 0:
        warning = "It may be able to bear none."
    headline = period.qualify(f"Growth stops if {amount} each year.")
    return Finding(headline, f"The range is {limits}. {warning}", 35)


def _break_even_rates(results: Results, period: Period) -> str:
    even = period.key("break_even")
    interval = open_ended(results, even, "calving_interval", ".1f", "no limit", "years")
    if results.value(period.key("bearable_share"), adults(results)) == 0:
        if results.value(even, "calving_interval") < results.biology.min_interval:
            return "No possible calving interval would be short enough to hold numbers steady."
        return f"A calving interval as short as {interval} would hold numbers steady."
    survival = (
        "With the other rates unchanged, growth stops when adult survival falls to "
        f"{results.with_limits(even, 'adult_survival', '.4f')}"
    )
    if results.has(even, "calving_interval"):
        return f"{survival}, or the calving interval lengthens to {interval}."
    return f"{survival}. While no adult dies, slower calving alone never brings a decline."


def _scenarios(results: Results) -> TextTable:
    horizon = results.summary(ManagementSummary).horizon
    whole = results.has("matrix.parameter", "abundance")
    header, columns = ["Scenario"], []
    for period in periods(results):
        of = f", like {period.years}" if period.years else ""
        header += [f"Chance of decline{of}", "Females" if whole else "Times today's number"]
        columns += [
            partial(results.number, period.key("decline"), style=chance),
            partial(
                results.with_limits, period.key("abundance"), style=females if whole else rounded
            ),
        ]
    if on_fitted_rates(results):
        years = (
            f"over {horizon.runs:,} runs of the study's own years. These are not the "
            "projections' runs, so a chance can differ from theirs by a point or two"
        )
    else:
        years = f"at a yearly SD of {horizon.yearly_sd:.2g}"
    return TextTable(
        f"Each scenario after {counted(horizon.years, 'year')}, {years}. A decline is an end "
        "below the start. Numbers are the median run, and the range that holds 95 % of runs.",
        header,
        [
            [words, *(column(name) for column in columns)]
            for name, words in scenario_names(results).items()
        ],
    )


def _by_stage(results: Results, period: Period) -> TextTable:
    header = ["Deaths among", "Share a year", "Fixed number a year"]
    columns = 3 if results.has(_DEATHS, adults(results)) else 2
    rows = [
        [
            "Females of any age" if stage == "all" else stage_name(stage).capitalize(),
            results.with_limits(period.key("bearable_share"), stage, percent),
            results.with_limits(period.key("bearable_deaths"), stage, whales),
        ][:columns]
        for stage in results.variants(_SHARE)
    ]
    caption = (
        "The extra deaths at which growth stops, by the stage in which they fall. Males are not "
        "counted. At 100 % even the loss of the whole stage brings no decline."
    )
    return TextTable(period.qualify(caption), header[:columns], rows, folded=True)


def _draw(curves: pd.DataFrame, best: dict[str, float], canvas: Canvas) -> None:
    shown = [pressure for pressure in _AXES if (curves["pressure"] == pressure).any()]
    panels = canvas.subplots(1, len(shown), sharey=True)
    for axes, pressure in zip(panels, shown, strict=True):
        rows, scale = curves[curves["pressure"] == pressure], 100 if pressure == "share" else 1
        axes.plot(scale * rows["amount"], rows["chance"], color=BLUE)
        if best.get(pressure, 0) > 0:
            axes.axvline(scale * best[pressure], color=INK, linestyle="--", linewidth=1)
        axes.set(xlabel=_AXES[pressure], xlim=(0, scale * rows["amount"].max()))
        axes.locator_params("x", nbins=4)
    panels[0].set(ylabel="Chance that growth stops", ylim=(-0.02, 1.02), yticks=[0, 0.5, 1])
    panels[0].yaxis.set_major_formatter(PercentFormatter(1))
