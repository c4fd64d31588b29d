import numpy as np
import pandas as pd
import pytest

from studies import configure, estimates, reported, run_until, summary_of, tohora
from tohora.simulation.study import simulate_study
from tohora.simulation.survey import Survey

pytestmark = pytest.mark.slow


def test_south_africa_from_its_tables_to_the_report(example_run):
    study = example_run("south-africa")
    found = estimates(study)
    for key, variant, value in [
        ("calving_cycle.mean_interval", "trend", 3.1213),
        ("calving_cycle.mean_interval", "free", 3.1226),
        ("calving_cycle.survival", "joint", 0.9866),
        ("calving_cycle.growth_rate", "trend", 0.0708),
        ("calving_cycle.calving_rate", "joint", 0.3501),
        ("calving_cycle.count_growth_rate", "calvings", 0.0692),
        ("calving_cycle.balance_lambda", "", 1.0732),
        ("matrix.lambda", "age_consistent", 1.0731),
        ("growth_limits.lambda", "calving_cycle", np.exp(0.0708)),
        ("growth_limits.maximum", "", 1.0948),
    ]:
        assert found[key, variant]["estimate"] == pytest.approx(value, abs=1e-4), key
    assert found["calving_cycle.growth_rate", "trend"]["lower"] == pytest.approx(0.0591, abs=5e-5)
    assert {variant for key, variant in found if key == "growth_limits.lambda"} == {
        *("matrix_published", "matrix_age_consistent", "counts", "calving_cycle", "balance")
    }

    # The matrix draws whole refits, so each of its λ is the balance equation's for one of them.
    balance = pd.read_csv(study / "results/calving_cycle/refits.csv")["balance_lambda"].to_numpy()
    drawn = pd.read_csv(study / "results/matrix/draws.csv")["growth"].to_numpy()
    assert balance.size == 1000
    assert np.abs(drawn[:500, None] - balance).min(axis=1).max() < 1e-8
    report = (study / "results/report.html").read_text("utf-8")
    for words in ("6 is a close rival", "explain the trend without immigration", "own assumption"):
        assert words in report


def test_a_second_series_of_counts_is_compared_and_pooled(tmp_path):
    tohora("init", tmp_path, "--example", "south-africa")
    doubling = "".join(f"{1971 + step},{10 * 2**step}\n" for step in range(4))
    (tmp_path / "data/calving_cycle/counts.csv").write_text(f"season,count\n{doubling}")
    run_until(tmp_path, "calving_counts")
    found = {
        (key.removeprefix("calving_cycle."), variant): each.estimate
        for (key, variant), each in reported(tmp_path, "calving_counts").items()
    }
    assert found["count_growth_rate", "second"] == pytest.approx(np.log(2))
    assert found["slopes_p", ""] < 0.001
    # Each slope is weighted by its seasons' sum of squares.
    pooled = (665 * found["count_growth_rate", "calvings"] + 5 * np.log(2)) / 670
    assert found["count_growth_rate", "pooled"] == pytest.approx(pooled)


def test_sightings_without_known_ages_give_the_trend_model_and_say_so(tmp_path):
    tohora("init", tmp_path)
    study = simulate_study(np.random.default_rng(0), 16, survey=Survey(missed_seasons=(2008,)))
    mothers = study.sightings.query("calf == 'yes'")
    mothers[["individual", "season", "calf"]].to_csv(tmp_path / "data/sightings/a.csv", index=False)
    configure(tmp_path, calving_cycle={"refits": 100}, matrix={"rates_from": "calving_cycle"})
    run_until(tmp_path, "matrix")
    cycle = summary_of(tmp_path, "calving_cycle")
    assert "identified as calves" in " ".join(cycle.skipped_parts.values())
    assert "gives no calf survival" in " ".join(summary_of(tmp_path, "matrix").notes)

    found = reported(tmp_path, "calving_cycle")
    headline = found["calving_cycle.mean_interval", "trend"]
    assert headline.estimate == pytest.approx(study.life.mean_interval, rel=0.1)
    assert headline == found["calving_cycle.mean_interval", "trend_bootstrap"]
    seasons = pd.read_csv(tmp_path / "results/calving_counts/seasons.csv")
    assert seasons.query("not surveyed")["season"].tolist() == [2008]


def test_females_chosen_for_two_calves_are_skipped(nz_run):
    assert "only females chosen for that" in summary_of(nz_run, "calving_cycle").skipped
    assert (nz_run / "results/figures/growth_estimates.png").exists()
