"""Calves, juveniles and adults, as a life cycle like any other."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from tohora.arrays import Floats, Ints, Numbers
from tohora.matrix.life_cycle import STAGES, VITAL_RATES, LifeCycle, VitalRates, entries
from tohora.matrix.staged import Groups, StagedModel, each_alone


@dataclass(frozen=True)
class ThreeStages(StagedModel):
    """`values` holds each of the five vital rates by draw."""

    values: Mapping[str, Floats]
    cycle: LifeCycle

    @classmethod
    def of(cls, cycle: LifeCycle, *rates: VitalRates) -> "ThreeStages":
        """From the best values and then any draws. A single number holds for every draw."""
        parts = [np.broadcast_arrays(*map(np.ravel, vars(each).values())) for each in rates]
        return cls(dict(zip(VITAL_RATES, np.hstack(parts).astype(float), strict=True)), cycle)

    @property
    def groups(self) -> Groups:
        """Each stage alone."""
        return each_alone(STAGES)

    @property
    def rates(self) -> Mapping[str, Floats]:
        """σC, σJ, γ, σA and m."""
        return self.values

    def parts(self, changed: Mapping[str, Numbers]) -> tuple[Numbers, Numbers]:
        """The survivors, and the births, which are the first row."""
        values: dict[str, Any] = {**self.values, **changed}
        draws = np.broadcast_shapes(*map(np.shape, values.values()))
        parts = np.zeros((2, *draws, 3, 3), np.result_type(*values.values()))
        for (after, before), entry in entries(VitalRates(**values), self.cycle).items():
            parts[int(after == 0), ..., after, before] = entry
        return parts[0], parts[1]

    def only(self, draws: slice | Ints) -> "ThreeStages":
        """The same model with some of its draws."""
        return replace(self, values={name: each[draws] for name, each in self.values.items()})
