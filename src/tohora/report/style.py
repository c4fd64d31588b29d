"""The one look of every figure. The colours are Okabe and Ito's, safe for colour-blind readers."""

from typing import Any

from cycler import cycler
from matplotlib.axis import Axis
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

BLUE, ORANGE, GREEN, RED = "#0072B2", "#E69F00", "#009E73", "#D55E00"
SKY, PINK, GREY, INK = "#56B4E9", "#CC79A7", "#8A9299", "#1D2A33"
COLOURS = (BLUE, ORANGE, GREEN, RED, SKY, PINK, GREY, INK)
WIDTH = 6.4

SETTINGS: dict[Any, Any] = {
    "font.family": "DejaVu Sans",
    "font.size": 10,
    # An ID such as $a_1$ is text. Write symbols in Unicode.
    "text.parse_math": False,
    "axes.prop_cycle": cycler(color=COLOURS),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": GREY,
    "axes.titlesize": 10,
    "axes.titlelocation": "left",
    "axes.titley": 1.0,
    "axes.formatter.useoffset": False,
    "legend.frameon": False,
    "legend.fontsize": 9,
    "figure.labelsize": 10,
    "lines.linewidth": 1.8,
    "xtick.labelsize": 9,
    "ytick.labelsize": 9,
    **dict.fromkeys(["text.color", "axes.labelcolor", "xtick.color", "ytick.color"], INK),
    "svg.hashsalt": "tohora",
}


def whole_ticks(axis: Axis, most: int = 8) -> None:
    """Put ticks on whole numbers only, as for seasons and counts."""
    axis.set_major_locator(MaxNLocator(most, integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))


def plain_ticks(axis: Axis) -> None:
    """Label ticks as 2,000 and 0.5. A log axis needs this, since its own labels are mathematics."""
    if axis.get_scale() == "log":
        low, high = axis.get_view_interval()
        axis.set_major_locator(
            LogLocator(subs=(1, 2, 5) if high < 1000 * low else (1,), numticks=12)
        )
        axis.set_minor_formatter(NullFormatter())
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.10g}".replace("-", "−")))
