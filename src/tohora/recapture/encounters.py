"""Capture-recapture data: who was seen on which occasion, by group."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from tohora.arrays import Bools, Floats, Ints
from tohora.errors import UnsupportedByData, UserError


@dataclass(frozen=True, eq=False)
class Occasions:
    """When the surveys took place, in years.

    `dated` says that the times are seasons, not counted from 1. For a robust design,
    `primary` gives the occasion to which each secondary survey belongs.
    """

    times: Floats
    dated: bool = False
    covariates: Mapping[str, Floats] = field(default_factory=dict)
    primary: Ints | None = None

    def __len__(self) -> int:
        return self.times.size

    @property
    def gaps(self) -> Floats:
        """The years from each occasion to the next."""
        return np.diff(self.times)

    @property
    def labels(self) -> tuple[str, ...]:
        """The seasons, or else the occasions' numbers."""
        return tuple(f"{t:g}" for t in (self.times if self.dated else range(1, len(self) + 1)))


@dataclass(frozen=True, eq=False)
class MArray:
    """The animals `sighted` on each occasion (rows), and when they were `next_seen` (columns)."""

    sighted: Floats
    next_seen: Floats

    def __add__(self, other: MArray) -> MArray:
        return MArray(self.sighted + other.sighted, self.next_seen + other.next_seen)

    def __sub__(self, other: MArray) -> MArray:
        return MArray(self.sighted - other.sighted, self.next_seen - other.next_seen)

    @property
    def first_seen(self) -> Floats:
        """u: the animals new on each occasion."""
        return np.asarray(self.sighted - self.next_seen.sum(axis=0))

    @property
    def last_seen(self) -> Floats:
        """v: the animals never seen after each occasion."""
        return np.asarray(self.sighted - self.next_seen.sum(axis=1))

    @property
    def known_alive(self) -> Floats:
        """For each interval, the animals seen both at or before its start and after it."""
        return np.cumsum(self.first_seen - self.last_seen)[:-1]

    @property
    def known_present(self) -> Floats:
        """For each occasion, the animals seen then, or both before and after."""
        return np.asarray(np.append(self.known_alive, 0) + self.last_seen)

    def reversed(self) -> MArray:
        """The m-array of the same histories read from the last occasion to the first."""
        return MArray(self.sighted[::-1], self.next_seen.T[::-1, ::-1])


@dataclass(frozen=True, eq=False)
class Histories:
    """Rows of `seen`, each shared by `count` animals, all seen at least once.

    `calf` marks the occasions on which she was seen with a calf. `secondary` has a column for each
    secondary survey of a robust design.
    """

    seen: Bools
    count: Floats
    calf: Bools | None = None
    secondary: Bools | None = None

    def rows(self, chosen: Bools) -> Histories:
        """Some of the histories."""
        calf, secondary = (None if a is None else a[chosen] for a in (self.calf, self.secondary))
        return Histories(self.seen[chosen], self.count[chosen], calf, secondary)

    @cached_property
    def by_marking(self) -> tuple[MArray, MArray]:
        """The m-arrays of animals on their first sighting, and of those already known."""
        size = self.seen.shape[1]
        animal, occasion = np.divmod(np.flatnonzero(self.seen), size)
        known = np.zeros(animal.size, dtype=bool)
        known[1:] = animal[1:] == animal[:-1]
        # Nobody is next seen on the first occasion, so that column counts "never again".
        following = np.roll(occasion * known, -1)
        cell = (known * size + occasion) * size + following
        counts = np.bincount(cell, self.count[animal], 2 * size * size).reshape(2, size, size)
        new, old = (MArray(c.sum(axis=1), np.triu(c, 1).astype(float)) for c in counts)
        return new, old


@dataclass(frozen=True, eq=False)
class Group:
    """Animals that share their `traits`, such as sex. Published data may lack the `histories`."""

    traits: Mapping[str, str]
    m_array: MArray
    histories: Histories | None = None

    @classmethod
    def of(cls, histories: Histories, traits: Mapping[str, str] | None = None) -> Group:
        """A group with the m-array of its histories. Rows with no sighting are left out."""
        ever = histories.seen.any(axis=1) & (histories.count > 0)
        kept = histories if ever.all() else histories.rows(ever)
        new, old = kept.by_marking
        return cls(traits or {}, new + old, kept)

    @property
    def name(self) -> str:
        return " ".join(self.traits.values())

    @property
    def animals(self) -> int:
        return round(float(self.m_array.first_seen.sum()))

    def require_histories(self, purpose: str) -> Histories:
        if self.histories is None:
            raise UnsupportedByData(
                f"{purpose} needs individual histories. "
                "An m-array does not tell new animals from marked ones."
            )
        return self.histories


@dataclass(frozen=True, eq=False)
class Encounters:
    """One data set."""

    occasions: Occasions
    groups: tuple[Group, ...]

    @classmethod
    def from_matrix(cls, seen: ArrayLike, seasons: ArrayLike | None = None) -> Encounters:
        """One group, from a 0/1 matrix of animals by occasions and the occasions' years."""
        matrix = np.asarray(seen, dtype=bool)
        times = np.arange(matrix.shape[-1]) if seasons is None else seasons
        occasions = Occasions(np.asarray(times, dtype=float), dated=seasons is not None)
        if matrix.ndim != 2 or len(occasions) != matrix.shape[1] or (occasions.gaps <= 0).any():
            raise UserError(
                "The histories and the seasons do not agree.",
                "Give one row an animal, and one column for each season, in rising order.",
            )
        return cls(occasions, (Group.of(Histories(matrix, np.ones(len(matrix)))),))

    @property
    def traits(self) -> tuple[str, ...]:
        return tuple(self.groups[0].traits)

    @property
    def animals(self) -> int:
        return sum(group.animals for group in self.groups)

    @property
    def has_histories(self) -> bool:
        return all(group.histories is not None for group in self.groups)

    @property
    def m_array(self) -> MArray:
        """The m-array of all groups together."""
        return sum((group.m_array for group in self.groups[1:]), self.groups[0].m_array)

    def by(self, traits: Sequence[str]) -> Encounters:
        """Pool the groups that differ only in other traits than these."""
        pools: dict[tuple[str, ...], list[Group]] = {}
        for group in self.groups:
            pools.setdefault(tuple(group.traits[trait] for trait in traits), []).append(group)
        groups = (_pool(pool, dict(zip(traits, key, strict=True))) for key, pool in pools.items())
        return Encounters(self.occasions, tuple(groups))

    def on(self, kept: Bools) -> Encounters:
        """Keep some occasions. Those dropped must be empty; they lengthen the intervals."""
        if kept.all():
            return self
        old = self.occasions
        surveys = None if old.primary is None else kept[old.primary]
        primary = None if old.primary is None else (np.cumsum(kept) - 1)[old.primary[surveys]]
        covariates = {name: values[kept] for name, values in old.covariates.items()}

        def narrow(group: Group) -> Group:
            full = group.histories
            if full is None:
                counts = group.m_array
                next_seen = counts.next_seen[np.ix_(kept, kept)]
                return Group(group.traits, MArray(counts.sighted[kept], next_seen))
            calf = None if full.calf is None else full.calf[:, kept]
            secondary = None if full.secondary is None else full.secondary[:, surveys]
            histories = Histories(full.seen[:, kept], full.count, calf, secondary)
            return Group.of(histories, group.traits)

        occasions = Occasions(old.times[kept], old.dated, covariates, primary)
        return Encounters(occasions, tuple(map(narrow, self.groups)))

    def trimmed(self) -> Encounters:
        """Without the empty occasions at either end, or empty groups."""
        any_seen = self.m_array.sighted > 0
        if not any_seen.any():
            raise UnsupportedByData("No animal is left to analyse.")
        inside = np.maximum.accumulate(any_seen) & np.maximum.accumulate(any_seen[::-1])[::-1]
        return replace(self, groups=tuple(g for g in self.groups if g.animals)).on(inside)

    def without_first_encounters(self) -> Encounters:
        """Drop each animal's first sighting, and so all transients (Pradel et al. 1997)."""

        def residents(group: Group) -> Group:
            full = group.require_histories("Dropping first encounters")
            seen = full.seen & (np.cumsum(full.seen, axis=1) > 1)
            calf = None if full.calf is None else full.calf & seen
            return Group.of(Histories(seen, full.count, calf), group.traits)

        occasions = replace(self.occasions, primary=None)
        return Encounters(occasions, tuple(map(residents, self.groups))).trimmed()


def collapse(secondary: Bools, primary: Ints, occasions: int) -> Bools:
    """Whether each animal was seen in any secondary survey of each occasion."""
    return np.stack([secondary[:, primary == t].any(axis=1) for t in range(occasions)], axis=1)


def _pool(groups: Sequence[Group], traits: Mapping[str, str]) -> Group:
    if len(groups) == 1:
        return replace(groups[0], traits=traits)
    m_array = sum((group.m_array for group in groups[1:]), groups[0].m_array)
    parts = [group.histories for group in groups if group.histories is not None]
    if len(parts) < len(groups):
        return Group(traits, m_array)

    def join(arrays: Sequence[Bools | None]) -> Bools | None:
        present = [array for array in arrays if array is not None]
        return np.vstack(present) if len(present) == len(arrays) else None

    histories = Histories(
        np.vstack([part.seen for part in parts]),
        np.concatenate([part.count for part in parts]),
        join([part.calf for part in parts]),
        join([part.secondary for part in parts]),
    )
    return Group(traits, m_array, histories)
