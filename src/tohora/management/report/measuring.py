"""What should be measured next?"""

from functools import partial

import pandas as pd
from matplotlib.figure import Figure as Canvas
from matplotlib.ticker import PercentFormatter

from tohora.management.tables import OWN_SPREAD, RANKING, VARIANCE
from tohora.management.variance import LOGIT_SDS
from tohora.matrix.report.names import label, words
from tohora.matrix.transition import LIFE_HISTORY
from tohora.report.blocks import Block, Figure, Finding, Heading, Section, TextTable
from tohora.report.formats import chance, whole_percent, write
from tohora.report.results import Results
from tohora.report.style import BLUE, GREEN, GREY, ORANGE, PINK, SKY
from tohora.report.text import join_words
from tohora.summaries import ManagementSummary

_SHARE, _ADULT = "management.variance_share", "management.adult_variance_share"
_LOOPS = {
    "staying_juvenile": "Juveniles staying juvenile",
    "staying_adult": "Adults surviving",
    "births_to_adults": "Calf to adult to calf",
    "births_on_maturing": "Calf to a calf on maturing",
}
_COLOURS = dict(zip(LIFE_HISTORY, (PINK, SKY, BLUE, GREEN, ORANGE, GREY), strict=True))
_MARKERS = dict(zip(LIFE_HISTORY, "vso^Dx", strict=True))
# First-order shares of independent inputs add up to at most 1, but for simulation error.
_OVERLAP = 1.1


def build(results: Results) -> Section:
    """This question's part of the section."""
    if not (inputs := results.variants(_SHARE)):
        return Section([])
    shares = results.table(VARIANCE).pivot(index="spread", columns="parameter", values="share")
    shares = shares[inputs]
    alone = len(shares) == 1
    finding = _finding(results, shares)
    blocks: list[Block] = [
        Heading("What should be measured next?"),
        f"{finding.headline} {finding.detail}{_provisos(results, shares)}",
    ]
    if shares.T[OWN_SPREAD].any():
        blocks.append(
            Figure(
                "variance_shares",
                "The share of the variance of λ that knowing one input exactly would remove."
                + ("" if alone else _dependence(results)),
                "A chart of each input's share of the variance of growth.",
                partial(_draw, shares),
                height=max(2.0, 0.22 * len(inputs)) if alone else 2.9,
            )
        )
    blocks += [_ranking(results), _reversals(results)]
    if results.variants("management.elasticity"):
        blocks.append(_elasticities(results))
    return Section(blocks, [finding])


def _largest(shares: "pd.Series[float]") -> str:
    """The input with the largest share. One estimate may serve both survivals: name the adults'."""
    names = map(str, shares.index)
    return max(names, key=lambda name: (round(shares[name], 9), name == "adult_survival"))


def _finding(results: Results, shares: pd.DataFrame) -> Finding:
    own = shares.T[OWN_SPREAD]
    if not own.any():
        return Finding(
            "No input carries any uncertainty, so none can be picked out for measuring.",
            "Growth looks certain only for that reason. Give each parameter a distribution.",
            rank=52,
        )
    first = _largest(own)
    detail = (
        f"Knowing it exactly would remove {results.number(_SHARE, first, whole_percent)} of the "
        "variance of λ."
    )
    return Finding(f"Better data on {words(first)} would narrow the growth rate most.", detail, 52)


def _provisos(results: Results, shares: pd.DataFrame) -> str:
    own, narrowest, text = shares.T[OWN_SPREAD], f"{LOGIT_SDS[0]:g}", ""
    if own.sum() > _OVERLAP:
        text += " Some inputs were estimated together, so their shares overlap."
    if (
        len(shares) > 1
        and own.any()
        and (instead := _largest(shares.T[narrowest])) != _largest(own)
    ):
        text += (
            " The answer depends on the spread given to survival: were it known to a logit SD of "
            f"{narrowest}, {words(instead)} would come first."
        )
    return text


def _dependence(results: Results) -> str:
    levels = results.variants(_ADULT)
    held = join_words(
        f"{results.number(_ADULT, level, whole_percent)} at {level}" for level in levels
    )
    return (
        " Left: with this study's uncertainties. Right: with other spreads of juvenile and adult "
        f"survival. Adult survival holds {held}."
    )


def _ranking(results: Results) -> str:
    (leader,) = results.variants("management.ranks_first")
    reversals = [
        f"{words(row['rate'])} is really {'under' if row['upset'] < row['value'] else 'over'} "
        f"{results.number('management.upset', row['rate'], '.3f')}, not {row['value']:.3f}"
        for row in results.table(RANKING).dropna().to_dict("records")
    ]
    when = "It never loses first place, however wrong any one rate is."
    if reversals:
        when = f"It loses first place if {'; or if '.join(reversals)}."
        if len(reversals) < len(results.table(RANKING)):
            when += " No error in any other single rate can displace it."
    leads = results.number("management.ranks_first", leader, chance)
    return f"{words(leader).capitalize()} has the largest elasticity, in {leads} of draws. {when}"


def _reversals(results: Results) -> TextTable:
    rows = [
        (
            label(row["rate"]),
            write(row["value"], ".3f"),
            results.number("management.upset", row["rate"], ".3f")
            if row["overtaken_by"]
            else "never",
            words(row["overtaken_by"]) or "–",
        )
        for row in results.table(RANKING).to_dict("records")
    ]
    return TextTable(
        "How wrong each rate must be, with the others right, to change which rate ranks first.",
        ["Vital rate", "Best value", "First place changes at", "To"],
        rows,
        folded=True,
    )


def _elasticities(results: Results) -> TextTable:
    rows = [
        (kind, _LOOPS.get(name) or label(name), results.with_limits(key, name, ".4f"))
        for kind, key in [
            ("Life history", "management.elasticity"),
            ("Loop", "management.loop_elasticity"),
            ("Stochastic", "management.stochastic_elasticity"),
        ]
        for name in results.variants(key)
    ]
    sd = results.summary(ManagementSummary).stochastic_sd
    years = (
        "the study's own years" if sd is None else f"good and bad years, at a yearly SD of {sd:.2g}"
    )
    return TextTable(
        "Further elasticities: the percentage change in growth for a 1 % change. Those of life "
        "history let the chance of maturing adjust. The loops share λ out, and sum to 1. The "
        f"stochastic ones are for long-run growth through {years}.",
        ["Kind", "Of", "Elasticity"],
        rows,
        folded=True,
    )


def _draw(shares: pd.DataFrame, canvas: Canvas) -> None:
    bars, *beside = canvas.subplots(1, min(len(shares), 2), squeeze=False).ravel()
    own, others = shares.T[OWN_SPREAD], shares.drop(OWN_SPREAD)
    others = others.set_axis(others.index.astype(float)).sort_index()
    names = sorted((name for name in shares.columns if shares[name].any()), key=lambda n: own[n])
    for place, name in enumerate(names):
        style = {"color": _COLOURS.get(name, BLUE), "marker": _MARKERS.get(name, "o"), "ms": 5}
        bars.plot([0, own[name]], [place, place], markevery=[1], clip_on=False, **style)
        for lines in beside:
            lines.plot(others.index, others[name], clip_on=False, **style)
    bars.set_yticks(range(len(names)), [words(name).capitalize() for name in names])
    bars.set(xlabel="Share of the variance of λ", xlim=(0, 1), xticks=[0, 0.5, 1])
    bars.set_ylim(-0.5, len(names) - 0.5)
    bars.xaxis.set_major_formatter(PercentFormatter(1))
    for lines in beside:
        lines.set(xlabel="Logit SD of survival", ylabel="Share", ylim=(0, 1), yticks=[0, 0.5, 1])
        lines.set_xticks([0.1, 0.5, 1], ["0.1", "0.5", "1"])
        lines.yaxis.set_major_formatter(PercentFormatter(1))
