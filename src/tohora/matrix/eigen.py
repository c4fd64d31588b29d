"""`LongRun` for one matrix from a user, which may be reducible (Caswell 2001, chapters 4 and 9)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from tohora.arrays import Bools, Floats
from tohora.errors import UserError
from tohora.long_run import LongRun, growth_rates

_TIE = 1e-12


@dataclass(frozen=True)
class EigenAnalysis:
    """The long-run behaviour of a matrix.

    `stable_stage` sums to 1, and the first non-zero `reproductive_value` is 1. A cyclic matrix has
    a damping ratio of 1. When separate parts of a reducible life cycle share the top growth rate,
    λ has no derivative: sensitivities and elasticities are NaN, and the stable stages are those
    reached from an even start.
    """

    growth: float
    stable_stage: Floats
    reproductive_value: Floats
    damping_ratio: float
    sensitivity: Floats
    elasticity: Floats


def as_matrix(matrix: ArrayLike) -> Floats:
    """Check that `matrix` is square, finite and non-negative."""
    entries = np.asarray(matrix, dtype=float)
    if entries.ndim != 2 or entries.shape[0] != entries.shape[1] or entries.size == 0:
        raise UserError(
            f"A projection matrix must be square, and this has shape {entries.shape}.",
            "Give one row and one column for each stage.",
        )
    if not np.isfinite(entries).all() or (entries < 0).any():
        raise UserError(
            "The projection matrix has a negative or missing entry.",
            "Give 0 where no animal moves between two stages.",
        )
    return entries


def reachable(matrix: Floats) -> Bools:
    """Entry (i, j) is true when stage j leads to stage i, in any number of years or none."""
    leads = (matrix > 0) | np.eye(len(matrix), dtype=bool)
    for _ in range(len(matrix).bit_length()):
        leads = leads @ leads
    return leads


def irreducible_parts(matrix: Floats) -> list[tuple[Bools, float]]:
    """Each set of stages that all lead to one another, with its own growth rate."""
    leads = reachable(matrix)
    return [
        (part, float(growth_rates(matrix[np.ix_(part, part)])))
        for part in np.unique(leads & leads.T, axis=0)
    ]


def analyse(matrix: ArrayLike) -> EigenAnalysis:
    """λ, the stable stages w, the reproductive values v, and ∂λ/∂a_ij = v_i w_j / ⟨v, w⟩.

    `matrix` is square and non-negative, with a column for each stage that animals come from.
    """
    entries = as_matrix(matrix)
    rates = [rate for _, rate in irreducible_parts(entries)]
    growth = max(rates)
    repeated = sum(rate >= growth * (1 - _TIE) for rate in rates) > 1
    long_run = LongRun.of(entries, np.array(growth))
    stable, value = (it * (it >= 1e-14 * it.max()) for it in (long_run.stable, long_run.value))
    undefined = np.full(entries.shape, np.nan)
    sensitivity = undefined if repeated else np.outer(value, stable) / (value @ stable)
    second = np.sort(np.abs(np.linalg.eigvals(entries)))[:-1].max(initial=0.0)
    return EigenAnalysis(
        growth=growth,
        stable_stage=stable,
        reproductive_value=value / value[np.flatnonzero(value)[0]],
        damping_ratio=1.0 if repeated else max(growth / float(second), 1.0) if second else np.inf,
        sensitivity=sensitivity,
        elasticity=sensitivity * entries / growth if growth else undefined,
    )
