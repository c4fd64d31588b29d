"""The population model through the workflow, and the potential biological removal from it."""

import json
import shutil

import numpy as np
import pandas as pd
import pytest

from studies import configure, estimates, reported, run_until, summary_of, tohora
from tohora.examples.create import create_study
from tohora.report.text import plain
from tohora.simulation.study import simulate_study
from tohora.simulation.survey import Survey

pytestmark = pytest.mark.slow


def test_a_report_on_mothers_with_a_wider_survey_and_stray_photographs(tmp_path):
    survey = Survey(presence_otherwise=0, calf_marked=0, hidden_share=0.4, widened_in=2008)
    rows = simulate_study(np.random.default_rng(1), 16, 120, survey=survey).sightings
    rows = rows.loc[rows["calf"] == "yes", ["individual", "date", "calf"]].astype(str)
    rows.loc[-1] = "OLD1", "1980-07-01", "yes"
    create_study(tmp_path)
    rows.to_csv(tmp_path / "data/sightings/simulated.csv", index=False)
    refused = dict.fromkeys(["visitors", "newcomers", "away", "seldom"], False)
    configure(tmp_path, population={"widened_in": 1908, **refused}, projection={"runs": 200})
    printed = " ".join(tohora("run", tmp_path, "--", "population", status=None).split())
    assert "population.widened_in holds 1908, and the seasons are 1980 to 2015" in printed

    configure(tmp_path, population={"widened_in": 2008}, calving_cycle={"refits": 100})
    configure(tmp_path, management={"years": 5})
    run_until(tmp_path, "figures")
    document = json.loads((tmp_path / "results/document.json").read_text("utf-8"))
    how_many, which_way = (
        plain(f"{it['headline']} {it['detail']}") for it in document["findings"][:2]
    )
    assert "mothers were alive in 2015" in how_many
    assert which_way.startswith("The number of mothers is growing. Numbers of mothers went from")
    assert "in 2000 to" in which_way
    assert "allowing for a wider survey from 2008" in which_way
    caveats = plain(" ".join(document["caveats"] + document["further_caveats"]))
    for words in ("The survey widened", "photographed in 1980", "cannot be told apart"):
        assert words in caveats
    found = estimates(tmp_path)
    assert found["population.left_out", "stray"]["estimate"] == 1
    assert ("management.pbr", "") not in found
    assert "Only mothers are photographed" in summary_of(tmp_path, "removal").skipped

    parameters = pd.read_csv(tmp_path / "results/population/parameters.csv", index_col="parameter")
    assert not parameters.index.str.contains("detection_(?:calf|male)|effort").any()
    # The evidence sets this prior's SD. Males are never seen, so it stays at its usual value.
    assert parameters.loc["male_survival", "prior_sd"] == pytest.approx(0.2, abs=0.02)


def test_the_potential_biological_removal_needs_no_particular_life_cycle(example_run, tmp_path):
    finished = example_run("simulated")
    study = shutil.copytree(finished, tmp_path / "study")
    cycle = {
        "stages": ["young", "adult"],
        "survival": {"young": {"adult": "0.8"}, "adult": {"adult": "0.97"}},
        "births": {"adult": {"young": "0.1"}},
    }
    configure(study, matrix={"own_life_cycle": cycle})
    run_until(study, "removal")
    assert ("matrix.lambda", "own") in reported(study, "matrix")
    assert (
        reported(study, "removal")["management.pbr", ""].estimate
        == (estimates(finished)["management.pbr", ""]["estimate"])
    )
