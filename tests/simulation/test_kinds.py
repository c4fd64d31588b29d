import hashlib
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest

from tohora.errors import UserError
from tohora.simulation.archive import Archive
from tohora.simulation.catalogues import SHORT
from tohora.simulation.conditions import Conditions
from tohora.simulation.kinds import KINDS, simulate_kind
from tohora.simulation.life_history import LifeHistory
from tohora.simulation.population import simulate_population
from tohora.simulation.rates import ADULT_FEMALE, Rates
from tohora.simulation.study import simulate_study
from tohora.simulation.survey import Survey
from tohora.simulation.truth import find_truth
from tohora.tables.sightings import ANIMALS, CALF_COUNTS
from tohora.tables.store import conform

SEE_ALL = Survey(presence_otherwise=1, detection=1, calf_overlooked=0, calf_marked=1, days=1)


def rng(seed=1):
    return np.random.default_rng(seed)


def assert_share(hits, trials, probability):
    assert abs(hits / trials - probability) <= 4 * np.sqrt(probability * (1 - probability) / trials)


def seen_by_season(study):
    return study.sightings.groupby("season")["individual"].nunique().to_numpy()


def test_a_study_with_no_feature_on_keeps_its_sightings():
    study = simulate_study(rng())
    text = "".join(table.to_csv(lineterminator="\n") for table in (study.sightings, study.seasons))
    assert hashlib.sha256(text.encode()).hexdigest().startswith("944ff06a47cc85d3")


@pytest.mark.parametrize("kind", [it for it in KINDS if it not in [d.__name__ for d in SHORT]])
def test_each_kind_gives_studies_of_the_stated_size_in_the_workflow_s_tables(kind):
    studies = [simulate_kind(kind, rng(seed)) for seed in range(3)]
    is_brief = kind in ("sparse_stopover", "males_only", "females_only")
    assert (
        (100 if is_brief else 200)
        <= np.median([study.sightings["individual"].nunique() for study in studies])
        <= 1000
    )
    assert len({study.truth.growth for study in studies}) == 3
    for study in studies:
        assert len(study.seasons) in (range(8, 17) if is_brief else range(16, 29))
        assert set(study.sightings.query("season >= 2000")["season"]) == set(study.surveyed)
        assert study.truth.abundance.tolist() == study.seasons.eval("females + males").tolist()
        assert study.calf_counts.empty == (kind != "carcasses")
        assert study.animals.empty == (kind not in ("carcasses", "catalogue_mothers"))
    assert list(study.animals) == list(ANIMALS.columns)[:-3]
    animals = conform(ANIMALS, study.animals.assign(file="", sheet="", row=1))
    assert len(animals) == len(study.animals)
    assert len(conform(CALF_COUNTS, study.calf_counts.assign(row=1))) == len(study.calf_counts)
    pd.testing.assert_frame_equal(simulate_kind(kind, rng(2)).sightings, study.sightings)


@pytest.mark.parametrize("sex", ["female", "male"])
def test_a_catalogue_of_one_sex_holds_no_other(sex):
    study = simulate_kind(f"{sex}s_only", rng())
    assert set(study.sightings["sex"]) == {sex}
    assert (seen_by_season(study) < study.seasons[f"{sex}s"]).all()


def test_truth_matches_a_count_whale_by_whale():
    life = LifeHistory(survival=0.93)
    population = simulate_population(life, 14, 80, rng())
    calvings = {}
    for cow, season in [
        *zip(*population.earlier_calvings, strict=True),
        *zip(population.mother, population.born, strict=True),
    ]:
        if cow >= 0:
            calvings.setdefault(cow, []).append(season)
    lives = list(zip(population.born, population.last_alive, strict=True))
    alive = [sum(born <= season <= last for born, last in lives) for season in range(14)]
    gaps = [b - a for years in calvings.values() for a, b in pairwise(sorted(years)) if b >= 0]

    truth = find_truth(population, Rates(life, 14, Conditions(mortality=(1,) * 13 + (50,))))
    assert truth.abundance.tolist() == alive
    assert truth.mothers.tolist() == [
        sum(min(years) <= season <= lives[cow][1] for cow, years in calvings.items())
        for season in range(14)
    ]
    assert truth.mature.tolist() == [
        sum(born + life.mean_first_calving <= season <= last for born, last in lives)
        for season in range(14)
    ]
    assert truth.growth**13 == pytest.approx(alive[13] / alive[0])
    assert truth.growth_last_10**10 == pytest.approx(alive[13] / alive[3])
    assert truth.adult_survival == pytest.approx(0.93)
    assert truth.calving_interval == pytest.approx(np.mean(gaps))


def test_the_true_interval_is_not_cut_short_by_a_short_study():
    life = LifeHistory(interval_chances=(0, 0, 0, 0, 1))
    truth = simulate_study(rng(), seasons=2, females=100, life=life).truth
    assert truth.calving_interval == 5
    assert np.isnan(truth.growth_last_10)


def test_usual_conditions_give_the_life_history_s_own_growth_and_interval():
    life = LifeHistory()
    population = simulate_population(life, 20, 20_000, rng(), Conditions())
    truth = find_truth(population, Rates(life, 20))
    assert truth.growth == pytest.approx(life.growth, abs=0.001)
    assert truth.calving_interval == pytest.approx(life.mean_interval, abs=0.02)


def test_conditions_scale_the_odds_of_dying_and_of_calving():
    life = LifeHistory(survival=0.9, interval_chances=(0.5, 0.5))
    conditions = Conditions((1, 3, 1), (1, 1, 0.25), juvenile_mortality=2, male_mortality=0.5)
    whales = simulate_population(life, 3, 30_000, rng(), conditions)
    assert Rates(life, 3, conditions).survival[:, ADULT_FEMALE] == pytest.approx([0.9, 0.75, 0.9])
    age = 1 - whales.born
    for group, survival in [
        ((age >= 6) & whales.female, 9 / 12),
        ((age >= 6) & ~whales.female, 9 / 10.5),
        ((age > 0) & (age < 6), 9 / 15),
    ]:
        last = whales.last_alive[group & (whales.last_alive >= 1)]
        assert_share((last > 1).sum(), last.size, survival)
    cows = whales.mother[whales.born == 1]
    cows = cows[whales.last_alive[cows] == 2]
    assert_share(np.isin(cows, whales.mother[whales.born == 2]).sum(), cows.size, 0.2)


def test_effort_multiplies_the_rate_of_detection():
    survey = replace(SEE_ALL, detection=0.2, days=3, effort=(1, 3), calf_marked=0)
    study = simulate_study(rng(), 2, 5000, survey=survey)
    older = study.truth.abundance - study.seasons["calvings"]
    for seen, whales, probability in zip(
        seen_by_season(study), older, (0.2, 1 - 0.8**3), strict=True
    ):
        assert_share(seen, whales, probability)


def test_heterogeneity_lasts_from_one_half_of_a_study_to_the_other():
    def correlation(sd):
        survey = Survey(presence_calving=0.4, heterogeneity_sd=sd)
        rows = simulate_study(rng(), 21, 500, LifeHistory(survival=1), survey).sightings
        seen = pd.crosstab(rows["individual"], rows["season"]) > 0
        seen = seen[seen[2000]].to_numpy()
        return np.corrcoef(seen[:, 1:11].sum(axis=1), seen[:, 11:].sum(axis=1))[0, 1]

    assert abs(correlation(0)) < 0.2 < 0.5 < correlation(0.8)


@pytest.mark.parametrize("backfilled", [True, False])
def test_sex_is_learnt_by_chance_or_from_a_calf_and_never_forgotten(backfilled):
    survey = replace(SEE_ALL, sex_learnt=0.1, sex_backfilled=backfilled)
    rows = simulate_study(rng(), 4, 3000, survey=survey).sightings
    full = simulate_study(rng(), 4, 3000, survey=SEE_ALL).sightings
    known = rows["sex"] != ""
    assert rows["sex"][known].tolist() == full["sex"][known].tolist()
    assert known[rows["calf"] == "yes"].all()
    by_whale = known.groupby(rows["individual"])
    assert known.equals(by_whale.transform("max") if backfilled else by_whale.cummax())
    males = (full["sex"] == "male") & (by_whale.transform("size") == 4) & (rows["season"] == 2000)
    assert_share(known[males].sum(), males.sum(), 1 - 0.9 ** (4 if backfilled else 1))


def test_visitors_are_seen_in_one_season_and_are_no_part_of_the_truth():
    life = LifeHistory(survival=1, calf_survival=1)
    study = simulate_study(rng(), 5, 2000, life, replace(SEE_ALL, visitors=0.1))
    extra = seen_by_season(study) - study.truth.abundance
    assert_share(extra.sum(), study.truth.abundance.sum(), 0.1)
    assert study.sightings["individual"].nunique() == study.truth.abundance[-1] + extra.sum()


def test_hidden_whales_are_in_the_truth_and_seen_once_the_area_widens():
    study = simulate_study(
        rng(), 6, 3000, None, replace(SEE_ALL, hidden_share=0.4, widened_in=2003)
    )
    seen, whales = seen_by_season(study), study.truth.abundance
    assert seen[:3] / whales[:3] == pytest.approx(0.6, abs=0.03)
    assert seen[3:].tolist() == whales[3:].tolist()


def test_mothers_only_and_sightings_only_say_no_more_than_that():
    mothers = simulate_kind("mothers_only", rng()).sightings
    assert set(mothers["calf"]) == {"yes"}
    bare = simulate_kind("sightings_only", rng()).sightings
    assert (bare[["calf", "age_class", "sex", "mother"]] == "").all(axis=None)


def test_the_archive_agrees_with_a_survey_that_sees_everything():
    archive = Archive(carcass_found=0.4, earlier_seasons=5, earlier_detection=1)
    study = simulate_study(rng(), 8, 2000, LifeHistory(survival=0.9), SEE_ALL, archive=archive)
    animals, rows = study.animals.set_index("individual"), study.sightings
    seen = rows.groupby("individual")["season"].agg(["min", "max"])
    dead = animals["death"].dropna()
    assert dead.tolist() == seen["max"][dead.index].tolist()
    assert_share((dead < 2007).sum(), (seen["max"] < 2007).sum(), 0.4)
    assert_share((dead == 2007).sum(), (seen["max"] == 2007).sum(), 0.04)

    calves = rows[rows["age_class"] == "calf"].set_index("individual")
    assert animals["birth"][calves.index].tolist() == calves["season"].tolist()
    assert animals["mother"][calves.index].tolist() == calves["mother"].tolist()
    assert animals["first_seen"].tolist() == animals["birth"].fillna(1995).tolist()
    assert (animals["first_calving"] < 2000).any()
    assert (animals["first_calving"] - animals["birth"]).min() == 6
    assert set(animals["sex"][animals["first_calving"].notna()]) == {"female"}


def test_calf_counts_hold_most_calves_and_only_surveyed_seasons():
    survey = Survey(missed_seasons=(2002,))
    study = simulate_study(rng(), 5, 3000, survey=survey, archive=Archive(calf_counted=0.5))
    assert study.calf_counts["season"].tolist() == study.surveyed.tolist()
    born = study.seasons.query("surveyed")["calvings"].sum()
    assert_share(study.calf_counts["calves"].sum(), born, 0.7 + 0.3 * 0.5)


@pytest.mark.parametrize(
    ("mistake", "words"),
    [
        (lambda: simulate_kind("orcas", rng()), "No kind of study"),
        (lambda: simulate_study(rng(), 3, survey=Survey(effort=(1, 2))), "effort is"),
        (lambda: simulate_study(rng(), 2, conditions=Conditions((1, 0))), "mortality is"),
        (lambda: Conditions(male_mortality=0), "odds of dying"),
        (lambda: Survey(visitors=-1), "visitors is -1"),
        (lambda: Archive(carcass_found=2), "carcass_found is 2"),
    ],
)
def test_impossible_settings_are_refused(mistake, words):
    with pytest.raises(UserError, match=words):
        mistake()
