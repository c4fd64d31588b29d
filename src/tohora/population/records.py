"""What is known of each animal in each season, in the form that the likelihood reads."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from tohora.arrays import Bools, Floats, Ints, Texts
from tohora.places.use import SpaceUse
from tohora.population.covariates import Covariate
from tohora.population.repeats import Repeats
from tohora.population.stages import ADULT_AGE, MOTHER_STAGES
from tohora.scope import Scope

UNKNOWN = -(10**6)
"""In place of a season, a sex or an age class that the records do not give."""
FEMALE, MALE = 0, 1
CALF, JUVENILE, ADULT = 0, 1, 2
_SEVERAL_CALVES = 5
# The share of the yearly sightings that are of known animals, under which a catalogue is sparse.
_FEW_RETURN = 1 / 3


@dataclass(frozen=True)
class Marking:
    """The animals that were judged marked and unmarked, as an independent sample."""

    counts: Floats
    """By (season, marked or unmarked)."""
    of_calves_too: bool


@dataclass(frozen=True)
class Catalogue:
    """Arrays by animal, or by (animal, season). Seasons count from 0, which is `first_season`."""

    first_season: int
    seen: Bools
    surveyed: Bools
    with_calf: Bools
    sex: Ints
    birth: Ints
    known_since: Ints
    """The season, before the study, in which the animal was first known."""
    death: Ints
    """The first season in which it is dead, if it was found."""
    first_label: Ints
    """Its age class when first seen."""
    calves_noted: Bools
    """By season: whether the records say which females had a calf."""
    ages_noted: Bools
    """By season: whether they say which animals were calves."""
    calf_counts: Ints
    """By season, or −1 where there is no count."""
    complete: bool = False
    """Whether it is a full census, in which no animal and no death is missed."""
    contradictions: int = 0
    """How many birth and death years were left out because the sightings rule them out."""
    days: Ints | None = None
    """The days on which it was seen, or 0 where its sightings have no date."""
    names: Texts | None = None
    """Each animal's ID."""
    space: SpaceUse | None = None
    """How the animals use the sites, if the records have places."""
    design_effect: float = 1.0
    """The factor on every variance, where animals are met together."""
    covariates: tuple[Covariate, ...] = ()
    stray_seasons: tuple[int, ...] = ()
    """The calendar years before `first_season` that have a few photographs."""
    left_out: dict[str, int] = field(default_factory=dict)
    """How many of the study's animals are not here, by the reason."""
    sides: int = 1
    """With 2, each row is one side of an animal, and counts as half of one."""
    backlog: int = 0
    """How many of the last seasons' new animals have no IDs yet, and are not here."""
    marking: Marking | None = None
    calf_stays: int = 1
    """The seasons for which a calf is noted beside its mother."""
    with_older_calf: Bools | None = None
    """Where she had a calf that is probably from an earlier season. The model judges for itself."""

    @cached_property
    def with_any_calf(self) -> Bools:
        """Where she was noted with a calf, whatever its age."""
        older = self.with_older_calf
        return self.with_calf if older is None else self.with_calf | older

    @cached_property
    def repeats(self) -> Repeats:
        """A calf's days are its mother's, and so are left out."""
        days = np.zeros(self.seen.shape, dtype=np.int64) if self.days is None else self.days
        return Repeats(days * (self.seen & (self.birth[:, None] != np.arange(self.seasons))))

    @property
    def homes(self) -> int:
        """How many home classes there are. Animals that share every site alike have one."""
        return self.space.shares.size if self.space else 1

    @property
    def seasons(self) -> int:
        """From the first survey to the last."""
        return int(self.seen.shape[1])

    @property
    def animals(self) -> int:
        """How many it holds."""
        return round(self.sex.size / self.sides)

    @property
    def matched(self) -> Bools:
        """By season: whether a new animal that is seen then enters the catalogue."""
        return np.arange(self.seasons) < self.seasons - self.backlog

    @property
    def years(self) -> Ints:
        """The calendar year of each season."""
        return self.first_season + np.arange(self.seasons)

    @cached_property
    def first(self) -> Ints:
        """The season of each animal's first sighting."""
        return np.asarray(self.seen.argmax(axis=1))

    @cached_property
    def last(self) -> Ints:
        """The season of its last."""
        return np.asarray(self.seasons - 1 - self.seen[:, ::-1].argmax(axis=1))

    @cached_property
    def calved(self) -> Bools:
        """Whether it was ever seen with a calf."""
        return np.asarray(self.with_calf.any(axis=1))

    @property
    def has_calvings(self) -> bool:
        """Whether there are enough calvings to follow mothers through their cycle."""
        return bool(self.with_calf.any())

    @property
    def known_mothers_only(self) -> bool:
        """Whether an animal is in the catalogue only if she was once seen with a calf."""
        return bool(self.calved.all())

    @cached_property
    def with_calf_only(self) -> bool:
        """Whether no animal is photographed but mothers with calves, and those calves."""
        as_calf = self.birth[:, None] == np.arange(self.seasons)
        return self.has_calvings and not (self.seen & ~self.with_calf & ~as_calf).any()

    @property
    def mothers_only(self) -> bool:
        """Whether the other animals can only be inferred, in either of those two ways."""
        return self.known_mothers_only or self.with_calf_only

    @cached_property
    def adults_only(self) -> bool:
        """Whether the records give ages, and every animal was adult when first seen."""
        young = (self.birth > UNKNOWN) & (self.first - self.birth < ADULT_AGE)
        young |= np.isin(self.first_label, (CALF, JUVENILE))
        return self.older_are_labelled and not young.any() and not self.mothers_only

    @property
    def has_calves(self) -> bool:
        """Whether any animal entered the catalogue as a calf."""
        return bool((self.first_label == CALF).any())

    @property
    def older_are_labelled(self) -> bool:
        """Whether older animals have an age class too, so that a blank one says nothing."""
        labels = self.first_label[self.first_label != CALF]
        return bool(2 * np.sum(labels > UNKNOWN) > labels.size)

    @cached_property
    def calves_catalogued(self) -> Bools:
        """By season: whether its calves could be in the catalogue under their birth season.

        Calves are often matched only a year or more later. So where the last seasons have none,
        and others usually have several, those seasons' calves are taken to be still to come.
        """
        calves = np.bincount(self.first[self.first_label == CALF], minlength=self.seasons)
        if np.median(calves) < _SEVERAL_CALVES:
            none = self.known_mothers_only or (self.older_are_labelled and not self.has_calves)
            return np.full(self.seasons, not none)
        return np.asarray(np.arange(self.seasons) <= np.flatnonzero(calves)[-1])

    @property
    def is_sparse(self) -> bool:
        """Whether so few come back that the records could hide more transients than residents."""
        return bool(self.seen.sum() - self.sex.size < _FEW_RETURN * self.seen.sum())

    @cached_property
    def scope(self) -> Scope:
        """The animals that it is meant to hold."""
        if self.mothers_only:
            return Scope("females" if (self.sex == FEMALE).all() else "", "mothers")
        scope = Scope(stage="adults" if self.adults_only else "")
        if (self.sex == MALE).all():
            return replace(scope, sex="males")
        return replace(scope, sex="females") if (self.sex == FEMALE).all() else scope

    def omits(self, sex: int) -> bool:
        """Whether that sex is left out of the catalogue."""
        return self.scope.sex == ("males" if sex == FEMALE else "females")

    @property
    def youngest_mother(self) -> int | None:
        """The least known age at which a female had a calf."""
        ages = (self.with_calf.argmax(axis=1) - self.birth)[self.calved & (self.birth > UNKNOWN)]
        return int(ages.min()) if ages.size else None

    @cached_property
    def shortest_interval(self) -> int:
        """The fewest years between two of a female's calves, or more than any model needs."""
        female, season = np.nonzero(self.with_calf)
        return int(np.diff(season)[np.diff(female) == 0].min(initial=MOTHER_STAGES))

    def uses(self) -> dict[str, int]:
        """How much there is of each kind of record."""
        counts = {
            "animals": self.sex.size,
            "sightings": self.seen.sum(),
            "calvings": self.with_calf.sum(),
            "sexes": np.sum(self.sex > UNKNOWN),
            "births": np.sum(self.birth > UNKNOWN),
            "deaths": np.sum(self.death > UNKNOWN),
            "known_before": np.sum(self.known_since > UNKNOWN),
            "repeats": np.sum(self.repeats.grades > 0),
        }
        halved = {name: -(-count // self.sides) for name, count in counts.items()}
        counted = {"calf_counts": np.sum(self.calf_counts >= 0)}
        return {name: int(count) for name, count in (halved | counted).items()}

    def among(self, animals: Bools) -> "Catalogue":
        """The catalogue of some of the animals. Their use of space is fitted afterwards."""
        names = "seen", "surveyed", "with_calf", "sex", "birth", "known_since", "death"
        kept = {name: getattr(self, name)[animals] for name in (*names, "first_label")}
        for name in ("days", "with_older_calf", "names"):
            kept[name] = None if (table := getattr(self, name)) is None else table[animals]
        return replace(self, **kept)
