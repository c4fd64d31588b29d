"""From an age at first reproduction to γ, the juveniles' yearly probability to mature.

The three methods are those of Caswell (2001), section 6.4.
"""

from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import Literal, get_args

import numpy as np

from tohora.arrays import Floats
from tohora.errors import UserError
from tohora.matrix.bounds import BOUNDS, proportion_remedy
from tohora.matrix.life_cycle import LifeCycle, Rate, VitalRates, growth_rate

TransitionMethod = Literal["geometric", "fixed_lambda", "iterative"]
TRANSITION_METHODS: tuple[TransitionMethod, ...] = get_args(TransitionMethod)

_SETTLED = 1e-12
# A derivative by differences may step this far past a bound.
_NUDGE = 1e-5


@dataclass(frozen=True)
class LifeHistory:
    """What biologists measure, from which the vital rates follow."""

    calf_survival: Rate
    juvenile_survival: Rate
    adult_survival: Rate
    age_at_first_reproduction: Rate
    calving_interval: Rate
    female_share: Rate = 0.5

    def __post_init__(self) -> None:
        for name, given in vars(self).items():
            values, (_, high) = np.ravel(given), BOUNDS[name]
            wrong = values[(values < 0) | (values > high + _NUDGE)]
            if wrong.size:
                raise UserError(
                    f"{name} is {wrong[0]:g}, which is impossible.",
                    proportion_remedy(wrong[0]) if high == 1 else "Give a number of years.",
                )

    def with_transition(self, transition: Rate) -> VitalRates:
        """The vital rates at a given γ, with m = female share / calving interval."""
        return VitalRates(
            calf_survival=self.calf_survival,
            juvenile_survival=self.juvenile_survival,
            transition=transition,
            adult_survival=self.adult_survival,
            fecundity=self.female_share / self.calving_interval,
        )


LIFE_HISTORY = tuple(field.name for field in fields(LifeHistory))


def juvenile_years(history: LifeHistory, cycle: LifeCycle) -> Rate:
    """T, the length of the juvenile stage."""
    years = history.age_at_first_reproduction - (cycle == "age_consistent")
    if np.any(years < 1):
        raise UserError(
            "The age at first reproduction leaves less than a year as a juvenile.",
            "Give an age of at least 2.",
        )
    return years


def transition_at(juvenile_survival: Rate, growth: Rate, years: Rate) -> Floats:
    """γ = (q^T − q^(T−1)) / (q^T − 1), with q = σJ / λ. At q = 1 it is 1 / T."""
    tiny = 1e-300
    log_q = np.log(np.maximum(juvenile_survival, tiny)) - np.log(np.maximum(growth, tiny))
    # Written in −|ln q|, so that no power overflows and nothing cancels near q = 1.
    down = np.minimum(-np.abs(log_q), -tiny)
    ratio = np.expm1(down) / np.expm1(years * down)
    return np.asarray(ratio * np.exp((years - 1) * np.minimum(log_q, 0)))


def iterate_transition(
    history: LifeHistory, cycle: LifeCycle = "published", start: float = 1.05
) -> list[tuple[Floats, Floats]]:
    """Each step's (γ, λ), from λ = `start` until λ settles."""
    years = juvenile_years(history, cycle)

    def step(growth: Rate) -> tuple[Floats, Floats]:
        transition = transition_at(history.juvenile_survival, growth, years)
        return transition, growth_rate(history.with_transition(transition), cycle)

    steps = [step(start)]
    for _ in range(60):
        steps.append(step(steps[-1][1]))
        if np.all(np.abs(steps[-1][1] - steps[-2][1]) < _SETTLED):
            return steps
    ceiling = growth_rate(history.with_transition(1.0), cycle)
    return [*steps, step(_bisect(lambda growth: step(growth)[1], ceiling))]


def _bisect(next_growth: Callable[[Floats], Floats], high: Floats) -> Floats:
    """The iteration's fixed point, for rates at which it swings instead of settling."""
    low = np.zeros_like(high)
    high = np.maximum(high, 1)
    for _ in range(60):
        middle = (low + high) / 2
        above = next_growth(middle) > middle
        low, high = np.where(above, middle, low), np.where(above, high, middle)
    return high


def vital_rates(
    history: LifeHistory,
    cycle: LifeCycle = "published",
    method: TransitionMethod = "iterative",
    start: float = 1.05,
) -> VitalRates:
    """The matrix's rates that follow from a life `history`.

    With the `method` `geometric`, γ is 1 / T. With `fixed_lambda` it is solved at λ = `start`, and
    with `iterative` from there until λ settles. `cycle` is `published` or `age_consistent`.
    """
    years = juvenile_years(history, cycle)
    if method == "geometric":
        transition = np.asarray(1 / years)
    elif method == "fixed_lambda":
        transition = transition_at(history.juvenile_survival, start, years)
    elif method == "iterative":
        transition = iterate_transition(history, cycle, start)[-1][0]
    else:
        raise ValueError(f"method must be one of {TRANSITION_METHODS}, not {method!r}")
    return history.with_transition(transition if transition.ndim else float(transition))
