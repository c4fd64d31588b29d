"""One downhill search within bounds.

A damped Newton search is used in place of SciPy's because the numerical rank needs a gradient that
is zero to about eight digits. On 60 searches of a simulated study's capture-recapture models, SLSQP
took 2.4 times as long to reach these maxima. L-BFGS-B took 5.2 times as long, and missed one.
"""

from dataclasses import dataclass

import numpy as np

from tohora.arrays import Bools, Floats
from tohora.fitting.likelihood import Likelihood

_MAX_STEPS = 200
_LEAST_DAMPING = 1e-8
_MOST_DAMPING = 1e8
# Gains in ln L that a further Newton step promises: small enough to stop, and to be accepted.
_FINISHED = 1e-9
_ACCEPTABLE = 1e-5


@dataclass(frozen=True)
class Descent:
    """Where a search ended. `converged` means that the gradient, not just the step, vanished."""

    point: Floats
    value: float
    converged: bool


def curvature_scale(hessian: Floats, point: Floats) -> Floats:
    """Divisors that give the Hessian a unit diagonal, but leave a flat parameter flat."""
    floor = 0.1 / np.maximum(np.abs(point), 1.0)
    scale: Floats = np.maximum(np.sqrt(np.abs(np.diag(hessian))), floor)
    return scale


def pressing(likelihood: Likelihood, point: Floats, gradient: Floats, force: float = 0.0) -> Bools:
    """Which parameters lie on a bound with the likelihood still rising beyond it."""
    below = (point <= likelihood.lower) & (gradient > force)
    return below | ((point >= likelihood.upper) & (gradient < -force))


def descend(likelihood: Likelihood, start: Floats, damping: float = 1e-2) -> Descent:
    """Minimise from `start`. Less `damping` suits a start that is known to be close."""
    point = likelihood.clip(start)
    (value,), (gradient,) = likelihood.evaluate(point[None])
    if not np.isfinite(value):
        return Descent(point, np.inf, converged=False)
    promise = np.inf
    for _ in range(_MAX_STEPS):
        free = ~pressing(likelihood, point, gradient)
        if not free.any():
            return Descent(point, float(value), converged=True)
        hessian = likelihood.hessian(point, gradient)[np.ix_(free, free)]
        scale = curvature_scale(hessian, point[free])
        roots, axes = np.linalg.eigh(hessian / np.outer(scale, scale))
        roots = np.abs(roots)  # Turns the pull of a saddle point into a push.
        pull = gradient[free] / scale
        promise = float(np.sum((pull @ axes) ** 2 / (roots + _LEAST_DAMPING))) / 2
        finished = promise < _FINISHED
        if finished:
            damping = min(damping, 1e-6)
        room = (likelihood.lower - point)[free] * scale, (likelihood.upper - point)[free] * scale
        while True:
            step = _bounded_step((axes * (roots + damping)) @ axes.T, pull, *room)
            trial = point.copy()
            trial[free] += step / scale
            trial[free] = np.where(step <= room[0], likelihood.lower[free], trial[free])
            trial[free] = np.where(step >= room[1], likelihood.upper[free], trial[free])
            trial = likelihood.clip(trial)
            (reached,), (derivative,) = likelihood.evaluate(trial[None])
            if reached < value or (finished and reached < value + _FINISHED):
                # Creeping along the edge of the region in which the data are possible.
                finished |= damping > 1 and value - reached < _ACCEPTABLE
                point, value, gradient = trial, reached, derivative
                damping = max(damping / 10, _LEAST_DAMPING)
                break
            damping = max(damping * 10, 1e-6)
            if finished or damping > _MOST_DAMPING:
                return Descent(point, float(value), promise < _ACCEPTABLE)
        if finished:
            break
    return Descent(point, float(value), promise < _ACCEPTABLE)


def _bounded_step(curvature: Floats, pull: Floats, least: Floats, most: Floats) -> Floats:
    """Minimise the quadratic model, holding each parameter at the first bound that it meets."""
    step = np.zeros_like(pull)
    moving = np.ones(pull.size, dtype=bool)
    while moving.any():
        move = np.zeros_like(pull)
        move[moving] = np.linalg.solve(
            curvature[np.ix_(moving, moving)], -(pull + curvature @ step)[moving]
        )
        crossing = (step + move < least) | (step + move > most)
        if not crossing.any():
            return step + move
        wall = np.where(move > 0, most, least)
        share = np.full(pull.size, np.inf)
        np.divide(wall - step, move, out=share, where=crossing & (move != 0))
        first = int(share.argmin())
        step = np.clip(step + min(share[first], 1.0) * move, least, most)
        step[first] = wall[first]
        moving[first] = False
    return step
