"""Whether births and deaths alone explain the growth in calvings (Best et al. 2001, figure 8)."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from tohora.arrays import Floats
from tohora.calving_cycle.balance import steady_lambda
from tohora.calving_cycle.fits import CycleFit
from tohora.estimate import Estimate


@dataclass(frozen=True)
class ImmigrationTest:
    """The λ = 1 + r of the balance equation, and by how much exp(δ) exceeds it."""

    balance: Estimate
    excess: Estimate

    @property
    def indicated(self) -> bool:
        """Whether calvings grow faster than the vital rates allow, beyond the 95 % interval."""
        return self.excess.lower is not None and self.excess.lower > 0


def balance_lambda(rate: Callable[[str], ArrayLike], female_share: float = 0.5) -> Floats:
    """Equation 12, with the quantities of a `joint` fit, or of its refits, looked up by name."""
    return steady_lambda(
        rate("survival"),
        rate("calving_rate"),
        rate("age_at_first_calving"),
        rate("first_year_survival"),
        female_share,
    )


def immigration_test(
    joint: CycleFit, refits: pd.DataFrame, female_share: float = 0.5
) -> ImmigrationTest:
    """Compare the two growth rates within each of the `joint` rows of a bootstrap."""
    rows = refits[refits["model"] == "joint"]
    best = float(balance_lambda(joint.value, female_share))
    drawn = balance_lambda(rows.__getitem__, female_share)
    return ImmigrationTest(
        Estimate.from_draws(drawn, best),
        Estimate.from_draws(
            np.exp(rows["growth_rate"]) - drawn, float(np.exp(joint.value("growth_rate"))) - best
        ),
    )
