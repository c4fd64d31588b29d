"""The catalogue as distinct histories of events, with those of the animals outside it."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tohora.arrays import Bools, Floats, Ints
from tohora.population.design import Design
from tohora.population.records import ADULT, CALF, JUVENILE, UNKNOWN
from tohora.population.values import NO, YES

MISSED, SEEN, NO_SURVEY, NO_CALF_SEEN = range(4)
UNSAID = -1


def distinct_rows(columns: Mapping[str, Ints]) -> tuple[dict[str, Ints], Ints]:
    """The distinct combinations of some columns, none below −1, and each row's among them."""
    shifted = [each + 1 for each in columns.values()]
    sizes = [each.max(initial=0) + 1 for each in shifted]
    keys, codes = np.unique(np.ravel_multi_index(shifted, sizes), return_inverse=True)
    return dict(zip(columns, (it - 1 for it in np.unravel_index(keys, sizes)), strict=True)), codes


@dataclass(frozen=True)
class Observations:
    """What the histories of one chain say."""

    fields: dict[str, Ints]
    """By (history, occasion): YES, NO or UNSAID, or else a number."""
    sexed: Ints
    """By history: its seasons seen and whether its sex is unknown, as one number, or UNSAID."""
    rows: Ints
    """Which of all the histories these are."""
    weights: Floats
    """By history: in proportion to the probability of its sites, for an animal of this home."""


@dataclass(frozen=True)
class Histories:
    """First come the catalogue's distinct histories. Then, for each pattern of surveyed seasons,
    that of a resident who is never catalogued. Last, for each pattern and season, that of a
    visitor who is. They depend on none of the design's optional parts.
    """

    design: Design

    def _observations(self) -> dict[str, Ints]:
        """Each field of an event by (animal, season)."""
        catalogue, single = self.design.catalogue, self.design.single
        season = np.arange(catalogue.seasons)
        first, start = season == catalogue.first[:, None], season == 0
        label, birth = catalogue.first_label[:, None], catalogue.birth[:, None]
        since = catalogue.known_since[:, None]

        def answer(asked: Bools | bool, yes: Bools) -> Ints:
            return np.where(asked, np.where(yes, YES, NO), UNSAID)

        aged = first & np.isin(label, (JUVENILE, ADULT)) & ("young_looks_young" in single)
        told = label > UNKNOWN if catalogue.older_are_labelled else catalogue.ages_noted
        # An animal that gains its marks late is in its chain only from then on.
        dated = (birth > UNKNOWN) & (first if catalogue.marking else season == np.maximum(birth, 0))
        return {
            "season": np.broadcast_to(season, first.shape),
            "sight": np.where(catalogue.surveyed, catalogue.seen, NO_SURVEY),
            "days": catalogue.repeats.grades,
            "calf": answer(catalogue.seen & catalogue.calves_noted, catalogue.with_any_calf),
            "as_calf": answer(first & told & catalogue.has_calves, label == CALF),
            "young": answer(aged, label == JUVENILE),
            "found": answer(True, season == catalogue.death[:, None]),
            "before": answer(start & ("known_before" in single), since > UNKNOWN),
            "age": np.minimum(
                np.select([dated, start & (since > UNKNOWN)], [season - birth, -since], UNSAID),
                self.design.stages.age.max(),
            ),
            "exact": dated.astype(np.int64),
        }

    @cached_property
    def _grouped(self) -> tuple[dict[str, Ints], Ints, Ints]:
        sex, fields = self.design.catalogue.sex, self._observations()
        codes = distinct_rows({name: each.ravel() for name, each in fields.items()})[1]
        rows = np.column_stack([codes.reshape(sex.size, -1), sex, self._by_home])
        _, examples, of_animals = np.unique(rows, axis=0, return_index=True, return_inverse=True)
        return {name: each[examples] for name, each in fields.items()}, examples, of_animals

    @cached_property
    def _by_home(self) -> Floats:
        catalogue = self.design.catalogue
        return catalogue.space.weights if catalogue.space else np.ones((catalogue.sex.size, 1))

    @property
    def of_animals(self) -> Ints:
        """Each animal's history."""
        return self._grouped[2]

    @property
    def examples(self) -> Ints:
        """One animal with each distinct history."""
        return self._grouped[1]

    @cached_property
    def counts(self) -> Floats:
        """How many animals have each."""
        return np.bincount(self.of_animals) / self.design.catalogue.sides

    @cached_property
    def _patterns(self) -> tuple[Bools, Floats]:
        """The distinct sets of seasons in which an animal could enter the catalogue.

        The population has them in the same shares as the catalogue.
        """
        catalogue = self.design.catalogue
        patterns, counts = np.unique(
            catalogue.surveyed & catalogue.matched, axis=0, return_counts=True
        )
        return patterns, counts / counts.sum()

    @cached_property
    def other_weights(self) -> Floats:
        """The factor in ln L on the intensity of each history after the catalogue's own."""
        patterns, shares = self._patterns
        return np.append(shares, -np.repeat(shares, patterns.shape[1]))

    @cached_property
    def _sexed(self) -> Ints:
        catalogue = self.design.catalogue
        code = 2 * (catalogue.seen.sum(axis=1) - 1) + (catalogue.sex == UNKNOWN)
        return np.where(catalogue.calved, UNSAID, code)[self.examples]

    def _joined(
        self,
        own: Ints,
        fields: Mapping[str, Ints],
        others: Mapping[str, Ints],
        first: int,
        home: int,
    ) -> Observations:
        """The catalogue's histories `own`, and others that say only some things."""
        shape = others["sight"].shape
        return Observations(
            {
                name: np.vstack([each, np.broadcast_to(others.get(name, UNSAID), shape)])
                for name, each in fields.items()
            },
            np.append(self._sexed[own], np.full(shape[0], UNSAID)),
            np.append(own, first + np.arange(shape[0])),
            np.append(self._by_home[self.examples[own], home], np.ones(shape[0])),
        )

    def _could_be(self, sex: int, home: int) -> Bools:
        of_sex = np.isin(self.design.catalogue.sex, (sex, UNKNOWN))
        return np.asarray(of_sex & (self._by_home[:, home] > 0))[self.examples]

    def of_residents(self, sex: int, home: int) -> Observations:
        """The histories that a resident of this sex and home could have."""
        catalogue, own = self.design.catalogue, np.flatnonzero(self._could_be(sex, home))
        unseen = NO_CALF_SEEN if catalogue.known_mothers_only else MISSED
        sight = np.where(self._patterns[0], unseen, NO_SURVEY)
        fields = {name: each[own] for name, each in self._grouped[0].items()}
        outside = {"season": np.arange(catalogue.seasons), "sight": sight}
        return self._joined(own, fields, outside, self.counts.size, home)

    def of_visitors(self, sex: int, home: int) -> Observations:
        """Those that a visitor could have, each as its one occasion."""
        catalogue, patterns = self.design.catalogue, self._patterns[0]
        once = (catalogue.first == catalogue.last) & (catalogue.death == UNKNOWN)
        once &= catalogue.known_since == UNKNOWN
        once &= (catalogue.birth == UNKNOWN) | (np.maximum(catalogue.birth, 0) == catalogue.first)
        own = np.flatnonzero(self._could_be(sex, home) & once[self.examples])
        when = catalogue.first[self.examples[own]]
        fields = {name: each[own, when, None] for name, each in self._grouped[0].items()}
        # A visitor in a season with no survey is never catalogued.
        pattern, season = np.nonzero(patterns)
        catalogued = {"season": season[:, None], "sight": np.full((season.size, 1), SEEN)}
        if catalogue.known_mothers_only:
            catalogued["calf"] = np.array(YES)
        found = self._joined(own, fields, catalogued, 0, home)
        found.rows[own.size :] = (
            self.counts.size + len(patterns) + pattern * catalogue.seasons + season
        )
        return found
