"""A change in λ, split among the vital rates that changed."""

from itertools import product
from math import comb

import pandas as pd

from tohora.matrix.life_cycle import VITAL_RATES, LifeCycle, VitalRates, growth_rate


def split_change(
    before: VitalRates,
    after: VitalRates,
    cycle_before: LifeCycle = "published",
    cycle_after: LifeCycle = "published",
) -> pd.DataFrame:
    """Each `cause`, its value `before` and `after`, and its `contribution` to the change in λ.

    A contribution is the effect of that one change, averaged over every order in which the changes
    could be made (its Shapley value). It agrees with a life table response experiment for small
    changes, and the contributions sum exactly to the whole for large ones too. A switch of life
    cycle is one more cause, with no values.
    """
    causes = [*VITAL_RATES, "life_cycle"]
    values = [(getattr(before, name), getattr(after, name)) for name in VITAL_RATES]
    growth = {
        chosen: float(
            growth_rate(
                VitalRates(*(pair[side] for pair, side in zip(values, chosen, strict=False))),
                (cycle_before, cycle_after)[chosen[-1]],
            )
        )
        for chosen in product((0, 1), repeat=len(causes))
    }
    rows = []
    for place, (cause, pair) in enumerate(zip(causes, [*values, (None, None)], strict=True)):
        contribution = sum(
            (growth[*chosen[:place], 1, *chosen[place + 1 :]] - without)
            / (len(causes) * comb(len(causes) - 1, sum(chosen)))
            for chosen, without in growth.items()
            if not chosen[place]
        )
        if cause != "life_cycle" or cycle_before != cycle_after:
            rows.append((cause, *pair, contribution))
    return pd.DataFrame(rows, columns=["cause", "before", "after", "contribution"])
