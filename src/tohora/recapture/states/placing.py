"""Histories as a multistate model sees them."""

from dataclasses import replace

import numpy as np

from tohora.arrays import Floats
from tohora.recapture.checks.contingency import independence_of_rows
from tohora.recapture.encounters import Encounters, Histories

# The least evidence, and the least difference in probability, for a state to tell of the next.
_SIGNIFICANCE, _DIFFERENCE = 0.01, 0.05


def placed(data: Encounters) -> Encounters:
    """The sightings whose state is known. With no other states, they are 1 and C, with a calf."""

    def by_calf(each: Histories) -> Histories:
        return replace(each, state=each.seen.astype(np.int64) + np.asarray(each.calf))

    def known(each: Histories) -> Histories:
        return replace(each, seen=np.asarray(each.state) > 0, calf=None, secondary=None)

    if not data.states and data.histories and all(h.calf is not None for h in data.histories):
        data = replace(data.changed(by_calf), states=("1", "C"))
    if not data.states:
        return data
    data = replace(data.changed(known), occasions=replace(data.occasions, primary=None))
    return data.on(data.m_array.sighted > 0).trimmed()


def observed_moves(data: Encounters, at_once: bool = False) -> Floats:
    """The animals in each state at one sighting (rows), by their state at the next.

    `at_once` counts only those seen on the very next occasion.
    """
    counts = np.zeros((len(data.states),) * 2)
    for histories in data.histories:
        assert histories.state is not None
        animal, occasion = np.nonzero(histories.state)
        state, again = histories.state[animal, occasion] - 1, np.flatnonzero(np.diff(animal) == 0)
        if at_once:
            again = again[np.diff(occasion)[again] == 1]
        np.add.at(counts, (state[again], state[again + 1]), histories.count[animal[again]])
    return counts


def mix_freely(data: Encounters) -> bool:
    """Whether an animal's state tells next to nothing of its state in the next season.

    Only the product of moving to a state and being seen there is then known, and not its parts.
    """
    counts = observed_moves(data, at_once=True)
    shares = counts[counts.any(axis=1)] / counts.sum(axis=1)[counts.any(axis=1), None]
    if independence_of_rows(counts).p > _SIGNIFICANCE:
        return True
    return bool(np.ptp(shares, axis=0).max() < _DIFFERENCE)
