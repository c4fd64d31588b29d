"""The two life cycles, and their projection matrices.

    published                              age_consistent
    0     0          σA·m                  0     σJ·γ·m     σA·m
    σC    σJ(1−γ)    0                     σC    σJ(1−γ)    0
    0     σJ·γ       σA                    0     σJ·γ       σA

`published` is the thesis's. It delays the first calf by two years, which `age_consistent` does not.
"""

from dataclasses import dataclass, fields
from typing import Literal, TypeAlias, get_args

import numpy as np

from tohora.arrays import Floats

LifeCycle = Literal["published", "age_consistent"]
LIFE_CYCLES: tuple[LifeCycle, ...] = get_args(LifeCycle)
STAGES = ("calf", "juvenile", "adult")
SURVIVAL_RATES = ("calf_survival", "juvenile_survival", "adult_survival")

# One value, or an array with one for each draw.
Rate: TypeAlias = float | Floats


@dataclass(frozen=True)
class VitalRates:
    """σC, σJ, γ (a surviving juvenile's yearly probability to mature), σA, m (daughters a year)."""

    calf_survival: Rate
    juvenile_survival: Rate
    transition: Rate
    adult_survival: Rate
    fecundity: Rate


VITAL_RATES = tuple(field.name for field in fields(VitalRates))


def entries(rates: VitalRates, cycle: LifeCycle) -> dict[tuple[int, int], Rate]:
    """The entries that are not always zero, by (to stage, from stage), counted from 0."""
    if cycle not in LIFE_CYCLES:
        raise ValueError(f"cycle must be one of {LIFE_CYCLES}, not {cycle!r}")
    maturing = rates.juvenile_survival * rates.transition
    found = {
        (0, 2): rates.adult_survival * rates.fecundity,
        (1, 0): rates.calf_survival,
        (1, 1): rates.juvenile_survival - maturing,
        (2, 1): maturing,
        (2, 2): rates.adult_survival,
    }
    if cycle == "age_consistent":
        found[0, 1] = maturing * rates.fecundity
    return found


def projection_matrix(rates: VitalRates, cycle: LifeCycle = "published") -> Floats:
    """The 3 × 3 matrix of the vital `rates`, or for arrays of rates a stack of them.

    `cycle` is `published` or `age_consistent`.
    """
    found = entries(rates, cycle)
    matrix = np.zeros((*np.broadcast_shapes(*map(np.shape, found.values())), 3, 3))
    for (row, column), value in found.items():
        matrix[..., row, column] = value
    return matrix


def fertility_matrix(rates: VitalRates, cycle: LifeCycle = "published") -> Floats:
    """The births in `projection_matrix`: its first row."""
    births = projection_matrix(rates, cycle)
    births[..., 1:, :] = 0
    return births


def growth_rate(rates: VitalRates, cycle: LifeCycle = "published") -> Floats:
    """λ, for one set of rates or for arrays of them.

    Newton's method falls steadily to the largest root of the characteristic cubic from any start
    above it. Solving for γ needs λ of every draw many times over, and this is much quicker than
    `long_run.growth_rates`, against which it is tested.
    """
    entry = entries(rates, cycle)
    juvenile, adult = entry[1, 1], entry[2, 2]
    short_loop = entry.get((0, 1), 0.0) * entry[1, 0]
    long_loop = entry[0, 2] * entry[1, 0] * entry[2, 1]
    root = np.asarray(np.maximum(juvenile, adult) + np.sqrt(short_loop) + np.cbrt(long_loop))
    for _ in range(100):
        young = root * (root - juvenile) - short_loop
        value = young * (root - adult) - long_loop
        gradient = young + (2 * root - juvenile) * (root - adult)
        step = np.divide(value, gradient, out=np.zeros_like(root), where=gradient > 0)
        root = np.asarray(root - step)
        if not (np.abs(step) > 1e-14).any():
            break
    return root
