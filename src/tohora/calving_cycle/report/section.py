"""The calving cycle, with missed calves modelled."""

import math
from functools import partial

from tohora.calving_cycle import tables
from tohora.calving_cycle.report import figures, text_tables
from tohora.calving_cycle.settings import CalvingCycle
from tohora.intervals.tables import INTERVALS
from tohora.report.blocks import Block, Callout, Figure, Finding, Heading, Section
from tohora.report.formats import growth, percent, whole_percent
from tohora.report.results import Results
from tohora.report.text import code
from tohora.report.trend import trend
from tohora.summaries import CalvingCycleSummary

ORDER, TITLE, STAGE = 30, "Calving cycle", "calving_cycle"

_MEAN, _GROWTH = "calving_cycle.mean_interval", "calving_cycle.growth_rate"
_COUNTS, _EXCESS = "calving_cycle.count_growth_rate", "calving_cycle.excess_growth"
_LEVEL = 0.05
_NO_DEATHS = 0.9995


def build(results: Results) -> Section:
    """The section."""
    survival = results.with_limits("calving_cycle.survival", "trend", ".3f")
    if results.value("calving_cycle.survival", "trend") > _NO_DEATHS:
        limits = results.limits("calving_cycle.survival", "trend", ".3f")
        survival = f"is too high for this model to tell from 1 ({limits})"
    mean = Finding(
        f"Allowing for missed calves, females calve every {results.number(_MEAN, 'trend', '.1f')} "
        "years.",
        f"The mean interval is {results.with_limits(_MEAN, 'trend', unit='years')}, and adult "
        f"female survival {survival}.",
        rank=18,
    )
    rising = Finding(
        f"The number of calvings is {trend(results.estimate('growth_limits.lambda', STAGE))}.",
        "Allowing for missed calves, it changes by "
        f"{results.with_limits(_GROWTH, 'trend', _yearly, 'a year')}.",
        rank=32,
    )
    blocks: list[Block] = [
        "A long gap between two recorded calves may be one long interval, or two with a calf "
        "missed. This model (Payne et al. 1990; Best et al. 2001) tells them apart by how often a "
        "mother is seen with a calf again after each number of years. It rests on "
        f"{results.number('calving_cycle.calvings', style=',.0f')} calvings, about "
        f"{results.number('calving_cycle.recording', style=whole_percent)} of those that took "
        f"place, and on {results.number('calving_cycle.pairs', style=',.0f')} pairs of calvings by "
        f"the same female. {mean.detail} A female who leaves for good counts as dead.",
        text_tables.estimates(results),
        *_intervals(results),
        *_numbers(results, rising),
    ]
    findings = [mean, rising]
    if results.has(_MEAN, "joint"):
        immigration = _immigration(results)
        findings.append(immigration)
        blocks += _known_ages(results, immigration)
    caveats = []
    if results.summary(CalvingCycleSummary).bootstrap == "parametric":
        caveats.append(
            "The calving-cycle model's intervals take the longest calving interval as known, so "
            "that of the mean is too narrow. The bootstrap over females, which needs the "
            "sightings, allows for this."
        )
    return Section(blocks, findings, caveats)


def _yearly(rate: float) -> str:
    return percent(math.expm1(rate))


def _fit(results: Results, counts: str) -> str:
    """A sentence on one χ² test."""
    if not results.has("calving_cycle.fit_p", counts):
        return "The counts are too few to test the fit."
    poor = results.value("calving_cycle.fit_p", counts) < _LEVEL
    return (
        f"The model {'departs from' if poor else 'agrees with'} the counts (χ² "
        f"{results.number('calving_cycle.chi_squared', counts)} on "
        f"{results.number('calving_cycle.fit_df', counts, '.0f')} degrees of freedom, p = "
        f"{results.number('calving_cycle.fit_p', counts, '.3f')})."
    )


def _cohorts(results: Results) -> Figure:
    if results.table(tables.FEMALES).empty:
        pairs = results.table(tables.PAIRS).query("females > 0")
        years = pairs["second"] - pairs["first"]
        cells = pairs.assign(cohort=pairs["first"], years=years, count=pairs["females"])
        labels = "Season of the earlier calving", "Years to a later calving"
    else:
        intervals = results.table(INTERVALS)
        cohort = intervals.groupby("individual")["first"].transform("min")
        by_cohort = intervals.assign(cohort=cohort).groupby(["cohort", "years"])
        cells = by_cohort.size().reset_index(name="count")
        labels = "Season of her first recorded calf", "Observed interval (years)"
    return Figure(
        "cycle_cohorts",
        "Later seasons have had no time to show long gaps, and missed calves put gaps at multiples "
        "of the usual interval. Both bias a plain mean, and the model allows for both.",
        "A bubble chart of the years between calvings, by season.",
        partial(figures.cohorts, cells, *labels),
        height=3.8,
    )


def _intervals(results: Results) -> list[Block]:
    longest = results.number("calving_cycle.max_interval", style=".0f")
    choice = (
        f"The longest interval is fixed at {longest} years by {code('calving_cycle.max_interval')}."
        if results.config.part(CalvingCycle).max_interval
        else f"The longest interval is taken as {longest} years. A year is added only while the "
        "χ² of the trend model passes 3.84. That is a rule of parsimony and no 5 % test, for "
        "which the point would be 2.71."
    )
    blocks: list[Block] = [Heading("Intervals"), _cohorts(results), choice]
    if rival := results.summary(CalvingCycleSummary).rival:
        maxima = results.table(tables.MAXIMA).query("model == 'trend'").set_index("max_interval")
        other, own = maxima.loc[rival], maxima[maxima["chosen"]].iloc[0]
        blocks.append(
            Callout(
                f"A longest interval of {rival} years cannot be ruled out (χ² "
                f"{other['gain']:.2f}), and would move the mean to {other['mean_interval']:.2f} "
                "years. It puts the chance of recording a calving above 1, which is impossible, in "
                f"{other['seasons_above_one']} of the seasons, against {own['seasons_above_one']} "
                f"with {longest} years."
            )
        )
    return [
        *blocks,
        text_tables.maxima(results),
        Figure(
            "cycle_lags",
            f"Pairs of calvings by the years between them. {_fit(results, 'pairs')}",
            "A bar chart of observed pairs by lag, with the expected number marked on each bar.",
            partial(figures.lags, results.table(tables.LAGS)),
        ),
    ]


def _numbers(results: Results, rising: Finding) -> list[Block]:
    blocks: list[Block] = [
        Heading("The number of calvings"),
        Figure(
            "cycle_true_calvings",
            f"{rising.headline} {rising.detail} The diamonds and the lower panel are from the "
            "free model, which has too little to go on in the first three seasons. A chance above "
            "1 is sampling error.",
            "Recorded and estimated true calvings by season, above the chance of recording one.",
            partial(figures.true_calvings, results.table(tables.TRUE_CALVINGS)),
            height=4.2,
        ),
        text_tables.seasons(results),
    ]
    slopes = [
        f"{name} by {results.with_limits(_COUNTS, series, _yearly, 'a year')}."
        for series, name in {
            "calvings": "The recorded calvings alone change",
            "second": "The second series changes",
            "pooled": "Together they change",
        }.items()
        if results.has(_COUNTS, series)
    ]
    if results.has(_COUNTS, "pooled"):
        differ = results.value("calving_cycle.slopes_p") < _LEVEL
        slopes.append(
            f"The slopes {'differ, so the pooled one means little' if differ else 'agree'} "
            f"(t = {results.number('calving_cycle.slopes_t')}, "
            f"p = {results.number('calving_cycle.slopes_p', style='.3f')})."
        )
    if slopes:
        blocks.append(
            Figure(
                "cycle_counts",
                f"{' '.join(slopes)} Unlike the model, a trend in counts assumes that the same "
                "share was recorded in every season.",
                "Counts by season with their exponential trend, on a plain and a log scale.",
                partial(figures.counts, results.table(tables.COUNTS)),
            )
        )
    return blocks


def _immigration(results: Results) -> Finding:
    headline, rank = "Births and deaths can explain the trend without immigration.", 75
    if results.summary(CalvingCycleSummary).immigration:
        headline, rank = "The trend in calvings points to immigration.", 34
    elif (results.estimate(_EXCESS).upper or 0) < 0:
        headline = "There is no sign of immigration: calvings lag what the vital rates imply."
    return Finding(
        headline,
        "Calving and survival imply a change of "
        f"{results.with_limits('calving_cycle.balance_lambda', style=growth, unit='a year')}. The "
        f"trend in calvings differs from that by {results.with_limits(_EXCESS, style=percent)}.",
        rank,
    )


def _known_ages(results: Results, immigration: Finding) -> list[Block]:
    age, ages = "calving_cycle.age_at_first_calving", results.table(tables.AGES)
    return [
        Heading("Age at first calving, and immigration"),
        f"{ages['observed'].sum()} females that were identified as calves were later seen with a "
        "calf. They give first-year survival of "
        f"{results.with_limits('calving_cycle.first_year_survival', 'joint')}, which is held at or "
        "below adult survival. A calf that is not recognised as an adult counts as dead.",
        Figure(
            "cycle_first_calving",
            f"Half of females have calved by {results.with_limits(age, 'joint', '.1f', 'years')}. "
            f"The first recorded calf is later, since some are missed. {_fit(results, 'ages')}",
            "Observed and expected ages at the first recorded calf, and the fitted ogive.",
            partial(figures.first_calving, ages, results.value(age, "joint")),
        ),
        Figure(
            "cycle_immigration",
            f"{immigration.headline} {immigration.detail} Immigration is indicated when the whole "
            "interval of that difference is above 0. The vital rates tend to overstate growth a "
            "little, since they use the median age at first calving, which is below the mean.",
            "Histograms of growth from the vital rates and from calvings, and of their difference.",
            partial(figures.immigration, results.table(tables.REFITS).query("model == 'joint'")),
        ),
    ]
