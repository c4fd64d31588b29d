"""The response of λ to each vital rate, with the others held fixed (thesis, chapter 5)."""

import numpy as np
import pandas as pd

from tohora.long_run import growth_rates
from tohora.matrix.eigen import analyse
from tohora.matrix.life_cycle import LifeCycle, VitalRates
from tohora.matrix.staged import StagedModel
from tohora.matrix.three_stages import ThreeStages
from tohora.perturbation.staged import sensitivities


def by_rate(best: StagedModel) -> pd.DataFrame:
    """Each `rate`'s `value`, `sensitivity` ∂λ/∂x, and `elasticity` (x / λ) ∂λ/∂x.

    They are NaN where λ has no derivative.
    """
    long_run = analyse(best.matrices()[0])
    gradients = {} if np.isnan(long_run.sensitivity).any() else sensitivities(best)
    rows = [(name, value, *gradients.get(name, [np.nan])) for name, (value,) in best.rates.items()]
    table = pd.DataFrame(rows, columns=["rate", "value", "sensitivity"])
    scale = long_run.growth or np.nan
    return table.assign(elasticity=table["sensitivity"] * table["value"] / scale)


def perturb_rates(rates: VitalRates, cycle: LifeCycle = "published") -> pd.DataFrame:
    """Each vital `rate`'s `value`, `sensitivity` and `elasticity`, with three stages.

    `rates` is from `vital_rates`. `cycle` is `published` or `age_consistent`.
    """
    return by_rate(ThreeStages.of(cycle, rates))


def sweep_rate(best: StagedModel, name: str) -> pd.DataFrame:
    """The `growth` λ as one `rate` takes every `value` that it can."""
    values = best.sweep(name)
    growth = growth_rates(best.matrices({name: values}))
    return pd.DataFrame({"rate": name, "value": values, "growth": growth})
