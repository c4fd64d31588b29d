import numpy as np
import pandas as pd
import pytest

from studies import configure, estimates, run_until, tohora
from tohora.simulation.study import simulate_study
from tohora.simulation.survey import Survey
from tohora.workflow.receipt import Receipt

pytestmark = pytest.mark.slow


def test_south_africa_from_its_tables_to_the_report(tmp_path):
    tohora("init", tmp_path, "--example", "south-africa")
    configure(tmp_path, calving_cycle={"refits": 100}, projection={"runs": 1000})
    doubling = "".join(f"{1971 + step},{10 * 2 ** (step / 10):.0f}\n" for step in range(17))
    (tmp_path / "data/calving_cycle/counts.csv").write_text(f"season,count\n{doubling}")
    assert "6 is a close rival" in tohora("run", tmp_path)

    found = estimates(tmp_path)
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
        *("matrix_published", "matrix_age_consistent", "calving_cycle", "balance"),
        *("counts", "counts_second", "counts_pooled"),
    }

    # The matrix draws whole refits, so each of its λ is the balance equation's for one of them.
    balance = pd.read_csv(tmp_path / "results/calving_cycle/refits.csv")["balance_lambda"]
    drawn = pd.read_csv(tmp_path / "results/matrix/draws.csv")["growth"].to_numpy()
    assert np.abs(drawn[:, None] - balance.to_numpy()).min(axis=1).max() < 1e-8
    report = (tmp_path / "results/report.html").read_text("utf-8")
    assert "without immigration" in report
    assert "our own assumption" in report


def test_sightings_without_known_ages_give_the_trend_model_and_say_so(tmp_path):
    tohora("init", tmp_path)
    study = simulate_study(np.random.default_rng(0), 16, survey=Survey(missed_seasons=(2008,)))
    mothers = study.sightings.query("calf == 'yes'")
    mothers[["individual", "season", "calf"]].to_csv(tmp_path / "data/sightings/a.csv", index=False)
    configure(tmp_path, calving_cycle={"refits": 100}, matrix={"rates_from": "calving_cycle"})
    run_until(tmp_path, "matrix")
    cycle = Receipt.load(tmp_path, "calving_cycle")
    assert "identified as calves" in " ".join(cycle.skipped_parts.values())
    assert "gives no calf survival" in " ".join(Receipt.load(tmp_path, "matrix").notes)

    rows = {(row["key"], row["variant"]): row for row in cycle.estimates}
    headline = rows["calving_cycle.mean_interval", "trend"]
    assert headline["estimate"] == pytest.approx(study.life.mean_interval, rel=0.1)
    assert headline["lower"] == rows["calving_cycle.mean_interval", "trend_bootstrap"]["lower"]
    seasons = pd.read_csv(tmp_path / "results/calving_counts/seasons.csv")
    assert seasons.query("not surveyed")["season"].tolist() == [2008]


def test_females_chosen_for_two_calves_are_skipped(nz_run):
    assert "only females chosen for that" in Receipt.load(nz_run, "calving_cycle").skipped
    assert (nz_run / "results/figures/growth_estimates.png").exists()
