"""Fitting the calving-cycle model, and reading estimates from a fit."""

from dataclasses import dataclass, replace

import numpy as np

from tohora.arrays import Floats
from tohora.calving_cycle.model import CycleModel, Kind
from tohora.calving_cycle.records import CalvingRecords
from tohora.errors import UnsupportedByData
from tohora.estimate import Estimate
from tohora.fitting.complex_step import with_gradient
from tohora.fitting.fit import Fit
from tohora.fitting.profile import profile_interval
from tohora.fitting.search import maximise


@dataclass(frozen=True, eq=False)
class CycleFit:
    """A fitted model.

    Its quantities are `mean_interval`, `survival` and `chance_3` (h_3) and the like; unless it is
    `free`, `growth_rate` (δ), `initial_calvings` (N_0) and `calving_rate` (ρ); and if it is
    `joint`, `age_at_first_calving` (a_m), `age_spread` (Δ) and `first_year_survival` (S̃).
    """

    model: CycleModel
    fit: Fit

    @property
    def loglik(self) -> float:
        """ln L without the factorials."""
        return self.fit.loglik

    @property
    def recording(self) -> Floats:
        """p_j, the probability that a calving is recorded in each season. Nothing caps it at 1."""
        return self.model.recording(self.fit.point)

    def value(self, name: str) -> float:
        """A quantity at the maximum."""
        return float(self.model.value(name, self.fit.point))

    def estimable(self, name: str) -> bool:
        """Whether the data set this quantity, or other values fit as well."""
        return bool(self.fit.estimable(self._gradient(name, self.fit.point)))

    def profile(self, name: str) -> Estimate | None:
        """A quantity with its 95 % profile-likelihood interval, or None if it is not estimable."""
        if name in self.model.likelihood.names:
            return profile_interval(self.fit, name)
        return profile_interval(
            self.fit,
            lambda point: self.model.value(name, point),
            gradient=lambda point: self._gradient(name, point),
        )

    def _gradient(self, name: str, point: Floats) -> Floats:
        return with_gradient(lambda points: self.model.value(name, points), point)[1]


def fit_cycle(
    records: CalvingRecords, kind: Kind = "trend", max_interval: int = 5, min_interval: int = 2
) -> CycleFit:
    """Fit one model, with calving intervals from `min_interval` to `max_interval` years.

    `records` holds the counts of calvings and of their pairs. `kind` is `free`, `trend` or `joint`.
    """
    returning = _share_returning(records, min_interval, max_interval)
    if not returning.any():
        raise UnsupportedByData(
            f"No female was recorded with calves {min_interval} to {max_interval} years apart."
        )
    # The first common lag: a later one may be common only as the sum of two intervals.
    usual = int(np.argmax(returning >= returning.max() / 2))
    model = CycleModel(kind, records, min_interval, max_interval, usual)
    relative = np.maximum(returning[model.other_intervals] / returning[usual], 0.01)
    # A long gap is either one interval or two with a calf missed. Start from both readings.
    doubled = np.array(model.other_intervals) >= 2 * usual
    starts = [_start(model, np.where(doubled, 0.01, relative)), _start(model, relative / 2)]
    return CycleFit(model, maximise(model.likelihood, starts, restarts=0))


def _share_returning(records: CalvingRecords, shortest: int, longest: int) -> Floats:
    """The share of calvings followed by another at each lag from 0, where one could be recorded."""
    probabilities = records.earlier_calvings @ (records.calvings > 0)
    share = np.zeros(max(longest + 1, probabilities.size))
    share[shortest : probabilities.size] = (
        records.by_lag(records.pairs) / np.maximum(probabilities, 1)
    )[shortest:]
    return share[: longest + 1]


def _start(model: CycleModel, weights: Floats) -> Floats:
    start = np.append(weights, 0.97)
    if model.kind == "free":
        return start
    records = model.records
    recorded = np.flatnonzero(records.calvings)
    growth = np.polyfit(recorded, np.log(records.calvings[recorded]), 1)[0]
    # The pairs expected are inversely proportional to N_0, which gives its best value directly.
    expected = replace(model, kind="trend").expected_pairs(np.append(start, [growth, 0]))
    start = np.append(start, [growth, np.log(expected.sum() / model.pairs.sum())])
    if model.kind == "trend":
        return start
    known = model.known_ages
    return np.append(start, [np.average(known.ages, weights=known.first_calvings) - 1, 1, 0.85])
