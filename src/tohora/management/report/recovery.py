"""When does the population recover, and could it fail?"""

from dataclasses import dataclass
from functools import partial

import pandas as pd
from matplotlib.figure import Figure as Canvas
from matplotlib.ticker import PercentFormatter

from tohora.management.report.wording import open_ended, open_limits, scenario_names
from tohora.management.settings import Management
from tohora.management.tables import NO_PRESSURE, RECOVERY
from tohora.matrix.report.periods import Period, on_fitted_rates, periods, worst_first
from tohora.matrix.tables import MODEL
from tohora.report.blocks import Block, Figure, Finding, Heading, Section, TextTable
from tohora.report.formats import chance
from tohora.report.results import Results
from tohora.report.style import BLUE, GREEN, GREY, RED, plain_ticks, whole_ticks
from tohora.report.text import counted
from tohora.summaries import ManagementSummary

_MEASURES = ("years_to_target", "reaches_target", "below_threshold")


@dataclass(frozen=True)
class _Level:
    value: float
    words: str


def build(results: Results) -> Section:
    """This question's part of the section."""
    settings, years = (
        results.config.part(Management),
        results.summary(ManagementSummary).horizon.years,
    )
    whole = results.has("matrix.parameter", "abundance")
    start = results.value("matrix.parameter", "abundance") if whole else 1.0

    def level(given: float | None, factor: float, words: str) -> _Level:
        if whole and given:
            return _Level(given, f"{given:,.0f} females")
        return _Level(factor * start, f"{words} their starting level")

    target, threshold = level(settings.target, 2, "twice"), level(settings.threshold, 0.5, "half")
    capacity = settings.capacity if whole else None
    worst = worst_first(results)
    finding, *others = (_finding(results, period, target, threshold, years) for period in worst)
    crowding = "Nothing limits growth in these runs"
    if capacity:
        crowding = f"Calving slows as numbers near the capacity of {capacity:,.0f} females"
    luck = "and the luck of single animals, which matters in a small population, is left out"
    if on_fitted_rates(results) or (whole and settings.demographic_randomness):
        luck = "and each female lives and calves by chance"
    trajectory = results.table(RECOVERY)
    lines = {"Target": target.value, "Threshold": threshold.value, "Capacity": capacity}
    blocks: list[Block] = [
        Heading("When does it recover, and could it fail?"),
        *(f"{each.headline} {each.detail}" for each in (finding, *others)),
        f"{crowding}, {luck}.",
        Figure(
            "recovery",
            f"{finding.headline} Left: the median run with no added pressure, and the band that "
            "holds 95 % of runs. Right: the share of runs that have crossed each line so far.",
            "Projected numbers against the target and threshold, and the chance of crossing each.",
            partial(
                _draw,
                trajectory[
                    (trajectory["scenario"] == NO_PRESSURE)
                    & (trajectory["period"] == worst[0].name)
                ],
                {name: value for name, value in lines.items() if value},
                "Females" if whole else "Times today's number",
                _since(results),
            ),
            height=2.9,
        ),
        *(_scenarios(results, period, years) for period in periods(results)),
    ]
    return Section(blocks, [finding])


def _scenarios(results: Results, period: Period, years: int) -> TextTable:
    when, reaches, below = map(period.key, _MEASURES)
    rows = [
        (
            words,
            open_ended(results, when, name, ".0f", f"over {years}"),
            results.number(reaches, name, chance),
            results.number(below, name, chance),
        )
        for name, words in scenario_names(results).items()
    ]
    caption = (
        f"Recovery and failure within {counted(years, 'year')} under each scenario. Years are "
        "those of the median run, with the range that holds 95 % of runs."
    )
    header = ["Scenario", "Years to the target", "Reaches the target", "Falls below the threshold"]
    return TextTable(period.qualify(caption), header, rows, folded=True)


def _since(results: Results) -> str:
    year = results.table(MODEL)["year"].iloc[0]
    return "now" if pd.isna(year) else str(year)


def _finding(
    results: Results, period: Period, target: _Level, threshold: _Level, years: int
) -> Finding:
    when, reaches, fails = map(period.key, _MEASURES)
    span, since = counted(years, "year"), _since(results)
    if not results.has(when, NO_PRESSURE):
        headline = f"Numbers are unlikely to reach {target.words} within {span} of {since}."
        detail = f"The chance that they do is {results.number(reaches, NO_PRESSURE, chance)}."
    elif results.value(when, NO_PRESSURE) == 0:
        headline, detail = f"Numbers already meet the target of {target.words}.", ""
    else:
        unit = "year" if results.value(when, NO_PRESSURE) == 1 else "years"
        median = results.number(when, NO_PRESSURE, ".0f")
        headline = f"Numbers reach {target.words} about {median} {unit} from {since}."
        detail = f"The range is {open_limits(results, when, NO_PRESSURE, '.0f', f'over {years}')}."
    below = results.number(fails, NO_PRESSURE, chance)
    detail += f" The chance of being below {threshold.words} at any time in {span} is {below}."
    return Finding(period.qualify(headline), detail.strip(), rank=50)


def _draw(
    trajectory: pd.DataFrame, lines: dict[str, float], size: str, since: str, canvas: Canvas
) -> None:
    numbers, probabilities = canvas.subplots(1, 2)
    year = trajectory["year"]
    numbers.fill_between(
        year, trajectory["lower"], trajectory["upper"], color=BLUE, alpha=0.2, linewidth=0
    )
    numbers.plot(year, trajectory["median"], color=BLUE)
    styles = {"Target": (GREEN, "--"), "Threshold": (RED, ":"), "Capacity": (GREY, "-.")}
    for name, value in lines.items():
        colour, dashes = styles[name]
        numbers.axhline(value, color=colour, linestyle=dashes, linewidth=1.4, label=name)
    numbers.set(ylabel=size, ylim=(0, None))
    plain_ticks(numbers.yaxis)
    for column, name in (("reached", "Target"), ("fallen", "Threshold")):
        probabilities.plot(
            year, trajectory[column], color=styles[name][0], linestyle=styles[name][1]
        )
    probabilities.set(ylabel="Chance of crossing", ylim=(-0.03, 1.03), yticks=[0, 0.5, 1])
    probabilities.yaxis.set_major_formatter(PercentFormatter(1))
    for axes in (numbers, probabilities):
        axes.set(xlabel=f"Years from {since}", xlim=(0, year.max()))
        whole_ticks(axes.xaxis, 5)
    canvas.legend(loc="outside upper center", ncols=len(lines))
