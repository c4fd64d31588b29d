"""Vital rates by age and density (Brandão & Butterworth 2011, appendix).

Density is N / K, the whales aged 1 and over as a share of the capacity. Methods take one density
or a column of them, and give ages along the last axis.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from tohora.arrays import Floats
from tohora.errors import UnsupportedByData, UserError

OLDEST = 100
AGES = np.arange(1.0, OLDEST + 1)
FEMALE_SHARE = 0.5
_ROUNDING = 1e-9


@dataclass(frozen=True)
class LifeHistory:
    """The limits of each rate, at zero density and at capacity. Mortality is instantaneous."""

    a_mat_min: float
    """Age at first calving at zero density."""
    a_mat_max: float
    """Age at first calving at capacity."""
    rho_min: float
    """Pregnancy rate at capacity."""
    rho_max: float
    """Pregnancy rate at zero density."""
    m_min: float
    """Mortality from age 1, M_m, at zero density."""
    m_max: float
    """The same at capacity."""
    mu: float = 1
    """μ: the higher it is, the closer to capacity pregnancy and maturity start to suffer."""
    m_old_extra: float = 0
    """M_h − M_m, the further mortality of old whales, phased in from age `a2` to age `a3`."""
    a2: float | None = None
    a3: float | None = None

    def __post_init__(self) -> None:
        ageing = self.a2 is not None and self.a3 is not None and 1 <= self.a2 < self.a3
        rules = {
            f"1 ≤ a_mat_min ≤ a_mat_max < {OLDEST}": 1 <= self.a_mat_min <= self.a_mat_max < OLDEST,
            "0 < rho_min ≤ rho_max ≤ 1": 0 < self.rho_min <= self.rho_max <= 1,
            "0 ≤ m_min ≤ m_max ≤ 1": 0 <= self.m_min <= self.m_max <= 1,
            "0 < mu ≤ 50": 0 < self.mu <= 50,
            "0 ≤ m_old_extra ≤ 1": 0 <= self.m_old_extra <= 1,
            "1 ≤ a2 < a3 when m_old_extra is above 0": ageing or not self.m_old_extra,
        }
        if broken := [rule for rule, holds in rules.items() if not holds]:
            raise UserError(
                "The rates are out of range.", f"Change them so that {', and '.join(broken)}."
            )

    @classmethod
    def at_limits(
        cls, calving_rate: float, survival: float, age_at_first_calving: float, mu: float = 1
    ) -> Self:
        """The life history that meets the classic bound's three limits at zero density.

        Only pregnancy falls with density, just far enough to stop growth at capacity with calves
        surviving as well as adults.
        """
        age, mortality = age_at_first_calving, -math.log(survival)
        fixed = cls(age, age, calving_rate, calving_rate, mortality, mortality, mu)
        balancing = calving_rate * math.exp(mortality - fixed.calf_mortality)
        if balancing >= calving_rate:
            raise UnsupportedByData(
                f"With these limits a population whose whales die by {OLDEST} cannot grow, so it "
                "cannot recover from catches."
            )
        return replace(fixed, rho_min=balancing)

    def pregnancy(self, density: Floats | float) -> Floats:
        """ρ of A.15. Far above capacity it stops at 0."""
        fall = (self.rho_max - self.rho_min) * np.power(density, self.mu)
        return np.asarray(np.maximum(self.rho_max - fall, 0))

    def mature(self, density: Floats | float) -> Floats:
        """γ_a of A.3, with the age at first calving of A.14."""
        age = self.a_mat_min + (self.a_mat_max - self.a_mat_min) * np.power(density, self.mu)
        return np.asarray((AGES + 1 - age).clip(0, 1))

    def survival(self, density: Floats | float) -> Floats:
        """exp(−M_a) of A.13 and A.16, which is linear in density whatever μ is."""
        mortality = self.m_min + (self.m_max - self.m_min) * density
        return np.asarray(np.exp(-mortality) * self._survival_of_ageing)

    @cached_property
    def _survival_of_ageing(self) -> Floats:
        if not self.m_old_extra or self.a2 is None or self.a3 is None:
            return np.ones(OLDEST)
        return np.asarray(np.exp(-np.interp(AGES, [self.a2, self.a3], [0, self.m_old_extra])))

    def survivorship(self, density: float) -> Floats:
        """N*_a of A.10: the share of yearlings that reach each age."""
        return np.concatenate([[1], np.cumprod(self.survival(density)[:-1])])

    @cached_property
    def calf_mortality(self) -> float:
        """M_0, at which births balance deaths at capacity.

        The deaths of A.12 sum to N*_1 = 1, so M_0 is the logarithm of the births in A.11.
        """
        mothers = FEMALE_SHARE * (self.survivorship(1) @ self.mature(1))
        births = self.rho_min * mothers
        return math.log(births) if births > 0 else -math.inf

    def require_equilibrium(self) -> None:
        """Refuse rates that balance at capacity only if calves outlive yearlings."""
        if self.calf_mortality < self.m_max - _ROUNDING:
            raise UnsupportedByData(
                f"Births balance deaths at capacity only if first-year mortality M0 is "
                f"{self.calf_mortality:.4f}, below the {self.m_max:.4f} of one-year-olds, so there "
                "is no equilibrium with M0 ≥ M1. Raise rho_min, or lower m_max, m_old_extra or "
                "a_mat_max."
            )

    def maximum_growth_rate(self) -> float:
        """ln λ of the steady age structure at zero density, from the Euler-Lotka equation."""
        recruits = FEMALE_SHARE * self.rho_max * math.exp(-self.calf_mortality)
        yearlings = recruits * self.survivorship(0) * self.mature(0)
        rate = 0.0
        # The logarithm of the sum is convex and falling, so Newton's steps cannot go astray.
        for _ in range(50):
            discounted = yearlings * np.exp(-rate * AGES)
            rate += math.log(discounted.sum()) * discounted.sum() / (discounted @ AGES)
        return float(rate)
