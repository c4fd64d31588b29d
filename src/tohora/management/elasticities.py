"""Elasticities for many draws at once: of loops and of life-history parameters."""

from dataclasses import replace

import numpy as np

from tohora.arrays import Floats
from tohora.matrix.life_cycle import growth_rate
from tohora.matrix.model import MatrixModel
from tohora.matrix.staged import StagedModel, collapse
from tohora.matrix.three_stages import ThreeStages
from tohora.matrix.transition import LifeHistory
from tohora.perturbation.staged import group_sensitivities

_STEP = 1e-6


def loop_elasticities(model: StagedModel) -> dict[str, Floats]:
    """The share of λ that each closed path through the life cycle carries. They add up to 1.

    A loop's elasticity is its length times the elasticity of the one step that no other loop
    takes (Caswell 2001). The thesis's life cycle has no births in the year of maturing.
    """
    long_run = model.long_run
    between = collapse(model.matrices(), model.groups, long_run.stable)
    entry = between * group_sensitivities(model) / long_run.growth[:, None, None]
    loops = {
        "staying_juvenile": entry[:, 1, 1],
        "staying_adult": entry[:, 2, 2],
        "births_to_adults": 3 * entry[:, 0, 2],
    }
    if not (isinstance(model, ThreeStages) and model.cycle == "published"):
        loops["births_on_maturing"] = 2 * entry[:, 0, 1]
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
