"""Which way a growth rate points, by its interval."""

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
