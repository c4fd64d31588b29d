"""What further survey seasons would buy."""

from functools import partial

import pandas as pd
from matplotlib.figure import Figure as Canvas

from tohora.report.blocks import Block, Callout, Figure, Finding, Grid, Section
from tohora.report.formats import chance, growth, whole_percent, write
from tohora.report.results import Results
from tohora.report.style import BLUE, INK, ORANGE, whole_ticks
from tohora.report.text import join_words
from tohora.tables.management import PRECISION

ORDER, TITLE, STAGE = 64, "How many more seasons?", "more_seasons"

_ANNUAL, _BIENNIAL = "every_year", "every_second_year"
_PLANS = {_ANNUAL: ("Every year", BLUE, "o-"), _BIENNIAL: ("Every second year", ORANGE, "s--")}
_MEASURES = {
    "observed_interval": ("the observed calving interval", ".2f"),
    "cycle_interval": ("the modelled calving interval", ".2f"),
    "recapture_survival": ("survival by capture-recapture", ".3f"),
    "cycle_survival": ("survival from the calving cycle", ".3f"),
}
_ASSUMED, _OWN = "more_seasons.assumed", "more_seasons.own_width"
_POOR_COVERAGE = 0.8


def build(results: Results) -> Section:
    """The section."""
    precision = results.table(PRECISION)
    measures = [name for name in _MEASURES if (precision["measure"] == name).any()]
    last = max(results.config.management.more_seasons.years)
    finding = _finding(results, last)
    own = {name: results.value(_OWN, name) for name in results.variants(_OWN)}
    rows = [
        (
            _MEASURES[measure][0].removeprefix("the ").capitalize(),
            "Now" if years == 0 else f"{_PLANS[plan][0]}, for {years} years",
            results.with_limits(f"more_seasons.{measure}_width", variant, _MEASURES[measure][1]),
            results.number(f"more_seasons.{measure}_bias", variant, _MEASURES[measure][1]),
            results.number(f"more_seasons.{measure}_coverage", variant, whole_percent),
        )
        for measure in measures
        for plan in _PLANS
        for years in sorted(set(precision["further"]))
        if results.has(f"more_seasons.{measure}_width", variant := f"{plan}_{years}")
        and (years or plan == _ANNUAL)
    ]
    blocks: list[Block] = [
        f"{finding.headline} {finding.detail}",
        _basis(results),
        *map(Callout, _warnings(results, last)),
        Figure(
            "more_seasons",
            "The width of each 95 % interval in the median simulated study, under each plan; lower "
            "is better. A line starts once half of the studies can make that estimate. A cross is "
            "this study's own width: where it lies far from the lines, trust them less.",
            "Line charts of the width of each interval against further years of survey.",
            partial(_draw, precision, measures, own, last),
            height=0.8 + 1.9 * ((len(measures) + 1) // 2),
        ),
        Grid(
            "Each estimate in the simulated studies: the median width of its interval with the "
            "range in 95 % of them, its mean error, and how often the interval holds the truth.",
            ["Estimate", "Further surveys", "Width", "Bias", "Coverage"],
            rows,
            folded=True,
        ),
    ]
    return Section(blocks, [finding])


def _finding(results: Results, last: int) -> Finding:
    """The best estimator of each quantity that annual surveys would allow."""
    sentences, costs, ratios = [], [], []
    for choices in (
        ("cycle_interval", "observed_interval"),
        ("recapture_survival", "cycle_survival"),
    ):
        keys = {name: f"more_seasons.{name}_width" for name in choices}
        name = next((n for n in choices if results.has(keys[n], f"{_ANNUAL}_{last}")), None)
        if name is None:
            continue
        (words, style), key = _MEASURES[name], keys[name]
        now, annual, biennial = f"{_ANNUAL}_0", f"{_ANNUAL}_{last}", f"{_BIENNIAL}_{last}"
        width = results.with_limits(key, annual, style, "years" * name.endswith("interval"))
        today = (key, now) if results.has(key, now) else (_OWN, name)
        if results.has(*today):
            before = results.number(*today, style)
            sentences.append(
                f"For {words}, the gap between the limits goes from {before} to {width}."
            )
            ratios.append(results.value(key, annual) / max(results.value(*today), 1e-12))
        else:
            sentences.append(f"{words.capitalize()} would have 95 % limits {width} apart.")
        if results.has(key, biennial):
            costs.append(f"a gap of {results.number(key, biennial, style)} for {words}")
        else:
            costs.append(f"no estimate of {words}")
    if not sentences:
        gain = "would still give no usable estimate"
    elif len(ratios) < len(sentences):
        gain = "would allow estimates that the data cannot give yet"
    elif max(ratios) < 1:
        cuts = dict.fromkeys(whole_percent(1 - ratio) for ratio in sorted(ratios, reverse=True))
        gain = f"would narrow the estimates by {' to '.join(cuts)}"
    else:
        gain = f"would {'narrow only one of' if min(ratios) < 1 else 'not narrow'} the estimates"
    if costs:
        sentences.append(f"Surveying only every second year would leave {join_words(costs)}.")
    return Finding(f"{last} more yearly surveys {gain}.", " ".join(sentences), rank=55)


def _basis(results: Results) -> str:
    studies = results.config.management.more_seasons.studies
    seen = [
        f"{results.number(_ASSUMED, name, chance)} of {who}"
        for name, who in [
            ("seen_with_calf", "mothers with calves"),
            (
                "seen_otherwise",
                "other whales" if results.has(_ASSUMED, "seen_with_calf") else "whales",
            ),
        ]
        if results.has(_ASSUMED, name)
    ]
    return (
        f"These figures come from {studies:,} simulated studies with this one's seasons. Each "
        f"survey records {join_words(seen)}, survival is "
        f"{results.number(_ASSUMED, 'survival', '.3f')}, and numbers go on changing by "
        f"{results.number(_ASSUMED, 'growth', growth)} a year. Simulated whales are more alike "
        "than real ones, so real intervals may narrow more slowly."
    )


def _warnings(results: Results, last: int) -> list[str]:
    warnings = []
    if results.facts("more_seasons")["selected"]:
        warnings.append(
            "This catalogue holds only animals chosen for having been seen again, so it gives no "
            "sighting rate of its own. The rate here is the one at which the starting number of "
            "females would yield as many repeat calvings, and survival and growth rest on the "
            "matrix's rates. The figures assume that every mother photographed, in past seasons "
            "too, will be analysed. Capture-recapture of other whales is left out."
        )
    key, annual, biennial = (
        "more_seasons.observed_interval",
        f"{_ANNUAL}_{last}",
        f"{_BIENNIAL}_{last}",
    )
    if (
        results.has(f"{key}_bias", annual)
        and results.value(f"{key}_coverage", annual) < _POOR_COVERAGE
    ):

        def error(variant: str) -> str:
            bias = results.value(f"{key}_bias", variant)
            return f"{write(abs(bias), '.1f')} years too {'long' if bias > 0 else 'short'}"

        sparse = f", or {error(biennial)} with surveys every second year"
        warnings.append(
            "More seasons do not mend the observed mean interval, because calves are missed. After "
            f"{last} more years it would be {error(annual)}"
            f"{sparse if results.has(f'{key}_bias', biennial) else ''}."
        )
    return warnings


def _draw(
    precision: pd.DataFrame, measures: list[str], own: dict[str, float], last: int, canvas: Canvas
) -> None:
    handles = {}
    for place, measure in enumerate(measures, start=1):
        axes = canvas.add_subplot((len(measures) + 1) // 2, min(len(measures), 2), place)
        for plan, (name, colour, style) in _PLANS.items():
            rows = precision[(precision["measure"] == measure) & (precision["plan"] == plan)]
            (handles[name],) = axes.plot(
                rows["further"], rows["width"], style, color=colour, markersize=4
            )
        if measure in own:
            (handles["This study"],) = axes.plot(0, own[measure], "x", color=INK, markersize=7)
        axes.set(
            title=_MEASURES[measure][0].removeprefix("the ").capitalize(),
            ylabel="Width (years)" if measure.endswith("interval") else "Width",
            xlim=(-0.05 * last, 1.05 * last),
            ylim=(0, 1.1 * axes.dataLim.y1 or 1),
        )
        axes.locator_params("y", nbins=4)
        whole_ticks(axes.xaxis, 6)
    canvas.supxlabel("Further years")
    canvas.legend(handles.values(), handles, loc="outside upper center", ncols=len(handles))
