"""How wrong a rate must be before another rate has the largest elasticity."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from tohora.arrays import Bools, Floats
from tohora.management.elasticities import rate_elasticities
from tohora.matrix.life_cycle import LifeCycle, VitalRates
from tohora.matrix.staged import BEST, StagedModel
from tohora.perturbation import staged

_TIE = 1e-9
_STEPS, _STAGED_STEPS = 500, 40
# At exactly 0 the life cycle falls apart, and elasticities say nothing about it.
_SMALLEST = 1e-3


@dataclass(frozen=True)
class Reversal:
    """The `value` of a rate at which `overtaken_by` takes first place."""

    value: float
    overtaken_by: str


def _leader(elasticities: Mapping[str, Floats]) -> str:
    return max(elasticities, key=lambda name: elasticities[name].item())


def _outranked(elasticities: Mapping[str, Floats], leader: str) -> Bools:
    return np.asarray(np.max(list(elasticities.values()), axis=0) > elasticities[leader] + _TIE)


def leading_rate(rates: VitalRates, cycle: LifeCycle) -> str:
    """The vital rate with the largest elasticity."""
    return _leader(rate_elasticities(rates, cycle))


def is_outranked(rates: VitalRates, cycle: LifeCycle, leader: str) -> Bools:
    """Whether some rate has a larger elasticity than `leader`."""
    return _outranked(rate_elasticities(rates, cycle), leader)


def nearest_reversal(rates: VitalRates, cycle: LifeCycle, name: str) -> Reversal | None:
    """The value of rate `name` nearest its own at which the leading rate loses first place.

    The other rates stay as they are. None means never, from 0.001 to 1.
    """
    own = float(getattr(rates, name))
    return _search(lambda at: rate_elasticities(replace(rates, **{name: at}), cycle), own, _STEPS)


def nearest_staged_reversal(model: StagedModel, name: str) -> Reversal | None:
    """`nearest_reversal` at the best values of a life cycle of any number of stages."""
    best = model.only(BEST)
    own = best.rates[name].item()
    return _search(lambda at: staged.elasticities(best, {name: at}), own, _STAGED_STEPS)


def _search(
    elasticities: Callable[[Floats], Mapping[str, Floats]], own: float, steps: int
) -> Reversal | None:
    leader = _leader(elasticities(np.array([own])))

    def first_reversal(values: Floats) -> Floats:
        """The two neighbours in `values` between which the lead is first lost, if it is."""
        lost = np.flatnonzero(_outranked(elasticities(values), leader))
        return values[max(lost[0] - 1, 0) : lost[0] + 1] if lost.size else values[:0]

    found = []
    for end in (_SMALLEST, 1.0):
        bracket = np.array([own, end])
        for _ in range(3):
            if bracket.size:
                bracket = first_reversal(np.linspace(bracket[0], bracket[-1], steps))
        found.extend(bracket[-1:].tolist())
    if not found:
        return None
    value = min(found, key=lambda value: abs(value - own))
    return Reversal(value, _leader(elasticities(np.array([value]))))
