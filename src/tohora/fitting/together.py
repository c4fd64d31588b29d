"""Many small searches at once, one for each resampled data set.

A small likelihood spends its time in calls to numpy, not in arithmetic, so a stack of them costs
little more than one. Each search takes its Hessian once and then updates it by BFGS. That suits
starts near the maximum; a search that does not finish is for `tohora.fitting.search.refit`.
"""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from tohora.arrays import Bools, Floats, Ints
from tohora.fitting.likelihood import Likelihood
from tohora.fitting.newton import pressing

Stacked: TypeAlias = Callable[[Ints], Likelihood]
"""The likelihood of the data sets with these indices, which takes one point for each of them."""

_MAX_STEPS = 60
# The gain in ln L that a further step promises, below which a search is finished.
_FINISHED = 1e-9
_LEAST_CURVATURE = 1e-6


def descend_together(stacked: Stacked, starts: Floats) -> tuple[Floats, Floats, Bools]:
    """Minimise from each row of `starts`: the points, their values, and which searches finished."""
    going = np.arange(len(starts))
    likelihood = stacked(going)
    points = likelihood.clip(starts)
    values, gradients = likelihood.evaluate(points)
    hessians = _positive_hessians(likelihood, points, gradients)
    lengths, finished = np.ones(len(starts)), np.zeros(len(starts), dtype=bool)
    going = going[np.isfinite(values)]
    for _ in range(_MAX_STEPS):
        point, gradient, hessian = points[going], gradients[going], hessians[going]
        step = _newton_steps(hessian, gradient, ~pressing(likelihood, point, gradient))
        finished[going] = np.abs(np.vecdot(step, gradient)) / 2 < _FINISHED
        trials = likelihood.clip(point + lengths[going, None] * step)[~finished[going]]
        going = going[~finished[going]]
        if not going.size:
            break
        reached, derivatives = stacked(going).evaluate(trials)
        better = reached < values[going]
        lengths[going] = np.where(better, 1, lengths[going] / 3)
        moved, trials, derivatives = going[better], trials[better], derivatives[better]
        hessians[moved] = _bfgs(
            hessians[moved], trials - points[moved], derivatives - gradients[moved]
        )
        points[moved], values[moved], gradients[moved] = trials, reached[better], derivatives
    return points, values, finished


def _positive_hessians(likelihood: Likelihood, points: Floats, gradients: Floats) -> Floats:
    """Differences of the gradients, with every curvature made positive."""
    steps = likelihood.steps(points)
    shifted = [likelihood.evaluate(points + steps * axis)[1] for axis in np.eye(points.shape[1])]
    with np.errstate(all="ignore"):
        derivatives = (np.stack(shifted, axis=1) - gradients[:, None]) / steps[..., None]
    derivatives = np.where(np.isfinite(derivatives), derivatives, 0.0)
    roots, axes = np.linalg.eigh((derivatives + derivatives.mT) / 2)
    return np.asarray(axes * np.maximum(np.abs(roots), _LEAST_CURVATURE)[:, None] @ axes.mT)


def _newton_steps(hessians: Floats, gradients: Floats, free: Bools) -> Floats:
    """The Newton steps in the `free` parameters."""
    reduced = np.where(free[:, None] & free[..., None], hessians, np.eye(free.shape[1]))
    return np.asarray(-np.linalg.solve(reduced, (gradients * free)[..., None])[..., 0])


def _bfgs(hessians: Floats, moves: Floats, changes: Floats) -> Floats:
    """Update for the changes in gradient over these moves, with Powell's damping."""
    expected = (hessians @ moves[..., None])[..., 0]
    modelled, found = np.vecdot(moves, expected), np.vecdot(moves, changes)
    share = 0.8 * modelled / np.maximum(modelled - found, 0.8 * modelled)
    changes = expected + share[:, None] * (changes - expected)

    def term(vectors: Floats) -> Floats:
        squares = vectors[:, None] * vectors[..., None]
        return np.asarray(squares / np.vecdot(moves, vectors)[:, None, None])

    return hessians + term(changes) - term(expected)
