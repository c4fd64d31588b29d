"""Profile-likelihood intervals for parameters and for quantities derived from them.

Minimising −ln L + w (g − target)² / 2 gives a point on the profile of g, whatever the weight w.
So one search over the target serves any smooth g, without rewriting the model in terms of it.
"""

import numpy as np

from tohora.arrays import Floats
from tohora.estimate import Z_95, Estimate
from tohora.fitting.fit import Fit
from tohora.fitting.likelihood import Likelihood, Quantity
from tohora.fitting.newton import descend

_STIFFNESS = 100.0
_MAX_TRIALS = 40
_TOLERANCE = 1e-4


def profile_interval(
    fit: Fit, of: str | Quantity, c_hat: float = 1.0, gradient: Quantity | None = None
) -> Estimate | None:
    """A parameter, or a function of the point, with its SE and 95 % profile interval.

    The ends are where twice the loss in ln L reaches 3.84 ĉ, or where the quantity can go no
    further; an end that the data do not set is None. The result is None for a confounded quantity,
    and has no SE on a boundary. An exact `gradient` of the function saves time.
    """
    wald = fit.wald(of, c_hat)
    if wald is None:
        return None
    function, derivative = fit.quantity(of)
    derivative = gradient or derivative
    unit = wald.se or float(np.linalg.norm(derivative(fit.point) / fit.scale))
    if not unit:
        return Estimate(wald.estimate, None, wald.estimate, wald.estimate)
    # A huge SE comes from a nearly flat likelihood, and is no guide to where the interval ends.
    unit = min(unit, max(abs(wald.estimate), 1.0))
    lower, upper = (_end(fit, function, derivative, side * unit, c_hat) for side in (-1, 1))
    return Estimate(wald.estimate, wald.se, lower, upper)


def _end(
    fit: Fit, function: Quantity, gradient: Quantity, unit: float, c_hat: float
) -> float | None:
    """Move the target out by `unit`s until the root of the deviance is 1.96."""
    centre = float(function(fit.point))
    inner, inner_root, inner_value, start = 0.0, 0.0, centre, fit.point
    outer, outer_root = np.inf, np.inf
    distance = Z_95
    # On a flat boundary the SE can be near 0, so the search also goes far by the value's own size.
    farthest = max(1e5, 100 * max(abs(centre), 1.0) / abs(unit))
    for _ in range(_MAX_TRIALS):
        target = centre + distance * unit
        tethered = _tether(fit.likelihood, function, gradient, target, _STIFFNESS / unit**2)
        point = descend(tethered, start, damping=1e-4).point
        value = float(function(point))
        loss = float(fit.likelihood.evaluate(point[None])[0][0]) + fit.loglik
        root = np.sqrt(2 * max(loss, 0.0) / c_hat)
        if abs(root - Z_95) < _TOLERANCE:
            return value
        if root > Z_95:
            outer, outer_root = distance, root
        elif np.isinf(outer) and abs(value - inner_value) < 1e-6 * abs(unit):
            return value
        else:
            inner, inner_root, inner_value, start = distance, root, value, point
        if np.isinf(outer):
            distance *= float(np.clip(1.05 * Z_95 / max(root, 1e-9), 1.05, 4.0))
            if distance > farthest:
                return None
        else:
            share = (Z_95 - inner_root) / (outer_root - inner_root)
            distance = inner + (outer - inner) * float(np.clip(share, 0.02, 0.98))
    return inner_value if np.isfinite(outer) else None


def _tether(
    likelihood: Likelihood, function: Quantity, gradient: Quantity, target: float, weight: float
) -> Likelihood:
    def objective(points: Floats) -> tuple[Floats, Floats]:
        values, gradients = likelihood.evaluate(points)
        gaps = np.array([function(point) for point in points]) - target
        derivatives = np.array([gradient(point) for point in points])
        return values + weight * gaps**2 / 2, gradients + weight * gaps[:, None] * derivatives

    return Likelihood(objective, likelihood.parameters, vectorised=True)
