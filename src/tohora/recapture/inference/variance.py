"""Variance components: how much a rate truly varies between years, beyond sampling error.

Each year's rate is link⁻¹(mean + σ z) with z standard normal, and the z are integrated out by
Laplace's approximation. The usual moment estimator needs a standard error for each year, which a
survival estimate at 1 does not have.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from tohora.arrays import Floats
from tohora.errors import UnsupportedByData
from tohora.estimate import Z_95, Estimate
from tohora.fitting.fit import Fit
from tohora.fitting.likelihood import Likelihood, Parameter
from tohora.fitting.newton import Descent
from tohora.fitting.search import refit
from tohora.recapture.families.design import design_rate
from tohora.recapture.fitted import FittedModel
from tohora.recapture.inference.intervals import PROFILE, Labelled

_FEWEST_YEARS = 6
_WIDEST = 3.0


@dataclass(frozen=True)
class VarianceComponents:
    """The process SD on the link scale, and the first group's rate by season, shrunk by it."""

    sd: Estimate
    yearly: dict[str, Estimate]


def variance_components(
    fitted: FittedModel, name: str = "phi", c_hat: float = 1.0
) -> VarianceComponents:
    """Add yearly variation to one rate of a model in which that rate has no term t.

    The link is the logit for a probability, and the log for λ.
    """
    structure, place = fitted.structure, fitted.structure.places[name]
    occasions = structure.designs[name].occasions
    if occasions.size < _FEWEST_YEARS:
        raise UnsupportedByData(f"Yearly variation needs at least {_FEWEST_YEARS} intervals.")
    steady = design_rate(name, fitted.model.formulas[name], fitted.data, occasions, linked=True)
    years = np.tile(np.eye(occasions.size), (len(steady.matrix) // occasions.size, 1))
    effects = tuple(Parameter(f"z {occasion}") for occasion in occasions)
    own = np.append(steady.start(structure.guesses[name]), np.zeros(occasions.size))
    start = np.concatenate([structure.start[: place.start], own, structure.start[place.stop :]])
    block = slice(place.start, place.start + own.size)
    z = slice(block.stop - occasions.size, block.stop)

    def fit_at(sd: float, origin: Floats) -> Fit:
        matrix = np.hstack([steady.matrix, sd * years])
        design = replace(steady, matrix=matrix, parameters=steady.parameters + effects)
        plain = replace(structure, designs={**structure.designs, name: design}).likelihood

        def objective(points: Floats) -> tuple[Floats, Floats]:
            values, gradients = plain.evaluate(points)
            gradients = gradients / c_hat
            gradients[:, z] += points[:, z]
            return values / c_hat + (points[:, z] ** 2).sum(axis=1) / 2, gradients

        penalised = Likelihood(objective, plain.parameters, vectorised=True)
        point = refit(penalised, origin)
        return Fit.at(penalised, Descent(point, penalised.evaluate(point[None])[0][0], True))

    start = fit_at(0.0, start).point

    def loss(sd: float) -> float:
        fit = fit_at(sd, start)
        return -fit.loglik - float(np.linalg.slogdet(fit.covariance[z, z])[1]) / 2

    search = minimize_scalar(loss, bounds=(0, _WIDEST), method="bounded", options={"xatol": 1e-3})
    none = loss(0.0)
    least, sd = min((none, 0.0), (float(search.fun), float(search.x)))
    cut = least + Z_95**2 / 2
    if loss(_WIDEST) < cut:
        raise UnsupportedByData("Resightings are too few to put an upper limit on it.")
    lower = 0.0 if none <= cut else brentq(lambda x: loss(x) - cut, 0, sd, xtol=1e-4)
    upper = brentq(lambda x: loss(x) - cut, sd, _WIDEST, xtol=1e-4)
    curvature = (loss(1.1 * sd) + loss(0.9 * sd) - 2 * least) if lower > 0 else 0.0
    se = float(0.1 * sd / np.sqrt(curvature)) if curvature > 0 else None

    fit = fit_at(sd, start)
    first = slice((steady.shape[1] - 1) * occasions.size, steady.shape[1] * occasions.size)
    rows = np.zeros((occasions.size, start.size))
    rows[:, block] = np.hstack([steady.matrix, sd * years])[first]
    spread = Z_95 * fit.standard_errors(rows)[:, None] * [0, -1, 1]
    values = steady.from_link((rows @ fit.point)[:, None] + spread).tolist()
    labels = fitted.data.occasions.labels
    yearly: dict[str, Estimate] = {
        labels[occasion]: Labelled(value, None, low, high)
        for occasion, (value, low, high) in zip(occasions, values, strict=True)
    }
    found = Labelled(sd, se, float(lower), float(upper), interval=PROFILE)
    return VarianceComponents(found, yearly)
