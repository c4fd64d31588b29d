"""Saving figures as PNG and SVG, with the same bytes every time."""

import multiprocessing
import sys
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure as Canvas

from tohora.report.blocks import Figure
from tohora.report.style import SETTINGS, WIDTH

_DPI = 150
# Forked workers find their figures here, since a closure cannot be sent to them.
_waiting: list[tuple[Figure, Path]] = []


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


def _save_waiting(index: int) -> None:
    save_figure(*_waiting[index])


def save_figures(figures: Sequence[Figure], folder: Path, processes: int = 1) -> None:
    """Draw every figure, on several cores where the system can fork safely."""
    if len({figure.name for figure in figures}) < len(figures):
        raise ValueError("two figures have the same name")
    if processes == 1 or sys.platform != "linux":
        for figure in figures:
            save_figure(figure, folder)
        return
    _waiting[:] = [(figure, folder) for figure in figures]
    context = multiprocessing.get_context("fork")
    with ProcessPoolExecutor(processes, context, initializer=_end_with_parent) as pool:
        list(pool.map(_save_waiting, range(len(figures))))


def _end_with_parent() -> None:
    """A worker that outlived a killed job would wait for ever, and keep the study locked."""
    import ctypes
    import signal

    set_parent_death_signal = 1
    ctypes.CDLL(None).prctl(set_parent_death_signal, signal.SIGKILL)
    parent = multiprocessing.parent_process()
    if parent is not None and not parent.is_alive():
        signal.raise_signal(signal.SIGKILL)
