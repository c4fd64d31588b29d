"""Kinds of study that real whales and real surveys give, each drawn at random."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.random import Generator

from tohora.errors import UserError
from tohora.simulation.catalogues import CATALOGUES
from tohora.simulation.coasts import COASTS
from tohora.simulation.conditions import Conditions
from tohora.simulation.designs import DESIGNS, factors
from tohora.simulation.flaws import FLAWS
from tohora.simulation.study import SimulatedStudy, simulate_study
from tohora.simulation.survey import Survey
from tohora.simulation.threats import THREATS

_PILOT_FEMALES = 150
_DESIGNS = {
    design.__name__: design for design in (*DESIGNS, *FLAWS, *CATALOGUES, *THREATS, *COASTS)
}
KINDS = {design.__name__: design.__doc__ or "" for design in (*DESIGNS, *FLAWS, *CATALOGUES)}
"""The name and description of each kind whose deaths have no causes."""
THREAT_KINDS = {design.__name__: design.__doc__ or "" for design in THREATS}
"""The same for the kinds whose deaths have causes."""
PLACE_KINDS = {design.__name__: design.__doc__ or "" for design in COASTS}
"""The same for those with places, pods or yearly indices."""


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


def simulate_kind(
    name: str, generator: Generator, scaled: Mapping[str, float] | None = None
) -> SimulatedStudy:
    """One study of a named kind, with its length, size and rates drawn at random.

    A pilot study sets the number of founders. No study is rejected for how it turns out.
    `scaled` multiplies the hazards of the causes of death that it names. The same seed then gives
    the same founders, rates and survey in all other respects.
    """
    if name not in _DESIGNS:
        raise UserError(
            f"No kind of study is called {name!r}.", f"Use one of {', '.join(_DESIGNS)}."
        )
    if scaled and name not in THREAT_KINDS:
        raise UserError(
            f"The deaths of {name!r} have no causes.", f"Use one of {', '.join(THREAT_KINDS)}."
        )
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
    pilot = simulate_study(
        generator,
        seasons,
        _PILOT_FEMALES,
        *setting,
        exchange=design.exchange,
        mortality=design.mortality,
    )
    scale = generator.uniform(*design.catalogued) / pilot.sightings["individual"].nunique()
    study = simulate_study(
        generator,
        seasons,
        round(scale * _PILOT_FEMALES),
        *setting,
        design.archive,
        design.lives.species,
        design.exchange,
        design.recording,
        design.mortality.scaled(scaled or {}) if design.mortality else None,
    )
    indices = pd.DataFrame(design.covariates, index=study.seasons["season"])
    return replace(study, covariates=indices) if design.covariates else study
