"""The fitted model beside the truth, on populations that break its assumptions."""

import runpy
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from new_zealand import CHECKOUT
from tohora.errors import UnsupportedByData
from tohora.population.analysis import analyse_population, summarise
from tohora.population.catalogue import build_catalogue
from tohora.population.checks import overdispersion
from tohora.simulation.designs import DESIGNS
from tohora.simulation.life_history import LifeHistory
from tohora.simulation.study import simulate_study
from tohora.species import Biology

NO_PARTS = dict.fromkeys(["visitors", "newcomers", "away", "seldom"], False)


def analyse(catalogue, biology, **parts):
    return analyse_population(catalogue, biology, np.random.default_rng(1), **parts)


@pytest.mark.slow
@pytest.mark.early
def test_one_study_of_every_design():
    """The long benchmark's first studies. Fourteen bear out less than its hundreds, so the errors
    may be twice its own, the widths half as much again, and the coverage three standard errors
    under 95 %."""
    benchmark = runpy.run_path(str(CHECKOUT / "benchmarks/simulations/answer.py"))
    scores = pd.DataFrame([benchmark["score"](design.__name__, 0) for design in DESIGNS])
    rows = scores.set_index("kind")
    assert rows["answered"].all()
    assert list(rows.index[rows["visitors"]]) == ["visitors"]
    assert list(rows.index[rows["bursts"]]) == ["widened_area"]
    assert not rows[["newcomers", "away"]].any(axis=None)
    limits = pd.Series({"λ": 0.006, "Abundance": 0.1, "Survival": 0.008, "Interval": 0.12})
    assert (rows[limits.index].abs().median() <= limits).all()
    assert rows.filter(like="covers").stack().mean() >= 0.87
    for name, usual in {"λ": 0.018, "Abundance": 0.27, "Survival": 0.025, "Interval": 0.36}.items():
        assert (rows[f"{name} upper"] - rows[f"{name} lower"]).median() <= 1.5 * usual
    assert "wrong direction in 0 of 14" in benchmark["summarise"](scores)


def test_numbers_agree_with_each_other_and_with_those_known_alive(of_kind):
    study, catalogue, biology = of_kind("dolphins")
    found = analyse(catalogue, biology, **NO_PARTS).estimates
    alive = [found["population.abundance", str(year)] for year in catalogue.years]
    for season, each in enumerate(alive):
        assert each.lower >= np.sum((catalogue.first <= season) & (season <= catalogue.last))
    assert [each.estimate for each in alive] == pytest.approx(study.truth.abundance, rel=0.1)
    growth = (alive[-1].estimate / alive[0].estimate) ** (1 / (len(alive) - 1))
    assert found["population.growth", "study"].estimate == pytest.approx(growth)
    calves = sum(found["population.calves", str(year)].estimate for year in catalogue.years[1:])
    deaths = found["population.deaths", "study"].estimate * (len(alive) - 1)
    assert alive[-1].estimate - alive[0].estimate == pytest.approx(calves - deaths)
    assert found["population.newcomers", ""].estimate == 0


def test_a_model_that_cannot_reproduce_the_records_is_no_answer(of_kind):
    """Half the animals are listed in exactly three seasons running, whatever was seen."""
    _, catalogue, biology = of_kind("sightings_only")
    animal, season = np.indices(catalogue.seen.shape)
    block = (season >= catalogue.first[:, None]) & (season < catalogue.first[:, None] + 3)
    seen = np.where(animal % 2, catalogue.seen, block)
    odd = replace(catalogue, seen=seen, surveyed=np.ones_like(seen))
    found = analyse(odd, biology, **NO_PARTS)
    assert found.standing == "unfit"
    assert "it cannot reproduce" in found.distrust


def test_a_poor_check_widens_every_range_by_its_c_hat(of_kind):
    """Animals stay away for years, and the model is not allowed to know it."""
    _, catalogue, biology = of_kind("away_for_years")
    found = analyse(catalogue, biology, **NO_PARTS)
    c_hat = overdispersion(found.checks)
    assert c_hat > 1.5
    assert overdispersion([it for it in found.checks if it.verdict == "passed"]) == 1
    plain = {it.key: it.estimate for it in summarise(found.ensemble.inflated(1))[1]}
    for key in [("population.trend", "study"), ("population.survival", "adult")]:
        assert found.estimates[key].estimate == plain[key].estimate
        assert found.estimates[key].se == pytest.approx(plain[key].se * np.sqrt(c_hat))


@pytest.mark.parametrize(("blank", "sex"), [(0.1, "males"), (0.5, "")])
def test_a_catalogue_is_of_males_when_far_over_half_are_known_males_and_none_female(blank, sex):
    study = simulate_study(np.random.default_rng(1), 8, 100)
    rows = study.sightings.query("sex == 'male'").astype({"sex": str})
    rows["sex"] = rows["sex"].mask(rows["individual"].cat.codes % 10 < 10 * blank, "")
    assert build_catalogue(rows, study.seasons, Biology()).scope.sex == sex


def test_a_catalogue_of_adults_gives_their_number_and_infers_the_young():
    life = LifeHistory(youngest_first_calving=5)
    study = simulate_study(np.random.default_rng(1), 12, 120, life)
    rows = study.sightings.query("age_class == 'adult'")
    whole = build_catalogue(study.sightings, study.seasons, Biology())
    adults = build_catalogue(rows, study.seasons, Biology())
    assert (whole.adults_only, adults.adults_only) == (False, True)
    found = analyse(adults, Biology(), **NO_PARTS).estimates
    total = found["population.abundance", "2011"]
    assert total.lower < study.truth.abundance[-1] < total.upper
    assert found["population.adults", "2011"].upper < total.estimate


@pytest.mark.parametrize(
    ("seasons", "females", "lacking"), [(4, 100, "5 seasons"), (8, 4, "30 animals")]
)
def test_too_few_records_are_refused_with_what_is_lacking(seasons, females, lacking):
    study = simulate_study(np.random.default_rng(1), seasons, females)
    with pytest.raises(UnsupportedByData, match=f"at least {lacking}"):
        analyse(build_catalogue(study.sightings, study.seasons, Biology()), Biology())


def test_the_answer_is_the_same_on_any_number_of_cores_and_for_any_order_of_the_animals():
    study = simulate_study(np.random.default_rng(2), 8, 40)
    catalogue = build_catalogue(study.sightings, study.seasons, Biology())
    one = analyse(catalogue, Biology()).estimates
    assert analyse(catalogue, Biology(), workers=3).estimates == one
    order = np.random.default_rng(1).permutation(catalogue.sex.size)
    shuffled = analyse(catalogue.among(order), Biology()).estimates
    for key in [("population.abundance", "2007"), ("population.trend", "study")]:
        assert shuffled[key].estimate == pytest.approx(one[key].estimate)
