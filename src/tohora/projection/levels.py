"""Projections of an uncertain model at several levels of yearly variation."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from tohora.arrays import Floats
from tohora.matrix.eigen import analyse
from tohora.matrix.life_cycle import Rate, projection_matrix
from tohora.matrix.model import MatrixModel
from tohora.matrix.staged import StagedModel
from tohora.projection.runs import YearlyNoise, mean_growth, project
from tohora.projection.staged import Year, totals_of, trajectories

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


def _levels(yearly_sds: Sequence[float], drawn: Mapping[str, Floats]) -> dict[str, Rate]:
    levels: dict[str, Rate] = {f"{sd:g}": sd for sd in yearly_sds}
    return levels | ({STUDY_LEVEL: drawn["yearly_sd"]} if "yearly_sd" in drawn else {})


def project_levels(
    model: MatrixModel,
    rng: np.random.Generator,
    runs: int = 10_000,
    years: int = 30,
    yearly_sds: Sequence[float] = (0, 0.1, 0.5, 1),
    noise: YearlyNoise | None = None,
) -> Iterator[Projection]:
    """Project from the stable stages of the deterministic matrix, drawing the rates once a run.

    Each of `yearly_sds` is a level of noise on the logit scale, and gets `runs` runs of `years`
    years from `model`. `noise` says which rates vary, and `rng` gives every draw.

    All levels use the same draws and noise, so they differ by the yearly SD alone.
    """
    noise = noise or YearlyNoise()
    for_rates, for_noise = rng.spawn(2)
    draws = model.draw(for_rates, runs)
    shocks = noise.draw(for_noise, years, runs)
    start = analyse(projection_matrix(model.rates(), model.cycle)).stable_stage
    for level, sd in _levels(yearly_sds, draws.parameters).items():
        totals = project(draws.rates, start, shocks, sd, model.cycle, noise.rates)
        growth = mean_growth(totals)
        totals *= draws.parameters.get("abundance", 1.0)
        yield Projection(level, totals, growth)


def project_staged_levels(
    model: StagedModel,
    samples: Mapping[str, Floats],
    rng: np.random.Generator,
    runs: int,
    years: int,
    yearly_sds: Sequence[float],
    shared_noise: bool = False,
) -> Iterator[Projection]:
    """`project_levels` for any number of stages, with noise on the logit of each one's survival.

    `samples` may hold an `abundance` and a `yearly_sd` for each of the model's draws.
    """
    survivors, births = model.parts({})
    count = max([len(survivors), *map(len, samples.values())])
    picks = rng.integers(min(1, count - 1), count, size=runs)
    drawn = {name: sample[picks] for name, sample in samples.items()}
    picks = np.minimum(picks, len(survivors) - 1)
    usual = Year.of(survivors, births).among(picks)
    start, seed = analyse(survivors[0] + births[0]).stable_stage, rng.integers(2**63)
    shape = 1 if shared_noise else start.size, runs
    for level, sd in _levels(yearly_sds, drawn).items():
        noise = np.random.default_rng(seed)
        ahead = (usual.with_noise(sd * noise.standard_normal(shape)) for _ in range(years))
        totals = totals_of(trajectories(np.outer(start, np.ones(runs)), ahead))
        yield Projection(level, totals * drawn.get("abundance", 1.0), mean_growth(totals))
