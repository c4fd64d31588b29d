"""The simulated coast through the whole workflow: its areas, its animals and its paper."""

import re
import struct

import pandas as pd
import pytest

from document.pages import Page
from studies import estimates, tohora
from tohora.recapture.reading.read import read_histories

pytestmark = [pytest.mark.slow, pytest.mark.early]
AREAS = {"North": ["North Point", "Long Beach"], "South": ["The Bar", "Gull Rocks", "South Cape"]}


@pytest.fixture(scope="module")
def coast(example_run):
    return example_run("coast")


def test_the_areas_hold_their_truths_and_add_up_to_the_whole(coast):
    found, truth = estimates(coast), pd.read_csv(coast / "data/truth/sites.csv")
    whole = found["answer.abundance", ""]
    for name, sites in (AREAS | {"Reserve": ["Gull Rocks"]}).items():
        true = truth[sites].sum(axis=1).to_numpy()
        growth = (true[-1] / true[0]) ** (1 / (true.size - 1))
        for key, value in (("area.abundance", true[-1]), ("area.growth", growth)):
            assert found[key, name]["lower"] < value < found[key, name]["upper"]
        for end in ("estimate", "upper"):
            assert (
                found["area.abundance", name][end] <= found["area.users", name][end] <= whole[end]
            )
        assert found["area.removal", name]["estimate"] <= found["management.pbr", ""]["estimate"]
    parts = [found["area.abundance", name]["estimate"] for name in AREAS]
    assert sum(parts) == pytest.approx(whole["estimate"])


def test_the_assessment_tells_of_the_falling_area_the_prey_and_its_records(coast):
    text = Page((coast / "results/assessment.html").read_text("utf-8")).text
    rows = pd.read_csv(coast / "data/sightings/simulated.csv")
    for fact in ("falling in North", "Calving is higher when prey", f"{len(rows):,} sightings"):
        assert fact in text
    assert all(name in text for name in ("Nmin", "Rmax", "Gull Rocks", "July"))
    slope = estimates(coast)["recapture.slope", "phi:prey"]
    assert slope["lower"] < 0.35 < slope["upper"]


def test_the_living_and_the_unseen_add_up_to_the_answer_and_trace_to_rows(coast):
    found, animals = estimates(coast), pd.read_csv(coast / "results/animals/animals.csv")
    total = animals["alive"].sum() + found["animals.unseen", ""]["estimate"]
    assert total == pytest.approx(found["answer.abundance", ""]["estimate"], abs=0.1)
    assert (animals.query("sex == 'male'")["calves_next"] == 0).all()
    assert len(pd.read_csv(coast / "results/animals/recheck.csv")) < 0.01 * len(animals)
    story = tohora("trace", "answer.abundance", coast)
    assert f"{(animals['last_seen'] == 2024).sum()}  were seen in 2024" in story
    name, row = re.search(r"(SIM\d+), 20(?!24)\d\d, alive 0.\d+: .*?rows? (\d+)", story).groups()
    assert pd.read_csv(coast / "data/sightings/simulated.csv").iloc[int(row) - 2, 0] == name


def test_the_papers_numbers_and_histories_are_the_runs(coast):
    paper, rows = coast / "results/paper", pd.read_csv(coast / "data/sightings/simulated.csv")
    last, whole = pd.read_csv(paper / "abundance.csv").iloc[-1], estimates(coast)
    for name in ("estimate", "se", "lower", "upper"):
        assert last[name] == pytest.approx(whole["answer.abundance", ""][name])
    assert last["lower"] < last["n_min"] < last["estimate"]
    seen = pd.crosstab(rows["Dolphin ID"], rows["Date"].str[:4]).clip(upper=1).astype(str)
    histories = pd.read_csv(paper / "histories.csv", dtype=str, index_col="individual")
    assert histories["ch"].to_dict() == seen.agg("".join, axis=1).to_dict()
    assert {*histories["area"]} <= {*AREAS, "Reserve"}
    groups = read_histories(paper / "histories.inp").data.groups
    assert sum(it.histories.count.sum() for it in groups) == len(seen)


def test_the_papers_figures_have_a_journals_sizes_and_its_citations_their_entries(coast):
    paper = coast / "results/paper"
    for millimetres in (85, 170):
        png = (paper / f"abundance_{millimetres}mm.png").read_bytes()
        assert struct.unpack(">I", png[16:20])[0] == pytest.approx(300 * millimetres / 25.4, abs=1)
    assert re.search(r"<text[^>]*>Year<", (paper / "abundance_85mm.svg").read_text("utf-8"))
    entries = (paper / "references.bib").read_text("utf-8").split("\n\n")
    assert len(entries) >= 4
    assert all("title = " in it and "doi = " in it for it in entries)
    assert "home classes" in (paper / "methods.md").read_text("utf-8")
