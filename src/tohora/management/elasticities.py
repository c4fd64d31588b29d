"""Elasticities for many draws at once: of vital rates, loops and life-history parameters."""

from dataclasses import replace

import numpy as np

from tohora.arrays import Floats
from tohora.matrix.life_cycle import (
    VITAL_RATES,
    LifeCycle,
    VitalRates,
    growth_rate,
    projection_matrix,
)
from tohora.matrix.model import MatrixModel
from tohora.matrix.transition import LifeHistory

_STEP = 1e-6


def relative_sensitivities(rates: VitalRates, cycle: LifeCycle) -> Floats:
    """∂ ln λ / ∂a_ij, for a stack of matrices. It is NaN where λ has no derivative.

    By Jacobi's formula, ∂λ/∂a_ij is the cofactor of λI − A over the trace of the cofactors.
    """
    growth = growth_rate(rates, cycle)[..., None, None]
    shifted = growth * np.eye(3) - projection_matrix(rates, cycle)
    cofactors = np.cross(shifted[..., [1, 2, 0], :], shifted[..., [2, 0, 1], :])
    scale = growth * np.trace(cofactors, axis1=-2, axis2=-1)[..., None, None]
    return np.asarray(cofactors / np.where(scale > 1e-12, scale, np.nan))


def by_rate(weights: Floats, rates: VitalRates, cycle: LifeCycle) -> dict[str, Floats]:
    """Σ weight_ij · x ∂a_ij/∂x for each vital rate x.

    Every entry is linear in each rate, so x ∂A/∂x is A less the matrix with x at 0.
    """
    matrix = projection_matrix(rates, cycle)
    return {
        name: np.einsum(
            "...ij,...ij", weights, matrix - projection_matrix(replace(rates, **{name: 0.0}), cycle)
        )
        for name in VITAL_RATES
    }


def rate_elasticities(rates: VitalRates, cycle: LifeCycle) -> dict[str, Floats]:
    """∂ ln λ / ∂ ln x for each vital rate x."""
    return by_rate(relative_sensitivities(rates, cycle), rates, cycle)


def loop_elasticities(rates: VitalRates, cycle: LifeCycle) -> dict[str, Floats]:
    """The share of λ that each closed path through the life cycle carries. They add up to 1.

    A loop's elasticity is its length times the elasticity of the one step that no other loop
    takes (Caswell 2001). Only `age_consistent` has births in the year of maturing.
    """
    entry = relative_sensitivities(rates, cycle) * projection_matrix(rates, cycle)
    loops = {
        "staying_juvenile": entry[..., 1, 1],
        "staying_adult": entry[..., 2, 2],
        "births_to_adults": 3 * entry[..., 0, 2],
    }
    if cycle == "age_consistent":
        loops["births_on_maturing"] = 2 * entry[..., 0, 1]
    return loops


def life_history_elasticities(model: MatrixModel, history: LifeHistory) -> dict[str, Floats]:
    """∂ ln λ / ∂ ln x for the age at first reproduction, calving interval and female share.

    γ is solved again after each change. With γ held instead, the last two are simply minus and
    plus the elasticity to fecundity.
    """
    growth = growth_rate(model.rates(history), model.cycle)
    elasticities = {}
    for name in ("age_at_first_reproduction", "calving_interval", "female_share"):
        nudged = replace(history, **{name: getattr(history, name) * (1 + _STEP)})
        change = growth_rate(model.rates(nudged), model.cycle) - growth
        elasticities[name] = change / np.where(growth > 0, growth, np.nan) / _STEP
    return elasticities
