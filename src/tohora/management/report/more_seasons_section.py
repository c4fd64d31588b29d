"""What further survey seasons would buy."""

from functools import partial

import pandas as pd
from matplotlib.figure import Figure as Canvas

from tohora.management.settings import Management
from tohora.management.tables import PRECISION
from tohora.report.blocks import Block, Callout, Figure, Finding, Section, TextTable
from tohora.report.formats import chance, growth, whole_percent, write
from tohora.report.results import Results
from tohora.report.style import BLUE, INK, ORANGE, whole_ticks
from tohora.report.text import join_words
from tohora.summaries import MoreSeasonsSummary

ORDER, TITLE, STAGE = 77, "How many more seasons?", "more_seasons"

_ANNUAL, _BIENNIAL = "every_year", "every_second_year"
_PLANS = {_ANNUAL: ("Every year", BLUE, "o-"), _BIENNIAL: ("Every second year", ORANGE, "s--")}
_MEASURES = {
    "observed_interval": ("the observed calving interval", ".2f"),
    "cycle_interval": ("the modelled calving interval", ".3f"),
    "recapture_survival": ("survival by capture-recapture", ".3f"),
    "cycle_survival": ("survival from the calving cycle", ".3f"),
}
_ASSUMED, _OWN = "more_seasons.assumed", "more_seasons.own_width"
_BEST_FIRST = (("cycle_interval", "observed_interval"), ("recapture_survival", "cycle_survival"))
_POOR_COVERAGE = 0.8


def build(results: Results) -> Section:
    """The section."""
    precision = results.table(PRECISION)
    measures = [name for name in _MEASURES if (precision["measure"] == name).any()]
    last = max(results.config.part(Management).more_seasons.years)
    finding, widths = _finding(results, last)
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
        f"{finding.headline} {widths}",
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
        TextTable(
            "Each estimate in the simulated studies: the median width of its interval with the "
            "range in 95 % of them, its mean error, and how often the interval holds the truth.",
            ["Estimate", "Further surveys", "Width", "Bias", "Coverage"],
            rows,
            folded=True,
        ),
    ]
    return Section(blocks, [finding], premise="the simulated studies are like this one")


def _finding(results: Results, last: int) -> tuple[Finding, str]:
    """The finding, and the widths behind it, by the best estimator of each quantity."""
    now, annual, biennial = f"{_ANNUAL}_0", f"{_ANNUAL}_{last}", f"{_BIENNIAL}_{last}"
    sentences, gains, costs = [], [], []
    for choices in _BEST_FIRST:
        name = next((n for n in choices if results.has(f"more_seasons.{n}_width", annual)), None)
        if name is None:
            continue
        (words, style), key = _MEASURES[name], f"more_seasons.{name}_width"
        width = max(results.value(key, annual), 1e-12)
        limits = results.with_limits(key, annual, style, "years" * name.endswith("interval"))
        sentence = f"For {words}, the 95 % limits would be {limits} apart"
        today = (key, now) if results.has(key, now) else (_OWN, name)
        if results.has(*today):
            sentence += f", against {results.number(*today, style)} now"
            gains.append(1 - width / max(results.value(*today), 1e-12))
        if results.has(key, biennial):
            sentence += f"; with every second year, {results.number(key, biennial, style)}."
            costs.append(results.value(key, biennial) / width - 1)
        else:
            sentence += "; every second year would give no such estimate."
        sentences.append(sentence)
    if not sentences:
        return Finding(f"{last} more yearly surveys would give no usable estimate.", "", 55), ""

    if len(gains) < len(sentences):
        gain = "allow estimates that the data cannot give yet"
    elif min(gains) > 0:
        gain = f"narrow the estimates by {_between(gains)}"
    else:
        gain = f"{'narrow only one of' if max(gains) > 0 else 'not narrow'} the estimates"
    if len(costs) < len(sentences):
        cost = "give too few records for that"
    elif min(costs) > 0:
        cost = f"leave them {_between(costs)} wider than that"
    else:
        cost = "not widen all of them"
    finding = Finding(
        f"{last} more yearly surveys would {gain}.",
        f"Surveying only every second year would {cost}.",
        rank=55,
    )
    return finding, " ".join([finding.detail, *sentences])


def _between(shares: list[float]) -> str:
    return " to ".join(dict.fromkeys(map(whole_percent, sorted(shares))))


def _basis(results: Results) -> str:
    studies = results.config.part(Management).more_seasons.studies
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
        f"{results.number(_ASSUMED, 'growth', growth)} a year. Those rates start from the "
        "answer's, where it has them. Simulated whales are more alike than real ones, and each "
        "simulated analysis is told which model is right. So real intervals are wider: trust the "
        "changes more than the widths."
    )


def _warnings(results: Results, last: int) -> list[str]:
    warnings = []
    if results.summary(MoreSeasonsSummary).selected:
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
