"""The assessment says only what the records show, in simulated studies that lack things."""

import json
import re
import shutil
from pathlib import Path

import numpy as np
import pytest

from studies import configure, estimates, run_until
from tohora.examples.create import create_study
from tohora.report.text import is_supposed, plain, sentences, spans
from tohora.simulation.study import simulate_study
from tohora.simulation.survey import Survey

pytestmark = pytest.mark.slow

CASES = Path(__file__).parent / "cases"


class Assessed:
    """A finished study's estimates and words. Every finding is checked against the bases."""

    def __init__(self, study, species, **config):
        quick = {"projection": {"runs": 300}, "recapture": {"models": ["cjs phi(.) p(t)"]}}
        configure(
            study, species={"name": species}, calving_cycle={"refits": 100}, **quick, **config
        )
        run_until(study, "figures")
        self.rows = estimates(study)
        document = json.loads((study / "results/document.json").read_text("utf-8"))
        self.sections = {it["slug"]: it["blocks"] for it in document["sections"]}
        self.parts = {
            part["name"]: [it["text"] for it in part["blocks"] if "text" in it]
            for part in document["assessment"]["parts"]
        }
        findings = document["findings"] + document["further_findings"]
        told = [f"{it['headline']} {it['detail']}" for it in findings]
        told += [text for name, it in self.parts.items() if name != "methods" for text in it]
        told = [it for it in told if not is_supposed(sentences(it)[0])]
        self.stated = [it for text in told for it in sentences(text) if not is_supposed(it)]
        for text in self.stated:
            keys = [key.partition(" ")[::2] for _, kind, key in spans(text) if key]
            assert all(self.rows[key]["basis"] != "assumed" for key in keys), plain(text)

    def says(self, part):
        return plain(" ".join(self.parts.get(part, ())))

    def holds(self, key, truth, variant=""):
        return self.rows[key, variant]["lower"] <= truth <= self.rows[key, variant]["upper"]

    def basis(self, key, variant=""):
        return self.rows[key, variant]["basis"]


def of_case(study, case, species, **config):
    create_study(study)
    if (CASES / case).is_dir():
        shutil.copytree(CASES / case, study / "data", dirs_exist_ok=True)
    else:
        shutil.copy(CASES / f"{case}.csv", study / "data/sightings")
    return Assessed(study, species, **config)


def test_a_sparse_stopover_gets_the_model_s_wide_range_and_no_simpler_number(tmp_path):
    found = of_case(tmp_path, "stopover", "humpback")
    assert found.rows["answer.abundance", ""]["source"] == "population/model.csv"
    assert found.holds("answer.abundance", 900)
    assert found.says("number").startswith("Between")
    assert not any("About" in plain(it) and "were alive" in it for it in found.stated)


def test_a_catalogue_of_males_is_told_of_its_males(tmp_path):
    found = of_case(tmp_path, "males-only", "southern right whale")
    assert found.holds("answer.males", 87)
    assert found.holds("answer.males_growth", 1.025, "study")
    assert found.basis("answer.abundance") == found.basis("population.females", "2019") == "assumed"
    assert "adult males survive" in found.says("rates")
    assert not any("female" in it for it in found.stated)


def test_faint_marks_give_no_decline_and_no_deaths_of_young_that_were_never_recorded(tmp_path):
    # As if the team had wrongly answered that every grade is a lasting mark.
    intake = {"codes": {"distinctiveness": dict.fromkeys("1234", "marked")}}
    status = {"whole_population": True}
    found = of_case(tmp_path, "faint-marks", "false killer whale", status=status, intake=intake)
    assert found.holds("answer.abundance", 165)
    assert found.basis("population.deaths", "last_10") == "assumed"
    assert found.holds("population.deaths_at_adult_rate", 7, "last_10")
    assert found.says("outlook").startswith("The records do not show whether")
    assert found.says("status").startswith("If these animals have the ages")
    assert not re.search("must fall|Critically", found.says("outlook") + found.says("status"))


def test_surveys_that_find_none_end_the_story(tmp_path):
    found = of_case(tmp_path, "last-surveys-empty", "southern right whale")
    assert [found.rows[f"answer.{it}", ""]["estimate"] for it in ("abundance", "season")] == [
        0,
        2019,
    ]
    assert found.basis("answer.abundance") == "counted"
    assert not {"outlook", "status"} & set(found.parts)

    (tmp_path / "data/catalogue.csv").unlink()
    found = Assessed(tmp_path, "southern right whale")
    assert found.says("number").startswith("The surveys of 2018 and 2019 recorded no animals")
    assert not {"outlook", "status"} & set(found.parts)


FEMALES, MALES, CALVES = r"female|mother", r"\bmales?\b", r"calf|calves|calving|births?\b"
# By what is removed: the columns that are left, any one sex, and the words that must not come.
REMOVALS = {
    "sexes": (["age_class"], "", f"{FEMALES}|{MALES}"),
    "calves": (["sex"], "", f"{CALVES}|mother"),
    "ages": (["sex", "calf"], "", "juvenile|at ages|first calving"),
    "females": (["sex", "age_class"], "male", f"{FEMALES}|calving"),
    "males": (["sex", "calf", "age_class"], "female", MALES),
}


@pytest.mark.parametrize("removed", REMOVALS)
def test_no_finding_speaks_of_what_was_removed(removed, tmp_path):
    columns, sex, forbidden = REMOVALS[removed]
    survey = Survey(presence_otherwise=0.9, days=3)
    rows = simulate_study(np.random.default_rng(1), 12, 70, survey=survey).sightings
    rows = rows[rows["sex"] == sex] if sex else rows
    rows = rows[rows["age_class"] != "calf"] if removed in ("calves", "ages") else rows
    create_study(tmp_path)
    rows[["individual", "date", *columns]].to_csv(tmp_path / "data/sightings/a.csv", index=False)
    found = Assessed(tmp_path, "southern right whale", status={"whole_population": True})
    assert found.rows["answer.rung", ""]["estimate"] == 1
    assert {row["basis"] for row in found.rows.values()} == {"counted", "estimated", "assumed"}
    stated = [plain(it) for it in found.stated if not plain(it).startswith("The records do not")]
    assert len(stated) > 8
    assert not [it for it in stated if re.search(forbidden, it)]
    by_year = next(
        it for it in found.sections["population"] if it.get("header", [""])[0] == "Season"
    )
    assert not re.search(forbidden, " ".join(by_year["header"]).lower())
