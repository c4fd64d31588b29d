"""How wrong a rate must be before another rate has the largest elasticity."""

from dataclasses import dataclass, replace

import numpy as np

from tohora.arrays import Bools, Floats
from tohora.management.elasticities import rate_elasticities
from tohora.matrix.life_cycle import LifeCycle, VitalRates

_TIE = 1e-9
_STEPS = 500
# At exactly 0 the life cycle falls apart, and elasticities say nothing about it.
_SMALLEST = 1e-3


@dataclass(frozen=True)
class Upset:
    """The `value` of a rate at which `overtaken_by` takes first place."""

    value: float
    overtaken_by: str


def leading_rate(rates: VitalRates, cycle: LifeCycle) -> str:
    """The vital rate with the largest elasticity."""
    elasticities = rate_elasticities(rates, cycle)
    return max(elasticities, key=lambda name: float(elasticities[name]))


def is_outranked(rates: VitalRates, cycle: LifeCycle, leader: str) -> Bools:
    """Whether some rate has a larger elasticity than `leader`."""
    elasticities = rate_elasticities(rates, cycle)
    return np.asarray(np.max(list(elasticities.values()), axis=0) > elasticities[leader] + _TIE)


def nearest_upset(rates: VitalRates, cycle: LifeCycle, name: str) -> Upset | None:
    """The value of rate `name` nearest its own at which the leading rate loses first place.

    The other rates stay as they are. None means never, from 0.001 to 1.
    """
    leader = leading_rate(rates, cycle)
    own = float(getattr(rates, name))

    def first_upset(values: Floats) -> Floats:
        """The two neighbours in `values` between which the lead is first lost, if it is."""
        lost = np.flatnonzero(is_outranked(replace(rates, **{name: values}), cycle, leader))
        return values[max(lost[0] - 1, 0) : lost[0] + 1] if lost.size else values[:0]

    found = []
    for end in (_SMALLEST, 1.0):
        bracket = np.array([own, end])
        for _ in range(3):
            if bracket.size:
                bracket = first_upset(np.linspace(bracket[0], bracket[-1], _STEPS))
        found.extend(bracket[-1:].tolist())
    if not found:
        return None
    value = min(found, key=lambda value: abs(value - own))
    return Upset(value, leading_rate(replace(rates, **{name: value}), cycle))
