"""Finding the maximum, and making sure that it is one."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from tohora.arrays import Floats
from tohora.errors import UnsupportedByData
from tohora.fitting.fit import Fit
from tohora.fitting.likelihood import Likelihood
from tohora.fitting.newton import Descent, descend

_SAME_MAXIMUM = 1e-4
_EXTRA_RESTARTS = 8


class NotConverged(UnsupportedByData):
    """No search ended at a maximum."""


def maximise(
    likelihood: Likelihood, starts: Sequence[ArrayLike], restarts: int = 1, *, concave: bool = False
) -> Fit:
    """Search from each data-led start, and from `restarts` points scattered around the first.

    Restarts go on until two searches have reached the best maximum, or eight more have been tried;
    `Fit.agreeing` tells which. The scatter is a fixed sequence, so a fit always repeats exactly.
    A `concave` ln L has no other maximum, so one search is enough.
    """
    points = [likelihood.clip(np.asarray(start, dtype=float)) for start in starts]
    ends = [descend(likelihood, point) for point in points]
    for number in range(1, restarts + _EXTRA_RESTARTS + 1):
        if number > restarts and len(_best(ends)) >= (1 if concave else 2):
            break
        ends.append(descend(likelihood, _scatter(likelihood, points[0], number)))
    best = _best(ends)
    for end in best:
        fit = Fit.at(likelihood, end)
        if fit.is_maximum:
            return replace(fit, searches=len(ends), agreeing=len(best))
    raise NotConverged(
        f"The likelihood has no clear maximum after {len(ends)} searches. "
        "The data may be too sparse for this model, or may contradict it."
    )


def refit(likelihood: Likelihood, start: ArrayLike) -> Floats:
    """The maximum for resampled data, searched from the original fit's point.

    It takes no standard errors, and restarts only if the gradient fails to vanish. Like
    `maximise`, it raises `NotConverged` when that fails too.
    """
    point = np.asarray(start, dtype=float)
    end = descend(likelihood, point, damping=1e-4)
    return end.point if end.converged else maximise(likelihood, [point]).point


def _best(ends: Sequence[Descent]) -> list[Descent]:
    """The converged searches that no other search beat, earliest first."""
    lowest = min(end.value for end in ends)
    best = [end for end in ends if end.converged and end.value <= lowest + _SAME_MAXIMUM]
    return sorted(best, key=lambda end: end.value > lowest + 1e-7)


def _scatter(likelihood: Likelihood, start: Floats, number: int) -> Floats:
    """Move every parameter by an amount suited to its bounds, along a Weyl sequence."""
    shares = (np.sqrt(np.arange(start.size) + 2.3) * 7 * number) % 1
    moved = np.empty_like(start)
    for index, (value, share) in enumerate(zip(start, shares, strict=True)):
        lower, upper = likelihood.lower[index], likelihood.upper[index]
        stretch = np.exp(1.4 * share - 0.7)
        if np.isfinite(upper - lower):
            moved[index] = (value + lower + (upper - lower) * (0.1 + 0.8 * share)) / 2
        elif np.isfinite(lower):
            moved[index] = lower + max(value - lower, 0.01) * stretch
        elif np.isfinite(upper):
            moved[index] = upper - max(upper - value, 0.01) * stretch
        else:
            moved[index] = value + (share - 0.5) * np.clip(abs(value), 0.1, 2.0)
    return moved
