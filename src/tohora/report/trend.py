"""The words for a growth rate, which follow its interval."""

from tohora.direction import Direction, direction
from tohora.estimate import Estimate

IS: dict[Direction, str] = {
    "up": "growing",
    "down": "declining",
    "steady": "about steady",
    "unknown": "not clearly growing or declining",
}


def trend(growth: Estimate) -> str:
    """How a population with this λ is doing, to follow "the population is"."""
    return IS[direction(growth)]
