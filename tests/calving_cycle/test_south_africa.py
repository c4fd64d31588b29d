"""An independent implementation's values for the tables of Best et al. (2001)."""

from dataclasses import replace

import numpy as np
import pytest

from tohora.calving_cycle.analysis import analyse
from tohora.calving_cycle.bootstrap import parametric_refits
from tohora.calving_cycle.cautions import cautions
from tohora.calving_cycle.counts import count_trend
from tohora.calving_cycle.cycle import calving_again
from tohora.calving_cycle.fits import fit_cycle
from tohora.calving_cycle.goodness import ages_at_first_calving, pairs_by_lag
from tohora.calving_cycle.immigration import balance_lambda, immigration_test
from tohora.calving_cycle.selection import fit_maxima, gain
from tohora.calving_cycle.summaries import by_maximum, by_season
from tohora.fitting.likelihood import Likelihood
from tohora.fitting.search import maximise
from tohora.matrix.life_cycle import growth_rate
from tohora.matrix.transition import LifeHistory, vital_rates


def rounded(fit, *names):
    return [round(fit.value(name), 4) for name in names]


CYCLE = ("chance_1", "chance_2", "chance_3", "chance_4", "chance_5", "survival", "mean_interval")


def test_free(free):
    assert rounded(free, *CYCLE) == [0, 0.0294, 0.8530, 0.0799, 0.0377, 0.9863, 3.1226]
    assert round(free.loglik, 2) == 3767.44


def test_trend(analysis):
    trend = analysis.selection.trend
    assert rounded(trend, *CYCLE) == [0, 0.0301, 0.8524, 0.0804, 0.0371, 0.9864, 3.1213]
    assert rounded(trend, "growth_rate") == [0.0708]
    assert (round(trend.value("initial_calvings"), 2), round(trend.loglik, 2)) == (46.84, 3760.46)


def test_joint(analysis):
    joint = analysis.joint
    assert rounded(joint, *CYCLE) == [0, 0.0301, 0.8524, 0.0804, 0.0371, 0.9866, 3.1212]
    assert rounded(joint, "growth_rate", "calving_rate") == [0.0709, 0.3501]
    assert (round(joint.value("initial_calvings"), 2), round(joint.loglik, 2)) == (46.86, 3776.08)
    assert rounded(joint, "age_at_first_calving", "age_spread") == pytest.approx(
        [7.87, 1.03], abs=0.005
    )
    assert round(joint.value("first_year_survival"), 3) == 0.881
    assert round(float(balance_lambda(joint.value)) - 1, 4) == 0.0732


def test_joint_at_a_maximum_of_six(south_africa):
    assert round(fit_cycle(south_africa, "joint", 6).value("mean_interval"), 2) == 3.50


@pytest.mark.parametrize(
    ("name", "ends"), [("growth_rate", (0.0591, 0.0825)), ("survival", (0.9742, 0.9987))]
)
def test_profile_intervals(analysis, name, ends):
    interval = analysis.selection.trend.profile(name)
    assert (interval.lower, interval.upper) == pytest.approx(ends, abs=5e-5)


def test_the_profile_interval_of_the_mean_is_the_printed_one(free):
    interval = free.profile("mean_interval")
    assert (interval.lower, interval.upper) == pytest.approx((3.07, 3.17), abs=0.005)


def test_five_years_is_chosen_with_six_a_close_rival(analysis, south_africa):
    selection = analysis.selection
    assert (selection.chosen, selection.rival) == (5, 6)
    table = by_maximum(selection.fits, selection.chosen).set_index("max_interval").round(2)
    assert table["loglik"].tolist() == [3755.19, 3760.46, 3762.36, 3762.36]
    assert table.loc[6, ["gain", "mean_interval"]].tolist() == [3.80, 3.54]
    assert table.loc[[5, 6], "seasons_above_one"].tolist() == [0, 4]
    assert round(gain(fit_maxima(south_africa, "free", [5, 6], 2), 6), 2) == 3.97


def test_a_fixed_maximum_serves_every_model(south_africa):
    fixed = analyse(south_africa, max_interval=8)
    assert (fixed.selection.trend.model.longest, fixed.joint.model.longest) == (8, 8)


def test_given_ages_set_the_range_of_the_likelihood(south_africa):
    known = analyse(south_africa, youngest_age=5, oldest_age=12).joint.model.known_ages
    assert known.ages.tolist() == [5, 6, 7, 8, 9, 10, 11, 12]
    assert known.first_calvings.tolist() == [0, 6, 3, 8, 7, 2, 2, 1]


def test_no_recording_probability_for_the_first_three_seasons(analysis, free):
    assert free.recording[2] > 1
    seasons = by_season(analysis.selection.trend, free).set_index("season")
    assert seasons.index[seasons["recording"].isna()].tolist() == [1979, 1980, 1981]
    assert (seasons["true_calvings"] > seasons["recorded"]).sum() == 17


def test_tables_2_and_3_are_met_if_the_sums_of_equation_6_run_on(free, south_africa):
    model, later = free.model, south_africa.seasons > 1980

    def exposure_and_recording(point):
        again = calving_again(model.probabilities(point), point[-1], later.size)
        exposed = (again @ south_africa.earlier_calvings)[later]
        return again, south_africa.pairs.sum(axis=0)[later].cumsum() / exposed.cumsum()

    def loss(point):
        again, recording = exposure_and_recording(point)
        expected = (south_africa.calvings[:, None] * again[south_africa.lags])[:, later] * recording
        cells = (south_africa.lags >= 2)[:, later]
        observed = south_africa.pairs[:, later][cells]
        return expected[cells].sum() - observed @ np.log(expected[cells])

    slopes = Likelihood(loss, model.parameters).gradient_of
    likelihood = Likelihood(lambda point: (loss(point), slopes(loss, point)), model.parameters)
    fit = maximise(likelihood, [free.fit.point], restarts=0)
    assert (round(fit.point[-1], 4), round(fit.loglik, 2)) == (0.9828, 3763.56)
    printed = [76, 82, 82, 81, 77, 79, 80, 81, 79, 78, 78, 76, 75, 75, 76, 75, 74]
    assert 100 * exposure_and_recording(fit.point)[1][1:] == pytest.approx(printed, abs=1)


def test_both_fits_pass_on_the_papers_degrees_of_freedom(analysis):
    lags, ages = pairs_by_lag(analysis.selection.trend), ages_at_first_calving(analysis.joint)
    assert (lags.df, ages.df) == (11, 2)
    assert min(lags.p, ages.p) > 0.05


def test_trend_of_the_counts(south_africa):
    slope = count_trend(south_africa.seasons, south_africa.calvings).slope
    assert round(slope.estimate, 4) == 0.0692


def test_the_bootstrap_gives_the_printed_intervals_and_no_immigration(analysis):
    refits = parametric_refits(analysis.joint, np.random.default_rng(1), 300)
    assert len(refits) == 300
    # Three Monte Carlo errors of a 2.5 % point of 300 draws are half an SE.
    for name, printed, se in [
        ("mean_interval", (3.07, 3.17), 0.025),
        ("growth_rate", (0.059, 0.082), 0.006),
        ("survival", (0.976, 0.999), 0.006),
    ]:
        assert refits[name].quantile([0.025, 0.975]).tolist() == pytest.approx(
            printed, abs=0.7 * se
        )
    assert (refits["first_year_survival"] <= refits["survival"]).all()
    assert not immigration_test(analysis.joint, refits).indicated


def test_immigration_shows_when_few_calves_live_to_breed(south_africa):
    known = replace(south_africa.known_ages, marked=4 * south_africa.known_ages.marked)
    joint = fit_cycle(replace(south_africa, known_ages=known), "joint")
    assert immigration_test(joint, parametric_refits(joint, np.random.default_rng(1), 40)).indicated


def test_the_age_consistent_matrix_agrees_with_the_balance_equation(analysis):
    joint = analysis.joint
    rates = [joint.value(name) for name in ("first_year_survival", "survival", "survival")]
    history = LifeHistory(
        *rates, joint.value("age_at_first_calving"), 1 / joint.value("calving_rate")
    )
    consistent = growth_rate(vital_rates(history, "age_consistent"), "age_consistent")
    assert consistent == pytest.approx(balance_lambda(joint.value), abs=1e-9)
    assert consistent == pytest.approx(1.0731, abs=1e-4)
    by_interval = replace(history, calving_interval=joint.value("mean_interval"))
    assert round(float(growth_rate(vital_rates(by_interval, "published"))), 3) == 1.061


def test_the_one_caution_is_the_rival_maximum(analysis):
    (caution,) = cautions(analysis)
    assert "6 is a close rival (χ² 3.80), and would move the mean from 3.12 to 3.54" in caution


def test_a_maximum_fixed_too_short_is_cautioned(south_africa):
    assert "5 fits better" in next(cautions(analyse(south_africa, max_interval=4)))
