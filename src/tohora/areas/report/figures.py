"""The map, the numbers in each area, and the lagged identification rate."""

from itertools import cycle

import numpy as np
import pandas as pd
import shapely
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap, PowerNorm
from matplotlib.figure import Figure as Canvas
from matplotlib.patches import Rectangle
from matplotlib.patheffects import withStroke
from matplotlib.ticker import FuncFormatter, MaxNLocator
from shapely.plotting import plot_polygon

from tohora.areas.reading import land
from tohora.areas.tables import WHOLE
from tohora.report.style import BLUE, COLOURS, GREY, INK, ORANGE, plain_ticks, whole_ticks

_LAND = "#E6E2D8"
_EFFORT = LinearSegmentedColormap.from_list("effort", ["#DCECF7", BLUE])
_MOST_LABELS, _LONGEST_LABEL = 8, 28


def _short(name: str) -> str:
    return name if len(name) <= _LONGEST_LABEL else name[: _LONGEST_LABEL - 1] + "…"


def _frame(cells: pd.DataFrame, shape: float) -> tuple[float, float, float, float]:
    """West, south, east and north, of a view that is `shape` times as wide as it is high."""
    north, east, size = cells["latitude"], cells["longitude"], cells["size"].iloc[0]
    middle, centre = (north.min() + north.max()) / 2, (east.min() + east.max()) / 2
    shrink = max(np.cos(np.radians(middle)), 0.1)
    half = max(np.ptp(north) + 3 * size, (np.ptp(east) + 3 * size) * shrink / shape, 0.4) / 2
    across = min(half * shape / shrink, 180)
    return centre - across, max(middle - half, -90), centre + across, min(middle + half, 90)


def _degrees(axes: Axes) -> None:
    for axis, letters in ((axes.xaxis, "WE"), (axes.yaxis, "SN")):

        def words(value: float, _: object, letters: str = letters) -> str:
            value = (value + 180) % 360 - 180
            return f"{abs(value):.4g}°{letters[int(value >= 0)]}"

        axis.set_major_locator(MaxNLocator(3, steps=[1, 2, 5, 10]))
        axis.set_major_formatter(FuncFormatter(words))


def draw_map(cells: pd.DataFrame, labels: pd.DataFrame, canvas: Canvas) -> None:
    """A panel for each period. A cell's shade is its days, and its dot's area its sightings."""
    periods = [own for _, own in cells.groupby("first_season")]
    panels = canvas.subplots(1, len(periods), sharey=True, squeeze=False).ravel()
    view = west, south, east, north = _frame(cells, 1.9 / len(periods))
    shore, shades = shapely.get_parts(land(*view)), PowerNorm(0.5, 0, cells["days"].max())
    size = cells["size"].iloc[0]
    widest = 0.8 * 72 * (canvas.get_figheight() - 0.6) * size / (north - south)
    for axes, own in zip(panels, periods, strict=True):
        first, last = own["first_season"].min(), own["last_season"].max()
        for part in shore:
            plot_polygon(
                part, axes, add_points=False, facecolor=_LAND, edgecolor=GREY, linewidth=0.5
            )
        for row in own.to_dict("records"):
            corner = row["longitude"] - size / 2, row["latitude"] - size / 2
            shade = _EFFORT(shades(row["days"]))
            axes.add_patch(Rectangle(corner, size, size, facecolor=shade, alpha=0.85, zorder=2))
        areas = widest**2 * own["sightings"] / cells["sightings"].max()
        axes.scatter(own["longitude"], own["latitude"], areas, ORANGE, linewidths=0, zorder=3)
        axes.set(
            xlim=(west, east),
            ylim=(south, north),
            title=f"{first} to {last}" if last > first else str(first),
        )
        axes.set_aspect(1 / max(np.cos(np.radians((south + north) / 2)), 0.1))
        axes.spines[:].set_visible(True)
        _degrees(axes)
    taken: list[float] = []
    for row in labels.head(_MOST_LABELS).to_dict("records"):
        if all(abs(row["latitude"] - it) > (north - south) / 16 for it in taken):
            taken.append(row["latitude"])
            side = 1 if row["longitude"] < (west + east) / 2 + size else -1
            place = row["longitude"] + 1.5 * side * size, row["latitude"]
            panels[-1].text(
                *place,
                _short(row["area"]),
                size=7.5,
                ha="left" if side > 0 else "right",
                va="center",
                color=INK,
                clip_on=True,
                path_effects=[withStroke(linewidth=2, foreground="white")],
            )
    scale = panels[0].scatter([], [], c=[], cmap=_EFFORT, norm=shades)
    canvas.colorbar(scale, ax=[*panels], label="Days with a record", shrink=0.8, aspect=25)


def draw_numbers(numbers: pd.DataFrame, canvas: Canvas) -> None:
    """A panel for each area, three abreast."""
    areas = list(numbers.groupby("area", sort=False))
    panels = canvas.subplots(-(-len(areas) // 3), min(len(areas), 3), squeeze=False).ravel()
    for axes, (name, rows) in zip(panels, areas, strict=False):
        axes.fill_between(rows["season"], rows["lower"], rows["upper"], color=BLUE, alpha=0.2, lw=0)
        axes.plot(rows["season"], rows["estimate"], color=BLUE)
        axes.set(ylim=(0, None), xmargin=0)
        axes.set_title(_short(str(name)), size=9)
        whole_ticks(axes.xaxis, 3)
    for unused in panels[len(areas) :]:
        unused.remove()
    canvas.supylabel("Animals in the area")
    canvas.supxlabel("Season")


def draw_lags(lags: pd.DataFrame, canvas: Canvas) -> None:
    """A line for the whole study, and one for each of the first areas."""
    axes, lines = canvas.subplots(), list(lags.groupby("area", sort=False))[: len(COLOURS)]
    for (name, rows), colour, mark in zip(lines, (INK, *COLOURS), cycle("os^Dv"), strict=False):
        label = "Whole study" if name == WHOLE else _short(str(name))
        axes.plot(
            rows["days"], rows["rate"], color=colour, marker=mark, ms=3.5, lw=1.2, label=label
        )
    axes.set(xscale="log", xlabel="Days later", ylabel="Lagged identification rate", ylim=(0, None))
    plain_ticks(axes.xaxis)
    canvas.legend(axes.lines, [str(it.get_label()) for it in axes.lines], loc="outside right upper")
