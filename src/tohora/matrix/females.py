"""The fitted model's females as a matrix model, with the five vital rates as handles on it."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tohora.arrays import Floats, Ints, Numbers
from tohora.long_run import LongRun
from tohora.matrix.life_cycle import STAGES
from tohora.matrix.staged import Groups, StagedModel, collapse, membership
from tohora.population.dynamics import Rates
from tohora.population.matrices import female_matrices, survivors_and_births, take
from tohora.population.stages import Stages

FEMALE_SHARE = 0.5


def female_groups(stages: Stages) -> Groups:
    """Calves, juveniles until their first calf, and adults from then on."""
    adult = (stages.mother if stages.calving else stages.breeding)[stages.female]
    calf = stages.age[stages.female] == 0
    return dict(zip(STAGES, (calf, ~calf & ~adult, adult), strict=True))


@dataclass(frozen=True)
class Females(StagedModel):
    """`fitted` has a draw as its first axis, and no seasons.

    The `rates` are those of the three-stage, age-consistent matrix with the same λ and stable
    shares. A change in a survival or in fecundity is the same proportion in every stage that it
    covers. A change in the probability of maturing is that proportion in the pace of a
    juvenile's life.

    Newcomers multiply the whole matrix, so they raise λ and leave those `rates` as they are.
    """

    fitted: Rates

    @cached_property
    def groups(self) -> Groups:
        """Calf, juvenile and adult."""
        return female_groups(self.fitted.stages)

    @cached_property
    def _survivors(self) -> Floats:
        size = self.fitted.stages.females
        return survivors_and_births(self.fitted)[0][..., :size, :size].copy()

    @cached_property
    def long_run(self) -> LongRun:
        """The eigen-analysis of every draw."""
        return LongRun.of(female_matrices(self.fitted))

    @property
    def _own_growth(self) -> Floats:
        """λ with no newcomers."""
        return np.asarray(self.long_run.growth / (1 + self.fitted.arrivals))

    @cached_property
    def rates(self) -> Mapping[str, Floats]:
        """σC, σJ, γ, σA and m."""
        stable, growth = self.long_run.stable, self._own_growth
        shares = stable @ membership(self.groups).T
        survival = collapse(self._survivors, self.groups, stable).sum(axis=-2)
        _, juveniles, adults = (survival * shares).T
        return {
            "calf_survival": survival[:, 0],
            "juvenile_survival": survival[:, 1],
            "transition": np.clip((growth * shares[:, 2] - adults) / juveniles, 0, 1),
            "adult_survival": survival[:, 2],
            "fecundity": shares[:, 0] / shares[:, 2],
        }

    @property
    def life_history(self) -> dict[str, Floats]:
        """The fields of the `LifeHistory` whose iterated, age-consistent matrix has these `rates`.

        The age solves γ = (q^T − q^(T−1)) / (q^T − 1) for T, the years as a juvenile.
        """
        rates = self.rates
        transition, excess = rates["transition"], self._own_growth / rates["juvenile_survival"]
        excess = np.where(excess == 1, 1e-15, excess - 1)
        years = np.log1p(np.maximum(excess / transition, 1e-15 - 1)) / np.log1p(excess)
        return {
            **{name: np.minimum(rates[name], 1) for name in rates if name.endswith("survival")},
            "age_at_first_reproduction": np.maximum(years, 1) + 1,
            "calving_interval": FEMALE_SHARE / rates["fecundity"],
            "female_share": np.full(years.size, FEMALE_SHARE),
        }

    def parts(self, changed: Mapping[str, Numbers]) -> tuple[Numbers, Numbers]:
        """The survivors, and the births and newcomers."""
        return self.scaled({name: value / self.rates[name] for name, value in changed.items()})

    def scaled(self, factors: Mapping[str, Numbers]) -> tuple[Numbers, Numbers]:
        """The survivors, and the births and newcomers, with each named rate times its factor."""
        stages, survivors = self.fitted.stages, self._survivors
        if "transition" in factors:
            survivors = self._at_pace(factors["transition"])
        for group, among in self.groups.items():
            if (factor := factors.get(f"{group}_survival")) is not None:
                survivors = survivors * np.where(among, factor[..., None, None], 1)
        births = self.fitted.births * factors.get("fecundity", 1.0)
        born = births[..., None] * (stages.breeding[stages.female] @ survivors)
        calves = stages.newborn[stages.female, None] * born[..., None, :]
        return survivors, calves + self.fitted.arrivals[..., None, None] * (survivors + calves)

    def _at_pace(self, pace: Numbers) -> Numbers:
        """Juveniles take `pace` steps toward maturity a year: a mix of the nearest whole ones."""
        juvenile, survival = self.groups["juvenile"], self._survivors.sum(axis=-2, keepdims=True)
        still = np.eye(juvenile.size)
        step = np.where(juvenile, self._survivors / np.where(survival > 0, survival, 1), still)
        whole = np.maximum(np.ceil(pace.real - 1e-9) - 1, 0).astype(np.int64)[..., None, None]
        taken, leap = still, step
        for bit in range(int(whole.max()).bit_length()):
            taken, leap = np.where(whole >> bit & 1, leap @ taken, taken), leap @ leap
        mixed = taken + (pace[..., None, None] - whole) * (step @ taken - taken)
        return np.where(juvenile, mixed * survival, self._survivors)

    @property
    def closed(self) -> "Females":
        """The same model with no newcomers."""
        return Females(self.fitted.closed)

    def only(self, draws: slice | Ints) -> "Females":
        """The same model with some of its draws."""
        return Females(take(self.fitted, draws))
