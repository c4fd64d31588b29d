"""Many runs of a life cycle of any number of stages."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from tohora.arrays import Floats, Ints
from tohora.errors import UserError
from tohora.matrix.hazard import hazard_effect
from tohora.matrix.life_cycle import Rate

Entries: TypeAlias = Mapping[tuple[int, int], Floats]
"""The entries that are not always zero, by (stage after, stage before)."""

# Beyond this a count no longer fits the binomial sampler, and its noise has long ceased to matter.
_MOST_WHOLE_ANIMALS = 1e15


def whole_animals(numbers: Floats) -> Ints:
    """Whole numbers as the samplers take them."""
    if numbers.max() > _MOST_WHOLE_ANIMALS:
        raise UserError(
            "The projection grows beyond any number of whole whales that can be counted.",
            "Give a capacity, or fewer years.",
        )
    return numbers.astype(np.int64)


def _entries(matrices: Floats) -> Entries:
    used = np.argwhere(matrices.any(axis=0)).tolist()
    return {(after, before): matrices[:, after, before].copy() for after, before in used}


@dataclass(frozen=True)
class Year:
    """The survivors and the births of one year. Each entry has a value for each run."""

    survivors: Entries
    births: Entries
    arrivals: Floats | None = None
    """By run: the newcomers for each animal alive at the year's end, who join in its stage."""

    @classmethod
    def of(cls, survivors: Floats, births: Floats, arrivals: Floats | None = None) -> "Year":
        """From matrices by (run, stage after, stage before)."""
        return cls(_entries(survivors), _entries(births), arrivals)

    def among(self, runs: Ints) -> "Year":
        """The year of these runs, which may repeat."""
        survivors, births = (
            {at: entry[runs] for at, entry in part.items()}
            for part in (self.survivors, self.births)
        )
        return Year(survivors, births, None if self.arrivals is None else self.arrivals[runs])

    def with_noise(self, noise: Floats) -> "Year":
        """With noise on the logit of each stage's survival: a row a stage, or one for all."""
        survival = self._survival()
        odds = {stage: np.exp(noise[stage % len(noise)]) for stage in survival}
        factor = {at: odds[at] / (each * odds[at] + 1 - each) for at, each in survival.items()}
        lived = {at: entry * factor[at[1]] for at, entry in self.survivors.items()}
        return Year(lived, self.births, self.arrivals)

    def with_hazard(self, factor: Floats) -> "Year":
        """With each run's hazard of death times its factor. Those saved calve like the rest."""
        spared = {stage: hazard_effect(each, factor) for stage, each in self._survival().items()}
        survivors, births = (
            {at: entry * spared.get(at[1], 1) for at, entry in part.items()}
            for part in (self.survivors, self.births)
        )
        return Year(survivors, births, self.arrivals)

    def _survival(self) -> dict[int, Floats]:
        survival: dict[int, Floats] = {}
        for (_, before), entry in self.survivors.items():
            survival[before] = entry + survival.get(before, 0)
        return survival

    def expected(self, numbers: Floats, fertility: Rate = 1.0) -> Floats:
        """Next year's numbers by (stage, run). `fertility` is a factor on the births."""
        following = np.zeros_like(numbers)
        for (after, before), entry in self.survivors.items():
            following[after] += entry * numbers[before]
        for (after, before), entry in self.births.items():
            following[after] += fertility * entry * numbers[before]
        return following if self.arrivals is None else following * (1 + self.arrivals)

    def stochastically(
        self,
        numbers: Floats,
        rng: np.random.Generator,
        spared: Floats | None = None,
        fertility: Rate = 1.0,
    ) -> Floats:
        """A year of independent lives. Its mean is `expected` for `numbers` × `spared`.

        The fates of a stage's animals are multinomial, and births and newcomers are Poisson.
        """
        spared = np.ones((len(numbers), 1)) if spared is None else spared
        following, unplaced = np.zeros_like(numbers), whole_animals(numbers)
        unspent = np.ones_like(numbers)
        for (after, before), entry in self.survivors.items():
            probability = entry * spared[before]
            moved = rng.binomial(
                unplaced[before], np.minimum(probability / np.maximum(unspent[before], 1e-300), 1)
            )
            following[after] += moved
            unplaced[before] -= moved
            unspent[before] -= probability
        born = Year({}, self.births).expected(numbers * spared, fertility)
        for stage in sorted({after for after, _ in self.births}):
            following[stage] += rng.poisson(born[stage])
        if self.arrivals is not None and self.arrivals.any():
            following += rng.poisson(whole_animals(following) * self.arrivals)
            # One wild draw of the newcomers must not stop a run by outgrowing the samplers.
            following = np.minimum(following, _MOST_WHOLE_ANIMALS / 100)
        return following


def resampled_years(
    past: Sequence[Year], draws: Ints, years: int, rng: np.random.Generator
) -> Iterator[Year]:
    """Each run's future years, each one picked at random from the `past` of that run's draw."""
    size = len(next(iter(past[0].survivors.values())))

    def joined(parts: list[Entries]) -> Entries:
        places = sorted({at for part in parts for at in part})
        return {at: np.concatenate([p.get(at, np.zeros(size)) for p in parts]) for at in places}

    arrivals = [np.zeros(size) if year.arrivals is None else year.arrivals for year in past]
    pool = Year(
        joined([year.survivors for year in past]),
        joined([year.births for year in past]),
        np.concatenate(arrivals),
    )
    for _ in range(years):
        yield pool.among(rng.integers(len(past), size=draws.size) * size + draws)


def rounded_at_random(numbers: Floats, rng: np.random.Generator) -> Floats:
    """Whole numbers by (stage, run) with these means. Any run of stages keeps its sum within 1."""
    sums = np.floor(np.cumsum(numbers, axis=0) + rng.random(numbers.shape[1]))
    return np.diff(sums, axis=0, prepend=0)


Pressure: TypeAlias = Callable[[Floats], tuple[Floats, Rate]]
"""From a year's numbers to the share of each stage that is spared, and a factor on the births."""


def trajectories(
    start: Floats,
    years: Iterable[Year],
    rng: np.random.Generator | None = None,
    pressure: Pressure | None = None,
) -> Iterator[Floats]:
    """Numbers by (stage, run), from year 0. With `rng` they have demographic stochasticity."""
    numbers = start
    yield numbers
    for year in years:
        spared, fertility = pressure(numbers) if pressure else (None, 1.0)
        if rng is not None:
            numbers = year.stochastically(numbers, rng, spared, fertility)
        else:
            numbers = year.expected(numbers if spared is None else numbers * spared, fertility)
        yield numbers


def totals_of(numbers: Iterable[Floats]) -> Floats:
    """The sums of `trajectories`, by (year, run)."""
    return np.array([each.sum(axis=0) for each in numbers])
