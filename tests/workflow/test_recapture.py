"""The capture-recapture stage in whole studies."""

import shutil

import numpy as np
import pandas as pd
import pytest

from studies import configure, estimates, run_until, tohora
from tohora.examples.create import create_study
from tohora.intake.histories import read_histories
from tohora.recapture.estimates import mean_rate
from tohora.recapture.fitted import fit_model
from tohora.recapture.simulation import simulate_lives
from tohora.workflow.receipt import Receipt

pytestmark = pytest.mark.slow


def reported(study):
    return {(row["key"], row["variant"]): row for row in Receipt.load(study, "recapture").estimates}


def test_east_australia_reaches_a_report_with_the_tau_study(tmp_path):
    create_study(tmp_path, "east-australia")
    configure(tmp_path, recapture={"misclassification_replicates": 6})
    tohora("run", tmp_path)
    found = estimates(tmp_path)
    females = found["recapture.lambda", "pradel_females"]
    assert (females["lower"], females["upper"]) == pytest.approx((1.084, 1.130), abs=5e-4)
    others = found["recapture.lambda", "pradel_post-yearlings"]
    assert others["estimate"] == pytest.approx(1.12419, abs=5e-5)
    survival = found["recapture.survival", ""]
    assert (survival["estimate"], survival["se"]) == (1, None)
    assert found["misclassification.bias", "N_no_tau"]["n"] == 6
    report = (tmp_path / "results/report.html").read_text("utf-8")
    for words in ("on the boundary", "An m-array does not tell", "Unrecognised breeders"):
        assert words in report


def test_new_zealand_is_skipped_for_holding_only_females_with_two_calves(tmp_path):
    create_study(tmp_path, "new-zealand")
    run_until(tmp_path, "recapture")
    assert (
        "All 28 animals were seen with at least two calves"
        in Receipt.load(tmp_path, "recapture").skipped
    )
    assert not reported(tmp_path)


@pytest.mark.parametrize(
    ("file", "animals", "low", "high"),
    [
        ("gray-whales/pcfa.txt", 2066, 0.92, 0.97),
        ("north-atlantic/sightings_NARW_1990-2024.csv", 761, 0.95, 0.98),
    ],
)
def test_real_files_give_survival_with_no_config_edit(tmp_path, outside, file, animals, low, high):
    create_study(tmp_path)
    shutil.copy(outside / file, tmp_path / "data/sightings")
    run_until(tmp_path, "recapture")
    found = reported(tmp_path)
    assert found["recapture.animals", ""]["estimate"] == animals
    assert low < found["recapture.survival", ""]["estimate"] < high
    assert read_histories(tmp_path / "results/recapture/mark/sightings.inp").data.animals == animals


def test_the_matrix_takes_the_females_estimates_and_the_mark_file_gives_the_same(tmp_path):
    rng, seasons = (
        np.random.default_rng(1),
        np.array([2000.0, 2001, 2002, 2004, 2005, 2006, 2007, 2008]),
    )
    rows = []
    for sex, phi in (("F", 0.95), ("M", 0.8)):
        alive = simulate_lives(1500, seasons, phi, 1.03, rng)
        seen = np.argwhere(alive & (rng.random(alive.shape) < 0.5))
        rows += [(f"{sex}{animal}", int(seasons[t]), sex) for animal, t in seen]
    create_study(tmp_path)
    pd.DataFrame(rows, columns=["id", "year", "sex"]).to_csv(
        tmp_path / "data/sightings/all.csv", index=False
    )
    models = ["cjs phi(sex) p(.)", "popan phi(sex) p(.) lambda(.)"]
    matrix = {
        "adult_survival": {"key": "recapture.survival"},
        "abundance": {"key": "recapture.abundance", "variant": "female"},
        "yearly_sd": {"key": "recapture.survival_logit_sd"},
        "calving_interval": {"value": 3, "source": "Assumed"},
    }
    configure(tmp_path, recapture={"models": models, "c_hat": 1}, matrix=matrix)
    run_until(tmp_path, "matrix")
    assert "apparent survival" in " ".join(Receipt.load(tmp_path, "matrix").notes)

    found = reported(tmp_path)
    exported = read_histories(tmp_path / "results/recapture/mark/sightings.inp").data
    females = mean_rate(fit_model(exported, models[0]), "phi", groups=[0]).estimate
    assert found["recapture.survival", ""]["estimate"] == pytest.approx(females)
    assert found["recapture.survival", "male"]["upper"] < 0.9 < females
    taken = pd.read_csv(tmp_path / "results/matrix/parameters.csv", index_col="parameter")["value"]
    assert taken["adult_survival"] == pytest.approx(females)
    assert taken["yearly_sd"] == found["recapture.survival_logit_sd", ""]["estimate"]
    assert taken["abundance"] == found["recapture.abundance", "female"]["estimate"]


def test_a_setting_for_a_file_that_is_not_there_stops_the_run(tmp_path):
    create_study(tmp_path, "east-australia")
    configure(tmp_path, recapture={"headline": "female.csv"})
    said = tohora("run", tmp_path, "--", "recapture", status=None)
    assert "The files there are: females.csv, post-yearlings.csv" in said
