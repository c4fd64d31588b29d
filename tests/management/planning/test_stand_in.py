import numpy as np
import pytest

from tohora.errors import UnsupportedByData
from tohora.management.planning.catalogue import Catalogue
from tohora.management.planning.stand_in import (
    KnownRates,
    assumed_life,
    from_abundance,
    from_sighting_rates,
)
from tohora.matrix.transition import LifeHistory as MatrixHistory
from tohora.simulation.life_history import LifeHistory
from tohora.simulation.study import simulate_study
from tohora.simulation.survey import Survey

LIFE = LifeHistory()


def large_study(seasons, **survey):
    survey = Survey(days=1, missed_seasons=(2002,), **survey)
    study = simulate_study(np.random.default_rng(1), seasons, 5000, survey=survey)
    return study, Catalogue.from_sightings(study.sightings, study.surveyed, 2)


def with_two_calves(catalogue):
    chosen = catalogue.calved.sum(axis=1) > 1
    return Catalogue(catalogue.surveyed, catalogue.seen[chosen], catalogue.calved[chosen])


# Eight seasons are under the calving-cycle model's threshold, and fourteen are over it.
@pytest.mark.parametrize("seasons", [8, 14])
def test_the_stand_in_recovers_the_truth_behind_a_catalogue(seasons):
    _, catalogue = large_study(seasons, calf_overlooked=0, detection=0.6)
    stand_in = from_sighting_rates(catalogue, LIFE)
    assert stand_in.survey.calving_recorded == pytest.approx(0.6, rel=0.07)
    assert stand_in.survey.presence_otherwise == pytest.approx(0.6 * 0.4, rel=0.07)
    assert stand_in.life.survival == pytest.approx(LIFE.survival, abs=0.015)
    assert stand_in.life.mean_interval == pytest.approx(LIFE.mean_interval, rel=0.03)
    assert stand_in.life.growth == pytest.approx(LIFE.growth, abs=0.015)
    copy = stand_in.simulate(2, np.random.default_rng(2)).only(catalogue.surveyed)
    assert copy.calved.sum() == pytest.approx(catalogue.calved.sum(), rel=0.05)
    assert copy.intervals.size == pytest.approx(catalogue.intervals.size, rel=0.1)
    assert copy.seen.sum() == pytest.approx(catalogue.seen.sum(), rel=0.15)


@pytest.mark.parametrize("with_males", [True, False])
def test_a_catalogue_without_calves_is_matched_by_its_sightings(with_males):
    _, catalogue = large_study(8, calf_overlooked=1, presence_otherwise=1, detection=0.4)
    stand_in = from_sighting_rates(catalogue, LIFE, with_males=with_males)
    copy = stand_in.simulate(0, np.random.default_rng(2))
    assert stand_in.survey.presence_otherwise == pytest.approx(0.4, abs=0.01)
    assert not copy.calved.any()
    assert copy.seen.sum(axis=0) == pytest.approx(catalogue.seen.sum(axis=0), rel=0.06)


def test_chosen_females_give_the_sighting_rate_once_the_abundance_is_known():
    study, catalogue = large_study(8, calf_overlooked=0, detection=0.3)
    abundance = study.seasons.set_index("season").at[2004, "females"]
    stand_in = from_abundance(with_two_calves(catalogue), LIFE, LIFE.growth, abundance, 2004)
    assert stand_in.survey.calving_recorded == pytest.approx(0.3, rel=0.08)
    assert stand_in.survey.presence_otherwise == 0
    assert stand_in.females == pytest.approx(5000, rel=0.03)
    with pytest.raises(UnsupportedByData, match="more repeat calvings than 20 females"):
        from_abundance(with_two_calves(catalogue), LIFE, LIFE.growth, 20, 2004)


def test_the_matrix_age_is_the_mean_age_at_first_calving():
    life = assumed_life(MatrixHistory(0.9, 0.98, 0.98, 7.67, 3))
    assert life.mean_first_calving == pytest.approx(7.67, abs=0.1)


@pytest.mark.parametrize(
    ("histories", "reason"),
    [
        ([[1, 1]] * 30, "at least 3 surveyed seasons"),
        ([[1, 0, 0], [0, 1, 0], [0, 0, 1]] * 10, "Too few whales were seen again"),
        ([[1, 1, 0], [0, 1, 1], [1, 0, 0]] * 10, "No whale was seen in three seasons"),
    ],
)
def test_a_catalogue_that_gives_no_sighting_rate_is_refused(histories, reason):
    seen = np.array(histories, dtype=bool)
    catalogue = Catalogue(2000 + np.arange(seen.shape[1]), seen, np.zeros_like(seen))
    with pytest.raises(UnsupportedByData, match=reason):
        from_sighting_rates(catalogue, LIFE)


def test_the_stand_in_starts_from_the_rates_of_the_answer():
    _, catalogue = large_study(8, calf_overlooked=0, detection=0.6)
    known = KnownRates(survival=0.95, growth=1.01, interval=3.4)
    life = from_sighting_rates(catalogue, LIFE, known=known).life
    assert [life.survival, life.growth, life.mean_interval] == pytest.approx(
        [0.95, 1.01, 3.4], abs=0.01
    )
