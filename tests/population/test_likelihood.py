"""The likelihood against its equations, its derivatives, and that it is a Poisson process's."""

from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd
import pytest

from population.plain_likelihood import PlainModel
from tohora.identification.assessment import assess
from tohora.population.catalogue import build_catalogue
from tohora.population.design import Design
from tohora.population.histories import Histories
from tohora.population.likelihood import PopulationLikelihood
from tohora.population.parts import Parts
from tohora.population.records import UNKNOWN, Catalogue
from tohora.simulation.archive import Archive
from tohora.simulation.life_history import LifeHistory
from tohora.simulation.recording import Recording
from tohora.simulation.study import simulate_study
from tohora.simulation.survey import Survey
from tohora.species import SOUTHERN_RIGHT_WHALE, Biology

EVERY_PART = Parts(visitors=True, newcomers=True, away=True, seldom=True, bursts=(2,))
FLAWED = Recording(marking=0.4, never_marked=0.1, both_sides=0.1, backlog=2, backlog_matched=0.5)
MOTHERS = {"presence_otherwise": 0, "calf_marked": 0}


def small(records):
    """Nine seasons of some dozens of animals, with one kind of records."""
    survey = {
        "everything": {"sex_learnt": 0.3, "visitors": 0.1, "missed_seasons": (2004,)},
        "calves named, no other ages": {"older_aged": False},
        "mothers with calves": {**MOTHERS, "calf_overlooked": 0},
        "sightings": {"details": False},
        "unmarked, two sides, a backlog": {},
        "calves stay": {},
    }.get(records, {"calf_marked": 0})
    archive = Archive(carcass_found=0.7) if records == "everything" else None
    females = 40 if "mothers" in records else 18
    life = LifeHistory(survival=0.93)
    recording = FLAWED if records == "unmarked, two sides, a backlog" else None
    stay = 3 if records == "calves stay" else 1
    study = simulate_study(
        np.random.default_rng(1),
        9,
        females,
        life,
        Survey(**survey),
        None,
        archive,
        recording=Recording(calf_stays=stay) if stay > 1 else recording,
    )
    rows = study.sightings
    if records == "known mothers":
        rows = rows[rows["individual"].isin(rows["individual"][rows["calf"] == "yes"])]
    if records == "adults":
        rows = rows[rows["age_class"] == "adult"]
    ids = recording and replace(
        assess(rows, study.unidentified), sides_apart=True, last_matched=2006
    )
    tables = study.animals, study.calf_counts, None
    biology = replace(SOUTHERN_RIGHT_WHALE, calf_stays=stay)
    catalogue = build_catalogue(rows, study.seasons, biology, *tables, ids)
    if records == "everything":
        # A second site, which was not surveyed in one more season.
        elsewhere = ~catalogue.seen[:, [6]] & (np.arange(catalogue.sex.size)[:, None] % 2 == 0)
        missed = elsewhere & (np.arange(9) == 6)
        catalogue = replace(catalogue, surveyed=catalogue.surveyed & ~missed)
    return catalogue


def somewhere(design, rng):
    return design.prior.mean + rng.normal(0, 0.3, design.positions.size)


@pytest.mark.parametrize("parts", [Parts(), EVERY_PART], ids=["no part", "every part"])
@pytest.mark.parametrize(
    ("records", "shows"),
    [
        ("everything", {"found_dead", "known_before", "calves_counted", "sexed", "days_3"}),
        ("calves named, no other ages", {"aged_as_calf", "calf_noted"}),
        ("mothers with calves", {"days_2", "calving_after_6"}),
        ("known mothers", {"detection_resting"}),
        ("adults", {"detection_male"}),
        ("sightings", {"births"}),
        ("unmarked, two sides, a backlog", {"marking", "detection_calf"}),
        ("calves stay", {"calf_noted_at_1", "calf_noted_at_2"}),
    ],
)
def test_it_is_the_likelihood_of_the_methods_page(records, shows, parts):
    design = Design(small(records), SOUTHERN_RIGHT_WHALE, parts)
    assert shows <= design.single.keys()
    point = somewhere(design, np.random.default_rng(1))
    plain = PlainModel(design, point).log_likelihood()
    assert -PopulationLikelihood(design).evaluate(point)[0] == pytest.approx(plain, rel=1e-10)


def test_the_information_is_the_sum_of_the_squares_of_the_histories_scores():
    design = Design(small("calves named, no other ages"), SOUTHERN_RIGHT_WHALE, EVERY_PART)
    likelihood, rng = PopulationLikelihood(design), np.random.default_rng(1)
    point, step = somewhere(design, rng), rng.normal(0, 1e-6, design.positions.size)
    scores = np.log(likelihood.intensities(point + step) / likelihood.intensities(point - step)) / 2
    expected = likelihood.histories.counts @ scores**2
    assert step @ likelihood.information(point) @ step == pytest.approx(expected, rel=1e-5, abs=0)


@pytest.mark.parametrize("records", ["everything", "unmarked, two sides, a backlog"])
def test_the_derivatives_of_the_numbers_are_their_changes(records):
    design = Design(small(records), SOUTHERN_RIGHT_WHALE, EVERY_PART)
    likelihood, rng = PopulationLikelihood(design), np.random.default_rng(1)
    point, step = somewhere(design, rng), rng.normal(0, 1e-5, design.positions.size)
    (_, before, gradients), (_, after, _) = (
        likelihood.curvature(each) for each in (point, point + step)
    )
    for name, now in vars(after).items():
        predicted = np.tensordot(step, getattr(gradients, name), 1)
        assert now - getattr(before, name) == pytest.approx(
            predicted, abs=1e-3 * abs(predicted).max()
        )
    assert (before.present < before.alive.sum(axis=1)).all()


@pytest.mark.parametrize("kind", ["carcasses", "mothers_only", "sightings_only", "humpbacks"])
def test_the_gradient_is_exact(of_kind, kind):
    _, catalogue, biology = of_kind(kind)
    design, rng = Design(catalogue, biology, EVERY_PART), np.random.default_rng(1)
    likelihood, point = PopulationLikelihood(design), somewhere(design, rng)
    gradient = likelihood.evaluate(point)[1]
    for step in rng.normal(0, 1e-6, (3, point.size)):
        change = likelihood.evaluate(point + step)[0] - likelihood.evaluate(point - step)[0]
        assert change / 2 == pytest.approx(gradient @ step, rel=1e-5)


@pytest.mark.parametrize("mothers_only", [False, True])
def test_the_intensities_of_all_histories_add_up_to_those_expected_in_the_catalogue(mothers_only):
    """With every possible history listed once, ln L + Σ Λ is Σ ln Λ."""
    events = np.array(list(product(range(3), repeat=4)))[1:]
    events = events[(events == 2).any(axis=1)] if mothers_only else events
    none, everywhere = np.full(len(events), UNKNOWN), np.ones(4, dtype=bool)
    seen = (events > 0, events >= 0, events == 2)
    catalogue = Catalogue(2000, *seen, *[none] * 5, everywhere, everywhere, np.full(4, -1))
    design = Design(catalogue, Biology(), EVERY_PART)
    likelihood, point = PopulationLikelihood(design), somewhere(design, np.random.default_rng(1))
    intensities = likelihood.intensities(point)
    assert intensities.size == len(events)
    total = np.log(intensities).sum() - intensities.sum()
    assert -likelihood.evaluate(point)[0] == pytest.approx(total, rel=1e-10)


def test_the_order_of_rows_and_the_names_of_animals_change_nothing(of_kind):
    study, catalogue, biology = of_kind("sex_learnt_late")
    rows = study.sightings.sample(frac=1, random_state=1)
    rows["individual"] = rows["individual"].astype(str).str[::-1]
    designs = (
        Design(catalogue, biology),
        Design(build_catalogue(rows, study.seasons, biology), biology),
    )
    point = somewhere(designs[0], np.random.default_rng(1))
    first, second = (PopulationLikelihood(each).evaluate(point) for each in designs)
    assert first[0] == second[0]
    assert (first[1] == second[1]).all()


def test_a_season_that_an_animal_lacks_is_no_evidence_against_it(of_kind):
    _, catalogue, biology = of_kind("plain")
    late = (catalogue.last < 8)[:, None] & (np.arange(catalogue.seasons) >= 8)
    designs = [Design(each, biology) for each in (catalogue, replace(catalogue, surveyed=~late))]
    point = designs[0].prior.mean
    missed, unsurveyed = (
        PopulationLikelihood(each).probabilities(point, np.ones((each.stages.size, 1)))[:, 0, -1, 0]
        @ Histories(each).counts
        for each in designs
    )
    assert unsurveyed > missed + 0.3 * late.any(axis=1).sum()


def test_records_are_joined_and_contradictions_left_out():
    rows = [(name, season) for name in "ABCD" for season in (2001, 2003)] + [
        ("E", 2000),
        ("E", 2005),
    ]
    sightings = pd.DataFrame(rows, columns=["individual", "season"]).assign(
        calf="", age_class="", sex=""
    )
    animals = pd.DataFrame(
        [
            ("A", "female", 2000, 2003, 2000),  # Seen in the year of her death.
            ("B", "male", None, 2005, 1990),  # Found dead later, and known before the study.
            ("C", "", 2002, 2002, None),  # Seen before its birth and after its death.
            ("Z", "", 1980, 2001, 1980),  # Never seen alive in the study.
        ],
        columns=["individual", "sex", "birth", "death", "first_seen"],
    )
    seasons = pd.DataFrame({"season": range(2000, 2006), "surveyed": True})
    found = build_catalogue(sightings, seasons, SOUTHERN_RIGHT_WHALE, animals)
    assert found.first.tolist() == [0, 1, 1, 1, 0]
    assert found.birth.tolist() == [0, *[UNKNOWN] * 4]
    assert found.death.tolist() == [4, 5, *[UNKNOWN] * 3]
    assert found.known_since.tolist() == [UNKNOWN, -10, *[UNKNOWN] * 3]
    assert found.contradictions == 2
