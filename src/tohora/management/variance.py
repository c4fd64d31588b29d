"""Which input the uncertainty of λ comes from."""

from dataclasses import replace

import numpy as np

from tohora.arrays import Floats
from tohora.estimate import Estimate
from tohora.matrix.life_cycle import LifeCycle, growth_rate
from tohora.matrix.model import Draws, MatrixModel
from tohora.matrix.transition import LIFE_HISTORY

LOGIT_SDS = (0.1, 0.25, 0.5, 1.0)

_DEGREE = 3
_LATER_SURVIVAL = ("juvenile_survival", "adult_survival")


def explained_share(cause: Floats, effect: Floats) -> Estimate:
    """Var(E[effect | cause]) / Var(effect), the first-order Sobol index, with its simulation SE.

    It is the share of the variance that knowing the cause exactly would remove, on average, and
    keeps that meaning when causes are correlated. E[effect | cause] is fitted as a cubic.
    """
    size = effect.size
    if np.ptp(cause) == 0 or np.ptp(effect) < 1e-12:
        return Estimate(0.0, se=0.0, n=size)
    powers = np.vander((cause - cause.mean()) / cause.std(), _DEGREE + 1)
    fitted = powers @ np.linalg.lstsq(powers, effect)[0]
    left = (effect - fitted) ** 2 / (size - _DEGREE - 1)
    whole = (effect - effect.mean()) ** 2 / (size - 1)
    unexplained = left.sum() / whole.sum()
    se = np.linalg.norm(left - unexplained * whole) / whole.sum()
    return Estimate(max(float(1 - unexplained), 0.0), se=float(se), n=size)


def variance_shares(draws: Draws, cycle: LifeCycle) -> dict[str, Estimate]:
    """The share of the variance of λ that is due to each life-history parameter."""
    growth = growth_rate(draws.rates, cycle)
    return {name: explained_share(draws.parameters[name], growth) for name in LIFE_HISTORY}


def with_survival_spread(model: MatrixModel, logit_sd: float) -> MatrixModel:
    """The same model with juvenile and adult survival as independent logit-normals."""
    survival = {
        name: replace(model.parameters[name], shape="logit_normal", logit_sd=logit_sd)
        for name in _LATER_SURVIVAL
    }
    joint = {name: sample for name, sample in model.joint.items() if name not in survival}
    return replace(model, parameters={**model.parameters, **survival}, joint=joint)
