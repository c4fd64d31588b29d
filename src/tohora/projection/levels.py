"""Projections of an uncertain model at several levels of yearly variation."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from tohora.arrays import Floats
from tohora.matrix.eigen import analyse
from tohora.matrix.life_cycle import Rate, projection_matrix
from tohora.matrix.model import MatrixModel
from tohora.projection.runs import YearlyNoise, mean_growth, project

# The level whose yearly SD is the model's own `yearly_sd` parameter.
STUDY_LEVEL = "study"


@dataclass(frozen=True)
class Projection:
    """The runs at one level: `totals` by (year, run), and each run's λ.

    Totals are females, or multiples of today's number if the model has no starting abundance.
    """

    level: str
    totals: Floats
    growth: Floats


def project_levels(
    model: MatrixModel,
    rng: np.random.Generator,
    runs: int = 10_000,
    years: int = 30,
    yearly_sds: Sequence[float] = (0, 0.1, 0.5, 1),
    noise: YearlyNoise | None = None,
) -> Iterator[Projection]:
    """Project from the stable stages of the deterministic matrix, drawing the rates once a run.

    All levels use the same draws and noise, so they differ by the yearly SD and not by chance.
    """
    noise = noise or YearlyNoise()
    for_rates, for_noise = rng.spawn(2)
    draws = model.draw(for_rates, runs)
    shocks = noise.draw(for_noise, years, runs)
    start = analyse(projection_matrix(model.rates(), model.cycle)).stable_stage
    levels: dict[str, Rate] = {f"{sd:g}": sd for sd in yearly_sds}
    if "yearly_sd" in draws.parameters:
        levels[STUDY_LEVEL] = draws.parameters["yearly_sd"]
    for level, sd in levels.items():
        totals = project(draws.rates, start, shocks, sd, model.cycle, noise.rates)
        growth = mean_growth(totals)
        totals *= draws.parameters.get("abundance", 1.0)
        yield Projection(level, totals, growth)
