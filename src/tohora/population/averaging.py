"""The results of the whole ensemble, from those of its models."""

from collections.abc import Sequence
from dataclasses import replace

from tohora.arrays import Floats
from tohora.fitting.averaging import average_estimates
from tohora.population.uncertainty import Result


def average(by_model: Sequence[Sequence[Result]], weights: Floats) -> list[Result]:
    """Every model must give the same results in the same order."""
    if len(by_model) == 1:
        return list(by_model[0])
    estimates = average_estimates([[it.estimate for it in own] for own in by_model], weights)
    return [
        replace(row[0], estimate=own, prior_share=float(weights @ [it.prior_share for it in row]))
        for row, own in zip(zip(*by_model, strict=True), estimates, strict=True)
    ]
