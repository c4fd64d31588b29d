"""Survival, calving and the growth that they imply."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from tohora.arrays import Ints, Numbers
from tohora.estimate import Estimate
from tohora.fitting.complex_step import derivatives, stepped
from tohora.population.design import Design
from tohora.population.dynamics import (
    Expected,
    Rates,
    arrivals,
    bursts,
    expected_numbers,
    inverse_logit,
    stable_females,
    yearly_rates,
)
from tohora.population.fit import PopulationFit
from tohora.population.numbers import spans
from tohora.population.parts import SWITCHES
from tohora.population.stages import MOTHER_STAGES, SURVIVAL_CLASSES
from tohora.population.uncertainty import Result, assess
from tohora.population.values import leaving, visiting

RECENT_YEARS, FEWER_RECENT_YEARS = 10, 5
SINCE_TURN = "since_turn"
AT_ADULT_RATE = "deaths_at_adult_rate"
"""The deaths that there would be if every animal survived as an adult does."""

_PROBABILITIES = ("survival", "adult_survival", "calving_rate", "visitors", "away", "seldom")
_UNITS = {"newcomers": "per year", "visitors": "per year"}
_Quantities = Callable[[Design, Numbers], Iterator[tuple[str, str, str, Numbers]]]


def recent_years(seasons: int) -> int:
    """How many years count as recent in a study of this length."""
    return RECENT_YEARS if seasons > RECENT_YEARS + FEWER_RECENT_YEARS else FEWER_RECENT_YEARS


def periods(years: Ints, turn: int | None = None) -> dict[str, slice]:
    """The seasons whose rates are the `study`'s, and the `recent` ones if it is long enough.

    The first season is in neither: no record shows the year that leads up to it. The seasons after
    the year of a `turn` in the trend are a third period.
    """
    seasons, recent = years.size, recent_years(years.size)
    found = {"study": slice(1, seasons)}
    if seasons > recent + 2:
        found["recent"] = slice(seasons - recent, seasons)
    if turn is not None:
        found[SINCE_TURN] = slice(turn - int(years[0]) + 1, seasons)
    return found


def _mean_interval(rates: Rates, expected: Expected, seasons: slice) -> Numbers:
    """The mean of the intervals that end in these seasons, whether or not their calves are seen."""
    mothers = rates.stages.mother
    survivors = expected.alive[:, :-1, mothers] * rates.survival[:, 1:, mothers]
    calved = survivors * rates.calving[:, 1:, mothers]
    waiting = survivors - calved
    # The open stage's mean years since a calf, from its stable value on.
    since = MOTHER_STAGES - 1 + waiting[:, 0, -1] / waiting[:, 0, -2]
    years = calved[..., :-1] @ np.arange(1, MOTHER_STAGES)
    for step in range(calved.shape[1]):
        years[:, step] += calved[:, step, -1] * (since + 1)
        new, old = waiting[:, step, -2], waiting[:, step, -1]
        since = (new * (MOTHER_STAGES - 1) + old * (since + 1)) / (new + old)
    steps = slice(seasons.start - 1, None)
    return np.asarray(years[:, steps].sum(axis=1) / calved[:, steps].sum(axis=(1, 2)))


def _age_at_first_calving(mean: Rates) -> Numbers:
    """Among the females that live to have a calf."""
    ages = slice(mean.stages.oldest + 1)
    calves = (mean.survival * mean.calving)[:, ages]
    waits = mean.survival[:, ages] - calves
    calves[:, 1:] *= np.cumprod(waits[:, :-1], axis=1)
    calves[:, -1] /= 1 - waits[:, -1]
    later = calves[:, -1] * waits[:, -1] / (1 - waits[:, -1])
    return np.asarray((calves @ np.arange(1, ages.stop + 1) + later) / calves.sum(axis=1))


def _quantities(
    turn: int | None, design: Design, points: Numbers
) -> Iterator[tuple[str, str, str, Numbers]]:
    stages, catalogue, named = design.stages, design.catalogue, design.unpack(points)
    rates = yearly_rates(design, named)
    expected = expected_numbers(design, named, rates)
    times = periods(catalogue.years, turn)
    mean = rates.mean(times["study"])
    for at, name in enumerate(SURVIVAL_CLASSES):
        yield "survival", name, "per year", mean.survival[:, np.argmax(stages.survival_class == at)]
    adult = rates.survival[..., stages.oldest]
    grown = stages.mother if stages.calving else stages.breeding
    bearing = (expected.alive @ stages.breeding) / (expected.alive @ grown)
    calving = bearing if stages.calving else rates.births / np.exp(named.get("kappa", 0.0))
    each_year = {str(year): slice(at, at + 1) for at, year in enumerate(catalogue.years) if at}
    earlier = {"earlier": slice(1, times["recent"].start)} if "recent" in times else {}
    for variant, seasons in (times | earlier | each_year).items():
        yield "adult_survival", variant, "per year", adult[:, seasons].mean(axis=1)
        yield "calving_rate", variant, "per year", calving[:, seasons].mean(axis=1)
    for name, yearly in [("adult_survival", adult), ("calving_rate", calving)] if earlier else ():
        then, now = (yearly[:, at].mean(axis=1) for at in (earlier["earlier"], times["recent"]))
        yield f"{name}_ratio", "", "ratio", now / then
    dying = expected.alive[:, :-1].sum(axis=2) * (1 - adult[:, 1:])
    for variant, first in spans(catalogue.seasons).items():
        yield AT_ADULT_RATE, variant, "animals a year", dying[:, first:].mean(axis=1)
    # A newcomer joins as a survivor would, before the year's births.
    before = arrivals(design, named)[..., stages.following]
    joined = replace(rates, survival=rates.survival * (1 + before))
    ten = {"last_10": slice(-10, None)} if catalogue.seasons > 10 else {}
    for variant, seasons in (times | ten).items():
        yield "lambda", variant, "per year", stable_females(rates.mean(seasons))[0]
        yield "lambda_with_newcomers", variant, "per year", stable_females(joined.mean(seasons))[0]
    if stages.calving:
        yield "calving_interval", "", "years", _mean_interval(rates, expected, times["study"])
        if "recent" in times:
            yield (
                "recent_calving_interval",
                "",
                "years",
                _mean_interval(rates, expected, times["recent"]),
            )
        yield "age_at_first_calving", "", "years", _age_at_first_calving(mean)


def _sizes(part: str, design: Design, points: Numbers) -> Iterator[tuple[str, str, str, Numbers]]:
    """How large one of the design's optional parts is."""
    named, unit = design.unpack(points), _UNITS.get(part, "share")
    expected = expected_numbers(design, named, yearly_rates(design, named))
    if part == "newcomers":
        survivors = (expected.alive - expected.entering)[:, 1:]
        arriving = (survivors * arrivals(design, named)[:, 1:]).sum(axis=2)
        yield part, "", unit, (arriving / survivors.sum(axis=2)).mean(axis=1)
    elif part == "visitors":
        shares = design.catalogue.space.shares if design.catalogue.space else np.ones(1)
        passing = np.tensordot(shares, visiting(design, named), (0, 1))
        visits = (expected.alive * passing).sum(axis=(1, 2))
        yield part, "", unit, visits / (visits + expected.alive.sum(axis=(1, 2)))
    elif part == "away":
        going, returning = leaving(named)[:, 0], inverse_logit(named["returning"])[:, 0]
        yield part, "", unit, going / (going + returning)
        yield "years_away", "", "years", 1 / returning
    elif part == "seldom":
        yield part, "", unit, inverse_logit(named["seldom"])[:, 0]
    else:
        for season in design.parts.bursts:
            size = bursts(design, named)[:, season]
            yield "burst", str(design.catalogue.years[season]), unit, size


def _assessed(fit: PopulationFit, quantities: _Quantities) -> Iterator[Result]:
    for name, variant, unit, values in quantities(fit.design, stepped(fit.mode.point)):
        ceiling = 1.0 if name in _PROBABILITIES else None
        floor = fit.design.shortest if name.endswith("calving_interval") else name == "years_away"
        estimate, share = assess(
            fit, values[0].real, derivatives(values), floor=floor, ceiling=ceiling
        )
        yield Result(name, variant, estimate, unit, share)


def vital_rates(fit: PopulationFit, turn: int | None = None) -> Iterator[Result]:
    """Every rate, with its interval. All the models of a catalogue give the same ones."""
    return _assessed(fit, partial(_quantities, turn))


def part_sizes(fit: PopulationFit | None, part: str) -> Iterator[Result]:
    """The size of an optional part in a fit that has it. With no such fit it is 0."""
    if fit:
        yield from _assessed(fit, partial(_sizes, part))
    elif part in SWITCHES:
        yield Result(part, "", Estimate(0.0), _UNITS.get(part, "share"), 0.0)


def yearly_sds(fit: PopulationFit) -> Iterator[Result]:
    """The sizes of the yearly effects."""
    for component, log_sd in zip(fit.design.prior.components, fit.mode.log_sds, strict=True):
        if component.places.size > 1 and not component.name.startswith("home_"):
            yield Result("year_sd", component.name, Estimate(float(np.exp(log_sd))), "logit", 0.0)
