"""The fitted rates as projection matrices."""

import numpy as np

from tohora.arrays import Floats, Ints
from tohora.population.dynamics import Rates


def take(rates: Rates, *at: int | slice | Ints) -> Rates:
    """The rates of some draws and, with a second index, of some seasons."""
    return rates.each(lambda rate: rate[at])


def survivors_and_births(rates: Rates) -> tuple[Floats, Floats]:
    """The two parts of the matrices of both sexes, before any newcomers join."""
    stages = rates.stages
    survivors = stages.matrix(rates.survival, rates.calving, np.zeros_like(rates.births))
    born = rates.births[..., None] * (stages.breeding @ survivors)
    return survivors, stages.newborn[:, None] * born[..., None, :]


def female_matrices(rates: Rates) -> Floats:
    """The females' matrices, which newcomers multiply as a whole."""
    size = rates.stages.females
    survivors, calves = (part[..., :size, :size] for part in survivors_and_births(rates))
    return survivors + (calves + rates.arrivals[..., None, None] * (survivors + calves))
