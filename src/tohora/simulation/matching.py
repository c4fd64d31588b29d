"""How one whale comes to have several IDs."""

from dataclasses import dataclass

import numpy as np

from tohora.arrays import Ints
from tohora.simulation.life_history import require_probabilities


@dataclass(frozen=True)
class Matching:
    """With the defaults, every photograph is matched to its whale."""

    mark_change: float = 0
    """The yearly probability that a whale's marks change so much that it gets a new ID."""
    missed_match: float = 0
    """The probability that a photograph gets an ID of its own, to which nothing is ever matched."""

    def __post_init__(self) -> None:
        require_probabilities(**vars(self))

    def appearances(self, whales: int, seasons: int, generator: np.random.Generator) -> Ints:
        """By (whale, season): a number that stays the same for as long as its marks do."""
        changes = np.zeros((whales, seasons), dtype=np.int64)
        if self.mark_change:
            changes = np.cumsum(generator.random(changes.shape) < self.mark_change, axis=1)
        return np.asarray(np.arange(whales)[:, None] + whales * changes)

    def identities(self, appearances: Ints, generator: np.random.Generator) -> Ints:
        """Each photograph's appearance or, if its match is missed, a negative number of its own."""
        if not self.missed_match:
            return appearances
        missed = generator.random(appearances.size) < self.missed_match
        return np.where(missed, -1 - np.arange(appearances.size), appearances)
