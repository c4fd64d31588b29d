"""How the answer would move if some of the records were left out, or put back."""

from dataclasses import replace

import numpy as np

from tohora.fitting.laplace import find_mode
from tohora.population.fit import PopulationFit
from tohora.population.likelihood import PopulationLikelihood
from tohora.population.records import Catalogue


def refit_factors(fit: PopulationFit, other: Catalogue) -> tuple[float, float] | None:
    """The factors on the last number and on yearly growth, when the model is fitted to `other`.

    None where that catalogue has other seasons, or the fit does not settle.
    """
    if not np.array_equal(other.years, fit.design.catalogue.years):
        return None
    design = replace(fit.design, catalogue=other)
    likelihood = PopulationLikelihood(design)
    mode = find_mode(likelihood, design.prior, *design.start_from(fit.design, fit.mode))
    if not mode.converged:
        return None
    ratios = likelihood.numbers(mode.point).alive.sum(axis=1) / fit.numbers.alive.sum(axis=1)
    return float(ratios[-1]), float((ratios[-1] / ratios[0]) ** (1 / (ratios.size - 1)))
