"""Signs that a fit of the calving cycle should not be taken at face value."""

from collections.abc import Iterator

import numpy as np

from tohora.calving_cycle.analysis import Analysis
from tohora.calving_cycle.goodness import ages_at_first_calving, pairs_by_lag
from tohora.calving_cycle.selection import STEP_UP, gain

_POOR_FIT = 0.01


def cautions(analysis: Analysis) -> Iterator[str]:
    """Whole sentences, one for each sign."""
    selection, trend, joint = analysis.selection, analysis.selection.trend, analysis.joint
    if selection.rival:
        rival = selection.fits[selection.rival]
        statistic = gain(selection.fits, selection.rival) or 0
        yield (
            f"The calving-cycle model takes {selection.chosen} years as the longest interval, but "
            f"{selection.rival} {'fits better' if statistic > STEP_UP else 'is a close rival'} "
            f"(χ² {statistic:.2f}), and would move the mean from "
            f"{trend.value('mean_interval'):.2f} to {rival.value('mean_interval'):.2f} years."
        )
    if not selection.fixed and selection.chosen == max(selection.fits):
        yield (
            f"The longest calving interval tried, {selection.chosen} years, fits best, so the "
            "true mean may be longer still. Try a higher `calving_cycle.max_interval`."
        )
    recorded = trend.model.records.calvings > 0
    if np.median(trend.recording[recorded]) > 1.05:
        yield (
            "The calving-cycle model puts the chance of recording a calving above 1 in most "
            "seasons, which is impossible. Either nearly every calving was recorded, or the model "
            "does not suit these data."
        )
    fits = {"pairs of calvings": pairs_by_lag(trend)}
    if joint:
        fits["ages at first calving"] = ages_at_first_calving(joint)
    for counts, goodness in fits.items():
        if goodness.p is not None and goodness.p < _POOR_FIT:
            yield (
                f"The calving-cycle model fits the {counts} poorly (χ² {goodness.statistic:.1f} on "
                f"{goodness.df} degrees of freedom). Females may differ in how often they calve or "
                "are seen, which biases its estimates."
            )
    if trend.value("survival") == 1:
        yield (
            "The calving-cycle model puts survival on its boundary at 1, which no animal achieves. "
            "Read its interval, not the estimate."
        )
    if joint and "age_at_first_calving" in joint.fit.on_boundary:
        yield "The age at first calving is at the end of its allowed range, so it is only a limit."
