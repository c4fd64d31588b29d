"""Saving figures as PNG and SVG, with the same bytes every time."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure as Canvas

from tohora.parallel import side_by_side
from tohora.report.blocks import Figure
from tohora.report.style import SETTINGS, WIDTH

_DPI = 150


def save_figure(figure: Figure, folder: Path) -> None:
    """Draw one figure, whatever the user's own matplotlib settings."""
    with matplotlib.rc_context():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(SETTINGS)
        canvas = Canvas(figsize=(WIDTH, figure.height), dpi=_DPI, layout="constrained")
        renderer: Any = FigureCanvasAgg(canvas)
        figure.draw(canvas)
        # This lays the figure out as it draws it; `savefig` would draw it twice for each file.
        renderer.print_png(folder / f"{figure.name}.png", metadata={"Software": None})
        canvas.set_layout_engine(None)
        # Given a path, matplotlib would write the system's own line ends.
        with (folder / f"{figure.name}.svg").open("wb") as file:
            canvas.savefig(file, format="svg", metadata={"Date": None, "Creator": None})


def save_figures(figures: Sequence[Figure], folder: Path, processes: int = 1) -> None:
    """Draw every figure, on several cores where the system can fork safely."""
    if len({figure.name for figure in figures}) < len(figures):
        raise ValueError("two figures have the same name")
    side_by_side([partial(save_figure, figure, folder) for figure in figures], processes)
