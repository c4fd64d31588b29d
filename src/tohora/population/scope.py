"""Which of the population's animals a catalogue is meant to hold."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from tohora.arrays import Bools
from tohora.population.stages import ADULT_AGE, Stages

GROUPS = ("abundance", "females", "males", "adults", "mothers")
"""Every value of `Scope.group`."""


@dataclass(frozen=True)
class Scope:
    """With the defaults it is all of them. The model can only infer the animals outside it."""

    sex: Literal["", "females", "males"] = ""
    stage: Literal["", "adults", "mothers"] = ""

    @property
    def is_whole(self) -> bool:
        """Whether no kind of animal is left out."""
        return not (self.sex or self.stage)

    @property
    def group(self) -> str:
        """The name of their number among the model's results."""
        return self.stage or self.sex or "abundance"

    def named(self, result: str) -> str:
        """The name of a result about them, such as `mothers_trend` for `trend`."""
        return result if self.is_whole else f"{self.group}_{result}"

    @property
    def noun(self) -> str:
        """What to call them in a sentence."""
        if self.stage == "adults" and self.sex:
            return f"adult {self.sex}"
        return self.stage or self.sex or "animals"

    def members(self, stages: Stages) -> Bools:
        """By stage: whether its animals are among them."""
        if self.stage == "mothers":
            return stages.mother
        of_sex = {"females": stages.female, "males": ~stages.female}.get(self.sex, True)
        return np.asarray(of_sex & (stages.mother | (stages.age >= ADULT_AGE * bool(self.stage))))
