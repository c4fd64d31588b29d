"""The figures of the matrix model's section."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure as Canvas
from matplotlib.patches import Circle, FancyArrowPatch
from numpy.typing import ArrayLike

from tohora.arrays import Floats
from tohora.matrix.life_cycle import STAGES, SURVIVAL_RATES
from tohora.matrix.report.names import label
from tohora.matrix.transient import extreme_starts
from tohora.report.results import Results
from tohora.report.style import BLUE, GREEN, GREY, INK, ORANGE, RED, plain_ticks, whole_ticks

_STAGE_COLOURS = dict(zip(STAGES, (ORANGE, GREEN, BLUE), strict=True))
_PLURALS = {"calf": "calves", "juvenile": "juveniles", "adult": "adults"}


def _histogram(axes: Axes, values: ArrayLike, best: float, name: str) -> None:
    drawn = np.asarray(values, dtype=float)
    low, high = np.quantile(drawn, [0.001, 0.999])
    span = (low, high) if high - low > 1e-9 else (low - 0.01, low + 0.01)
    axes.stairs(*np.histogram(drawn, 30, span), fill=True, color=BLUE)
    axes.axvline(best, color=INK, linestyle="--", linewidth=1)
    axes.set_xlabel(name)
    axes.locator_params(nbins=3)


def survival_draws(results: Results, draws: pd.DataFrame, canvas: Canvas) -> None:
    """The thesis's figure 4.3."""
    panels = canvas.subplots(1, len(SURVIVAL_RATES), sharey=True)
    for axes, name in zip(panels, SURVIVAL_RATES, strict=True):
        _histogram(axes, draws[name], results.value("matrix.parameter", name), label(name))
    panels[0].set_ylabel("Draws")


def fecundity_draws(results: Results, draws: pd.DataFrame, canvas: Canvas) -> None:
    """The thesis's figure 4.4."""
    left, right = canvas.subplots(1, 2, sharey=True)
    interval = results.value("matrix.parameter", "calving_interval")
    fertility = results.value("matrix.parameter", "adult_survival") * results.value(
        "matrix.fecundity"
    )
    _histogram(left, draws["calving_interval"], interval, "Calving interval (years)")
    drawn = draws["adult_survival"] * draws["fecundity"]
    _histogram(right, drawn, fertility, "σA·m (daughters a year)")
    left.set_ylabel("Draws")


def life_cycle(matrix: Floats, canvas: Canvas) -> None:
    """The thesis's figure 4.2."""
    axes = canvas.subplots()
    axes.set(xlim=(-0.7, 6.7), ylim=(-1.35, 1.7), aspect="equal")
    axes.axis("off")
    for index, stage in enumerate(STAGES):
        axes.add_patch(Circle((3 * index, 0), 0.55, facecolor="#E3EFF7", edgecolor=BLUE))
        axes.text(3 * index, 0, stage.capitalize(), ha="center", va="center")
    # Each entry's symbol, the arrow's ends and bend, and the label's place.
    arrows = {
        (1, 0): ("σC", (0.55, 0), (2.45, 0), 0, (1.5, -0.25)),
        (2, 1): ("σJ·γ", (3.55, 0), (5.45, 0), 0, (4.5, -0.25)),
        (1, 1): ("σJ(1−γ)", (2.7, -0.46), (3.3, -0.46), 1.6, (3, -1.2)),
        (2, 2): ("σA", (5.7, -0.46), (6.3, -0.46), 1.6, (6, -1.2)),
        (0, 2): ("σA·m", (5.75, 0.5), (0.1, 0.55), 0.28, (3, 1.52)),
        (0, 1): ("σJ·γ·m", (2.55, 0.32), (0.45, 0.32), 0.14, (2.15, 0.72)),
    }
    for (row, column), (symbol, start, end, bend, place) in arrows.items():
        if matrix[row, column] or (row, column) != (0, 1):
            arrow = FancyArrowPatch(
                start,
                end,
                connectionstyle=f"arc3,rad={bend}",
                arrowstyle="-|>",
                mutation_scale=14,
                linewidth=1.5,
                color=RED if row == 0 else INK,
            )
            axes.add_patch(arrow)
            axes.text(*place, f"{symbol} = {matrix[row, column]:.3f}", ha="center", va="center")


def iteration(steps: pd.DataFrame, canvas: Canvas) -> None:
    """The thesis's figure 4.5."""
    shown = steps.head(10)
    names = {"growth": "Growth rate λ", "transition": "Chance of maturing γ"}
    for axes, (column, name) in zip(canvas.subplots(1, 2), names.items(), strict=True):
        axes.plot(shown["step"], shown[column], marker="o", markersize=4)
        axes.set(xlabel="Step", ylabel=name)
        axes.locator_params("y", nbins=4)
        whole_ticks(axes.xaxis, 5)


def stable_stages(shares: Mapping[str, float], canvas: Canvas) -> None:
    """The thesis's figure 4.6."""
    axes = canvas.subplots()
    names = [label(_PLURALS.get(stage, stage)) for stage in shares]
    bars = axes.barh(
        names, [100 * share for share in shares.values()], color=list(_STAGE_COLOURS.values())
    )
    axes.bar_label(bars, fmt="%.1f %%", padding=3)
    axes.set(xlabel="Share of females (%)", xmargin=0.15)
    axes.invert_yaxis()


def convergence_stages(
    transient: pd.DataFrame, shares: Mapping[str, float], canvas: Canvas
) -> None:
    """The thesis's figure 4.7."""
    panels = canvas.subplots(2, 3, sharex=True, sharey=True)
    for axes, start in zip(panels.flat, extreme_starts(), strict=True):
        rows = transient[transient["start"] == start]
        for stage, colour in _STAGE_COLOURS.items():
            axes.plot(rows["year"], 100 * rows[stage], color=colour, label=_PLURALS[stage])
            axes.axhline(100 * shares[stage], color=colour, linestyle=":", linewidth=1)
        names = [_PLURALS[stage] for stage in start.split("+")]
        axes.set_title(f"All {names[0]}" if len(names) == 1 else " and ".join(names).capitalize())
    panels[0, 0].set(yticks=[0, 50, 100], xticks=[0, 15, 30])
    panels[1, 1].set_xlabel("Years")
    canvas.supylabel("Share of females (%)")
    canvas.legend(*panels[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=3)


def convergence_distance(transient: pd.DataFrame, canvas: Canvas) -> None:
    """Keyfitz's Δ from the extreme starts and the random ones."""
    axes = canvas.subplots()
    delta = transient.pivot(index="year", columns="start", values="delta").clip(lower=1e-9)
    for extreme, colour, width in ((False, GREY, 0.4), (True, BLUE, 1.4)):
        starts = [start for start in delta if (start in extreme_starts()) == extreme]
        lines = [np.column_stack([delta.index, delta[start]]) for start in starts]
        axes.add_collection(LineCollection(lines, colors=colour, linewidths=width))
    axes.axhline(0.005, color=RED, linestyle="--", linewidth=1)
    axes.set(yscale="log", ylim=(1e-4, 1.1), xlim=(0, delta.index.max()))
    axes.set(xlabel="Years", ylabel="Distance from stable (Δ)")
    axes.minorticks_off()
    plain_ticks(axes.yaxis)
