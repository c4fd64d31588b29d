"""The projections' section, where the rates are the population model's."""

from functools import partial

import pandas as pd
from matplotlib.figure import Figure as Canvas

from tohora.matrix.report.periods import Period
from tohora.population.report.view import ModelView
from tohora.projection.future import group_of
from tohora.projection.report.outlook import all_periods, is_measured, what_lies_ahead
from tohora.projection.settings import Projection
from tohora.projection.tables import CATALOGUED, CLOSED, FORECAST
from tohora.report.blocks import Block, Figure, Section, TextTable
from tohora.report.formats import Format, chance, signed, whole
from tohora.report.results import Results
from tohora.report.style import BLUE, GREY, plain_ticks, whole_ticks
from tohora.report.text import counted


def build(results: Results) -> Section:
    """The section."""
    if not is_measured(results):
        return Section(["The rates of growth rest on their priors, so no outlook is given."])
    forecast, settings = results.table(FORECAST), results.config.part(Projection)
    first, last = forecast["season"].min(), forecast["season"].max()
    group, finding = ModelView(results).scope.noun, what_lies_ahead(results, last)
    blocks: list[Block] = [
        f"Each of {settings.runs:,} runs starts from the animals of {first}, and goes on for "
        f"{counted(settings.years, 'year')}. It draws one set of the population model's rates, so "
        "the ranges hold their uncertainty. Each of its years is one of the study's, picked at "
        "random, with that year's survival and calving together, and each animal lives and calves "
        f"by chance. {_newcomers(results)} Nothing limits food or space. This is the past "
        "repeated: it cannot foresee a new threat, or a new protection.",
        Figure(
            "projected_numbers",
            f"{finding.headline} The line is the median run, and the band holds 95 % of runs. The "
            f"dashed line is the number in {first}.",
            f"Line charts of the projected number of {group} under each set of rates.",
            partial(_draw, forecast, all_periods(results), group),
            height=2.8,
        ),
        _table(results, last),
    ]
    return Section(blocks, [finding])


def _newcomers(results: Results) -> str:
    if not results.has("projection.animals", CLOSED):
        return "No newcomer joins."
    if not results.measured("population.lambda", "study"):
        return "Newcomers join as they did in that year."
    return (
        "Newcomers join as they did in that year. The closed scenario in the table has none, "
        "though animals still leave or change their marks."
    )


def _table(results: Results, year: int) -> TextTable:
    scope = ModelView(results).scope
    lines: list[tuple[str, str, Format]] = [
        ("Growth a year that the rates imply", "population.lambda_with_newcomers", signed),
        ("Growth a year of the projected numbers", f"projection.{group_of(scope)}_growth", signed),
    ]
    for group, noun in ({"mothers": "mothers"} | {group_of(scope): scope.noun}).items():
        lines[2:2] = [
            (f"{noun.capitalize()} in {year}", f"projection.{group}", whole),
            (f"Chance of fewer {noun} than today", f"projection.{group}_decline", chance),
        ]
    found = all_periods(results)
    if results.measured(f"projection.{group_of(scope)}", CLOSED):
        found.append(Period(CLOSED, "closed: the whole study, with no newcomers"))

    def cell(key: str, period: Period, style: Format) -> str:
        if period.name == CLOSED and key.startswith("population."):
            return results.with_limits("population.lambda", "study", style)
        return results.with_limits(key, period.name, style)

    return TextTable(
        "The median run, and the range that holds 95 % of runs. Projected growth can differ from "
        "that of the rates, because today's mix of ages and sexes is not the long-run one.",
        ["At the rates of", *(period.years.capitalize() for period in found)],
        [
            [words, *(cell(key, period, style) for period in found)]
            for words, key, style in lines
            if results.measured(key, "study")
        ],
    )


def _draw(forecast: pd.DataFrame, found: list[Period], group: str, canvas: Canvas) -> None:
    panels = canvas.subplots(1, len(found), sharey=True, squeeze=False).ravel()
    for axes, period in zip(panels, found, strict=True):
        rows = forecast[forecast["period"] == period.name]
        median, lower, upper = (rows[CATALOGUED + name] for name in ("median", "lower", "upper"))
        axes.fill_between(rows["season"], lower, upper, color=BLUE, alpha=0.2, linewidth=0)
        axes.plot(rows["season"], median, color=BLUE)
        axes.axhline(median.iloc[0], color=GREY, linestyle="--", linewidth=1)
        axes.set(title=f"Like {period.years}", xlabel="Year", xmargin=0)
        whole_ticks(axes.xaxis, 3)
    panels[0].set(ylabel=group.capitalize(), ylim=(0, None))
    plain_ticks(panels[0].yaxis)
