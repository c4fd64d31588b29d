"""Refits of the calving-cycle model to resampled data.

Both bootstraps give one row for each draw and model, with `draw`, `model`, `max_interval` and the
model's quantities. A draw with no maximum of the likelihood has no rows.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import cache
from typing import TypeAlias

import numpy as np
import pandas as pd

from tohora.arrays import Floats
from tohora.calving_cycle.females import Females
from tohora.calving_cycle.fits import CycleFit
from tohora.calving_cycle.model import QUANTITIES, CycleModel
from tohora.calving_cycle.records import CalvingRecords
from tohora.calving_cycle.selection import Selection, step_up
from tohora.fitting.search import NotConverged, refit

Refit: TypeAlias = tuple[CycleModel, Floats]
Progress: TypeAlias = Callable[[int], object]


def parametric_refits(
    fit: CycleFit, generator: np.random.Generator, count: int, progress: Progress | None = None
) -> pd.DataFrame:
    """Appendix 2 of Best et al. (2001): n_ij and t_k are redrawn as Poisson, n_i and m_i kept."""
    model, point = fit.model, fit.fit.point
    expected_pairs = model.expected_pairs(point)

    def draw() -> list[Refit]:
        records = replace(model.records, pairs=generator.poisson(expected_pairs).astype(float))
        if model.kind == "joint":
            first_calvings = generator.poisson(model.expected_first_calvings(point)).astype(float)
            known = replace(model.known_ages, first_calvings=first_calvings)
            records = replace(records, known_ages=known)
        return [_refit(model, records, point)]

    return _collect(draw, count, progress)


def female_refits(
    females: Females,
    selection: Selection,
    joint: CycleFit | None,
    generator: np.random.Generator,
    count: int,
    progress: Progress | None = None,
) -> pd.DataFrame:
    """Redraw whole females, choose the maximum interval afresh, and refit `trend` and `joint`.

    So the spread allows for one female being in many pairs, and for doubt about the maximum, which
    is the larger part of the error in the mean interval.
    """
    maxima = [selection.chosen] if selection.fixed else list(selection.fits)

    def draw() -> list[Refit]:
        records = females.resample(generator)

        @cache
        def trend_at(maximum: int) -> Refit:
            original = selection.fits[maximum]
            return _refit(original.model, records, original.fit.point)

        trend, point = trend_at(step_up(maxima, lambda maximum: _loglik(*trend_at(maximum))))
        if joint is None:
            return [(trend, point)]
        ages = joint.model.known_ages.ages
        known = records.known_ages and records.known_ages.between(ages[0], ages[-1])
        # The parameters of `joint` are those of `trend`, and then three of its own.
        start = np.append(point, joint.fit.point[-3:])
        extended = _refit(replace(trend, kind="joint"), replace(records, known_ages=known), start)
        return [(trend, point), extended]

    return _collect(draw, count, progress)


def _refit(model: CycleModel, records: CalvingRecords, start: Floats) -> Refit:
    resampled = replace(model, records=records)
    return resampled, refit(resampled.likelihood, start)


def _loglik(model: CycleModel, point: Floats) -> float:
    return float(model.loglik(point))


def _collect(
    draw: Callable[[], list[Refit]], count: int, progress: Progress | None
) -> pd.DataFrame:
    rows = []
    for number in range(count):
        with suppress(NotConverged):
            rows += [
                {"draw": number, "model": model.kind, "max_interval": model.longest}
                | {name: float(model.value(name, point)) for name in QUANTITIES[model.kind]}
                for model, point in draw()
            ]
        if progress:
            progress(1)
    return pd.DataFrame(rows, columns=["draw", "model", "max_interval", *QUANTITIES["joint"]])
