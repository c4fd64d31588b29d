"""Saving figures as PNG and SVG, with the same bytes every time."""

from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure as Canvas

from tohora.report.blocks import Figure
from tohora.report.style import SETTINGS, WIDTH

_DPI = 150
_FOR_A_JOURNAL: dict[Any, Any] = {
    "svg.fonttype": "none",
    "font.size": 9,
    "xtick.labelsize": 8,
    "ytick.labelsize": 8,
}


def save_figure(figure: Figure, folder: Path, journal_width: float | None = None) -> None:
    """Draw one figure, whatever the user's own matplotlib settings.

    At a journal's width, in inches, the SVG has live text and the PNG has 300 dpi.
    """
    with matplotlib.rc_context():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(SETTINGS)
        matplotlib.rcParams.update(_FOR_A_JOURNAL if journal_width else {})
        size, dpi = (journal_width or WIDTH, figure.height), 300 if journal_width else _DPI
        canvas = Canvas(figsize=size, dpi=dpi, layout="constrained")
        renderer: Any = FigureCanvasAgg(canvas)
        figure.draw(canvas)
        # This lays the figure out as it draws it; `savefig` would draw it twice for each file.
        renderer.print_png(folder / f"{figure.name}.png", metadata={"Software": None})
        canvas.set_layout_engine(None)
        # Given a path, matplotlib would write the system's own line ends.
        with (folder / f"{figure.name}.svg").open("wb") as file:
            canvas.savefig(file, format="svg", metadata={"Date": None, "Creator": None})
