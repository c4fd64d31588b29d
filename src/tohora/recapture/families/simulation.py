"""Capture histories simulated under the models themselves."""

import numpy as np
from numpy.typing import ArrayLike

from tohora.arrays import Bools, Floats, Ints
from tohora.recapture.encounters import Encounters, Group, Histories, Occasions, collapse
from tohora.recapture.families.entry import entry_shares


def simulate_lives(
    size: int, seasons: Floats, phi: ArrayLike, growth: float, rng: np.random.Generator
) -> Bools:
    """Whether each of a superpopulation's animals is alive on each occasion.

    `phi` is annual survival, one value or one for each interval.
    """
    gaps = np.diff(seasons)
    survival = np.broadcast_to(np.asarray(phi, dtype=float), gaps.shape)
    shares = entry_shares({"phi": survival, "lambda": np.full(gaps.size, growth)}, gaps)
    entry = rng.choice(seasons.size, size, p=shares)
    alive: Bools = entry[:, None] == np.arange(seasons.size)
    for t, lasting in enumerate(survival**gaps):
        alive[:, t + 1] |= alive[:, t] & (rng.random(size) < lasting)
    return alive


def simulate_open(
    size: int,
    seasons: ArrayLike,
    phi: ArrayLike,
    growth: float,
    p: ArrayLike,
    rng: np.random.Generator,
) -> Encounters:
    """A population that grows steadily, as the CJS, Pradel and POPAN models all allow."""
    times = np.asarray(seasons, dtype=float)
    alive = simulate_lives(size, times, phi, growth, rng)
    return Encounters.from_matrix(alive & (rng.random(alive.shape) < np.asarray(p)), times)


def simulate_robust(
    alive: Bools,
    occasions: Occasions,
    p: float,
    emigration: tuple[float, float],
    rng: np.random.Generator,
) -> tuple[Encounters, Ints]:
    """Secondary surveys with `emigration` (γ″, γ′), and the true number present by occasion."""
    assert occasions.primary is not None
    leave, stay_away = emigration
    away = np.zeros_like(alive)
    for t in range(1, len(occasions)):
        probability = np.where(away[:, t - 1], stay_away, leave)
        away[:, t] = alive[:, t - 1] & (rng.random(len(alive)) < probability)
    present = alive & ~away
    secondary = present[:, occasions.primary]
    secondary &= rng.random(secondary.shape) < p
    seen = collapse(secondary, occasions.primary, len(occasions))
    histories = Histories(seen, np.ones(len(seen)), secondary=secondary)
    return Encounters(occasions, (Group.of(histories),)), present.sum(axis=0)
