"""Every number that the hidden-state chains are made of, as a function of the parameters."""

from collections.abc import Callable, Mapping
from typing import TypeAlias

import numpy as np

from tohora.arrays import Floats, Numbers
from tohora.population.design import Design
from tohora.population.dynamics import (
    by_home,
    expected_numbers,
    home_founders,
    home_offsets,
    inverse_logit,
    over_homes,
    yearly_rates,
)
from tohora.population.marks import mark_values
from tohora.population.stages import ADULT_AGE, DETECTION_CLASSES

Values: TypeAlias = Callable[[Design, Mapping[str, Numbers]], dict[str, Numbers]]
# Gauss-Hermite nodes for each animal's lasting tendency to be seen.
NODES, _WEIGHTS = np.polynomial.hermite_e.hermegauss(3)
NODE_SHARES = _WEIGHTS / _WEIGHTS.sum()
MOST_SPREAD = 1.5
"""The greatest SD of that tendency. Beyond it the lowest node is a class that is never seen, which
fits any records as well as no class at all, and adds a fifth to the numbers (Link 2003)."""
LOOKS = ("young", "male", "female", "mother")
"""Studies call an animal juvenile up to different ages, so each has its own probability."""
LEAST_LEAVING = 0.03
"""Rarer absences rest on a handful of long gaps, from which the model would count many of the dead
as merely away."""
OF_LIVES = ("ages", "dies", "enters", "calves", "residents", "unmarked", "unmarked_die")
BY_HOME = (*OF_LIVES, "seen", "days", "calf_missed", "visiting")
"""The values whose second axis is the home."""

YES, NO = 0, 1
"""Positions along the last axis of a probability that is given with its complement."""


def _either(probabilities: Numbers) -> Numbers:
    return np.stack([probabilities, 1 - probabilities], axis=-1)


def _by_class(spread: Numbers, seldom: Numbers | None, visitor: Numbers | Floats) -> Numbers:
    """An effect by (point, class): the nodes, any animals that come seldom, and the visitors."""
    others = [] if seldom is None else [seldom]
    return np.hstack([spread * NODES, *others, visitor + 0 * spread])


def _heterogeneity(named: Mapping[str, Numbers]) -> Numbers:
    """Each class's effect on the logit of detection."""
    spread = MOST_SPREAD * inverse_logit(named["heterogeneity"])
    return _by_class(spread, named.get("detection_seldom"), np.zeros(1))


def _class_shares(named: Mapping[str, Numbers]) -> Numbers:
    if "seldom" not in named:
        return np.tile(NODE_SHARES, (len(named["abundance"]), 1))
    seldom = inverse_logit(named["seldom"])
    return np.hstack([(1 - seldom) * NODE_SHARES, seldom])


def _log_exposure(design: Design) -> Floats:
    """By (home, season)."""
    space = design.catalogue.space
    return np.log(space.exposure) if space else np.zeros((1, design.catalogue.seasons))


def _detection(design: Design, named: Mapping[str, Numbers]) -> Numbers:
    """By (point, home, season, class, kind). A kind may follow effort more or less closely.

    A home's exposure multiplies the hazard of being seen.
    """
    catalogue, years = design.catalogue, named["detection_years"]
    if catalogue.complete:
        return np.ones((len(years), 1, catalogue.seasons, NODES.size + 1, len(DETECTION_CLASSES)))
    years = years + named.get("detection_days", 0.0) * catalogue.repeats.intensity
    by_class, usual = np.exp(_heterogeneity(named))[:, None], np.exp(years)
    odds = np.zeros((*years.shape, by_class.shape[-1], len(DETECTION_CLASSES)), dtype=years.dtype)
    for at, name in enumerate(DETECTION_CLASSES):
        hidden = catalogue.with_calf_only and name not in ("calf", "with_calf")
        if hidden or (catalogue.adults_only and name == "juvenile"):
            continue
        gradient = named.get(f"effort_{name}")
        own = usual if gradient is None else np.exp(years * (1 + gradient))
        own = own * np.exp(named["detection"] + named.get(f"detection_{name}", 0.0))
        if name == "calf":
            own = own * np.exp(named.get("cataloguing_years", 0.0)) * catalogue.calves_catalogued
        # A calf is seen for its mother's class, not its own.
        odds[..., at] = own[..., None] * (1 if name == "calf" else by_class)
    if catalogue.homes == 1:
        return np.asarray(odds / (1 + odds))[:, None]
    logs = named["exposure"][..., None] * _log_exposure(design) + named["home_detection"][..., None]
    return np.asarray(1 - np.exp(-np.log(1 + odds)[:, None] * np.exp(logs)[..., None, None]))


def _days(design: Design, named: Mapping[str, Numbers]) -> Numbers:
    """By (point, home, season, class, with a calf or not, grade): the days of one that is seen."""
    repeats = design.catalogue.repeats
    by_class = _by_class(
        named["days_heterogeneity"],
        named.get("days_seldom"),
        named.get("days_visitor", np.zeros(1)),
    )
    with_calf = named.get("days_with_calf", np.zeros((1, 1))) * [1, 0]
    steps = np.hstack([named[f"days_{step}"] for step in repeats.steps])
    lasting = by_class[:, :, None, None] + with_calf[:, None, :, None] + steps[:, None, None]
    intensity = repeats.intensity[None, None]
    if "days_exposure" in named:
        intensity = intensity + named["days_exposure"][..., None] * _log_exposure(design)
    further = inverse_logit(lasting[:, None, None], intensity[..., None, None, None])
    grades = np.ones((*further.shape[:-1], len(repeats.steps) + 1), dtype=further.dtype)
    grades[..., 1:] = np.cumprod(further, axis=-1)
    grades[..., :-1] *= 1 - further
    return grades


def leaving(named: Mapping[str, Numbers]) -> Numbers:
    """The probability that an animal which is present is away in the next season."""
    return LEAST_LEAVING + (1 - LEAST_LEAVING) * inverse_logit(named["leaving"])


def _absence(named: Mapping[str, Numbers]) -> dict[str, Numbers]:
    """The probability of presence for one that was present and one that was not, calf or other."""
    present = np.hstack([1 - leaving(named), inverse_logit(named["returning"])])
    usual = np.log(present[:, 1:] / (1 - present[:, :1]))
    entering = inverse_logit(usual, named["calves_present"] * [1, 0])
    return {"present": _either(present), "enters_present": _either(entering)}


def visiting(design: Design, named: Mapping[str, Numbers]) -> Numbers:
    """By (point, home, season, stage): the visitors for each resident."""
    stages = design.stages
    share = named["visitors"] + named["young_visitors"] * (stages.age < ADULT_AGE)
    share = share + named.get("visiting_mothers", 0.0) * stages.breeding
    usual = np.exp(named["visitor_years"])[..., None] * np.exp(share)[:, None]
    return np.asarray(
        usual[:, None] * np.exp(home_offsets(design, named, "visitors"))[..., None, None]
    )


def life_values(design: Design, named: Mapping[str, Numbers]) -> dict[str, Numbers]:
    """What happens to the animals. Each array has the point as its first axis."""
    founders, named = home_founders(design, named), by_home(design, named)
    stages, rates = design.stages, yearly_rates(design, named)
    expected = expected_numbers(design, named, rates, founders)
    values = {"ages": rates.survival, "dies": 1 - rates.survival, "enters": expected.entering}
    if stages.calving:
        calved = rates.survival * rates.calving
        values |= {"ages": rates.survival - calved, "calves": calved[..., stages.female]}
    if design.parts.visitors:
        values["residents"] = expected.alive
    if "calves_counted" in named:
        counted = inverse_logit(named["calves_counted"]) / np.exp(named["kappa"]) * expected.births
        values["calves_counted"] = over_homes(design, counted)[:, design.catalogue.calf_counts >= 0]
    homes = design.catalogue.homes
    return {
        name: it.reshape(-1, homes, *it.shape[1:]) if name in OF_LIVES else it
        for name, it in (values | mark_values(design, named, rates, expected)).items()
    }


def _sighting_values(design: Design, named: Mapping[str, Numbers]) -> dict[str, Numbers]:
    detection = _detection(design, named)
    values = {"seen": _either(detection)}
    if design.catalogue.known_mothers_only:
        with_calf = detection[..., DETECTION_CLASSES.index("with_calf")]
        values["calf_missed"] = 1 - with_calf * _noted(named, "calf_noted")[:, None, None, None]
    return values


def _noted(named: Mapping[str, Numbers], name: str) -> Numbers:
    """By point: a probability that is 1 where the model has no parameter for it."""
    return inverse_logit(named[name][:, 0]) if name in named else np.ones(len(named["abundance"]))


def _recording_values(design: Design, named: Mapping[str, Numbers]) -> dict[str, Numbers]:
    catalogue = design.catalogue
    values = {"class_shares": _class_shares(named)}
    if design.parts.away:
        values |= _absence(named)
    values["aged_as_calf"] = _either(_noted(named, "aged_as_calf"))
    older = (inverse_logit(named[name]) for name in named if name.startswith("calf_noted_at_"))
    values["calf_noted"] = _either(np.column_stack([_noted(named, "calf_noted"), *older]))
    found: Numbers = np.full_like(named["survival_years"], float(catalogue.complete))
    if "found_dead" in named:
        found = inverse_logit(named["found_dead"], named["finding_years"])
    values["found_dead"] = _either(found)
    if "young_looks_young" in named:
        looks = np.hstack([named[f"{name}_looks_young"] for name in LOOKS])
        values["looks_young"] = _either(inverse_logit(looks))
    if "known_before" in named:
        by_class = named["heterogeneity_known_before"] * _heterogeneity(named)
        young = named["young_known_before"] * [1, 0]
        known = inverse_logit((named["known_before"] + by_class)[..., None], young[:, None])
        values["known_before"] = _either(known)
    if "sexed" in named:
        times = named["sexed_rise"] * np.log(np.arange(1, catalogue.seasons + 1) / 3)
        by_sex = named["sexed"] + named["males_sexed"] * [-0.5, 0.5]
        values["sexed"] = _either(inverse_logit(by_sex[..., None], times[:, None]))
    return values


def value_groups(design: Design) -> list[Values]:
    """Functions that between them give every value. Few parameters move each."""
    groups: list[Values] = [life_values, _sighting_values, _recording_values]
    if design.parts.visitors:
        groups.append(lambda *given: {"visiting": visiting(*given)})
    if design.catalogue.repeats.steps:
        groups.append(lambda *given: {"days": _days(*given)})
    return groups


def all_values(design: Design, named: Mapping[str, Numbers]) -> dict[str, Numbers]:
    """Every value by name, with the point as its first axis."""
    return {name: it for group in value_groups(design) for name, it in group(design, named).items()}


def of_home(values: Mapping[str, Numbers], home: int) -> dict[str, Numbers]:
    """One point's values, or their positions, for the animals of one home."""
    return {name: each[home] if name in BY_HOME else each for name, each in values.items()}
