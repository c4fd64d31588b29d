"""Studies simulated from a fitted model, for its checks."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from tohora.arrays import Bools, Floats, Ints
from tohora.population.design import Design
from tohora.population.fit import PopulationFit
from tohora.population.records import Catalogue
from tohora.population.repeats import UNDATED
from tohora.population.values import NO, YES, life_values, survey_values

STUDIES, _FEWEST_STUDIES = 200, 100
# Fewer studies are simulated of a population so large that they would pass this many lives.
_MOST_LIVES = 120_000


@dataclass(frozen=True)
class Sighted:
    """What the checks count, by (animal, season)."""

    seen: Bools
    with_calf: Bools
    as_calf: Bools
    grades: Ints

    @classmethod
    def of(cls, catalogue: Catalogue) -> "Sighted":
        """Those of the real study."""
        as_calf = catalogue.seen & (catalogue.birth[:, None] == np.arange(catalogue.seasons))
        return cls(catalogue.seen, catalogue.with_any_calf, as_calf, catalogue.repeats.grades)


def replicas(fit: PopulationFit, rng: np.random.Generator) -> Iterator[Sighted]:
    """Studies of the same seasons, at the fitted values."""
    named = fit.design.unpack(fit.mode.point[None])
    values = life_values(fit.design, named) | survey_values(fit.design, named)
    values = {name: each[0] for name, each in values.items()}
    for _ in range(int(np.clip(_MOST_LIVES / values["enters"].sum(), _FEWEST_STUDIES, STUDIES))):
        yield _simulate(fit.design, values, rng)


def _lives(
    design: Design, values: Mapping[str, Floats], rng: np.random.Generator
) -> tuple[Ints, Ints, Ints, Ints]:
    """The animal, season, stage and class of every season that one spends in the area."""
    stages, entries = design.stages, [values["enters"]]
    entries += [values["residents"] * values["visiting"]] if design.parts.visitors else []
    counts = rng.poisson(entries)
    visiting, entered, stage = np.unravel_index(
        np.repeat(np.arange(counts.size), counts.ravel()), counts.shape
    )
    shares = values["class_shares"]
    group = np.where(visiting, shares.size, rng.choice(shares.size, stage.size, p=shares))
    present = np.ones(stage.size, dtype=bool)
    if design.parts.away:
        probabilities = values["enters_present"][np.minimum(stages.age[stage], 1), YES]
        present = (visiting == 1) | (rng.random(stage.size) < probabilities)
    calves = np.zeros_like(values["dies"])
    calves[:, stages.female] = values.get("calves", 0)
    alive, spent = np.zeros(0, dtype=np.int64), []
    for season in range(design.catalogue.seasons):
        alive = alive[visiting[alive] == 0]
        fate = rng.random(alive.size) - values["dies"][season, stage[alive]]
        calved = fate < calves[season, stage[alive]]
        stage[alive] = np.where(calved, stages.with_calf, stages.following[stage[alive]])
        if design.parts.away:
            probabilities = values["present"][np.where(present[alive], YES, NO), YES]
            present[alive] = rng.random(alive.size) < probabilities
        alive = np.append(alive[fate >= 0], np.flatnonzero(entered == season))
        here = alive[present[alive]]
        spent.append([here, np.full_like(here, season), stage[here], group[here]])
    animal, seasons, stage, group = np.hstack(spent)
    return animal, seasons, stage, group


def _simulate(design: Design, values: Mapping[str, Floats], rng: np.random.Generator) -> Sighted:
    stages, catalogue = design.stages, design.catalogue
    lives = animal, season, stage, group = _lives(design, values, rng)
    like = rng.integers(catalogue.sex.size, size=animal.max(initial=0) + 1)
    found = (
        rng.random(animal.size) < values["seen"][season, group, stages.detection_class[stage], YES]
    )
    found &= catalogue.surveyed[like[animal], season]
    found &= stages.female[stage] | (not catalogue.females_only)
    animal, season, stage, group = (each[found] for each in lives)

    def by_animal(amounts: Bools | Ints, otherwise: int = 0) -> Ints:
        table = np.full((like.size, catalogue.seasons), otherwise)
        table[animal, season] = amounts
        return table

    calf_age = stages.calf_age(len(values["calf_noted"]))[stage]
    noted = values["calf_noted"][calf_age, YES] * catalogue.calves_noted[season]
    with_calf = (rng.random(animal.size) < noted) & (calf_age >= 0)
    as_calf = (stages.age[stage] == 0) & catalogue.has_calves
    as_calf &= rng.random(animal.size) < values["aged_as_calf"][YES]
    grades = np.full(animal.size, UNDATED)
    if "days" in values:
        probabilities = values["days"].cumsum(axis=-1)[
            season, group, np.where(with_calf, YES, NO), :-1
        ]
        dated = (catalogue.repeats.grades.max(axis=0) > UNDATED)[season] & ~as_calf
        grades = np.where(
            dated, (rng.random((animal.size, 1)) > probabilities).sum(axis=1), UNDATED
        )
    seen, mothers = by_animal(np.ones_like(animal)) > 0, by_animal(with_calf) > 0
    kept = (mothers if catalogue.known_mothers_only else seen)[:, catalogue.matched].any(axis=1)
    return Sighted(
        seen[kept], mothers[kept], by_animal(as_calf)[kept] > 0, by_animal(grades, UNDATED)[kept]
    )
