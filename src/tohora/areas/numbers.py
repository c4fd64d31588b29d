"""An area's animals, from the population model's numbers at the sites that it covers."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.special import gammaincc

from tohora.arrays import Bools, Floats
from tohora.direction import limits
from tohora.estimate import Z_95, Estimate

USERS_SEASONS, USERS_SHARE = 10, 0.05
"""A user was seen in the area in so many last seasons, or spends this share of its time there."""
# The share of the users that were never seen in the area which is taken as one SD of their number.
_INFERRED = 0.3


@dataclass(frozen=True)
class BySite:
    """The population model's results, with sites on the last axis."""

    whole: Estimate
    """The last season's number."""
    draws: Floats
    """By (draw, season, site). Draw 0 is the estimate."""
    use: Floats
    seen: Floats
    """By (home, season, site): the shares of its time, and of its sightings."""
    alive: Floats
    """By (animal, home): the probability that it is of that home and alive in the last season."""
    unseen: Floats
    """By home: the living animals that are outside the catalogue."""
    days: Floats
    """By (animal, season): its days, discounted for runs at one site."""


@dataclass(frozen=True)
class AreaNumbers:
    """`cover` is the share of each site that is in the area."""

    model: BySite
    cover: Floats
    days: Floats
    """By (animal, season): those of `model.days` that were in the area."""

    @cached_property
    def _draws(self) -> Floats:
        return self.model.draws @ self.cover

    @cached_property
    def by_season(self) -> list[Estimate]:
        """The mean number in it. No limit of the last exceeds the whole's."""
        *earlier, last = (Estimate.from_draws(it[1:], it[0]) for it in self._draws.T)
        (lower, upper), (least, most) = limits(last), limits(self.model.whole)
        if (self.cover == 1).all():
            return [*earlier, self.model.whole]
        return [*earlier, replace(last, lower=min(lower, least), upper=min(upper, most))]

    def growth(self, *, relative: bool = False) -> Estimate:
        """λ over the study, or that over the whole's λ. Half an animal is added to each number."""
        ends = self._draws[:, [0, -1]] + 0.5
        ends = ends / self.model.draws[:, [0, -1]].sum(axis=2) if relative else ends
        rates = (ends[:, 1] / ends[:, 0]) ** (1 / (self._draws.shape[1] - 1))
        return Estimate.from_draws(rates[1:], rates[0])

    @cached_property
    def _seen_there(self) -> Bools:
        return np.asarray(self.days[:, -USERS_SEASONS:].any(axis=1))

    @cached_property
    def uses(self) -> Floats:
        """The probability of being a user, by (animal and then the unseen, home).

        An animal's liking for the area is its home's, times a gamma variable of mean 1.
        """
        model, lately = self.model, slice(-USERS_SEASONS, None)
        expected = model.days[:, lately] @ (model.seen[:, lately] @ self.cover).T
        mean, found = np.sum(model.alive * expected, axis=1), self.days[:, lately].sum(axis=1)
        excess = np.sum((found * model.alive.sum(axis=1) - mean) ** 2 - mean)
        shape = np.clip(np.sum(mean**2) / max(excess, 1e-9), 0.2, 20)
        needed = USERS_SHARE / np.maximum(model.use[:, -1] @ self.cover, 1e-9)
        inferred = gammaincc(shape, needed * (shape + np.pad(expected, [(0, 1), (0, 0)])))
        return np.where(np.append(self._seen_there, False)[:, None], 1, inferred)

    @cached_property
    def _weights(self) -> Floats:
        numbers = np.vstack([self.model.alive, self.model.unseen])
        return np.asarray(numbers / numbers.sum())

    def shared_with(self, other: "AreaNumbers") -> float:
        """The share of its users that use the other area too."""
        own = self._weights * self.uses
        return min(float(np.sum(own * other.uses) / max(own.sum(), 1e-12)), 1.0)

    @cached_property
    def users(self) -> Estimate:
        """The animals that use it at all: no fewer than are in it, and no more than the whole."""
        whole, within = self.model.whole, self.by_season[-1]
        if (self.cover == 1).all():
            return whole
        each = np.sum(self._weights * self.uses, axis=1)
        share, inferred = max(each.sum(), 1e-9), each.sum() - each[:-1] @ self._seen_there
        error = np.hypot(
            _INFERRED * inferred / share, np.sqrt((1 - share) / (share * whole.estimate))
        )
        number = max(share * whole.estimate, within.estimate)
        down, up = (np.hypot(np.log(it / whole.estimate), Z_95 * error) for it in limits(whole))
        lower, upper = np.clip(number * np.exp([-down, min(up, 9)]), limits(within), limits(whole))
        se = number * np.hypot((whole.se or 0) / whole.estimate, error)
        return Estimate(float(number), float(se), float(lower), float(upper), whole.n)
