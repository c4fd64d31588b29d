"""The stages of a life, and how animals pass through them in a year."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tohora.arrays import Bools, Floats, Ints, Numbers
from tohora.scope import Scope

ADULT_AGE = 5
"""Survival and detection are those of a juvenile from age 1 until this age."""
MOTHER_STAGES = 6
"""With a calf, and then 1, 2, 3, 4 and 5 or more years since it."""
SURVIVAL_CLASSES = ("calf", "juvenile", "adult", "male")
DETECTION_CLASSES = ("calf", "juvenile", "female", "male", "with_calf", "resting")


@dataclass(frozen=True)
class Stages:
    """Females with no calf yet by age, then mothers, then males by age. The oldest age is open.

    With no `calving` records there are no mothers' stages, and every female from the age
    `first_calving` bears calves at one rate. With them, that is the youngest age at a first calf,
    and the probability of one rises with age for `rising` years more.
    """

    first_calving: int
    calving: bool
    rising: int = 0

    @property
    def oldest(self) -> int:
        """The open age of females with no calf yet."""
        return max(self.first_calving + self.rising, ADULT_AGE)

    @property
    def with_calf(self) -> int:
        """The position of the first of the mothers' stages."""
        return self.oldest + 1

    @property
    def females(self) -> int:
        """How many stages are females'. They come first."""
        return self.with_calf + MOTHER_STAGES * self.calving

    @property
    def size(self) -> int:
        """How many stages there are."""
        return self.females + ADULT_AGE + 1

    @cached_property
    def female(self) -> Bools:
        """By stage, as are the arrays below."""
        return np.arange(self.size) < self.females

    @cached_property
    def mother(self) -> Bools:
        """Whether she has had a calf."""
        return self.female & (np.arange(self.size) >= self.with_calf)

    @cached_property
    def age(self) -> Ints:
        """The least age."""
        since = np.arange(self.females - self.with_calf)
        ages = [np.arange(self.with_calf), self.first_calving + since, np.arange(ADULT_AGE + 1)]
        return np.concatenate(ages)

    def calf_age(self, stay: int) -> Ints:
        """The age of a mother's last calf while it is under `stay`, and otherwise −1."""
        since = np.arange(self.size) - self.with_calf
        return np.where(self.mother & (since < stay), since, -1)

    @cached_property
    def following(self) -> Ints:
        """The stage in the next year of a survivor who does not calve."""
        following = np.arange(self.size) + 1
        last = [self.oldest, self.females - 1, self.size - 1]
        following[last] = last
        return following

    @cached_property
    def ageing(self) -> Floats:
        """`following` as a matrix, by (stage before, stage after)."""
        return np.eye(self.size)[self.following]

    @cached_property
    def open_ended(self) -> Bools:
        """Whether an animal in the stage may be older than its least age."""
        return np.asarray(self.mother | (self.following == np.arange(self.size)))

    @cached_property
    def breeding(self) -> Bools:
        """The females whose number sets the number of calves born."""
        if self.calving:
            return np.asarray(np.arange(self.size) == self.with_calf)
        return self.female & (self.age >= self.first_calving)

    @cached_property
    def newborn(self) -> Floats:
        """The share of calves that start in each stage."""
        return np.where(self.age == 0, 0.5, 0.0)

    @cached_property
    def survival_class(self) -> Ints:
        """Positions in `SURVIVAL_CLASSES`."""
        young = (self.age < ADULT_AGE) & ~self.mother
        return np.select([self.age == 0, young, self.female], [0, 1, 2], 3)

    @cached_property
    def detection_class(self) -> Ints:
        """Positions in `DETECTION_CLASSES`."""
        return np.where(self.mother, np.where(self.breeding, 4, 5), self.survival_class)

    def advance(self, numbers: Numbers, survival: Numbers, calving: Numbers) -> Numbers:
        """Next year's survivors by stage, the last axis of each argument, before any births."""
        alive = numbers * survival
        if not self.calving:
            return np.asarray(alive @ self.ageing)
        calved = alive * calving
        following = (alive - calved) @ self.ageing
        following[..., self.with_calf] += calved.sum(axis=-1)
        return np.asarray(following)

    def matrix(self, survival: Numbers, calving: Numbers, births: Numbers) -> Numbers:
        """The projection matrix by (stage after, stage before), for one set of rates or a stack.

        `births` is the calves of both sexes for each `breeding` female.
        """
        after = self.advance(np.eye(self.size), survival[..., None, :], calving[..., None, :])
        born = np.asarray(births)[..., None] * (after @ self.breeding)
        return np.asarray(np.swapaxes(after + born[..., None] * self.newborn, -1, -2))


def within(scope: Scope, stages: Stages) -> Bools:
    """By stage: whether its animals are in a catalogue's scope."""
    if scope.stage == "mothers":
        return stages.mother
    of_sex = {"females": stages.female, "males": ~stages.female}.get(scope.sex, True)
    return np.asarray(of_sex & (stages.mother | (stages.age >= ADULT_AGE * bool(scope.stage))))
