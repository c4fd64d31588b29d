"""A population's path through whaling and after it (Brandão & Butterworth 2011, A.1-A.9)."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from tohora.arrays import Floats, Ints
from tohora.errors import UnsupportedByData, UserError
from tohora.growth_limits.life_history import FEMALE_SHARE, OLDEST, LifeHistory

_TRIALS = 33
_NARROWINGS = 9
# Once two trial capacities miss the target by this share, a line between them is exact enough.
_CLOSE = 1e-4


@dataclass(frozen=True)
class Variant:
    """One set of assumptions: the rates, which whales were caught, and the abundance to hit."""

    life_history: LifeHistory
    first_capture_age: int
    """a_r: catches fall evenly on whales of this age and older."""
    target_year: int
    target: float
    """Whales of both sexes aged 1 and over in `target_year`."""
    k_multiplier: float = 1
    """K* / K of A.5."""
    k_change: tuple[int, int] = (1930, 1960)
    """The years between which the capacity moves linearly from K to K*."""

    def __post_init__(self) -> None:
        rules = {
            f"1 ≤ first_capture_age < {OLDEST}": 1 <= self.first_capture_age < OLDEST,
            "target ≥ 1": 1 <= self.target < math.inf,
            "0.01 ≤ k_multiplier ≤ 100": 0.01 <= self.k_multiplier <= 100,
            "the change in capacity ends after it starts": self.k_change[0] < self.k_change[1],
        }
        if broken := [rule for rule, holds in rules.items() if not holds]:
            raise UserError(
                "The variant is out of range.", f"Change it so that {', and '.join(broken)}."
            )


@dataclass(frozen=True)
class Recovery:
    """The whales aged 1 and over at the start of each year, given the initial capacity K."""

    capacity: float
    years: Ints
    abundance: Floats
    unique: bool = True
    """False when a larger K also hits the target."""

    def growth_rate(self, first: int, last: int) -> float:
        """The instantaneous rate over a period: the slope of ln N on year."""
        if not self.years[0] <= first < last <= self.years[-1]:
            raise UserError(
                f"The period {first}-{last} is not within the trajectory, which runs from "
                f"{self.years[0]} to {self.years[-1]}.",
                "Give two different years in that range, the earlier first.",
            )
        within = (self.years >= first) & (self.years <= last)
        return float(np.polyfit(self.years[within] - first, np.log(self.abundance[within]), 1)[0])


def project(
    variant: Variant, catches: Mapping[int, float], capacities: Floats, years: Ints
) -> Floats:
    """Abundance by year (columns) for each initial capacity (rows), from equilibrium.

    A row is NaN from the year after a catch exceeds the whales available, or takes the last one.
    """
    life = variant.life_history
    capacity = np.asarray(capacities, dtype=float)[:, None]
    steady = life.survivorship(1)
    whales = capacity * steady / steady.sum()
    recruits = FEMALE_SHARE * math.exp(-life.calf_mortality)
    multipliers = np.interp(years, variant.k_change, [1, variant.k_multiplier])
    catchable = slice(variant.first_capture_age - 1, OLDEST - 1)
    abundance = np.empty((len(capacity), len(years)))
    for step, year in enumerate(years.tolist()):
        total = whales.sum(axis=1, keepdims=True)
        abundance[:, step] = total[:, 0]
        density = total / (capacity * multipliers[step])
        mature = (whales * life.mature(density)).sum(axis=1, keepdims=True)
        if catch := catches.get(year, 0):
            available = whales[:, catchable].sum(axis=1, keepdims=True)
            whales[:, catchable] *= 1 - catch / np.where(available < catch, np.nan, available)
        whales[:, 1:] = (whales * life.survival(density))[:, :-1]
        whales[:, :1] = recruits * life.pregnancy(density) * mature
    return np.where(abundance > 0, abundance, np.nan)


def solve_recovery(
    variant: Variant,
    catches: Mapping[int, float],
    first_year: int | None = None,
    last_year: int | None = None,
) -> Recovery:
    """Find the K whose trajectory hits the target, given the catch in each year.

    The trajectory covers the catches, the target year, and any wider span that is asked for.
    """
    variant.life_history.require_equilibrium()
    if not all(0 <= catch < math.inf for catch in catches.values()):
        raise UserError("A catch is negative or not a number.", "Give whales killed, 0 or more.")
    span = [*catches, variant.target_year, *(y for y in (first_year, last_year) if y is not None)]
    # The year after a catch shows whether the population could bear it.
    span += [year + 1 for year, catch in catches.items() if catch]
    if variant.k_multiplier != 1:
        span.append(variant.k_change[0])
    years = np.arange(min(span), max(span) + 1)

    def misses(capacities: Floats) -> Floats:
        """The share by which each capacity overshoots the target; NaN where it is infeasible."""
        abundance = project(variant, catches, capacities, years)
        at_target = abundance[:, variant.target_year - years[0]]
        return np.where(np.isnan(abundance[:, -1]), np.nan, at_target / variant.target - 1)

    least = variant.target / max(variant.k_multiplier, 1) / 4
    most = 4 * (variant.target + sum(catches.values())) / min(variant.k_multiplier, 1)
    trials = np.geomspace(least, most, _TRIALS)
    unique = True
    for _ in range(_NARROWINGS):
        miss = misses(trials)
        over = miss >= 0
        if over[0] or not over.any():
            break
        high = int(over.argmax())
        unique &= bool(over[high:].all())
        pair = slice(high - 1, high + 1)
        if miss[high] - miss[high - 1] < _CLOSE:
            capacity = np.interp([0.0], miss[pair], trials[pair])
            abundance = project(variant, catches, capacity, years)[0]
            return Recovery(float(capacity[0]), years, abundance, unique)
        trials = np.linspace(trials[high - 1], trials[high], _TRIALS)
    raise UnsupportedByData(_why_no_capacity(variant, miss))


def _why_no_capacity(variant: Variant, miss: Floats) -> str:
    reached = variant.target * (1 + miss[miss >= 0])
    nearest = (
        f": the smallest K that can bear the catches already gives {reached[0]:,.0f}"
        if reached.size
        else ""
    )
    cause = (
        f"The usual cause is the age at first capture ({variant.first_capture_age}), which leaves "
        "too few whales to take the catches from. Lower it, or check the catches and the target."
        if variant.first_capture_age > 1
        else "The age at first capture is already 1, so the model recovers faster than the target "
        "allows. Check for later catches that are missing, or give variants with slower growth."
    )
    return (
        f"No capacity K gives {variant.target:,.0f} whales in {variant.target_year}{nearest}. "
        + cause
    )
