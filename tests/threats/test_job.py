"""Threats and status through the workflow, on the simulated example."""

import json

import numpy as np
import pandas as pd
import pytest

from studies import estimates, tohora
from tohora.report.text import plain

pytestmark = pytest.mark.slow
CAUSES = {"entanglement": "Entanglement", "vessel_strike": "Vessel strike"}


@pytest.fixture(scope="module")
def study(example_run):
    return example_run("simulated")


def holds(row, truth):
    return row["lower"] <= truth <= row["upper"]


def test_the_known_deaths_are_the_file_s_and_the_ranges_hold_the_truth(study):
    found, seen = estimates(study), pd.read_csv(study / "data/deaths.csv")
    died = pd.read_csv(study / "data/truth/deaths.csv")
    truth = pd.read_csv(study / "data/truth/rates.csv", index_col=0).iloc[:, 0]
    since = seen["Year"].max() - 4
    for cause, words in CAUSES.items():
        known = seen["Deaths"][(seen["Cause"] == words) & (seen["Year"] >= since)].sum() / 5
        true = died["deaths"][(died["cause"] == words) & (died["season"] >= since)].sum() / 5
        assert found["threats.known", cause]["estimate"] == pytest.approx(known)
        assert known < true < found["threats.most", cause]["estimate"]
        assert holds(found["threats.deaths", cause], true)
        # The gain, since this study's last years happened to be better than its true rates.
        gain = truth[f"lambda_without_{cause}"] - truth["lambda"]
        relieved = found["threats.lambda", "as_now"]["estimate"] + gain
        ends = (found[f"threats.lambda_{end}", f"without_{cause}"] for end in ("least", "most"))
        assert next(ends)["estimate"] < relieved < next(ends)["estimate"]
        assert holds(found["threats.lambda", f"without_{cause}"], relieved)
    assert found["status.mature", ""]["estimate"] == pytest.approx(truth["mature_animals"], rel=0.1)
    assert found["status.generation_length", ""]["estimate"] == 29
    assert "data/deaths.csv" in tohora("trace", "threats.known", study, "--variant", "human")


def test_the_futures_start_from_the_answer_and_rise_as_a_threat_is_lifted(study):
    found = {key: row["estimate"] for key, row in estimates(study).items()}
    as_now = found["threats.lambda", "as_now"]
    assert as_now == pytest.approx(found["population.lambda_with_newcomers", "recent"], abs=5e-4)
    order = ["as_now", "half_entanglement", "without_entanglement", "without_human"]
    for key in ("threats.lambda", "threats.abundance"):
        assert np.all(np.diff([found[key, name] for name in order]) > 0)
    projected = found["projection.animals", "recent"]
    assert found["threats.abundance", "as_now"] == pytest.approx(projected, rel=0.03)


def test_the_status_chances_are_counts_over_the_stored_runs(study):
    found, runs = estimates(study), pd.read_csv(study / "results/status/runs.csv")
    runs = runs[runs["period"] == "recent"]
    counts = {
        "D_vulnerable": runs["mature"] < 1000,
        "D_endangered": runs["mature"] < 250,
        "A3_vulnerable": runs["left_3"] <= 0.7,
        "C1_endangered": (runs["mature"] < 2500) & (runs["left_2"] <= 0.8),
        "E_vulnerable": runs["extinct_in"].notna(),
    }
    for name, met in counts.items():
        assert found["status.probability", name]["estimate"] == pytest.approx(met.mean())


def test_recorded_threats_replace_the_invented_pressures(study):
    document = json.loads((study / "results/document.json").read_text("utf-8"))
    parts = {part["name"]: part["blocks"] for part in document["assessment"]["parts"]}
    assert "Entanglement" in plain(json.dumps(parts["deaths"], ensure_ascii=False))
    assert "without_threats" in [block.get("name") for block in parts["outlook"]]
    assert "not a listing" in parts["status"][0]["text"]
    assert "of the adult females lost" not in json.dumps(document["sections"])
    assert ("management.decline", "share_0.02") not in estimates(study)
