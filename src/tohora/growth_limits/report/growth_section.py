"""Every estimate of growth, side by side against the biological maximum."""

import json
from functools import partial
from typing import Any

from matplotlib.figure import Figure as Canvas

from tohora.estimate import Estimate
from tohora.growth_limits.settings import GrowthLimits
from tohora.growth_limits.tables import GROWTH
from tohora.matrix.report.periods import on_fitted_rates
from tohora.report.blocks import Block, Callout, Figure, Finding, Section, TextTable
from tohora.report.formats import growth
from tohora.report.results import Results
from tohora.report.style import BLUE, GREY, INK, RED
from tohora.report.text import code, join_words, strong, supposing

ORDER, TITLE, STAGE = 65, "Growth against the biological maximum", "growth_limits"

_LAMBDA, _MAXIMUM = "growth_limits.lambda", "growth_limits.maximum"
_VERDICTS = {
    "possible": "Within it",
    "above": "Above it",
    "clearly_above": "Above it, with its whole interval",
}


def build(results: Results) -> Section:
    """The section."""
    rows = json.loads(results.job.input(GROWTH).read_bytes())["estimates"]
    if on_fitted_rates(results):
        # The matrix then only restates the population model.
        rows = [row for row in rows if not row["variant"].startswith("matrix_")]
    if not results.measured("population.trend", "study"):
        rows = [row for row in rows if row["variant"] != "population"]
    estimates = {row["variant"]: results.estimate(_LAMBDA, row["variant"]) for row in rows}
    conclusion, findings = _conclude(results, rows)
    blocks: list[Block] = [
        "Without immigration, a population cannot grow faster than its calving and survival allow. "
        + supposing(
            "the usual limits to those hold here",
            f"that maximum is λ = {results.number(_MAXIMUM, style='.3f')}, or "
            f"{results.number(_MAXIMUM, style=growth)} a year. {_origin(results)}",
        ),
        *(Callout(f"{finding.headline} {finding.detail}") for finding in findings),
    ]
    if not rows:
        blocks.append(conclusion)
    else:
        figure = Figure(
            "growth_estimates",
            f"{conclusion} Bars are 95 % intervals, and left of the dashed line is decline.",
            "Each estimate of λ as a dot with its interval, and a line at the biological maximum.",
            partial(_draw, rows, estimates, results.value(_MAXIMUM)),
            height=1.3 + 0.36 * len(rows),
        )
        blocks.append(figure)
        table = [
            (
                row["method"],
                results.number(_LAMBDA, row["variant"], ".3f"),
                results.limits(_LAMBDA, row["variant"], ".3f"),
                _VERDICTS[row["verdict"]],
            )
            for row in rows
        ]
        header = ["Method", "λ", "95 % interval", "Against the maximum"]
        blocks.append(
            TextTable("Growth by each method, with instantaneous rates as λ.", header, table)
        )
    return Section(blocks, findings)


def _origin(results: Results) -> str:
    stated, biology = results.config.part(GrowthLimits), results.biology
    settings = stated.for_species(biology)
    source = f" Source: {settings.source.rstrip('.')}." if settings.source else ""
    if stated.maximum:
        return f"It is set in the config.{source}"
    if settings.maximum:
        kind = (
            f"the preset for the {biology.name}"
            if biology.preset
            else "general, as this species has no preset"
        )
        return f"It is {kind}.{source} {code('growth_limits.maximum')} changes it."
    limits = (
        f"It follows from a calving rate of {settings.limits.calving_rate:g}, survival of "
        f"{settings.limits.survival:g} and a first calf at "
        f"{settings.limits.age_at_first_calving:g} years."
    )
    if not settings.assumed:
        return limits + source
    if not biology.name:
        return (
            f"{limits} These limits are {strong('our own assumption')} for a study that names no "
            f"species. {code('species.name')} or {code('growth_limits.limits')} changes them."
        )
    return (
        f"{limits} These limits are {strong('our own assumption')} for right whales, from South "
        "African results (Best et al. 2001 and 2005), and not an agreed bound. "
        f"{code('growth_limits.limits')} changes them."
    )


def _conclude(results: Results, rows: list[dict[str, Any]]) -> tuple[str, list[Finding]]:
    """What the figure shows, and a finding if any estimate is too high."""
    too_fast = [row for row in rows if row["verdict"] != "possible"]
    if not rows:
        return "This study gives no estimate of growth to set against the maximum.", []
    if not too_fast:
        return "No estimate of growth is above the biological maximum.", []
    listed = join_words(
        f"{results.number(_LAMBDA, row['variant'], '.3f')} ({row['method']})" for row in too_fast
    )
    detail = supposing(
        f"the maximum is {results.number(_MAXIMUM, style='.3f')}",
        f"a λ of {listed} points to immigration or to bias",
    )
    clear = any(row["verdict"] == "clearly_above" for row in too_fast)
    finding = Finding(
        "Estimated growth is faster than births alone allow.",
        f"{detail}." if clear else f"{detail}, though the excess may be chance.",
        rank=15 if clear else 35,
    )
    return "The estimates marked with a diamond are above the biological maximum.", [finding]


def _draw(
    rows: list[dict[str, Any]], estimates: dict[str, Estimate], maximum: float, canvas: Canvas
) -> None:
    axes = canvas.subplots()
    for place, row in enumerate(rows):
        found = estimates[row["variant"]]
        colour, marker = (BLUE, "o") if row["verdict"] == "possible" else (RED, "D")
        ends = [found.estimate if end is None else end for end in (found.lower, found.upper)]
        axes.plot(ends, [place, place], color=colour)
        axes.plot(found.estimate, place, marker, color=colour)
    axes.axvline(1, color=GREY, linestyle="--", linewidth=1)
    axes.axvline(maximum, color=INK, linewidth=1.2)
    left, right = axes.get_xlim()
    right = max(right, maximum + 0.15 * (maximum - left))
    axes.axvspan(maximum, right, color=RED, alpha=0.1, linewidth=0)
    axes.annotate(
        f"Maximum {maximum:.3f}",
        (maximum, 1),
        (0, 3),
        xycoords=axes.get_xaxis_transform(),
        textcoords="offset points",
        ha="center",
        fontsize=9,
    )
    axes.set_yticks(range(len(rows)), [row["method"] for row in rows])
    axes.set(xlim=(left, right), ylim=(len(rows) - 0.4, -0.6))
    axes.set_xlabel("Growth rate λ (per year)")
    axes.locator_params("x", nbins=6)
