"""Catalogues with the flaws of real fieldwork, from a generator that is not our own."""

from functools import cache
from pathlib import Path

import numpy as np
import pytest

from tohora.answer import ladder
from tohora.direction import direction
from tohora.intake.study import Settings, read_files
from tohora.population.analysis import analyse_population
from tohora.population.catalogue import build_catalogue
from tohora.species import find_species


@cache
def read(case, species):
    data = read_files([Path(__file__).parent / f"cases/{case}.csv"], Settings())[1]
    return build_catalogue(data.sightings, data.seasons, find_species(species))


def answered(case, species, **parts):
    biology = find_species(species)
    found = analyse_population(read(case, species), biology, np.random.default_rng(1), **parts)
    grounds = ladder.Grounds(
        found.estimates, found.standing, usual_interval=biology.calving_interval
    )
    return found, {part: each.estimate for part, each in ladder.climb(grounds).parts.items()}


def holds(estimate, truth):
    return estimate.lower <= truth <= estimate.upper


@pytest.mark.slow
@pytest.mark.parametrize(
    ("case", "species", "part", "growth", "animals", "survival"),
    [
        ("feeding-ground", "gray whale", "newcomers", 1.012, 193, None),
        ("marks-change", "bottlenose dolphin", "newcomers", 1.012, 207, None),
        ("away-for-years", "humpback", "away", 1.05, 740, 0.963),
        ("residents-and-others", "bottlenose dolphin", "seldom", 1.019, 227, None),
    ],
)
def test_the_ranges_hold_the_truth(case, species, part, growth, animals, survival):
    found, answer = answered(case, species)
    assert found.ensemble.has(part)
    assert holds(answer[ladder.GROWTH], growth)
    assert direction(answer[ladder.GROWTH]) != "down"
    assert holds(answer[ladder.ABUNDANCE], animals)
    assert answer[ladder.ABUNDANCE].estimate == pytest.approx(animals, rel=0.12)
    assert survival is None or holds(answer[ladder.SURVIVAL], survival)
    # Where few mothers bring a calf, the gaps between those that are seen are no interval.
    assert (ladder.INTERVAL in answer) == (case != "feeding-ground")
    last = str(found.ensemble.best.design.catalogue.years[-1])
    if present := found.estimates.get(("population.present", last)):
        assert present.estimate < answer[ladder.ABUNDANCE].estimate
    assert bool(present) == found.ensemble.has("away")


def test_stray_early_photographs_neither_make_a_trend_nor_remove_the_answer():
    catalogue = read("stray-early-photos", "humpback")
    assert (catalogue.first_season, catalogue.stray_seasons) == (2008, (1985, 1988, 1992))
    assert catalogue.sex.size + catalogue.left_out["stray"] == 554
    _, answer = answered("stray-early-photos", "humpback")
    assert holds(answer[ladder.GROWTH], 1)
    assert holds(answer[ladder.ABUNDANCE], 500)


@pytest.mark.parametrize(
    ("case", "species", "check"),
    [
        ("away-for-years", "humpback", "gaps"),
        ("residents-and-others", "bottlenose dolphin", "times_seen"),
        ("feeding-ground", "gray whale", "seen_again"),
    ],
)
def test_a_check_fires_when_the_part_that_the_records_need_is_refused(case, species, check):
    refused = dict.fromkeys(["visitors", "newcomers", "away", "seldom"], False)
    found, _ = answered(case, species, **refused)
    assert {each.name: each.verdict for each in found.checks}[check] != "passed"
