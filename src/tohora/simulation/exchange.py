"""A population that gains whales from a larger one, and loses whales to it."""

from dataclasses import dataclass, replace

import numpy as np

from tohora.simulation.life_history import require_probabilities
from tohora.simulation.population import Population

OWN_SHARE = 0.2
"""The share of the larger population that belongs to the study's in the first season."""


@dataclass(frozen=True)
class Exchange:
    """The flows in each year. A whale that leaves never comes back."""

    immigration: float = 0
    """The whales that join, for each whale of the year before."""
    emigration: float = 0
    """The probability that a whale leaves."""
    youngest: int = 1
    """The age from which a whale may join."""
    calves_join: float = 1
    """The probability that a member's calf comes with her and belongs. If not, she is alone."""
    wave: float = 0
    """Further whales that join in the middle season alone, for each whale of the year before."""

    def __post_init__(self) -> None:
        require_probabilities(emigration=self.emigration, calves_join=self.calves_join)

    def apply(self, source: Population, generator: np.random.Generator) -> Population:
        """The same whales, each with the seasons in which it belongs."""
        never, last = source.seasons, source.last_alive.copy()
        founder = (source.mother < 0) & (generator.random(last.size) < OWN_SHARE)
        # The founders' young, too, belong only if they came with their mothers.
        young = -source.born < self.youngest
        founder &= ~young | (generator.random(last.size) < self.calves_join)
        joined = np.where(founder, 0, never)
        for season in range(source.seasons):
            if season:
                members = np.flatnonzero((joined < season) & (last >= season - 1))
                last[members[generator.random(members.size) < self.emigration]] = season - 1
                free = (joined == never) & (last >= season)
                outside = np.flatnonzero(free & (season - source.born >= self.youngest))
                rate = self.immigration + self.wave * (season == source.seasons // 2)
                arriving = generator.poisson(rate * members.size)
                joined[generator.permutation(outside)[:arriving]] = season
            calves = np.flatnonzero(source.born == season)
            cows = source.mother[calves]
            brought = (joined[cows] <= season) & (last[cows] >= season)
            joined[calves[brought & (generator.random(calves.size) < self.calves_join)]] = season
        return replace(source, last_alive=last, joined=joined)
