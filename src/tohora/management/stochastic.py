"""Elasticities of the long-run growth rate when rates vary from year to year."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from tohora.arrays import Floats
from tohora.matrix.life_cycle import VITAL_RATES, LifeCycle, VitalRates, projection_matrix

SETTLING_YEARS = 60
"""The years dropped at each end of a run, while it forgets its arbitrary start and end."""


def _carried(matrices: Floats) -> Floats:
    """An even vector carried through the matrices in turn and scaled to sum to 1, by year."""
    vectors = np.full((len(matrices) + 1, *matrices.shape[1:-1]), 1 / 3)
    for year, matrix in enumerate(matrices):
        following = np.einsum("rij,rj->ri", matrix, vectors[year])
        vectors[year + 1] = following / np.maximum(following @ np.ones((3, 1)), 1e-300)
    return vectors


def stochastic_elasticities(
    years: Sequence[VitalRates], runs: int, cycle: LifeCycle
) -> dict[str, Floats]:
    """∂ ln λ_s / ∂ ln x by run, when vital rate x changes in the same proportion in every year.

    Tuljapurkar's formula: the mean over years of v(t+1)·(x ∂A_t/∂x) w(t) / v(t+1)·A_t w(t), with
    the stage structure w carried forwards and the reproductive values v backwards.
    """
    if len(years) <= 2 * SETTLING_YEARS:
        raise ValueError(f"a run must be longer than {2 * SETTLING_YEARS} years")
    by_year = {
        name: np.array([np.broadcast_to(getattr(year, name), runs) for year in years])
        for name in VITAL_RATES
    }
    matrices = projection_matrix(VitalRates(**by_year), cycle)
    settled = slice(SETTLING_YEARS, len(years) - SETTLING_YEARS)
    structure = _carried(matrices[: settled.stop])[settled]
    value = _carried(matrices[::-1].swapaxes(-1, -2)[: settled.stop])[settled][::-1]

    weights = value[..., :, None] * structure[..., None, :]
    total = np.einsum("trij,trij->tr", weights, matrices[settled])
    rates = VitalRates(**{name: values[settled] for name, values in by_year.items()})
    found = {}
    for name in VITAL_RATES:
        # Every entry is linear in each rate, so x ∂A/∂x is A less the matrix with x at 0.
        change = matrices[settled] - projection_matrix(replace(rates, **{name: 0.0}), cycle)
        part = np.einsum("trij,trij->tr", weights, change)
        found[name] = (part / np.where(total > 0, total, np.nan)).mean(axis=0)
    return found
