"""The figures of the population model."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.figure import Figure as Canvas

from tohora.direction import limits
from tohora.estimate import Estimate
from tohora.report.style import BLUE, INK, RED, plain_ticks, whole_ticks

CHECK_TITLES = {
    "gaps": "Gaps between sightings",
    "seen_again": "Seen again",
    "times_seen": "Seasons seen",
    "days_seen": "Days seen, and return",
    "new_animals": "New animals, not calves",
    "calving_gaps": "Gaps between calves",
}
_AXES = {
    "gaps": ("Years", "Gaps"),
    "seen_again": ("Animal: seen in a later season?", "Sightings"),
    "times_seen": ("Seasons in which seen", "Animals"),
    "days_seen": ("Days: seen in the next season?", "Sightings"),
    "new_animals": ("Season", "Animals"),
    "calving_gaps": ("Years", "Gaps"),
}
_MOST_LABELS = 10
# One count of these often dwarfs the rest.
_STEEP = ("gaps", "seen_again")


def draw_rates(rates: Mapping[str, Mapping[int, Estimate]], canvas: Canvas) -> None:
    """One panel a rate, by its label, in per cent."""
    panels = canvas.subplots(len(rates), sharex=True, squeeze=False)[:, 0]
    for axes, (label, series) in zip(panels, rates.items(), strict=True):
        lower, upper = zip(*map(limits, series.values()), strict=True)
        seasons = list(series)
        axes.fill_between(
            seasons,
            [100 * x for x in lower],
            [100 * x for x in upper],
            color=BLUE,
            alpha=0.17,
            lw=0,
        )
        axes.plot(seasons, [100 * each.estimate for each in series.values()], color=BLUE)
        axes.set(title=label, ylabel="% a year")
    panels[-1].set_xlabel("Season")
    whole_ticks(panels[-1].xaxis)


def draw_checks(checks: pd.DataFrame, canvas: Canvas) -> None:
    """Each check's observed counts as dots, on the range of the simulated studies."""
    by_check = list(checks.groupby("check", sort=False))
    panels = canvas.subplots(-(-len(by_check) // 2), 2, squeeze=False).ravel()
    for axes, (name, rows) in zip(panels, by_check, strict=False):
        at, outside = np.arange(len(rows)), ~rows["observed"].between(rows["lower"], rows["upper"])
        axes.bar(at, rows["upper"] - rows["lower"], bottom=rows["lower"], color=BLUE, alpha=0.25)
        axes.plot(at[~outside], rows["observed"][~outside], "o", color=INK, ms=2.5)
        axes.plot(at[outside], rows["observed"][outside], "D", color=RED, ms=3.5)
        across, up = _AXES[str(name)]
        axes.set(title=CHECK_TITLES[str(name)], xlabel=across, ylabel=up)
        if name in _STEEP:
            axes.set(yscale="log", ylim=(0.8, None))
        else:
            axes.set_ylim(0, None)
        every = 1 if at.size <= _MOST_LABELS else -(-at.size // 5)
        axes.set_xticks(at[::every], rows["at"].str.replace(": ", "\n")[::every])
        plain_ticks(axes.yaxis)
    for unused in panels[len(by_check) :]:
        unused.remove()
