"""The first screen's figure: numbers through time, with the projection."""

from dataclasses import dataclass, replace
from functools import partial

import pandas as pd
from matplotlib.figure import Figure as Canvas

from tohora.answer.ladder import ABUNDANCE
from tohora.answer.report.discovery import discovery_figure
from tohora.answer.report.view import View
from tohora.answer.tables import TRUTH
from tohora.direction import limits
from tohora.matrix.tables import MODEL
from tohora.projection.report.outlook import futures, is_measured
from tohora.projection.tables import BANDS, CATALOGUED, FORECAST
from tohora.recapture.tables import YEARLY
from tohora.report.blocks import Figure
from tohora.report.style import BLUE, GREY, INK, ORANGE, PINK, WIDTH, plain_ticks, whole_ticks
from tohora.summaries import ProjectionSummary, RecaptureSummary

_COLUMNS = ["season", "estimate", "lower", "upper"]
# The axis reaches no higher than this many times the first line, which would else be dwarfed.
_HEADROOM = 2.5
# A projection ends where its range passes that, but not within this many years.
_LEAST_AHEAD = 5


@dataclass(frozen=True)
class _Line:
    label: str
    rows: pd.DataFrame
    colour: str
    style: str = "-"


def _rows(view: View, key: str) -> pd.DataFrame:
    rows = [(season, each.estimate, *limits(each)) for season, each in view.series(key).items()]
    return pd.DataFrame(rows, columns=_COLUMNS)


def _modelled(view: View, ahead: bool) -> tuple[list[_Line], str]:
    results, is_whole = view.results, view.scope.is_whole
    past = "Counted" if view.method(ABUNDANCE) == "census" else "Estimated"
    lines = [_Line(past, _rows(view, view.comparable_key), BLUE)]
    if widened := view.bursts("wider", "either"):
        rows = _rows(view, view.series_key).query(f"season < {widened[-1]}")
        rows = rows.assign(lower=rows["estimate"], upper=rows["estimate"])
        lines.append(_Line("Within reach of the earlier surveys", rows, GREY, "-."))
    if ahead and view.looks_ahead and results.ran("projection") and is_measured(results):
        forecast = results.table(FORECAST)
        # Neither colour may suggest that its future is the good one.
        for period, colour in zip(futures(results)[::-1], (PINK, ORANGE), strict=False):
            own = forecast[forecast["period"] == period.name]
            own = own[["season", *(CATALOGUED + name for name in ("median", "lower", "upper"))]]
            label = f"If {period.repeating} repeat"
            lines.append(_Line(label, own.set_axis(_COLUMNS, axis=1), colour, "--"))
    if len(truth := results.table(TRUTH)) and is_whole:
        true = truth["abundance"]
        lines.append(
            _Line("The truth", truth.assign(estimate=true, lower=true, upper=true), INK, ":")
        )
    return lines, f"{view.animals.capitalize()} alive"


def _recaptured(view: View) -> tuple[list[_Line], str]:
    name = view.results.summary(RecaptureSummary).data_sets[0].name
    yearly = view.results.table(YEARLY).query("result == 'alive' and group == ''")
    unit = (
        "Marked animals alive"
        if view.results.has("answer.marked")
        else f"{view.animals.capitalize()} alive"
    )
    return [_Line("Estimated", yearly[yearly["data"] == name], BLUE)], unit


def _implied(view: View) -> tuple[list[_Line], str]:
    results = view.results
    bands, year = results.table(BANDS), results.table(MODEL)["year"].iloc[0]
    rows = bands[bands["level"] == view.results.summary(ProjectionSummary).lead]
    rows = rows.assign(season=rows["year"] + (0 if pd.isna(year) else year), estimate=rows["mean"])
    unit = "Females" if results.has("matrix.parameter", "abundance") else "Times today's number"
    return [_Line("What the rates would imply", rows, PINK, "--")], unit


def lead_figure(view: View, *, ahead: bool = True) -> Figure | None:
    """None where the answer holds no numbers, past or, with `ahead`, to come."""
    if view.method(ABUNDANCE) == "closed":
        return discovery_figure(view.results)
    if view.rung == 1 or view.method(ABUNDANCE) == "census":
        lines, unit = _modelled(view, ahead)
    elif view.method(ABUNDANCE) == "recapture":
        lines, unit = _recaptured(view)
    elif ahead and view.looks_ahead and view.results.ran("projection"):
        lines, unit = _implied(view)
    else:
        return None
    if lines[0].rows["estimate"].isna().all():
        return None
    ceiling = _HEADROOM * lines[0].rows["estimate"].max()
    whole, lines = lines, _under(ceiling, lines)
    widest = max(line.rows[["estimate", "upper"]].max().max() for line in lines)
    caption = f"{_what_is_drawn(lines)} Shading shows the range"
    caption += ", which runs off the top." if widest > ceiling else "."
    if (end := _last_season(lines)) < _last_season(whole):
        caption += f" The figure ends at {end:.0f}, since later numbers would dwarf the rest."
    shown = "; ".join(
        f"{line.label}: from {ends.iloc[0]:,.3g} to {ends.iloc[-1]:,.3g}"
        for line in lines
        for ends in [line.rows["estimate"]]
    )
    draw = partial(_draw, lines, unit, 1.04 * min(widest, ceiling))
    return Figure("answer", caption, f"{unit} by year. {shown}.", draw, 4.0)


def _last_season(lines: list[_Line]) -> float:
    return max(float(line.rows["season"].max()) for line in lines)


def _under(ceiling: float, lines: list[_Line]) -> list[_Line]:
    """The lines, up to the last season in which every projected range is under the ceiling."""
    end = _last_season(lines)
    for rows in (line.rows for line in lines if line.style == "--"):
        if len(over := rows.loc[rows["upper"] > ceiling, "season"]):
            end = min(end, max(over.min() - 1, rows["season"].min() + _LEAST_AHEAD))
    return [replace(line, rows=line.rows[line.rows["season"] <= end]) for line in lines]


def _what_is_drawn(lines: list[_Line]) -> str:
    if lines[0].style == "--":
        return "How numbers would change if the rates held. This is a calculation, not a count."
    ahead = sum(line.style == "--" for line in lines)
    if not ahead:
        return "The number in each year."
    drawn = "dashed lines" if ahead > 1 else "a dashed line"
    return f"The number in each year, with the outlook as {drawn}."


def _draw(lines: list[_Line], unit: str, top: float, canvas: Canvas) -> None:
    axes = canvas.subplots()
    past = lines[0].rows["season"]
    for line in lines:
        rows = line.rows
        seasons = rows["season"].to_numpy(dtype=float)
        axes.fill_between(
            seasons, rows["lower"], rows["upper"], color=line.colour, alpha=0.17, lw=0
        )
        axes.plot(seasons, rows["estimate"], line.style, color=line.colour, label=line.label)
    if len({line.style for line in lines} & {"-", "--"}) == 2:
        axes.axvline(past.max(), color=GREY, linewidth=0.8)
    axes.set(ylim=(0, top), ylabel=unit)
    axes.set_xlabel("Years from now" if past.min() == 0 else "Year")
    axes.margins(x=0.01)
    whole_ticks(axes.xaxis)
    plain_ticks(axes.yaxis)
    if len(lines) > 1 or lines[0].style == "--":
        canvas.legend(loc="outside upper left", ncols=1 + (canvas.get_figwidth() >= WIDTH))
