"""Studies simulated from a fitted model, for its checks."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from tohora.arrays import Bools, Floats, Ints, Numbers
from tohora.individuals import absences, pick, step_stages, survivors
from tohora.population.design import Design
from tohora.population.dynamics import yearly_rates
from tohora.population.fit import PopulationFit
from tohora.population.records import FEMALE, MALE, Catalogue
from tohora.population.repeats import UNDATED
from tohora.population.values import NO, YES, all_values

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
    values = all_values(fit.design, named)
    values = {name: each[0] for name, each in values.items()}
    stages, calving = fit.design.stages, yearly_rates(fit.design, named).calving[0, 1:, None]
    values["transitions"] = stages.advance(np.eye(stages.size), np.ones(stages.size), calving)
    for _ in range(int(np.clip(_MOST_LIVES / values["enters"].sum(), _FEWEST_STUDIES, STUDIES))):
        yield _simulate(fit.design, values, rng)


def _lives(
    design: Design, values: Mapping[str, Floats], rng: np.random.Generator
) -> tuple[Ints, ...]:
    """The animal, season, stage, class and home of every season that one spends in the area."""
    stages, entries = design.stages, [values["enters"]]
    entries += [values["residents"] * values["visiting"]] if design.parts.visitors else []
    counts = rng.poisson(entries)
    visiting, home, entered, first = np.unravel_index(
        np.repeat(np.arange(counts.size), counts.ravel()), counts.shape
    )
    shares = values["class_shares"]
    group = np.where(visiting, shares.size, rng.choice(shares.size, first.size, p=shares))
    dies = values["dies"][:, 1:]

    def uniform() -> Floats:
        return rng.random((dies.shape[1], first.size)).T

    stage = step_stages(entered, first, values["transitions"], uniform())
    survives = uniform() >= dies[home[:, None], np.arange(dies.shape[1]), stage[:, :-1]]
    here = survivors(entered, survives & (visiting == 0)[:, None])
    if design.parts.away:
        enters_away = values["enters_present"][np.minimum(stages.age[first], 1), NO]
        starts_away = (visiting == 0) & (rng.random(first.size) < enters_away)
        leaving, staying_away = values["present"][[YES, NO], NO]
        here &= ~absences(entered, starts_away, leaving, staying_away, uniform())
    season, animal = np.nonzero(here.T)
    return animal, season, stage[animal, season], group[animal], home[animal]


def _simulate(design: Design, values: Mapping[str, Floats], rng: np.random.Generator) -> Sighted:
    stages, catalogue = design.stages, design.catalogue
    lives = animal, season, stage, group, home = _lives(design, values, rng)
    like = rng.integers(catalogue.sex.size, size=animal.max(initial=0) + 1)
    found = (
        rng.random(animal.size)
        < values["seen"][home, season, group, stages.detection_class[stage], YES]
    )
    found &= catalogue.surveyed[like[animal], season]
    found &= ~np.where(stages.female[stage], catalogue.omits(FEMALE), catalogue.omits(MALE))
    sightings = np.flatnonzero(found)
    animal, season, stage, group, home = (each[sightings] for each in lives)

    def by_animal(amounts: Numbers | bool, otherwise: int = False) -> Numbers:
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
        days = values["days"][home, season, group, np.where(with_calf, YES, NO)]
        dated = (catalogue.repeats.grades.max(axis=0) > UNDATED)[season] & ~as_calf
        grades = np.where(dated, pick(days, rng.random(animal.size)), UNDATED)
    seen, mothers = by_animal(True), by_animal(with_calf)
    kept = (mothers if catalogue.known_mothers_only else seen)[:, catalogue.matched].any(axis=1)
    return Sighted(
        seen[kept], mothers[kept], by_animal(as_calf)[kept], by_animal(grades, UNDATED)[kept]
    )
