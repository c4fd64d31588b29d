"""The chains of hidden states that could give the catalogue's histories.

Each sex has a chain: its stages, the same stages for animals that are away, then newly dead, gone,
and waiting to enter. The waiting state is never left empty, and feeds each season's entries, so a
history's likelihood is its Poisson intensity. Visitors have a chain of one occasion for each sex.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tohora.arrays import Bools, Ints
from tohora.fitting.hidden import ONE, ZERO
from tohora.fitting.prefix_tree import Factor, Moves, TreeChain
from tohora.population.design import Design
from tohora.population.histories import (
    NO_CALF_SEEN,
    SEEN,
    UNSAID,
    Histories,
    Observations,
    distinct_rows,
)
from tohora.population.records import FEMALE, MALE
from tohora.population.stages import ADULT_AGE
from tohora.population.values import NO, YES, of_home

NEWLY_DEAD, GONE, WAITING = -3, -2, -1


def build_chains(design: Design, histories: Histories, at: Mapping[str, Ints]) -> list[TreeChain]:
    """Each home's females and males, and then those of any visitors. `at` locates the values."""
    kinds = [(False, histories.of_residents)]
    kinds += [(True, histories.of_visitors)] * design.parts.visitors
    return [
        _Builder(design, of_home(at, home), sex, visiting).chain(of_sex(sex, home))
        for visiting, of_sex in kinds
        for home in range(design.catalogue.homes)
        for sex in (FEMALE, MALE)
    ]


@dataclass(frozen=True)
class _Builder:
    design: Design
    at: Mapping[str, Ints]
    sex: int
    visiting: bool

    @cached_property
    def own(self) -> Ints:
        """The stages of this sex."""
        return np.flatnonzero(self.design.stages.female == (self.sex == FEMALE))

    @property
    def places(self) -> int:
        """Present and away, or present alone."""
        return 1 + (self.design.parts.away and not self.visiting)

    @property
    def classes(self) -> Ints:
        """The classes of detection, as a column. That of the visitors is the last."""
        residents = self.at["class_shares"].size
        return (np.array([residents]) if self.visiting else np.arange(residents))[:, None]

    def by_state(self, of_stages: Ints | Bools) -> Ints:
        return np.pad(np.tile(of_stages[self.own].astype(np.int64), self.places), (0, 3))

    @cached_property
    def alive(self) -> Bools:
        return self.by_state(self.design.stages.age >= 0) > 0

    def chain(self, observed: Observations) -> TreeChain:
        fields = {name: each.T.ravel() for name, each in observed.fields.items()}
        events, codes = distinct_rows(fields)
        factors = []
        for names, build in self._factors():
            distinct, own = distinct_rows({name: events[name] for name in names})
            table = build(*(distinct[name][:, None, None] for name in names))
            if (table != ONE).any():
                shape = len(table), self.classes.size, self.alive.size
                factors.append(Factor(np.broadcast_to(table, shape).copy(), own))
        start = np.full((self.classes.size, self.alive.size), ZERO)
        start[:, WAITING] = ONE if self.visiting else self.at["class_shares"]
        sexed = np.full(observed.rows.size, ONE)
        if "sexed" in self.at:
            known = self.at["sexed"][self.sex].ravel()[observed.sexed]
            sexed = np.where(observed.sexed == UNSAID, ONE, known)
        moves = self._visit() if self.visiting else self._moves()
        codes = codes.reshape(-1, observed.rows.size)
        return TreeChain(start, moves, factors, codes, sexed, observed.rows, observed.weights)

    def _visit(self) -> Moves:
        living = np.arange(self.own.size)
        return Moves(np.full_like(living, WAITING), living, np.full((1, 1, living.size), ONE))

    def _moves(self) -> Moves:
        """Each move's probability is that of the change of stage, times that of the place."""
        at, own, stages = self.at, self.own, self.design.stages
        living, seasons = np.arange(own.size), self.design.catalogue.seasons
        changes = [(living, stages.following[own] - own[0], at["ages"][:, own])]
        if stages.mother[own].any():
            able = np.flatnonzero(self.design.may_calve)
            changes.append((able, np.full_like(able, stages.with_calf), at["calves"][:, able]))
        moves: list[tuple[Ints | int, Ints | int, Ints | int, Ints | int]] = [
            (np.array([NEWLY_DEAD, GONE, WAITING]), np.array([GONE, GONE, WAITING]), ONE, ONE)
        ]
        away = self.design.parts.away
        for place in range(self.places):
            states, older = place * own.size + living, (stages.age[own] > 0).astype(np.int64)
            moves.append((states, NEWLY_DEAD, at["dies"][:, own], ONE))
            present = at["enters_present"][older, place] if away else ONE
            moves.append((WAITING, states, at["enters"][:, own], present))
            for onward in range(self.places):
                present = at["present"][place, onward] if away else ONE
                moves += [(states[a], onward * own.size + b, p, present) for a, b, p in changes]
        by_season = np.zeros((seasons, 1), dtype=np.int64)
        joined = np.concatenate([np.broadcast_arrays(*m, by_season)[:-1] for m in moves], axis=-1)
        return Moves(joined[0, 0], joined[1, 0], joined[2 : 3 + away])

    def _factors(self) -> Iterator[tuple[tuple[str, ...], Callable[..., Ints]]]:
        """The fields that each factor of an event depends on, and its positions given those."""
        at, stages, alive = self.at, self.design.stages, self.alive
        age = self.by_state(stages.age)
        calf, grown = alive & (age == 0), (age >= ADULT_AGE).astype(np.int64)
        calf_age = self.by_state(stages.calf_age(len(at["calf_noted"])) + 1) - 1
        newly_dead = np.arange(alive.size) == alive.size + NEWLY_DEAD
        yield ("season", "sight"), self._detection
        yield ("age", "exact"), self._age
        yield ("calf",), lambda said: _mark(said, calf_age >= 0, at["calf_noted"][calf_age, said])
        yield ("as_calf",), lambda said: _mark(said, calf, at["aged_as_calf"][said])
        found = at["found_dead"]
        yield ("season", "found"), lambda season, it: _mark(it, newly_dead, found[season, it])
        if "looks_young" in at:
            looks = grown * (1 + self.by_state(stages.female) + self.by_state(stages.mother))
            yield ("young",), lambda said: _mark(said, alive, at["looks_young"][looks, said])
        if "known_before" in at and not self.visiting:
            known = at["known_before"]
            yield ("before",), lambda it: _mark(it, alive & ~calf, known[self.classes, grown, it])
        if "days" in at:
            yield ("season", "calf", "days"), self._days
        if self.visiting:
            for name in ("residents", "visiting"):
                yield ("season",), self._by_stage(name)

    def _by_stage(self, name: str) -> Callable[[Ints], Ints]:
        stage = self.by_state(np.arange(self.design.stages.size))
        return lambda season: self.at[name][season, stage]

    def _detection(self, season: Ints, sight: Ints) -> Ints:
        at, stages = self.at, self.design.stages
        kind, answer = self.by_state(stages.detection_class), np.where(sight == SEEN, YES, NO)
        visible = np.arange(self.alive.size) < self.own.size
        visible &= not self.design.catalogue.omits(self.sex)
        unseen = np.where(sight == SEEN, ZERO, ONE)
        seen = at["seen"][season, self.classes, kind, answer]
        detection = np.where(visible & (sight <= SEEN), seen, unseen)
        if "calf_missed" not in at:
            return detection
        calving = visible & (self.by_state(stages.mother & stages.breeding) > 0)
        unrecorded = calving & (sight == NO_CALF_SEEN)
        return np.where(unrecorded, at["calf_missed"][season, self.classes], detection)

    def _age(self, least: Ints, exact: Ints) -> Ints:
        stages = self.design.stages
        age, ends = self.by_state(stages.age), self.by_state(stages.open_ended) > 0
        fits = np.where(exact == 1, (age == least) | ends & (age <= least), ends | (age >= least))
        return np.where((least == UNSAID) | self.alive & fits, ONE, ZERO)

    def _days(self, season: Ints, calf: Ints, grade: Ints) -> Ints:
        with_calf = np.where(calf == YES, YES, NO)
        return np.where(
            grade == UNSAID, ONE, self.at["days"][season, self.classes, with_calf, grade]
        )


def _mark(said: Ints, applies: Bools, positions: Ints) -> Ints:
    """A yes or no that has these probabilities in some states, and is no in all the others."""
    return np.where(applies & (said != UNSAID), positions, np.where(said == YES, ZERO, ONE))
