"""Studies that differ in their species, their years, or what their survey records."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.random import Generator

from tohora.arrays import Floats
from tohora.simulation.archive import Archive
from tohora.simulation.causes import Mortality
from tohora.simulation.conditions import Conditions
from tohora.simulation.exchange import Exchange
from tohora.simulation.lives import (
    BOTTLENOSE,
    HUMPBACK,
    NORTH_ATLANTIC_RIGHT,
    SOUTHERN_RIGHT,
    Lives,
)
from tohora.simulation.recording import Recording
from tohora.simulation.survey import Survey


@dataclass(frozen=True)
class Design:
    """Where one draw of a kind departs from the plain study."""

    lives: Lives = SOUTHERN_RIGHT
    survey: dict[str, Any] = field(default_factory=dict)
    conditions: Conditions | None = None
    archive: Archive | None = None
    growth: tuple[float, float] | None = None
    """The range of λ under usual conditions, if not the species' whole range."""
    catalogued: tuple[int, int] = (280, 880)
    exchange: Exchange | None = None
    recording: Recording | None = None
    seasons: int | None = None
    """The length of a study that is shorter than usual."""
    mortality: Mortality | None = None
    covariates: dict[str, Floats] = field(default_factory=dict)
    """Yearly indices, by season."""


def factors(logs: Floats) -> tuple[float, ...]:
    """The factors with these logs."""
    return tuple(np.exp(logs).tolist())


def _good_and_bad_years(seasons: int, generator: Generator, strength: float = 1) -> Conditions:
    """A year that is bad for survival tends to be bad for the next season's calving."""
    harm, other = generator.normal(size=(2, seasons + 1))
    calving = -0.5 * harm[:-1] + np.sqrt(0.75) * other[1:]
    return Conditions(
        mortality=factors(strength * generator.uniform(0.3, 0.6) * harm[1:]),
        calving=factors(strength * generator.uniform(0.4, 0.8) * calving),
    )


def plain(seasons: int, generator: Generator) -> Design:
    """Southern right whales with constant rates."""
    return Design()


def steady(seasons: int, generator: Generator) -> Design:
    """Humpback whales whose births only just replace their deaths."""
    return Design(HUMPBACK, growth=(1.0, 1.01))


def yearly_variation(seasons: int, generator: Generator) -> Design:
    """Good and bad years in survival and calving."""
    return Design(conditions=_good_and_bad_years(seasons, generator), growth=(0.98, 1.065))


def lasting_change(seasons: int, generator: Generator) -> Design:
    """Survival and calving drop part-way through, and stay low."""
    after = np.arange(seasons) >= seasons * generator.uniform(0.4, 0.7)
    conditions = Conditions(
        mortality=factors(after * np.log(generator.uniform(1.6, 2.6))),
        calving=factors(after * np.log(generator.uniform(0.3, 0.6))),
    )
    return Design(conditions=conditions, growth=(1.01, 1.065))


def rising_effort(seasons: int, generator: Generator) -> Design:
    """Effort grows three to eight times over the study."""
    trend = np.linspace(-np.log(generator.uniform(3, 8)), 0, seasons)
    return Design(survey={"effort": factors(trend + generator.normal(0, 0.15, seasons))})


def shy_and_bold(seasons: int, generator: Generator) -> Design:
    """Whales differ for life in how easily they are seen."""
    return Design(survey={"heterogeneity_sd": generator.uniform(0.4, 0.8)})


def sex_learnt_late(seasons: int, generator: Generator) -> Design:
    """Sex is learnt at random at each sighting, or from a calf, and is often unknown."""
    learnt, backfilled = generator.uniform(0.03, 0.15), generator.random() < 0.5
    return Design(survey={"sex_learnt": learnt, "sex_backfilled": backfilled})


def mothers_only(seasons: int, generator: Generator) -> Design:
    """Only females with a calf are photographed, and calves are not catalogued."""
    survey = {"presence_otherwise": 0, "calf_overlooked": 0, "calf_marked": 0}
    return Design(survey=survey, catalogued=(240, 700))


def visitors(seasons: int, generator: Generator) -> Design:
    """Outsiders pass by, each in one season only."""
    return Design(survey={"visitors": generator.uniform(0.05, 0.2)}, catalogued=(400, 880))


def widened_area(seasons: int, generator: Generator) -> Design:
    """Part of the population cannot be seen until half-way."""
    hidden, widened = generator.uniform(0.25, 0.5), Survey.first_season + seasons // 2
    return Design(survey={"hidden_share": hidden, "widened_in": widened})


def dolphins(seasons: int, generator: Generator) -> Design:
    """A small, resident population of bottlenose dolphins, most of them seen every year."""
    survey = {
        "presence_calving": 0.97,
        "presence_otherwise": generator.uniform(0.88, 0.97),
        "detection": generator.uniform(0.8, 0.95),
        "calf_overlooked": generator.uniform(0.03, 0.15),
    }
    conditions = Conditions(
        juvenile_mortality=generator.uniform(1, 1.8), male_mortality=generator.uniform(1, 1.5)
    )
    return Design(BOTTLENOSE, survey, conditions, catalogued=(230, 380))


def humpbacks(seasons: int, generator: Generator) -> Design:
    """A larger population of humpback whales, seen less often, that can calve yearly."""
    survey = {
        "presence_calving": generator.uniform(0.7, 0.9),
        "presence_otherwise": generator.uniform(0.6, 0.8),
        "detection": generator.uniform(0.2, 0.4),
    }
    conditions = Conditions(juvenile_mortality=generator.uniform(1, 1.8))
    return Design(HUMPBACK, survey, conditions, catalogued=(650, 900))


def sightings_only(seasons: int, generator: Generator) -> Design:
    """The rows say nothing of calves, ages or sexes."""
    return Design(survey={"details": False})


def carcasses(seasons: int, generator: Generator) -> Design:
    """A North Atlantic catalogue: some deaths, birth and first-seen years, and calf counts."""
    survey = {
        "presence_otherwise": generator.uniform(0.7, 0.95),
        "detection": generator.uniform(0.7, 0.9),
        "calf_overlooked": generator.uniform(0, 0.05),
        "calf_marked": generator.uniform(0.6, 0.9),
        "sex_learnt": generator.uniform(0.15, 0.4),
    }
    conditions = replace(
        _good_and_bad_years(seasons, generator, strength=0.5),
        juvenile_mortality=generator.uniform(1, 1.5),
        male_mortality=generator.uniform(0.6, 1),
    )
    archive = Archive(
        carcass_found=generator.uniform(0.2, 0.45),
        earlier_detection=generator.uniform(0.15, 0.4),
        calf_counted=generator.uniform(0.85, 1),
    )
    return Design(NORTH_ATLANTIC_RIGHT, survey, conditions, archive)


DESIGNS = (
    plain,
    steady,
    yearly_variation,
    lasting_change,
    rising_effort,
    shy_and_bold,
    sex_learnt_late,
    mothers_only,
    visitors,
    widened_area,
    dolphins,
    humpbacks,
    sightings_only,
    carcasses,
)
