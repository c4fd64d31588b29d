"""Whether an estimate of growth is biologically possible."""

from typing import Literal, TypeAlias

from tohora.estimate import Estimate

Verdict: TypeAlias = Literal["possible", "above", "clearly_above"]


def judge(growth: Estimate, maximum: float) -> Verdict:
    """Set an estimate of λ against the largest λ of a closed population.

    It is `above` when the estimate is higher, and `clearly_above` when its whole interval is.
    Either points to immigration or to bias.
    """
    if growth.estimate <= maximum:
        return "possible"
    return "clearly_above" if growth.lower is not None and growth.lower > maximum else "above"
