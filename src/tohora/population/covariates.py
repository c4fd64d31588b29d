"""Yearly indices, such as of prey, that bear on survival, calving or detection."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, TypeAlias

import numpy as np

from tohora.arrays import Floats

Affected: TypeAlias = Literal["survival", "calving", "detection"]
FEWEST_VALUES = 5


@dataclass(frozen=True)
class Covariate:
    """One index's effect on one rate. It joins that rate's yearly effects on the logit scale."""

    name: str
    rate: Affected
    values: Floats
    """By season, after any lag. A missing one is NaN, and that season's effect is left free."""
    held: float | None = None
    """A value at which the years ahead hold it."""

    @property
    def label(self) -> str:
        """The name of its parameter, and the variant of its estimates."""
        return f"{self.rate}:{self.name}"

    @cached_property
    def sd(self) -> float:
        """The parameter is the slope for this much of the index."""
        return float(np.nanstd(self.values))

    def standardised(self, *, ahead: bool = False) -> Floats:
        """By season."""
        values = (
            self.values if self.held is None or not ahead else np.full_like(self.values, self.held)
        )
        return np.nan_to_num((values - np.nanmean(self.values)) / self.sd)
