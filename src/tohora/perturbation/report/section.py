"""Which vital rate matters most to growth."""

from functools import partial

import pandas as pd
from matplotlib.figure import Figure as Canvas

from tohora.matrix.report.names import label, words
from tohora.matrix.report.periods import is_filled_in, on_fitted_rates, premise_of_rates
from tohora.matrix.tables import OWN_CYCLE
from tohora.perturbation.tables import BY_ENTRY, BY_RATE, SWEEP
from tohora.report.blocks import Block, Figure, Finding, Section, TextTable
from tohora.report.formats import write
from tohora.report.results import Results
from tohora.report.style import BLUE, GREY, INK, ORANGE
from tohora.summaries import MatrixSummary

ORDER, TITLE, STAGE = 60, "What drives growth", "perturbation"

_SENSITIVITY, _ELASTICITY = "perturbation.sensitivity", "perturbation.elasticity"
_RANGE = "perturbation.lambda_range"
# Each vital rate in plain words, and a fall of 1 % in it.
_PLAIN = {
    "calf_survival": ("the survival of calves", "losing one more calf in every 100"),
    "juvenile_survival": (
        "the survival of females before their first calf",
        "losing one more of them in every 100 each year",
    ),
    "transition": ("the age at the first calf", "one female fewer in 100 maturing each year"),
    "adult_survival": (
        "the survival of adult females",
        "losing one more adult female in every 100 each year",
    ),
    "fecundity": ("the number of births", "one birth fewer in every 100"),
}


def build(results: Results) -> Section | None:
    """None where the records do not show the life cycle."""
    if is_filled_in(results):
        return None
    blocks: list[Block] = [
        "A sensitivity is the change in λ for a unit change in one rate, with the others held "
        "fixed. An elasticity is the same in proportions: the percentage change in λ for a 1 % "
        "change in the rate."
    ]
    if on_fitted_rates(results):
        blocks.append(
            "These come from all of the population model's stages, at the whole study's mean "
            "rates. A rate changes in the same proportion in every stage that it covers, and "
            "juveniles are females from age 1 until their first calf."
        )
    ranked = sorted(
        results.variants(_ELASTICITY), key=lambda n: -abs(results.value(_ELASTICITY, n))
    )
    advises = len(ranked) > 1 and not results.summary(MatrixSummary).too_few
    return Section(
        [*blocks, *(_by_rate(results) if ranked else []), _by_entry(results)],
        [what_matters_most(results, ranked)] if advises else [],
        premise=premise_of_rates(results),
    )


def what_matters_most(results: Results, ranked: list[str]) -> Finding:
    """The finding for the first screen. `ranked` has the rates by the size of their elasticity."""
    first = ranked[0]
    if results.summary(MatrixSummary).cycle == OWN_CYCLE:
        subject, other = f"the rate named “{words(first)}”", ranked[1]
        changes = [f"a 1\N{NO-BREAK SPACE}% change in {words(name)}" for name in (first, other)]
        effects = "would move yearly growth by", "would move it by"
    else:
        other = "fecundity" if first != "fecundity" else ranked[1]
        subject, changes = _PLAIN[first][0], [_PLAIN[name][1] for name in (first, other)]
        effects = "would cut yearly growth by", "would cut it by"
    sizes = [
        results.number(_ELASTICITY, name, lambda x: f"{abs(x):.2f}") for name in (first, other)
    ]
    return Finding(
        _opening(f"{subject} matters most."),
        f"{_opening(changes[0])} {effects[0]} about {sizes[0]} percentage points. "
        f"{_opening(changes[1])} {effects[1]} {sizes[1]}.",
        rank=5,
    )


def _opening(text: str) -> str:
    return text[0].upper() + text[1:]


def _by_rate(results: Results) -> list[Block]:
    by_rate = results.table(BY_RATE).set_index("rate")
    widest = max(by_rate.index, key=partial(_reach, results))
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
    return [
        TextTable(
            "The response of λ to each vital rate.",
            ["Vital rate", "Sensitivity", "Elasticity", "Plausible range", "λ over that range"],
            rates,
        ),
        Figure(
            "growth_by_rate",
            f"Over its plausible range, shaded, {words(widest)} moves λ the most: from "
            f"{results.limits(_RANGE, widest, '.3f')}. Dots are the best values, and below the "
            "dashed line the population declines.",
            "A line chart of λ for each vital rate, as that rate goes through its possible values.",
            partial(_draw, results.table(SWEEP), by_rate, results.value(_RANGE, widest)),
            height=2.0 * _rows(by_rate),
        ),
    ]


def _by_entry(results: Results) -> TextTable:
    entries = [
        (
            f"{label(row['from'])} to {words(row['to'])}",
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
    return TextTable(
        "The response of λ to each entry of the matrix. These elasticities sum to 1.",
        ["Entry", "Value", "Sensitivity", "Elasticity"],
        entries,
    )


def _rows(by_rate: pd.DataFrame) -> int:
    return -(-len(by_rate) // 3)


def _reach(results: Results, rate: str) -> float:
    growth = results.estimate(_RANGE, rate)
    return abs((growth.upper or 0) - (growth.lower or 0))


def _draw(sweep: pd.DataFrame, by_rate: pd.DataFrame, best: float, canvas: Canvas) -> None:
    first = None
    for place, (name, rate) in enumerate(by_rate.iterrows(), start=1):
        axes = canvas.add_subplot(_rows(by_rate), 3, place, sharey=first)
        first = first or axes
        rows = sweep[sweep["rate"] == name]
        axes.axvspan(
            rate["plausible_lower"], rate["plausible_upper"], color=ORANGE, alpha=0.35, linewidth=0
        )
        axes.axhline(1, color=GREY, linestyle="--", linewidth=1)
        axes.plot(rows["value"], rows["growth"], color=BLUE)
        axes.plot(rate["value"], best, "o", color=INK, markersize=4)
        axes.set_xlabel(label(str(name)))
        axes.locator_params("x", nbins=3)
        axes.locator_params("y", nbins=4)
        axes.tick_params(labelleft=place % 3 == 1)
    canvas.supylabel("Growth rate λ")
