"""The model of one to four seasons, and the survey days that it asks for."""

from itertools import product

import numpy as np
import pytest
from scipy.special import expit

from tohora.closed.analysis import ShortStudy, analyse_short, fit_one_season
from tohora.closed.effort import TARGET_CV, more_days
from tohora.closed.seasons import NODE_SHARES, NODES, SeasonsModel, Tally, fit_seasons
from tohora.closed.surveys import Surveys
from tohora.errors import UnsupportedByData
from tohora.identification.assessment import Identification, assess
from tohora.recapture.encounters import Encounters
from tohora.simulation.kinds import simulate_kind
from tohora.simulation.study import simulate_study
from tohora.simulation.survey import Survey
from tohora.species import Biology, find_species

DOLPHIN = find_species("bottlenose dolphin")


def plain_intensity(model, point, days):
    """Equations 4 to 6 of docs/methods/short-studies.md, for each season's 0s and 1s."""
    tally, total = model.tally, 0.0
    count, survival = len(days), expit(point[len(days) + 1])
    gaps, entering, alive = np.diff(tally.years), [np.exp(point[0])], np.exp(point[0])
    for years, recruits in zip(gaps, np.exp(point[count + 2 :]), strict=True):
        entering.append(alive * ((survival + recruits) ** years - survival**years))
        alive *= (survival + recruits) ** years
    for first, last, node in product(range(count), range(count), range(NODES.size)):
        probability = entering[first] * NODE_SHARES[node] * (first <= last)
        probability *= survival ** gaps[first:last].sum()
        probability *= 1 - survival ** gaps[last] if last < count - 1 else 1
        for season, seen in enumerate(days):
            p = expit(tally.logits[season] + point[1 + season] + model.heterogeneity * NODES[node])
            there = model.presence * (first <= season <= last)
            probability *= there * np.where(seen, p, 1 - p).prod() + (1 - there) * (not seen.any())
        total += probability
    return total


def test_it_is_the_likelihood_of_the_methods_page():
    rng = np.random.default_rng(1)
    seen = rng.random((25, 9)) < 0.25
    seen = seen[seen.any(axis=1)]
    seasons = [Surveys("", part, np.ones(len(seen))) for part in np.split(seen, [4, 6], axis=1)]
    tally = Tally.of(seasons, np.array([2000.0, 2001, 2004]))
    model = SeasonsModel(tally, 0.9, heterogeneity=0.7, presence=0.74)
    (means, sds), nothing = model.prior, [np.zeros(it.occasions, bool) for it in seasons]
    point = means + rng.normal(0, 0.3, means.size)
    plain = sum(np.log(plain_intensity(model, point, np.split(row, [4, 6]))) for row in seen)
    plain -= model.lives(point[None]).sum() - plain_intensity(model, point, nothing)
    constant = sum(
        it.by_occasion @ logits for it, logits in zip(seasons, tally.logits, strict=True)
    )
    prior = np.sum(((point - means) / sds) ** 2) / 2
    assert model.log_posterior(point[None])[0] + prior + constant == pytest.approx(plain, rel=1e-10)


@pytest.mark.parametrize("kind", ["one_season", "one_season_in_runs", "two_seasons"])
def test_the_ranges_hold_the_simulated_truth(kind):
    errors, held = [], 0
    for seed in range(8):
        study = simulate_kind(kind, np.random.default_rng(seed))
        rows = study.sightings.assign(distinctiveness="")
        short = ShortStudy.of_sightings(rows, DOLPHIN, assess(rows, study.unidentified))
        found = analyse_short(short, DOLPHIN)
        number, truth = found["alive", str(study.surveyed[-1])], study.truth.abundance[-1]
        errors.append(abs(number.estimate / truth - 1))
        held += number.lower <= truth <= number.upper
        assert (
            (("survival", "") in found) == (("growth", "study") in found) == (kind == "two_seasons")
        )
    assert held >= 6
    assert np.median(errors) < 0.12


def test_the_days_that_it_asks_for_reach_the_target():
    rng = np.random.default_rng(1)

    def fitted(days):
        seen = rng.random((250, days)) < expit(rng.normal(-2.6, 0.4, (250, 1)))
        return fit_one_season(Surveys("", seen, np.ones(250)))

    asked = np.median([more_days(fitted(12), 12) for _ in range(5)])
    reached = [fitted(12 + int(asked)) for _ in range(15)]
    assert np.median([it.alive[0].se / it.alive[0].estimate for it in reached]) == pytest.approx(
        TARGET_CV, rel=0.25
    )
    assert more_days(fitted(70), 70) == 0


def test_two_seasons_without_dates_give_petersen_s_number_with_room_for_unequal_detection():
    seen = np.repeat([[1, 1], [1, 0], [0, 1]], [50, 50, 50], axis=0)
    found = analyse_short(ShortStudy([Encounters.from_matrix(seen, [2020, 2021])]), DOLPHIN)
    number = found["alive", "2021"]
    assert number.lower < 200 < number.estimate < 220


def test_too_few_resightings_give_no_number():
    rows = simulate_kind("one_season", np.random.default_rng(1)).sightings
    once = rows.drop_duplicates("individual")
    with pytest.raises(UnsupportedByData, match="at least 8 sightings"):
        analyse_short(ShortStudy.of_sightings(once, DOLPHIN, Identification()), DOLPHIN)


def test_a_study_that_saw_every_animal_gives_its_count():
    rng = np.random.default_rng(1)
    seasons = [Surveys("", rng.random((40, 60)) < 0.5, np.ones(40)) for _ in range(3)]
    fit = fit_seasons(Tally.of(seasons, np.arange(3.0)))
    assert [it.upper for it in fit.alive] == pytest.approx([40] * 3)
    assert fit.growth.estimate == pytest.approx(1)


@pytest.mark.parametrize(("visitors", "is_joined"), [(0, True), (2, False)])
def test_seasons_are_not_joined_where_most_animals_only_pass_through(visitors, is_joined):
    survey = Survey(presence_otherwise=1, detection=0.6, visitors=visitors, days=12, details=False)
    study = simulate_study(np.random.default_rng(1), 3, 50, survey=survey)
    short = ShortStudy.of_sightings(study.sightings, Biology(), Identification())
    found = analyse_short(short, Biology())
    assert (("growth", "study") in found) is is_joined
    present = study.truth.abundance[-1] * (1 + visitors)
    assert found["alive", "2002"].estimate == pytest.approx(present, rel=0.25)
