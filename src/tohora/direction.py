"""Which way a growth rate points, by its interval."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from tohora.estimate import Z_95, Estimate

Direction: TypeAlias = Literal["up", "down", "steady", "unknown"]
# Growth is called steady only when its whole interval is this near to none.
_STEADY = 0.02


def limits(number: Estimate) -> tuple[float, float]:
    """The interval. A count has none, and is its own limits."""
    if number.lower is None or number.upper is None:
        return number.estimate, number.estimate
    return number.lower, number.upper


def direction(growth: Estimate) -> Direction:
    """Which way a λ points, by its interval. A change that rounds to 0.0 % is none.

    A counted change has no interval, and is judged by the SE that luck alone would give it.
    """
    lower, upper = limits(growth)
    if lower == upper and growth.se:
        lower, upper = lower - Z_95 * growth.se, upper + Z_95 * growth.se
    if abs(growth.estimate - 1) >= 5e-4 and (lower > 1 or upper < 1):
        return "up" if lower > 1 else "down"
    return "steady" if lower >= 1 - _STEADY and upper <= 1 + _STEADY else "unknown"


@dataclass(frozen=True)
class Verdict:
    """What the trend shows. With the defaults it shows nothing."""

    study: Direction = "unknown"
    recent: Direction = "unknown"
    """Over the recent years, or over the study if it is too short to have any."""

    now: Direction = "unknown"
    """The latest direction, which is the one that the assessment's headline gives."""

    turn: int | None = None
    """The year from which `now` holds, where that is within the recent years and unlike them."""

    @property
    def is_falling(self) -> bool:
        """Whether the trend shows a decline that is going on."""
        return self.now == "down"
