"""Which of the population's animals a catalogue is meant to hold, and what it shows of them."""

from dataclasses import dataclass
from typing import Literal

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


@dataclass(frozen=True)
class Shown:
    """What a catalogue holds any evidence on. With the defaults, nothing."""

    females: bool = False
    males: bool = False
    births: bool = False
    """How many calves are born: it has calvings, counts of calves, or calves with an ID."""

    calves: bool = False
    """What becomes of calves."""

    ages: bool = False
    """Which animals are young."""
