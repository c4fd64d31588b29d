"""What the assessment says of threats and status, in studies that a census makes quick to run."""

import json
import re
import shutil

import numpy as np
import pandas as pd
import pytest

from studies import configure, reported, run_until, summary_of
from tohora.examples.create import create_study
from tohora.report.text import plain

pytestmark = pytest.mark.slow
YEARS = range(2000, 2025)


def census(study, mortality):
    """A simulated catalogue of every birth and death. `mortality` is a function of the year."""
    rng = np.random.default_rng(1)
    animals = [
        {"ID": f"W{at}", "Sex": "FM"[at % 2], "Birth year": 1970 + at % 29} for at in range(120)
    ]
    for year in YEARS:
        for animal in [each for each in animals if "Death year" not in each]:
            if rng.random() < mortality(year):
                animal["Death year"] = year
            elif animal["Sex"] == "F" and year - animal["Birth year"] > 9 and rng.random() < 0.13:
                calf = {"ID": f"W{len(animals)}", "Sex": "FM"[rng.integers(2)]}
                animals.append(calf | {"Birth year": year, "Mother": animal["ID"]})
    create_study(study)
    table = pd.DataFrame(animals).convert_dtypes()
    table.to_csv(study / "data/catalogue.csv", index=False)
    configure(
        study,
        species={"name": "southern right whale"},
        status={"age_at_maturity": 9, "whole_population": True},
        projection={"runs": 100, "years": 10},
        management={"scenarios": {}},
    )
    return table


def said(study):
    run_until(study, "figures")
    parts = json.loads((study / "results/document.json").read_text("utf-8"))["assessment"]["parts"]
    return {it["name"]: plain(json.dumps(it["blocks"], ensure_ascii=False)) for it in parts}


def with_deaths(study, table, share_by_cause):
    died = table["Death year"].value_counts()
    rows = [
        (year, cause, share * died.get(year, 0))
        for year in YEARS
        for cause, share in share_by_cause.items()
    ]
    pd.DataFrame(rows, columns=["Year", "Cause", "Deaths"]).to_csv(
        study / "data/deaths.csv", index=False
    )
    return said(study)


def test_a_declining_population_reads_by_what_is_known_of_its_deaths(tmp_path):
    table = census(tmp_path, lambda year: 0.07)
    words, alive = said(tmp_path), table[table["Death year"].isna()]
    assert "deaths must fall by about" in words["outlook"]
    assert "column" not in words["deaths"]
    assert "meets an IUCN threshold for Critically Endangered" in words["status"]
    assert "A1, A2, B" in words["status"]
    mature = reported(tmp_path, "status")["status.mature", ""].estimate
    assert mature == (alive["Birth year"] <= 2024 - 9).sum()

    words = with_deaths(tmp_path, table, {"Bycatch": 0.5, "Natural": 0.125, "Unknown": 0.375})
    assert "People kill more of these animals than the limit allows" in words["deaths"]
    assert re.search(r"for \d{4}, .* is 0\.\d\d deaths a year.*Nmin", words["deaths"])
    assert "fewer human-caused deaths would stop a decline" in words["outlook"]
    found = reported(tmp_path, "threats")
    cuts = [found["threats.cut", it].estimate for it in ("all", "human")]
    assert cuts[1] == pytest.approx(cuts[0] / 0.8, rel=0.01)


def test_a_steady_census_is_not_falling_and_has_no_category_unless_it_is_a_population(tmp_path):
    table = census(tmp_path, lambda year: 0.04)
    configure(tmp_path, status={"whole_population": False})
    words = said(tmp_path)
    assert table["Death year"].count() > 50
    assert not any(it in words["trend"] + words["outlook"] for it in ("declining.", "must fall"))
    assert "No IUCN category is given" in words["status"]
    assert not any(it in words["status"] for it in ("Vulnerable", "Endangered"))
    assert reported(tmp_path, "status")["status.probability", "C_vulnerable"].estimate == 0


def test_a_census_that_dies_out_gets_a_report_with_no_status(tmp_path):
    census(tmp_path, lambda year: 1 if year == 2024 else 0.07)
    assert not {"status", "outlook"} & set(said(tmp_path))
    assert "none is left" in summary_of(tmp_path, "status").skipped


def test_one_carcass_beside_stated_rates_gives_no_verdict_on_its_threat(nz_run, tmp_path):
    study = shutil.copytree(nz_run, tmp_path / "study")
    (study / "data/deaths.csv").write_text("Year,Cause,Deaths\n2010,Entangled,1\n")
    words = said(study)
    assert "2008–2012" in words["deaths"]
    assert "Too few deaths have a known cause" in words["outlook"]
    assert "without entanglement" not in words["outlook"]
