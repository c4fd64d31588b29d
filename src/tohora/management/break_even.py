"""How far a rate can fall, or how many females can die, before growth stops.

The life cycle's rates must hold each group's survival, and fecundity. γ is held fixed.
"""

from typing import Literal, TypeAlias

import numpy as np

from tohora.arrays import Floats
from tohora.long_run import growth_rates
from tohora.matrix.life_cycle import LifeCycle, Rate, VitalRates
from tohora.matrix.staged import StagedModel, shares_within
from tohora.matrix.three_stages import ThreeStages

LinearRate = Literal["calf_survival", "juvenile_survival", "adult_survival", "fecundity"]
Limits: TypeAlias = dict[tuple[str, str, str], Floats]
"""Break-even points by measure, variant and unit."""
DEATHS = "females a year"


def _ratio(top: Rate, bottom: Rate) -> Floats:
    """top / bottom, and infinity where the bottom is not positive."""
    return np.where(bottom > 0, top / np.where(bottom > 0, bottom, 1), np.inf)


def rate_at_replacement(model: StagedModel, name: str) -> Floats:
    """By draw, the survival or fecundity at which λ is 1.

    It is 0 when the population would not decline at any value, and above 1, or infinite, when no
    possible value stops a decline. The matrix is A₀ + x B, so that x is one over the growth rate
    of (I − A₀)⁻¹ B.
    """
    value = np.where(model.rates[name] > 0, model.rates[name], 1.0)
    without, within = (model.matrices({name: each}) for each in (0 * value, value))
    lasts = growth_rates(without) >= 1 - 1e-12
    shortfall = np.eye(without.shape[-1]) - np.where(lasts[:, None, None], 0, without)
    returns = growth_rates(np.linalg.solve(shortfall, within - without))
    return np.where(lasts, 0.0, _ratio(value, returns))


def break_even_rate(rates: VitalRates, cycle: LifeCycle, name: LinearRate) -> Floats:
    """The value of the rate `name` at which λ is 1, with the others held.

    `rates` is one set of vital rates or arrays of them, in three stages. `cycle` is `published` or
    `age_consistent`.
    """
    shape = np.broadcast_shapes(*map(np.shape, vars(rates).values()))
    flat = VitalRates(*(np.broadcast_to(each, shape) for each in vars(rates).values()))
    return rate_at_replacement(ThreeStages.of(cycle, flat), name).reshape(shape)


def _share_to_spare(needed: Floats, survival: Floats) -> Floats:
    """The share of survivors that can be lost before survival falls to the `needed` value."""
    return np.where(needed == 0, 1.0, np.maximum(1 - _ratio(needed, survival), 0))


def limits(model: StagedModel, female_share: Rate, start: Floats | None = None) -> Limits:
    """Every break-even point by draw. Numbers of deaths need the `start`, by (draw, stage).

    A bearable share of a stage is the largest that can die each year, on top of natural deaths. It
    is 0 for a population that is not growing, and 1 where the whole stage could be lost.

    Bearable deaths are the largest fixed number. With reproductive values v, the total V = v·n
    follows V' = λ (V − deaths · v_stage). It grows without end or runs down to nothing as the
    deaths are under or over (1 − 1/λ) V / v_stage. This is not the bearable share of today's
    number, because removals change the structure.
    """
    long_run, rates = model.long_run, model.rates
    needed = {stage: rate_at_replacement(model, f"{stage}_survival") for stage in model.groups}
    interval = _ratio(female_share, rate_at_replacement(model, "fecundity"))
    shares = {it: _share_to_spare(needed[it], rates[f"{it}_survival"]) for it in model.groups}
    shares["all"] = 1 - 1 / np.maximum(long_run.growth, 1)
    found = {
        ("break_even", "adult_survival", "per year"): needed[model.adults],
        ("break_even", "calving_interval", "years"): interval,
        **{("bearable_share", stage, "per year"): share for stage, share in shares.items()},
    }
    if start is not None:
        surplus = shares["all"] * (long_run.value * start).sum(axis=1)
        place = list(model.groups).index(model.adults)
        adults = shares_within(model.groups, long_run.stable)[:, place]
        worth = np.where(surplus > 0, (long_run.value * adults).sum(axis=1), 1)
        found["bearable_deaths", model.adults, DEATHS] = surplus / worth
        found["bearable_deaths", "all", DEATHS] = surplus
    return found
