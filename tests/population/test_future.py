"""From the fitted model to its matrix, its projections and the manager's answers."""

from dataclasses import replace

import numpy as np
import pytest

from tohora.long_run import growth_rates
from tohora.management.break_even import limits, rate_at_replacement
from tohora.management.futures import Futures
from tohora.management.scenarios import Scenario
from tohora.matrix.eigen import analyse
from tohora.matrix.females import Females
from tohora.matrix.life_cycle import VITAL_RATES, growth_rate
from tohora.matrix.staged import BEST, collapse
from tohora.matrix.transition import LifeHistory, vital_rates
from tohora.perturbation.staged import elasticities, group_sensitivities
from tohora.population.analysis import summarise
from tohora.population.draws import draw_posterior
from tohora.population.fit import Assumptions, fit_population
from tohora.population.job.stored import posterior_frames, read_posterior
from tohora.population.matrices import survivors_and_births, take
from tohora.projection.future import Future
from tohora.projection.runs import mean_growth
from tohora.projection.staged import Year
from tohora.tables.store import conform


def drawn(ensemble):
    by_model, results, _ = summarise(ensemble)
    posterior = draw_posterior(ensemble, by_model, np.random.default_rng(1))
    return posterior, {(each.name, each.variant): each.estimate for each in results}


@pytest.fixture(scope="module", params=["with calvings", "without"])
def study(request, of_kind):
    """The posterior, and the model's estimates by name and variant."""
    _, catalogue, biology = of_kind("plain")
    if request.param == "without":
        catalogue = replace(catalogue, with_calf=np.zeros_like(catalogue.with_calf))
    ensemble = fit_population(catalogue, biology, Assumptions(False, False, False, False))
    assert ensemble.best.design.stages.calving == (request.param == "with calvings")
    return drawn(ensemble)


@pytest.fixture(scope="module")
def best(study):
    return Females(study[0].mean_rates("study")).only(BEST)


def test_the_draws_have_the_models_lambda_and_numbers(study):
    posterior, estimates = study
    draws = {
        ("lambda", each): Females(posterior.mean_rates(each)).long_run.growth
        for each in posterior.periods
    }
    last, female = str(posterior.years[-1]), posterior.rates.stages.female
    draws["abundance", last] = posterior.start.sum(axis=1)
    draws["females", last] = posterior.start[:, female].sum(axis=1)
    for key, values in draws.items():
        model = estimates[key]
        assert values[0] == pytest.approx(model.estimate, rel=1e-9)
        assert np.median(values) == pytest.approx(model.estimate, abs=model.se / 10)
        ends = np.quantile(values, [0.025, 0.975])
        assert ends == pytest.approx([model.lower, model.upper], abs=model.se)


def test_the_tables_keep_the_draws(study):
    frames = posterior_frames(study[0])
    again = read_posterior(lambda table: conform(table, frames[table]))
    assert again.rates.stages == study[0].rates.stages
    np.testing.assert_allclose(again.start, study[0].start, atol=1e-6)
    for name in ("survival", "calving", "births"):
        kept, given = (getattr(each.rates, name) for each in (again, study[0]))
        np.testing.assert_allclose(kept, given, atol=1e-4)
        np.testing.assert_allclose(kept[0], given[0], rtol=1e-12)


def test_three_stages_have_the_lambda_of_the_full_ones_in_every_draw(study):
    females = Females(study[0].mean_rates("study"))
    summed = vital_rates(LifeHistory(**females.life_history), "age_consistent")
    np.testing.assert_allclose(growth_rate(summed, "age_consistent"), females.long_run.growth)
    np.testing.assert_allclose(summed.transition, females.rates["transition"])


def test_elasticities_are_the_changes_in_lambda_and_those_of_entries_sum_to_1(best):
    growth, found = best.long_run.growth, elasticities(best)
    for name in VITAL_RATES:
        lower = growth_rates(best.matrices({name: best.rates[name] * (1 - 1e-6)}))
        assert found[name] == pytest.approx((1 - lower / growth) / 1e-6, rel=1e-4)
    entries = collapse(best.matrices(), best.groups, best.long_run.stable)
    assert (entries * group_sensitivities(best)).sum() == pytest.approx(growth[0])
    assert best.long_run.sensitivity[0] == pytest.approx(analyse(best.matrices()[0]).sensitivity)


def test_a_year_by_chance_has_the_expected_mean(study):
    rates, runs = study[0].rates, 20_000
    year = Year.of(*survivors_and_births(take(rates, BEST, 3)))
    now, spared = np.full((rates.stages.size, runs), 50.0), np.full((rates.stages.size, 1), 0.9)
    after = year.stochastically(now, np.random.default_rng(1), spared)
    own = take(rates, 0, 3)
    expected = rates.stages.matrix(own.survival, own.calving, own.births) @ (0.9 * now[:, 0])
    assert (np.abs(after.mean(axis=1) - expected) <= 4 * after.std(axis=1) / runs**0.5).all()


def test_the_median_run_grows_at_the_models_lambda(study):
    posterior, estimates = study
    for period in posterior.periods:
        females = Future(posterior, period, 1000).project(60, np.random.default_rng(1))["females"]
        model = estimates["lambda", period]
        assert np.median(mean_growth(females[20:])) == pytest.approx(
            model.estimate, abs=model.se / 3
        )


def test_growth_stops_at_each_break_even_point(best):
    for name in ("calf_survival", "juvenile_survival", "adult_survival", "fecundity"):
        needed = rate_at_replacement(best, name)
        assert growth_rates(best.matrices({name: needed})) == pytest.approx(1)


def test_the_bearable_deaths_divide_growth_from_collapse(best):
    start, matrix, adult = 1000 * best.long_run.stable, best.matrices()[0], best.groups["adult"]
    bearable = limits(best, 0.5, start)["bearable_deaths", "adult", "females a year"]
    ends = []
    for deaths in bearable * [0.9, 1.1]:
        alive, groups = start.T, np.where(adult, "adult", "juvenile")
        for _ in range(300):
            alive = matrix @ (alive * Scenario(deaths=deaths).spared(alive, groups))
        ends.append(alive.sum())
    assert ends[0] > 1000
    assert ends[1] < 1


def test_a_declining_population_bears_no_deaths(best):
    declining = Females(replace(best.fitted, survival=0.85 * best.fitted.survival))
    found = limits(declining, 0.5, 1000 * declining.long_run.stable)
    assert [each.item() for key, each in found.items() if "bearable" in key[0]] == [0] * 6
    assert found["break_even", "adult_survival", "per year"] > declining.rates["adult_survival"]


def test_a_capacity_holds_numbers_and_a_longer_interval_lowers_them(study):
    future, scenarios = Future(study[0], "study", 200, males=False), [Scenario(longer_interval=3)]
    capacity = 2 * future.start(np.random.default_rng(1)).sum(axis=0).mean()
    rng = np.random.default_rng(1)
    futures = Futures.of_fitted(future, 150, capacity, rng)
    usual, slower = (futures.project(each, rng) for each in (Scenario(), *scenarios))
    assert np.median(usual[-1]) == pytest.approx(capacity, rel=0.1)
    assert np.median(slower[20]) < 0.9 * np.median(usual[20])


def test_the_look_ahead_carries_the_newcomers_of_the_trend(of_kind):
    """Births and deaths alone would have this population decline."""
    _, catalogue, biology = of_kind("feeding_ground")
    ensemble = fit_population(catalogue, biology, Assumptions(True, True, False, False, ()))
    posterior, estimates = drawn(ensemble)
    frames = posterior_frames(posterior)
    posterior = read_posterior(lambda table: conform(table, frames[table]))
    trend, closed = estimates["trend", "study"], estimates["lambda", "study"]
    assert closed.estimate < 1 < trend.lower
    for future, model in [
        (Future(posterior, "study", 1000), trend),
        (Future(posterior, "study", 1000, closed=True), closed),
    ]:
        animals = future.project(20, np.random.default_rng(1))["animals"]
        assert np.median(mean_growth(animals)) == pytest.approx(model.estimate, abs=2 * model.se)
    best = Females(posterior.mean_rates("study")).only(BEST)
    with_them = estimates["lambda_with_newcomers", "study"].estimate
    assert best.long_run.growth == pytest.approx(with_them, abs=0.002)
    assert best.closed.long_run.growth == pytest.approx(closed.estimate)
    assert limits(best, 0.5, 100 * best.long_run.stable)["bearable_share", "all", "per year"] > 0
    for name, rate in best.rates.items():
        assert rate == pytest.approx(best.closed.rates[name])
