"""What one animal can expect over its life (Caswell 2001, chapter 5)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from tohora.arrays import Floats
from tohora.errors import UserError
from tohora.matrix.eigen import analyse, as_matrix, irreducible_parts, reachable


@dataclass(frozen=True)
class Lifetime:
    """Entry (i, j) of `fundamental_matrix` is the years spent in stage i, starting from stage j.

    With a survival of exactly 1, whatever has no end is infinite.
    """

    fundamental_matrix: Floats
    life_expectancy: Floats
    net_reproductive_rate: float
    generation_time: float


def _fundamental_matrix(survival: Floats) -> Floats:
    immortal = np.zeros(len(survival), dtype=bool)
    for part, rate in irreducible_parts(survival):
        if rate >= 1 - 1e-12:
            immortal |= part
    mortal = np.ix_(~immortal, ~immortal)
    years = np.zeros_like(survival)
    years[mortal] = np.linalg.inv(np.eye((~immortal).sum()) - survival[mortal])
    leads = reachable(survival)
    years[~leads] = 0
    years[leads[:, immortal] @ leads[immortal]] = np.inf
    return years


def lifetime(matrix: ArrayLike, fertility: ArrayLike) -> Lifetime:
    """Life expectancy, R0 and the generation time ln R0 / ln λ.

    `fertility` holds the part of each entry of `matrix` that is births.
    """
    whole, births = as_matrix(matrix), as_matrix(fertility)
    if births.shape != whole.shape or (births > whole).any():
        raise UserError(
            "The fertility matrix is not a part of the projection matrix.",
            "Give it the same shape, with no entry above the projection matrix's.",
        )
    years = _fundamental_matrix(whole - births)
    endless = (births > 0) @ np.isinf(years)
    offspring = births @ np.where(np.isinf(years), 0, years)
    # Endless births count only when they lead back to the stage that they started from.
    if (endless & reachable(offspring + endless).T).any():
        net_rate = generation = np.inf
    else:
        net_rate = analyse(offspring).growth
        generation = _generation_time(whole, births, net_rate)
    return Lifetime(years, years.sum(axis=0), net_rate, generation)


def _generation_time(whole: Floats, births: Floats, net_rate: float) -> float:
    long_run = analyse(whole)
    if net_rate == 0:
        return np.nan
    if abs(long_run.growth - 1) > 1e-9:
        return float(np.log(net_rate) / np.log(long_run.growth))
    # At λ = 1 the ratio is 0 / 0. Its limit is one over the summed elasticities of births.
    share = float((long_run.sensitivity * births).sum())
    return 1 / share if share > 0 else np.inf
