"""One season's surveys, within which the population is taken as closed."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from tohora.arrays import Bools, Floats, Ints
from tohora.recapture.encounters import Encounters


@dataclass(frozen=True, eq=False)
class Surveys:
    """`seen` is by (history, occasion), and each history is shared by `count` animals.

    The seasons of one study have the same histories in the same order, so some rows are empty.
    """

    season: str
    seen: Bools
    count: Floats

    @property
    def occasions(self) -> int:
        """How many surveys there were."""
        return int(self.seen.shape[1])

    @cached_property
    def times(self) -> Ints:
        """By history: the occasions on which it was seen."""
        return np.asarray(self.seen.sum(axis=1))

    @cached_property
    def by_occasion(self) -> Floats:
        """n_t: the animals seen on each occasion."""
        return np.asarray(self.count @ self.seen)

    @cached_property
    def frequencies(self) -> Floats:
        """f_k: the animals seen on 0, 1, ... occasions. The first is unknown, and is given as 0."""
        return np.asarray(
            np.bincount(self.times, self.count * (self.times > 0), self.occasions + 1)
        )

    @property
    def animals(self) -> float:
        """How many were seen."""
        return float(self.frequencies.sum())

    @property
    def resightings(self) -> float:
        """The sightings of animals that had been seen earlier in the season."""
        return float(self.by_occasion.sum() - self.animals)

    def pooled(self) -> "Surveys":
        """With each two neighbouring occasions as one."""
        return replace(
            self, seen=np.logical_or.reduceat(self.seen, np.arange(0, self.occasions, 2), axis=1)
        )


def surveys_of(data: Encounters) -> list[Surveys]:
    """Each season's surveys, with all groups pooled. A season without dates is one survey."""
    histories = data.by(()).groups[0].require_histories("A closed model")
    seen, primary = histories.secondary, data.occasions.primary
    if seen is None or primary is None:
        seen, primary = histories.seen, np.arange(len(data.occasions))
    return [
        Surveys(label, seen[:, (primary == at) & seen.any(axis=0)], histories.count)
        for at, label in enumerate(data.occasions.labels)
    ]
