"""The words for a growth rate, which follow its interval."""

from tohora.estimate import Estimate


def trend(growth: Estimate) -> str:
    """How a population with this λ is doing, to follow "the population is"."""
    lower = growth.estimate if growth.lower is None else growth.lower
    upper = growth.estimate if growth.upper is None else growth.upper
    if min(lower, growth.estimate) > 1:
        return "growing"
    if max(upper, growth.estimate) < 1:
        return "declining"
    if growth.estimate > 1:
        return "probably growing, but may be declining"
    return "probably declining, but may be growing" if growth.estimate < 1 else "about steady"
