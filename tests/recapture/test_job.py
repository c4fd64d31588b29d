"""The capture-recapture stage in whole studies."""

import shutil
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

from capture_histories import one_group, simulate_live_dead, simulate_states
from studies import configure, estimates, reported, run_until, summary_of, tohora
from tohora.examples.create import create_study
from tohora.recapture.encounters import Occasions
from tohora.recapture.estimates import mean_rate
from tohora.recapture.families.simulation import simulate_lives
from tohora.recapture.fitted import fit_model
from tohora.recapture.inp import inp_text
from tohora.recapture.reading.read import read_histories

pytestmark = pytest.mark.slow


def test_east_australia_reaches_a_report(example_run):
    study = example_run("east-australia")
    found = estimates(study)
    females = found["recapture.lambda", "pradel_females"]
    assert (females["lower"], females["upper"]) == pytest.approx((1.084, 1.130), abs=5e-4)
    others = found["recapture.lambda", "pradel_post-yearlings"]
    assert others["estimate"] == pytest.approx(1.12419, abs=5e-5)
    survival = found["recapture.survival", ""]
    assert (survival["estimate"], survival["se"]) == (1, None)
    report = (study / "results/report.html").read_text("utf-8")
    assert "on the boundary" in report
    assert "An m-array does not tell" in report


def test_the_number_with_tau_stands_beside_the_main_one(example_run):
    study = example_run("simulated")
    found, truth = estimates(study), pd.read_csv(study / "data/truth/seasons.csv").iloc[-1]
    main, other = (found[f"recapture.abundance{end}", "female"] for end in ("", "_with_tau"))
    assert other["estimate"] < main["estimate"] < truth["females"]
    assert "POPAN-τ, in 20" in (study / "results/report.html").read_text("utf-8")


def test_new_zealand_is_skipped_for_holding_only_females_with_two_calves(nz_run):
    assert "two calves" in summary_of(nz_run, "recapture").skipped
    assert not reported(nz_run, "recapture")


def test_the_tau_study_and_files_of_every_kind_reach_a_report(tmp_path, outside):
    create_study(tmp_path)
    folder = tmp_path / "data/recapture"
    folder.mkdir()
    for name in ("dipper.csv", "robust.inp"):
        shutil.copy(outside / "peers" / name, folder)
    (folder / "too few.csv").write_text("ch\n110\n001\n", "utf-8")
    files = {"robust.inp": {"first_season": 1990, "groups": ["female"]}}
    files |= {name: {"intervals": [1]} for name in ("dipper.csv", "too few.csv")}
    settings = {"misclassification_replicates": 6, "files": files, "headline": "robust.inp"}
    configure(tmp_path, recapture=settings)
    assert "capture-recapture of too few" in tohora("run", tmp_path)
    found = estimates(tmp_path)
    assert found["recapture.other_survival", "robust_robust"]["estimate"] == pytest.approx(
        0.83, abs=0.06
    )
    assert found["recapture.survival", "dipper_male"]["estimate"] == pytest.approx(0.56, abs=0.02)
    assert (
        found["recapture.abundance", "female"] | {"variant": "robust"}
        == found["recapture.abundance", "robust"]
    )
    assert found["misclassification.bias", "N_no_tau"]["n"] == 6
    assert (tmp_path / "results/figures/misclassification.png").exists()


@pytest.mark.parametrize(
    ("file", "animals", "low", "high"),
    [
        # Of its 2,066 whales, 20 are only in stray photographs from before 1990.
        ("gray-whales/pcfa.txt", 2046, 0.92, 0.97),
        ("north-atlantic/sightings_NARW_1990-2024.csv", 761, 0.95, 0.98),
    ],
)
@pytest.mark.long
def test_real_files_give_survival_with_no_config_edit(tmp_path, outside, file, animals, low, high):
    create_study(tmp_path)
    shutil.copy(outside / file, tmp_path / "data/sightings")
    run_until(tmp_path, "recapture")
    found = reported(tmp_path, "recapture")
    assert found["recapture.animals", ""].estimate == animals
    assert low < found["recapture.survival", ""].estimate < high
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
    assert "apparent survival" in " ".join(summary_of(tmp_path, "matrix").notes)

    found = reported(tmp_path, "recapture")
    exported = read_histories(tmp_path / "results/recapture/mark/sightings.inp").data
    females = mean_rate(fit_model(exported, models[0]), "phi", groups=[0]).estimate
    assert found["recapture.survival", ""].estimate == pytest.approx(females)
    assert found["recapture.survival", "male"].upper < 0.9 < females
    taken = pd.read_csv(tmp_path / "results/matrix/parameters.csv", index_col="parameter")["value"]
    assert taken["adult_survival"] == pytest.approx(females)
    assert taken["yearly_sd"] == found["recapture.survival_logit_sd", ""].estimate
    assert taken["abundance"] == found["recapture.abundance", "female"].estimate


def test_areas_and_the_other_hidden_state_families_reach_a_report(tmp_path):
    rng, occasions = np.random.default_rng(1), Occasions(np.arange(7.0))
    first, areas = rng.integers(6, size=900), np.array(["Campbell", "Mainland", "Port Ross"])
    psi = [[0.7, 0.05, 0.25], [0.1, 0.5, 0.4], [0.1, 0.1, 0.8]]
    states = simulate_states(
        first, rng.integers(3, size=900), occasions, 0.9, [0.5, 0.4, 0.7], psi, rng
    ).state
    animal, season = np.nonzero(states)
    create_study(tmp_path)
    # The header is none that the intake knows.
    rows = {"id": animal + 1, "year": season + 2000, "Ground": areas[states[animal, season] - 1]}
    pd.DataFrame(rows).to_csv(tmp_path / "data/sightings/simulated.csv", index=False)
    length = rng.normal(14, 1, (900, 1)).round(2)
    sized = simulate_states(first, 0 * first, occasions, expit(length - 13), 0.6, 1, rng)
    files = {
        "sized.inp": replace(
            sized, covariates={"length": length[:, 0]}, lost=rng.random(900) < 0.02
        ),
        "found.inp": simulate_live_dead(first, occasions, 0.8, 0.5, 0.4, 0.9, rng),
    }
    (tmp_path / "data/recapture").mkdir()
    for name, histories in files.items():
        (tmp_path / "data/recapture" / name).write_text(inp_text(one_group(histories, occasions)))
    models = ["cjs phi(length) p(.)", "cjs phi(.) p(.)", "cjs phi(.) p(mix)"]
    settings = {
        "sized.inp": {"models": models},
        "found.inp": {"models": ["burnham phi(.) p(.) r(.) fidelity(.)"]},
    }
    configure(tmp_path, recapture={"state": "ground", "files": settings})
    configure(tmp_path, projection={"runs": 100}, management={"years": 5})
    tohora("run", tmp_path)

    found = estimates(tmp_path)
    for key, variant, truth in [
        ("movement", "sightings_Mainland>Port_Ross", 0.4),
        ("state_survival", "sightings_Campbell", 0.9),
        ("state_detection", "sightings_Port_Ross", 0.7),
        ("other_survival", "burnham_found", 0.8),
        ("recovery", "found", 0.4),
    ]:
        row = found[f"recapture.{key}", variant]
        assert abs(row["estimate"] - truth) < 3 * row["se"] < 0.2
    folder = tmp_path / "results/recapture"
    ranked = pd.read_csv(folder / "model_selection.csv").query("data == 'sized'")
    assert (ranked["model"].iloc[0], len(ranked)) == (models[0], 3)
    gradient = pd.read_csv(folder / "coefficients.csv", index_col="term").loc["length"]
    assert abs(gradient["estimate"] - 1) < 3 * gradient["se"]
    averages = pd.read_csv(folder / "model_averages.csv", index_col="result")["interval"]
    assert (set(averages[["abundance"]]), averages.isna().any()) == ({"bootstrap"}, False)
    exported = read_histories(folder / "mark/sightings.multistate.inp").data
    assert (exported.states, exported.animals) == (tuple(areas), 900)
    report = (tmp_path / "results/report.html").read_text("utf-8")
    assert "in one season is put in the one where it was seen most often" in report
    assert (tmp_path / "results/figures/movement-1-sightings.png").exists()


def test_a_setting_for_a_file_that_is_not_there_stops_the_run(tmp_path):
    create_study(tmp_path, "east-australia")
    configure(tmp_path, recapture={"headline": "female.csv"})
    said = tohora("run", tmp_path, "--", "recapture", status=None)
    assert "The files there are: females.csv, post-yearlings.csv" in said
