"""Kinds of study whose animals have home ranges, or whose rates follow a yearly index."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.random import Generator

from tohora.arrays import Floats
from tohora.simulation.coast import Coast
from tohora.simulation.conditions import Conditions
from tohora.simulation.designs import Design, factors
from tohora.simulation.lives import BOTTLENOSE

PREY_SLOPES = {"survival": 0.35, "calving": 0.5}
NOISE_SD = 0.15


def _on(generator: Generator, **changes: Any) -> Design:
    coast = Coast(reach=generator.uniform(0.4, 0.9), staying=generator.uniform(0.6, 0.9))
    survey = {"days": 40, "presence_otherwise": 1, "heterogeneity_sd": 0.3, "sex_learnt": 0.2}
    return Design(BOTTLENOSE, survey | {"coast": replace(coast, **changes)}, catalogued=(300, 550))


def home_ranges(seasons: int, generator: Generator) -> Design:
    """Five sites are surveyed alike, and each dolphin keeps to a part of the coast."""
    return _on(generator)


def survey_narrows(seasons: int, generator: Generator) -> Design:
    """The two southern sites are dropped for the last 4 to 7 seasons."""
    last = seasons - int(generator.integers(5, 9))
    return _on(generator, surveyed=((0, seasons),) * 3 + ((0, last),) * 2)


def survey_creeps(seasons: int, generator: Generator) -> Design:
    """The survey starts at one site, and adds another every 2 or 3 seasons."""
    step = int(generator.integers(2, 4))
    return _on(generator, surveyed=tuple((step * site, seasons) for site in range(5)))


def animals_move(seasons: int, generator: Generator) -> Design:
    """Every home range moves south by 1 to 2 sites."""
    return _on(generator, drift=generator.uniform(1, 2))


def two_communities(seasons: int, generator: Generator) -> Design:
    """The northern dolphins die at a further 4 to 8 % a year, and seldom meet the southern."""
    design = _on(generator, northern_hazard=generator.uniform(0.04, 0.08), reach=0.45)
    return replace(design, growth=(1.015, 1.035))


def pods(seasons: int, generator: Generator) -> Design:
    """The dolphins live in pods of 6 to 15, and are met together."""
    return _on(generator, pod_size=int(generator.integers(6, 16)))


def pods_in_one_season(seasons: int, generator: Generator) -> Design:
    """The same, for one season."""
    return replace(pods(seasons, generator), seasons=1, catalogued=(120, 250))


def prey_conditions(prey: Floats, generator: Generator) -> Conditions:
    """A season's prey bears on its calves and on survival into it. Each has noise and drift too."""
    noise = generator.normal(0, NOISE_SD, (2, prey.size))
    noise += generator.normal(0, 0.04, (2, prey.size)).cumsum(axis=1)
    mortality = -PREY_SLOPES["survival"] * np.roll(prey, -1) + noise[0]
    return Conditions(factors(mortality), factors(PREY_SLOPES["calving"] * prey + noise[1]))


def yearly_prey(seasons: int, generator: Generator) -> Design:
    """`prey` moves survival and calving. `wind` and the rising `warmth` do nothing."""
    prey, wind, warmth = generator.standard_normal((3, seasons))
    indices = {"prey": prey, "wind": wind, "warmth": np.linspace(-2, 2, seasons) + 0.4 * warmth}
    conditions = prey_conditions(prey, generator)
    return Design(BOTTLENOSE, conditions=conditions, catalogued=(300, 550), covariates=indices)


COASTS = (
    *(home_ranges, survey_narrows, survey_creeps, animals_move, two_communities),
    *(pods, pods_in_one_season, yearly_prey),
)
