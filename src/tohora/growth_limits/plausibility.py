"""Whether an estimate of growth is biologically possible."""

import math
from typing import Literal, TypeAlias

from tohora.estimate import Estimate

Verdict: TypeAlias = Literal["possible", "above", "clearly_above"]


def as_lambda(rate: Estimate) -> Estimate:
    """An instantaneous growth rate on the scale of λ."""
    growth = math.exp(rate.estimate)
    lower, upper = (None if end is None else math.exp(end) for end in (rate.lower, rate.upper))
    return Estimate(growth, rate.se and growth * rate.se, lower, upper, rate.n, rate.basis)


def judge(growth: Estimate, maximum: float) -> Verdict:
    """Set an estimate of λ against the largest λ of a closed population.

    It is `above` when the estimate is higher, and `clearly_above` when its whole interval is.
    Either points to immigration or to bias.
    """
    if growth.estimate <= maximum:
        return "possible"
    return "clearly_above" if growth.lower is not None and growth.lower > maximum else "above"
