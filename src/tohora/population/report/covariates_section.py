"""What the yearly covariates do to the rates."""

from collections.abc import Mapping
from functools import partial

import numpy as np
import pandas as pd
from matplotlib.figure import Figure as Canvas

from tohora.direction import limits
from tohora.estimate import Z_95
from tohora.population.report.view import ModelView
from tohora.population.tables import COVARIATES
from tohora.report.blocks import Block, Contribution, Figure, Section, TextTable
from tohora.report.formats import whole_percent
from tohora.report.results import Results
from tohora.report.style import BLUE, ORANGE
from tohora.report.text import join_words

ORDER, TITLE, STAGE = 9, "Yearly covariates", "population"

_SLOPE, _EXPLAINED = "covariate.slope", "covariate.explained"
# With this correlation between an index and the year, any steady change would fit it too.
_TRENDING = 0.5
_MOST_TOLD = 3


def _way(results: Results, effect: str) -> str:
    lower, upper = limits(results.estimate(_SLOPE, effect))
    return "higher" if lower > 0 else "lower" if upper < 0 else ""


def build(results: Results) -> Section | None:
    """None where the config names no covariate, or the model gives no answer."""
    effects = [it for it in results.variants(_SLOPE) if results.measured(_SLOPE, it)]
    if not effects or ModelView(results).model.standing != "trusted":
        return None
    table = results.table(COVARIATES).dropna()
    years = {it: table[table["effect"] == it] for it in effects}
    trending = [
        it for it in effects if abs(years[it]["value"].corr(years[it]["season"])) >= _TRENDING
    ]
    rows = [
        (
            *it.split(":", 1),
            results.with_limits(_SLOPE, it, ".3g"),
            results.with_limits(_EXPLAINED, it, whole_percent),
            "A shared trend could explain it" if it in trending and _way(results, it) else "",
        )
        for it in effects
    ]
    blocks: list[Block] = [
        "Each slope stands beside the rate's own yearly effects and lasting drift, so an index "
        "gets no credit for what any noise would fit. A link is no proof of a cause.",
        TextTable(
            "The slope is on the logit scale, for one unit of the index.",
            ["Rate", "Index", "Slope", "Yearly variation explained", "Remark"],
            rows,
        ),
        Figure(
            "covariates",
            "Each dot is a season's effect on the rate, with its 95 % range, and the line is the "
            "slope. The model draws the dots toward the line as far as the records allow.",
            "Scatter plots of each rate's yearly effect against its index.",
            partial(_draw, years, {it: results.value(_SLOPE, it) for it in effects}),
            height=2.3 * -(-len(effects) // 2),
        ),
    ]
    return Section(blocks, assessment={"drivers": _finding(results, effects, trending)})


def _finding(results: Results, effects: list[str], trending: list[str]) -> Contribution:
    clear = [it for it in effects if _way(results, it)][:_MOST_TOLD]
    names = dict.fromkeys(it.split(":", 1)[1] for it in effects)
    method = "Yearly covariates were fitted beside random year effects."
    if not clear:
        headline = f"The records show no clear link with {join_words(names, 'or')}"
        return Contribution(headline, "A weak one could have been missed.", method=method)
    told, shares = [], []
    for effect in clear:
        rate, name = effect.split(":", 1)
        told.append(f"{rate} is {_way(results, effect)} when {name} is higher")
        shares.append(
            f"{results.with_limits(_EXPLAINED, effect, whole_percent)} of those in {rate}"
        )
    detail = f"That accounts for {join_words(shares).replace('those', 'the yearly swings', 1)}."
    if drifting := dict.fromkeys(it.split(":", 1)[1] for it in clear if it in trending):
        detail += (
            f" A shared trend over the years could explain the link with {join_words(drifting)}."
        )
    headline = join_words(told)
    return Contribution(headline[0].upper() + headline[1:], detail, method=method)


def _draw(years: Mapping[str, pd.DataFrame], slopes: Mapping[str, float], canvas: Canvas) -> None:
    panels = canvas.subplots(-(-len(years) // 2), min(len(years), 2), squeeze=False).ravel()
    for axes, (effect, rows) in zip(panels, years.items(), strict=False):
        (rate, name), index = effect.split(":", 1), rows["value"]
        axes.errorbar(index, rows["logit"], Z_95 * rows["se"], fmt="o", ms=3.5, lw=0.7, color=BLUE)
        ends = np.array([index.min(), index.max()])
        axes.plot(ends, rows["logit"].mean() + slopes[effect] * (ends - index.mean()), color=ORANGE)
        axes.set(xlabel=name, ylabel=f"{rate.capitalize()} (logit)")
    for unused in panels[len(years) :]:
        unused.remove()
