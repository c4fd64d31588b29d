import numpy as np
import pandas as pd
import pytest

from tohora.errors import UserError
from tohora.simulation.life_history import LifeHistory
from tohora.simulation.population import simulate_population
from tohora.simulation.study import simulate_study
from tohora.simulation.survey import Survey
from tohora.tables.sightings import SIGHTINGS

LIVES = [
    LifeHistory(),
    LifeHistory(survival=0.88, calf_survival=0.6, female_share=0.4),
    LifeHistory(survival=1, interval_chances=(0.2, 0.8), median_first_calving=12),
]


@pytest.fixture(scope="module")
def study():
    survey = Survey(missed_seasons=(2003, 2004))
    return simulate_study(np.random.default_rng(1), seasons=12, females=5000, survey=survey)


def assert_share(hits, trials, probability):
    assert abs(hits / trials - probability) <= 4 * np.sqrt(probability * (1 - probability) / trials)


@pytest.mark.parametrize("life", LIVES)
def test_growth_is_that_of_the_expected_births_played_out_year_by_year(life):
    years = 1500
    lived = life.survival ** np.arange(years)
    first = life.first_calving_probabilities
    first = life.female_share * life.calf_survival * first * lived[: first.size]
    again = np.array(life.interval_chances) * lived[1 : len(life.interval_chances) + 1]
    calvings = np.zeros(years + first.size + 1)
    calvings[0] = 1
    for year in range(years):
        calvings[year + 1 : year + 1 + first.size] += calvings[year] * first
        calvings[year + 1 : year + 1 + again.size] += calvings[year] * again
    assert life.growth == pytest.approx(calvings[years] / calvings[years - 1], rel=1e-9)


def test_mean_interval_matches_best_et_al():
    life = LifeHistory(survival=0.9864, interval_chances=(0, 0.0301, 0.8524, 0.0804, 0.0371))
    # Rounding the chances to four places moves the mean by up to 2e-4, and it is itself rounded.
    assert life.mean_interval == pytest.approx(3.1213, abs=2.5e-4)


@pytest.mark.parametrize("life", LIVES)
def test_population_grows_at_lambda_from_its_first_season(life):
    population = simulate_population(life, 12, 60_000, np.random.default_rng(2))
    trend = life.growth ** np.arange(12)
    females = population.alive(population.female) / trend
    calvings = population.calvings / trend
    assert females == pytest.approx(females[0], rel=0.02)
    assert calvings == pytest.approx(calvings.mean(), rel=4 / np.sqrt(population.calvings.min()))


def test_lives_follow_the_rates():
    life = LifeHistory(survival=0.95, calf_survival=0.8)
    whales = simulate_population(life, 40, 10_000, np.random.default_rng(3))
    early = (whales.born >= 0) & (whales.born < 15)
    lived = (whales.last_alive - whales.born)[early]
    assert_share((lived >= 1).sum(), lived.size, 0.8)
    assert_share((lived >= 6).sum(), (lived >= 1).sum(), 0.95**5)

    births = pd.DataFrame({"mother": whales.mother, "season": whales.born}).query("mother >= 0")
    assert (whales.last_alive[births["mother"]] >= births["season"]).all()
    assert whales.female[births["mother"]].all()
    gaps = -births.groupby("mother")["season"].diff(-1)[births["season"] < 35].dropna()
    assert gaps.mean() == pytest.approx(life.mean_interval, abs=4 * gaps.sem())

    first = births.groupby("mother")["season"].min()
    long_lived = np.flatnonzero(early & whales.female & (whales.last_alive - whales.born >= 24))
    ages = first[long_lived] - whales.born[long_lived]
    assert ages.min() == 6
    assert_share((ages <= 8).sum(), ages.size, 1 / (1 + np.exp(-0.1)))
    assert ages.mean() == pytest.approx(life.mean_first_calving, abs=4 * ages.sem())


def test_sightings_have_the_columns_and_codes_of_cleaned_records(study):
    assert list(study.sightings) == list(SIGHTINGS.columns)[: study.sightings.shape[1]]
    for name in ("calf", "age_class", "sex"):
        assert set(study.sightings[name]) <= set(SIGHTINGS.columns[name].choices)
    assert not study.sightings.duplicated(["individual", "date"]).any()
    assert (study.sightings.groupby("season")["date"].nunique() == 8).all()


def test_missed_seasons_have_no_record(study):
    assert sorted(set(study.sightings["season"])) == study.surveyed.tolist()
    assert set(study.seasons["season"]) - set(study.surveyed) == {2003, 2004}


def test_sighting_rates_are_those_of_the_survey(study):
    truth = study.seasons[study.seasons["surveyed"]].sum()
    seen = study.sightings.drop_duplicates(["individual", "season"])
    recorded = (seen["calf"] == "yes").sum()
    assert study.survey.calving_recorded == pytest.approx(0.7)
    assert_share(recorded, truth["calvings"], 0.7)
    assert_share((seen["age_class"] == "calf").sum(), recorded, 0.5)
    males = ((seen["sex"] == "male") & (seen["age_class"] != "calf")).sum()
    assert_share(males, truth["males"] - truth["calvings"] / 2, 0.4 * 0.8)


def test_a_calf_is_seen_on_days_when_its_mother_is_seen_with_a_calf(study):
    rows = study.sightings
    calves = rows[rows["age_class"] == "calf"]
    cows = rows[rows["calf"] == "yes"]
    pairs = set(zip(calves["mother"], calves["date"], strict=True))
    assert pairs
    assert pairs <= set(zip(cows["individual"], cows["date"], strict=True))
    assert (rows.loc[rows["age_class"] != "calf", "mother"] == "").all()


def test_a_perfect_survey_counts_every_whale():
    survey = Survey(presence_otherwise=1, detection=1, calf_overlooked=0, calf_marked=1, days=1)
    study = simulate_study(np.random.default_rng(4), 10, 50, survey=survey)
    counts = pd.crosstab(study.sightings["season"], study.sightings["sex"])
    assert counts.to_numpy().tolist() == study.seasons[["females", "males"]].to_numpy().tolist()


def test_a_seed_gives_the_same_whales_under_any_survey():
    first, again, blind = (
        simulate_study(np.random.default_rng(5), 8, 30, survey=survey)
        for survey in (Survey(), Survey(), Survey(detection=0))
    )
    pd.testing.assert_frame_equal(first.sightings, again.sightings)
    pd.testing.assert_frame_equal(first.seasons, blind.seasons)
    assert blind.sightings.empty


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: LifeHistory(survival=1.2), "survival is 1.2"),
        (lambda: LifeHistory(female_share=0), "No female calf"),
        (lambda: LifeHistory(interval_chances=(0.5, 0.4)), "adding up to 1"),
        (lambda: LifeHistory(first_calving_spread=0), "ages at first calving"),
        (lambda: Survey(detection=float("nan")), "detection is nan"),
        (lambda: Survey(days=0), "days is 0"),
        (lambda: Survey(missed_seasons=(3,)).surveyed(5), "2000 to 2004"),
        (lambda: simulate_study(np.random.default_rng(0), seasons=0), "at least 1"),
        (lambda: simulate_study(np.random.default_rng(0), seasons=20_000), "fewer seasons"),
    ],
)
def test_impossible_settings_are_refused(make, message):
    with pytest.raises(UserError, match=message):
        make()


def test_calf_survival_can_be_solved_for_a_growth_rate():
    assert LifeHistory().growing_at(1.02).growth == pytest.approx(1.02)
    assert LifeHistory().growing_at(1.5).calf_survival == 1
