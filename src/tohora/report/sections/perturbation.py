"""Which vital rate matters most to growth."""

from functools import partial

import pandas as pd
from matplotlib.figure import Figure as Canvas

from tohora.matrix.life_cycle import VITAL_RATES
from tohora.report.blocks import Block, Figure, Finding, Grid, Section
from tohora.report.formats import write
from tohora.report.names import NAMES, label
from tohora.report.results import Results
from tohora.report.style import BLUE, GREY, INK, ORANGE
from tohora.tables.perturbation import BY_ENTRY, BY_RATE, SWEEP

ORDER, TITLE, STAGE = 60, "What drives growth", "perturbation"

_SENSITIVITY, _ELASTICITY = "perturbation.sensitivity", "perturbation.elasticity"
_RANGE = "perturbation.lambda_range"


def build(results: Results) -> Section:
    """The section."""
    by_rate = results.table(BY_RATE).set_index("rate")
    first, second, *_ = sorted(VITAL_RATES, key=lambda name: -results.value(_ELASTICITY, name))
    widest = max(VITAL_RATES, key=partial(_reach, results))
    finding = Finding(
        f"Growth depends most on {NAMES[first]}.",
        f"A 1 % fall in it lowers λ by {results.number(_ELASTICITY, first)} %, against "
        f"{results.number(_ELASTICITY, second)} % for {NAMES[second]}, which comes next.",
        rank=40,
    )
    rates = [
        (
            label(row["rate"]),
            results.number(_SENSITIVITY, row["rate"], ".4f"),
            results.number(_ELASTICITY, row["rate"], ".4f"),
            f"{row['plausible_lower']:.3f} to {row['plausible_upper']:.3f}",
            results.limits(_RANGE, row["rate"], ".3f"),
        )
        for row in results.table(BY_RATE).to_dict("records")
    ]
    entries = [
        (
            f"{row['from'].capitalize()} to {row['to']}",
            write(row["entry"], ".4f"),
            *(
                results.number(
                    f"perturbation.entry_{measure}", f"{row['from']}_to_{row['to']}", ".4f"
                )
                for measure in ("sensitivity", "elasticity")
            ),
        )
        for row in results.table(BY_ENTRY).query("entry > 0").to_dict("records")
    ]
    blocks: list[Block] = [
        "A sensitivity is the change in λ for a unit change in one rate, with the others held "
        "fixed. An elasticity is the same in proportions: the percentage change in λ for a 1 % "
        f"change in the rate. {finding.headline} {finding.detail}",
        Grid(
            "The response of λ to each vital rate.",
            ["Vital rate", "Sensitivity", "Elasticity", "Plausible range", "λ over that range"],
            rates,
        ),
        Figure(
            "growth_by_rate",
            f"Over its plausible range, shaded, {NAMES[widest]} moves λ the most: from "
            f"{results.limits(_RANGE, widest, '.3f')}. Dots are the best values, and below the "
            "dashed line the population declines.",
            "Five line charts of λ as each vital rate goes from 0 to 1.",
            partial(_draw, results.table(SWEEP), by_rate, results.value(_RANGE, first)),
            height=4.0,
        ),
        Grid(
            "The response of λ to each entry of the matrix. These elasticities sum to 1.",
            ["Entry", "Value", "Sensitivity", "Elasticity"],
            entries,
        ),
    ]
    return Section(blocks, [finding])


def _reach(results: Results, rate: str) -> float:
    growth = results.estimate(_RANGE, rate)
    return abs((growth.upper or 0) - (growth.lower or 0))


def _draw(sweep: pd.DataFrame, by_rate: pd.DataFrame, best: float, canvas: Canvas) -> None:
    first = None
    for place, (name, rate) in enumerate(by_rate.iterrows(), start=1):
        axes = canvas.add_subplot(2, 3, place, sharey=first)
        first = first or axes
        rows = sweep[sweep["rate"] == name]
        axes.axvspan(
            rate["plausible_lower"], rate["plausible_upper"], color=ORANGE, alpha=0.35, linewidth=0
        )
        axes.axhline(1, color=GREY, linestyle="--", linewidth=1)
        axes.plot(rows["value"], rows["growth"], color=BLUE)
        axes.plot(rate["value"], best, "o", color=INK, markersize=4)
        axes.set(xlabel=label(str(name)), xticks=[0, 0.5, 1])
        axes.locator_params("y", nbins=4)
        axes.tick_params(labelleft=place % 3 == 1)
    canvas.supylabel("Growth rate λ")
