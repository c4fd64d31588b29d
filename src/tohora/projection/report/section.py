"""Projections, and how much they owe to assumptions about survival."""

from functools import partial

import pandas as pd

from tohora.direction import direction
from tohora.matrix.report.names import NAMES
from tohora.matrix.report.periods import on_fitted_rates, premise_of_rates
from tohora.matrix.tables import MODEL, OWN_CYCLE, PARAMETERS
from tohora.population.report.view import ModelView
from tohora.projection.levels import STUDY_LEVEL
from tohora.projection.report import figures as draw
from tohora.projection.report import forecast
from tohora.projection.settings import Projection
from tohora.projection.tables import BANDS, OUTCOMES, SAMPLE
from tohora.report.blocks import Block, Callout, Figure, Finding, Section, TextTable
from tohora.report.formats import chance, growth, rounded
from tohora.report.results import Results
from tohora.report.text import counted, join_words, supposing
from tohora.report.trend import trend
from tohora.summaries import MatrixSummary, ProjectionSummary

ORDER, TITLE, STAGE = 55, "Projections", "projection"

_LAMBDA, _SIZE, _DECLINE = "projection.lambda", "projection.abundance", "projection.decline"
_STATED = "_stated_se"
_WOULD = {"up": "would rise", "down": "would fall", "steady": "would hold about steady"}


def build(results: Results) -> Section:
    """The section."""
    if on_fitted_rates(results):
        return forecast.build(results)
    settings = results.config.part(Projection)
    levels = results.variants(_LAMBDA)
    lead = results.summary(ProjectionSummary).lead
    counted_start = results.has("matrix.parameter", "abundance")
    year = results.table(MODEL)["year"].iloc[0]
    end = (
        f"after {counted(settings.years, 'year')}"
        if pd.isna(year)
        else f"by {year + settings.years}"
    )
    unit = "females" if counted_start else "times today's number"
    start = "today's number"
    if counted_start:
        start = f"{results.number('matrix.parameter', 'abundance', ',.0f')} females"
        start += "" if pd.isna(year) else f" in {year}"
    varying = join_words(NAMES[name] for name in settings.varying)
    if results.summary(MatrixSummary).cycle == OWN_CYCLE:
        varying = "the survival of each stage"
    decline = results.number(_DECLINE, lead, chance)
    finding = Finding(
        _headline(results, lead),
        f"From {start}, there would be {results.between(_SIZE, lead, rounded, unit)} {end}, as "
        f"long as food and space did not run short. The chance of a decline would be {decline}.",
        rank=4,
    )
    caveats = _stated_se(results, lead)
    blocks: list[Block] = [
        f"Each of {settings.runs:,} runs draws its rates once, and projects {start} for "
        f"{counted(settings.years, 'year')} from the stable stages. Good and bad years then add "
        f"{'shared' if settings.shared_noise else 'independent'} noise to {varying}, with the "
        "yearly SD given on the logit scale. A run's growth is its mean over those years.",
        _table(results, levels, f"{unit[0].upper()}{unit[1:]} {end}"),
        *map(Callout, caveats),
        *_figures(results, levels, lead, unit, end, 0 if pd.isna(year) else int(year)),
    ]
    return Section(blocks, [finding], caveats, premise=premise_of_rates(results))


def _headline(results: Results, lead: str) -> str:
    """Rates that were measured here are no surer of a direction than the answer's trend is."""
    way, opening = direction(results.estimate(_LAMBDA, lead)), "Numbers"
    if not premise_of_rates(results):
        way = way if way == ModelView(results).verdict.now else "unknown"
        opening = "At these rates, numbers"
    return f"{opening} {_WOULD.get(way, 'could rise or fall')}."


def _stated_se(results: Results, lead: str) -> list[str]:
    if not results.has(_LAMBDA + _STATED):
        return []
    rates = results.table(PARAMETERS).query("shape == 'logit_normal'").dropna(subset="se")
    rate = results.with_limits(_LAMBDA + _STATED, style=growth)
    return [
        f"The spread of {join_words(NAMES[name] for name in rates['parameter'])} is an inferred "
        "one, and the chance of decline rests on it. "
        + supposing(
            "the stated standard error is taken at face value",
            f"yearly growth is {rate} and that chance is "
            f"{results.number(_DECLINE + _STATED, style=chance)}, against "
            f"{results.number(_DECLINE, lead, chance)}.",
        )
    ]


def _table(results: Results, levels: list[str], size: str) -> TextTable:
    cases = [(draw.level_name(level), "", level) for level in levels]
    if results.has(_LAMBDA + _STATED):
        cases.append(("SD 0, stated SE of survival", _STATED, ""))
    rows = [
        (
            name,
            results.with_limits(_LAMBDA + suffix, level, growth),
            results.with_limits(_SIZE + suffix, level, rounded),
            results.number(_DECLINE + suffix, level, chance),
        )
        for name, suffix, level in cases
    ]
    return TextTable(
        "The mean over the runs, and the range that holds 95 % of them. The mean growth can be "
        "under the matrix's own, since the rates that are drawn reach further below their best "
        "values than above.",
        ["Yearly variation", "Growth a year", size, "Chance of decline"],
        rows,
    )


def _figures(
    results: Results, levels: list[str], lead: str, unit: str, end: str, year: int
) -> list[Block]:
    outcomes = results.table(OUTCOMES)
    by_sd = sorted((level for level in levels if level != STUDY_LEVEL), key=float)
    calm, rough = by_sd[0], by_sd[-1]
    effect = f"Mean growth at a yearly SD of {calm} is {results.number(_LAMBDA, calm, growth)}"
    if rough != calm:
        effect += f", and at {rough} it is {results.number(_LAMBDA, rough, growth)}"
    key = "Dots are means; thick bars hold half of the runs and thin ones 95 %."
    means = {
        name: {level: results.value(name, level) for level in levels} for name in (_LAMBDA, _SIZE)
    }
    size = unit[0].upper() + unit[1:]
    return [
        Figure(
            "projected_growth",
            f"Over the runs, the population is {trend(results.estimate(_LAMBDA, lead))}: "
            f"{results.with_limits(_LAMBDA, lead, growth, 'a year')}. Runs left of 0 decline.",
            "A histogram of the yearly growth of the runs.",
            partial(draw.growth_histogram, outcomes, lead),
            height=2.8,
        ),
        Figure(
            "growth_by_variation",
            f"{effect}. {key}",
            "The range of yearly growth at each level of yearly variation.",
            partial(draw.growth_ranges, outcomes, means[_LAMBDA]),
            height=0.9 + 0.35 * len(levels),
        ),
        Figure(
            "abundance_by_variation",
            f"Small differences in growth become large ones in number {end}. {key}",
            "The range of the final number at each level of yearly variation.",
            partial(draw.abundance_ranges, outcomes, means[_SIZE], f"{size} {end}"),
            height=0.9 + 0.35 * len(levels),
        ),
        Figure(
            "projected_runs",
            "The further ahead, the less is known. Grey lines are 30 of the runs; the blue line is "
            "the mean, and the band holds 95 % of runs.",
            "Line charts of the projected number, year by year, at each level of yearly variation.",
            partial(
                draw.trajectories, results.table(BANDS), results.table(SAMPLE), levels, size, year
            ),
            height=0.6 + 1.8 * ((len(levels) + 1) // 2),
        ),
    ]
