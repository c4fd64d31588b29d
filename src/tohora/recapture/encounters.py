"""Capture-recapture data: who was seen on which occasion, by group."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tohora.arrays import Bools, Floats, Ints
from tohora.errors import UnsupportedByData, UserError

_BY_OCCASION = ("seen", "calf", "state", "dead", "unsurveyed")
_BY_ROW = (*_BY_OCCASION, "count", "secondary", "lost")


@dataclass(frozen=True, eq=False)
class Occasions:
    """When the surveys took place, in years.

    `dated` says that the times are seasons, not counted from 1. For a robust design,
    `primary` gives the occasion to which each secondary survey belongs. `unwatched` marks, by
    (occasion, state), an area that had no survey. Dead animals are found for `closing` years after
    the last occasion.
    """

    times: Floats
    dated: bool = False
    covariates: Mapping[str, Floats] = field(default_factory=dict)
    primary: Ints | None = None
    unwatched: Bools | None = None
    closing: float = 1.0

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
    """The animals `sighted` on each occasion (rows), and when they were `next_seen` (columns).

    Of those sighted, some may have been `lost` on capture.
    """

    sighted: Floats
    next_seen: Floats
    lost: Floats | float = 0.0

    def __add__(self, other: MArray) -> MArray:
        next_seen = self.next_seen + other.next_seen
        return MArray(self.sighted + other.sighted, next_seen, self.lost + other.lost)

    def __sub__(self, other: MArray) -> MArray:
        next_seen = self.next_seen - other.next_seen
        return MArray(self.sighted - other.sighted, next_seen, self.lost - other.lost)

    @property
    def released(self) -> Floats:
        """R: the animals sighted and not lost."""
        return self.sighted - self.lost

    @property
    def never_again(self) -> Floats:
        """The animals released on each occasion and never seen after it."""
        return self.last_seen - self.lost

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
    secondary survey of a robust design. `state` is that of each sighting, counted from 1, or else
    0. `dead` is 1 if found dead before the next occasion, and -1 if the dead were not sought.
    `unsurveyed` marks MARK's dots. The animals of a `lost` row were removed when last seen. Each
    of the `covariates` has a value for each row, or NaN.
    """

    seen: Bools
    count: Floats
    calf: Bools | None = None
    secondary: Bools | None = None
    state: Ints | None = None
    dead: Ints | None = None
    unsurveyed: Bools | None = None
    lost: Bools | None = None
    covariates: Mapping[str, Floats] = field(default_factory=dict)

    def rows(self, chosen: Bools | Ints) -> Histories:
        """Some of the histories."""
        covariates = {name: values[chosen] for name, values in self.covariates.items()}
        arrays = {name: array[chosen] for name, array in self._arrays(_BY_ROW).items()}
        return replace(self, covariates=covariates, **arrays)

    def columns(self, kept: Bools, surveys: Bools | None = None) -> Histories:
        """Some of the occasions, with their secondary `surveys`."""
        arrays = {name: array[:, kept] for name, array in self._arrays(_BY_OCCASION).items()}
        secondary = (
            None if self.secondary is None or surveys is None else self.secondary[:, surveys]
        )
        return replace(self, secondary=secondary, **arrays)

    @classmethod
    def joined(cls, parts: Sequence[Histories]) -> Histories:
        """The rows of all the parts, with what all of them record."""
        each = [part._arrays(_BY_ROW) for part in parts]
        shared = [name for name in each[0] if all(name in own for own in each)]
        arrays: dict[str, Any] = {n: np.concatenate([own[n] for own in each]) for n in shared}
        names = parts[0].covariates
        covariates = {n: np.concatenate([part.covariates[n] for part in parts]) for n in names}
        return cls(covariates=covariates, **arrays)

    def _arrays(self, names: Sequence[str]) -> dict[str, Any]:
        return {name: array for name in names if (array := getattr(self, name)) is not None}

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
        lost = np.zeros((2, size))
        if self.lost is not None:
            ends = self.lost[animal] & (following == 0)
            np.add.at(lost, (known[ends].astype(int), occasion[ends]), self.count[animal[ends]])
        new, old = (
            MArray(c.sum(axis=1), np.triu(c, 1).astype(float), removed)
            for c, removed in zip(counts, lost, strict=True)
        )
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
    """One data set. `states` names the states of its sightings, if they have any."""

    occasions: Occasions
    groups: tuple[Group, ...]
    states: tuple[str, ...] = ()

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
    def histories(self) -> list[Histories]:
        """Those of each group that has them."""
        return [group.histories for group in self.groups if group.histories is not None]

    @property
    def covariates(self) -> tuple[str, ...]:
        """The names of the individual covariates."""
        return tuple(self.histories[0].covariates) if self.histories else ()

    @property
    def has_dead(self) -> bool:
        return any(each.dead is not None for each in self.histories)

    @property
    def has_dots(self) -> bool:
        return any(each.unsurveyed is not None and each.unsurveyed.any() for each in self.histories)

    @property
    def losses(self) -> int:
        """The number of animals lost on capture."""
        return round(float(np.sum(self.m_array.lost)))

    def spread_of(self, covariate: str) -> tuple[float, float]:
        """The mean and SD of an individual covariate over the animals."""
        values = np.concatenate([each.covariates[covariate] for each in self.histories])
        count = np.concatenate([each.count for each in self.histories])
        if missing := count @ np.isnan(values):
            raise UserError(
                f"The covariate {covariate} is missing for {missing:,.0f} of the animals.",
                "Give every animal a value, or remove those that have none.",
            )
        if not np.ptp(values):
            raise UnsupportedByData(f"The covariate {covariate} is the same for every animal.")
        mean = np.average(values, weights=count)
        return float(mean), float(np.sqrt(np.average((values - mean) ** 2, weights=count)))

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
        return replace(self, groups=tuple(groups))

    def changed(self, change: Callable[[Histories], Histories]) -> Encounters:
        """With a change to each group's histories."""
        groups = (
            group if group.histories is None else Group.of(change(group.histories), group.traits)
            for group in self.groups
        )
        return replace(self, groups=tuple(groups))

    def live(self) -> Encounters:
        """Without dead recoveries, or the occasions that had nothing else."""
        if not self.has_dead:
            return self
        return self.changed(lambda each: replace(each, dead=None)).on(self.m_array.sighted > 0)

    def stateless(self) -> Encounters:
        """With a sighting in any state as a plain sighting."""
        if not self.states:
            return self
        plain = self.changed(lambda each: replace(each, state=None))
        return Encounters(replace(self.occasions, unwatched=None), plain.groups)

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
            return Group.of(full.columns(kept, surveys), group.traits)

        unwatched = None if old.unwatched is None else old.unwatched[kept]
        closing = float(np.append(old.gaps, old.closing)[kept][-1])
        occasions = Occasions(old.times[kept], old.dated, covariates, primary, unwatched, closing)
        return Encounters(occasions, tuple(map(narrow, self.groups)), self.states)

    def trimmed(self) -> Encounters:
        """Without the empty occasions at either end, or empty groups."""
        any_seen = self.m_array.sighted > 0
        if not any_seen.any():
            raise UnsupportedByData("No animal is left to analyse.")
        for each in self.histories:
            if each.dead is not None:
                any_seen |= (each.dead > 0).any(axis=0)
        inside = np.maximum.accumulate(any_seen) & np.maximum.accumulate(any_seen[::-1])[::-1]
        return replace(self, groups=tuple(g for g in self.groups if g.animals)).on(inside)

    def as_one_season(self) -> Encounters:
        """With the occasions as the secondary surveys of a single one."""
        occasions = Occasions(np.zeros(1), primary=np.zeros(len(self.occasions), dtype=np.int64))

        def joined(each: Histories) -> Histories:
            return Histories(
                np.ones((each.count.size, 1), dtype=bool), each.count, secondary=each.seen
            )

        return Encounters(occasions, self.changed(joined).groups)

    def without_first_encounters(self) -> Encounters:
        """Drop each animal's first sighting, and so all transients (Pradel et al. 1997)."""

        def residents(group: Group) -> Group:
            full = group.require_histories("Dropping first encounters")
            seen = full.seen & (np.cumsum(full.seen, axis=1) > 1)
            calf = None if full.calf is None else full.calf & seen
            state = None if full.state is None else full.state * seen
            later = replace(full, seen=seen, calf=calf, secondary=None, state=state)
            return Group.of(later, group.traits)

        occasions = replace(self.occasions, primary=None)
        return Encounters(occasions, tuple(map(residents, self.groups)), self.states).trimmed()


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
    return Group(traits, m_array, Histories.joined(parts))
