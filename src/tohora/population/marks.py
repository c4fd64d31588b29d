"""Animals that gain their marks as they grow. Until then they cannot enter the catalogue."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from tohora.arrays import Bools, Numbers
from tohora.population.design import Design
from tohora.population.dynamics import Expected, Rates, inverse_logit, over_homes
from tohora.population.stages import ADULT_AGE, within

# About this share of the adults are replaced each year, which sets how many start unmarked.
_TURNOVER = 0.06


@dataclass(frozen=True)
class Marks:
    """Expected numbers by (point, season, stage)."""

    unmarked: Numbers
    entering: Numbers
    """Those that first have marks in the season."""
    deaths: Numbers
    """Of the unmarked since the season before, by (point, season)."""


def _founders(design: Design, named: Mapping[str, Numbers]) -> Numbers:
    """By (point, stage): the unmarked share in the first season, near its stable value."""
    age, level = design.stages.age, named["marking"]
    young = inverse_logit(-level - named["marking_calf"]) * inverse_logit(-level) ** np.minimum(
        age, ADULT_AGE - 1
    )
    adult = _TURNOVER / (_TURNOVER + inverse_logit(level + named["marking_adult"]))
    share = young * np.where(age < ADULT_AGE, 1, adult)
    return inverse_logit(np.log(share / (1 - share)), named["unmarked_at_start"])


def expected_marks(
    design: Design, named: Mapping[str, Numbers], rates: Rates, expected: Expected
) -> Marks:
    """The unmarked live as the others do. Newcomers are marked as those of their stage are."""
    stages, calf = design.stages, design.stages.age == 0
    by_stage = named["marking_calf"] * calf + named["marking_adult"] * (stages.age >= ADULT_AGE)
    staying = 1 - inverse_logit(
        (named["marking"] + named["marking_years"])[..., None], by_stage[:, None]
    )
    unmarked, entering = np.empty_like(expected.alive), np.empty_like(expected.alive)
    unmarked[:, 0] = expected.alive[:, 0] * _founders(design, named)
    entering[:, 0] = expected.alive[:, 0] - unmarked[:, 0]
    for season in range(1, design.catalogue.seasons):
        alive, own = (
            expected.alive[:, season],
            (rates.survival[:, season], rates.calving[:, season]),
        )
        still = stages.advance(unmarked[:, season - 1], *own)
        survivors = alive - expected.entering[:, season]
        # A stage that no animal can reach has no survivors, and none of it is unmarked.
        share = np.where(calf, 1, still / np.where(survivors.real > 0, survivors, 1))
        unmarked[:, season] = alive * share * staying[:, season]
        entering[:, season] = alive - unmarked[:, season] - (survivors - still)
    deaths = np.zeros_like(unmarked[..., 0])
    deaths[:, 1:] = np.sum(unmarked[:, :-1] * (1 - rates.survival[:, 1:]), axis=-1)
    return Marks(unmarked, entering, deaths)


def _judged(design: Design, of_calves_too: bool) -> Bools:
    """The stages of the animals that the marked share is of."""
    catalogue, stages = design.catalogue, design.stages
    return within(catalogue.scope, stages) & (stages.age >= int(not of_calves_too))


def mark_values(
    design: Design, named: Mapping[str, Numbers], rates: Rates, expected: Expected
) -> dict[str, Numbers]:
    """The values that change where some animals are unmarked, and the counts that are expected."""
    if (marking := design.catalogue.marking) is None:
        return {}
    marks, judged = (
        expected_marks(design, named, rates, expected),
        _judged(design, marking.of_calves_too),
    )
    share = over_homes(design, marks.unmarked @ judged) / over_homes(
        design, expected.alive @ judged
    )
    counts = np.stack([1 - share, share], axis=-1) * marking.counts.sum(axis=1, keepdims=True)
    values = {"enters": marks.entering, "unmarked": marks.unmarked, "unmarked_die": marks.deaths}
    values["marks_counted"] = counts[:, marking.counts.any(axis=1)]
    if design.parts.visitors:
        values["residents"] = expected.alive - marks.unmarked
    return values
