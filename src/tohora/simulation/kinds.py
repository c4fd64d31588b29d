"""Kinds of study that real whales and real surveys give, each drawn at random."""

from dataclasses import replace

import numpy as np
from numpy.random import Generator

from tohora.errors import UserError
from tohora.simulation.catalogues import CATALOGUES
from tohora.simulation.conditions import Conditions
from tohora.simulation.designs import DESIGNS, factors
from tohora.simulation.flaws import FLAWS
from tohora.simulation.study import SimulatedStudy, simulate_study
from tohora.simulation.survey import Survey

_PILOT_FEMALES = 150
_DESIGNS = {design.__name__: design for design in (*DESIGNS, *FLAWS, *CATALOGUES)}
KINDS = {name: design.__doc__ or "" for name, design in _DESIGNS.items()}
"""Each kind's name and description."""


def _usual_survey(seasons: int, generator: Generator) -> Survey:
    gaps = generator.choice(3, p=[0.5, 0.25, 0.25])
    missed = Survey.first_season + generator.choice(np.arange(2, seasons - 2), gaps, replace=False)
    return Survey(
        missed_seasons=tuple(sorted(missed.tolist())),
        presence_otherwise=generator.uniform(0.3, 0.6),
        detection=generator.uniform(0.55, 0.85),
        calf_overlooked=generator.uniform(0.03, 0.15),
        calf_marked=generator.uniform(0.3, 0.7),
        effort=factors(generator.normal(0, 0.15, seasons)),
    )


def simulate_kind(name: str, generator: Generator) -> SimulatedStudy:
    """One study of a kind in `KINDS`, with its length, size and rates drawn at random.

    A pilot study sets the number of founders. No study is rejected for how it turns out.
    """
    if name not in _DESIGNS:
        raise UserError(f"No kind of study is called {name!r}.", f"Use one of {', '.join(KINDS)}.")
    seasons = int(generator.integers(16, 29))
    design = _DESIGNS[name](seasons, generator)
    survey = replace(_usual_survey(seasons, generator), **design.survey)
    if design.seasons:
        seasons = design.seasons
        survey = replace(survey, missed_seasons=(), effort=survey.effort[:seasons])
    life = design.lives.draw(
        generator.uniform(*design.growth or design.lives.growth),
        (design.conditions or Conditions()).juvenile_mortality,
        generator,
    )
    setting = life, survey, design.conditions
    pilot = simulate_study(generator, seasons, _PILOT_FEMALES, *setting, exchange=design.exchange)
    scale = generator.uniform(*design.catalogued) / pilot.sightings["individual"].nunique()
    return simulate_study(
        generator,
        seasons,
        round(scale * _PILOT_FEMALES),
        *setting,
        design.archive,
        design.lives.species,
        design.exchange,
        design.recording,
    )
