"""Recovery from whaling, and how fast it can be."""

import math
from functools import partial
from typing import Any

import pandas as pd

from tohora.growth_limits.report import figures
from tohora.growth_limits.tables import CAPACITIES, CATCHES, PERIODS, TRAJECTORIES, VARIANTS
from tohora.report.blocks import Block, Callout, Figure, Finding, Section, TextTable
from tohora.report.formats import MISSING, Format, percent, rounded
from tohora.report.results import Results
from tohora.report.text import code, counted, join_words, strong
from tohora.summaries import WhalingSummary

ORDER, TITLE, STAGE = 70, "Recovery from whaling", "whaling"

_CAPACITY, _LOWEST = "growth_limits.capacity", "growth_limits.lowest_abundance"
_RATE, _STEADY = "growth_limits.growth_rate", "growth_limits.maximum_growth_rate"


def build(results: Results) -> Section:
    """The section."""
    variants, catches = results.table(VARIANTS), results.table(CATCHES)
    synthetic = [name for name in catches["series"].unique() if "synthetic" in name.lower()]
    caveats = [
        f"The catches in {code(name)} are {strong('synthetic')}: they are made up, so capacities "
        "and growth rates from them describe no real population. Put the real catches in "
        f"{code('data/growth_limits')} and delete that file."
        for name in synthetic
    ]
    blocks: list[Block] = [
        *map(Callout, caveats),
        "The model of Brandão & Butterworth (2011) follows whales by age from before whaling, "
        "takes out each year's catch, and finds the original number K that leads to the target "
        "abundance. As numbers fall, whales may calve earlier and more often, and die less. Each "
        "variant is one set of assumptions, so the spread between them is no confidence interval. "
        "Growth rates in this section are instantaneous: ln λ.",
    ]
    if results.summary(WhalingSummary).default_variants:
        blocks.append(
            f"The study has no table of variants, so these two are {strong('our own assumption')}. "
            "Both grow at the biological maximum when whales are few, and only pregnancy falls as "
            "they recover: steadily in the one, and late in the other."
        )
    findings = []
    if results.variants(_CAPACITY):
        findings.append(_finding(results))
        blocks.append(findings[0].detail)
    for number, (series, its_catches) in enumerate(catches.groupby("series", sort=False), start=1):
        blocks += _series(results, str(series), number, variants, its_catches)
    blocks.append(_assumptions(results, variants))
    premise = "the catches are " + ("these made-up ones" if synthetic else "as given")
    return Section(
        blocks, findings, caveats, premise=f"{premise}, and the whales lived as the variants say"
    )


def _span(results: Results, key: str, variants: list[str], style: Format) -> str:
    ordered = sorted(variants, key=partial(results.value, key))
    return " to ".join(dict.fromkeys(results.number(key, ordered[at], style) for at in (0, -1)))


def _finding(results: Results) -> Finding:
    cases = results.variants(_CAPACITY)
    detail = (
        f"Under {counted(len(cases), 'set')} of assumptions, there were "
        f"{_span(results, _CAPACITY, cases, rounded)} whales before whaling, and "
        f"{_span(results, _LOWEST, cases, rounded)} at the lowest point."
    )
    if rates := results.variants(_RATE):
        period = rates[-1].rpartition("/")[2]
        within = [variant for variant in rates if variant.endswith(period)]
        yearly = _span(results, _RATE, within, lambda rate: percent(math.expm1(rate)))
        detail += f" Over {period} their number changed by {yearly} a year."
    depleted = max(results.value(_LOWEST, case) / results.value(_CAPACITY, case) for case in cases)
    headline = (
        "whaling removed most of the population."
        if depleted < 0.5
        else "how far whaling reduced the population depends on the assumptions."
        if len(cases) > 1
        else "whaling left at least half of the population."
    )
    return Finding(headline.capitalize(), detail, rank=45)


def _series(
    results: Results, series: str, number: int, variants: pd.DataFrame, catches: pd.DataFrame
) -> list[Block]:
    capacities, rates, paths = (
        frame[frame["series"] == series]
        for frame in map(results.table, (CAPACITIES, PERIODS, TRAJECTORIES))
    )
    if paths.empty:
        return [f"No variant has a solution on {code(series)}, for the reasons at the top."]
    periods = list(dict.fromkeys(rates["first"].astype(str) + "-" + rates["last"].astype(str)))
    maximum = math.log(results.value("growth_limits.maximum"))

    def rate(key: str, variant: str) -> str:
        text = results.number(key, variant, ".3f")
        too_fast = results.has(key, variant) and results.value(key, variant) > maximum + 1e-9
        return strong(text) if too_fast else text

    rows = [
        (
            name,
            results.number(_CAPACITY, f"{series}/{name}", ",.0f"),
            results.number(_LOWEST, f"{series}/{name}", ",.0f"),
            *(rate(_RATE, f"{series}/{name}/{period}") for period in periods),
            rate(_STEADY, name),
        )
        for name in capacities["variant"]
    ]
    too_fast = rates["variant"][rates["growth_rate"] > maximum].unique()
    verdict = (
        f"Growth passes the biological maximum in {join_words(too_fast)}, whose assumptions are "
        "more extreme than it allows."
        if len(too_fast)
        else "No variant passes the biological maximum in these periods."
    )
    return [
        Figure(
            f"recovery_{number}",
            f"Each line is one variant on the catches of {code(series)}, which are shown below. "
            "Every line passes through its target, marked with a cross. The middle panel has a "
            "log scale, on which a steeper line is faster growth.",
            "Line charts of whales by year for each variant, above a bar chart of catches.",
            partial(figures.trajectories, series, paths, variants, catches),
            height=6.2,
        ),
        TextTable(
            f"Capacity and growth on {code(series)}. The last column is the variant's highest "
            f"steady rate. Rates in bold are above the biological maximum of {maximum:.3f}.",
            ["Variant", "K", "Lowest number", *periods, "Steady maximum"],
            rows,
        ),
        *([verdict] if periods else []),
    ]


def _assumptions(results: Results, variants: pd.DataFrame) -> TextTable:
    def change(row: dict[Any, Any], few: str, full: str) -> str:
        return " to ".join(dict.fromkeys(f"{row[column]:.3g}" for column in (few, full)))

    rows = [
        (
            row["variant"],
            change(row, "a_mat_min", "a_mat_max"),
            change(row, "rho_max", "rho_min"),
            f"{row['mu']:g}",
            change(row, "m_min", "m_max"),
            "+{m_old_extra:g} over ages {a2:g}-{a3:g}".format_map(row)
            if row["m_old_extra"]
            else MISSING,
            results.number("growth_limits.calf_mortality", row["variant"], ".3f"),
            str(row["first_capture_age"]),
            f"{row['target']:,.0f} in {row['target_year']}",
            f"{row['k_multiplier']:g}",
        )
        for row in variants.to_dict("records")
    ]
    header = ["Variant", "Age at first calf", "Pregnancy", "μ", "Mortality", "In old age"]
    return TextTable(
        "The variants. A range runs from very few whales to capacity. First-year mortality M0 "
        "balances births and deaths at capacity, and K*/K is the change in capacity.",
        [*header, "M0", "Age at first capture", "Target", "K*/K"],
        rows,
        folded=True,
    )
