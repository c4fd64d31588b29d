"""Catalogues that are not the population, and short studies, from a generator that is not ours."""

import json
from pathlib import Path

import numpy as np
import pytest

from studies import configure, estimates, reported, run_until, tohora
from tohora.closed.analysis import ShortStudy, analyse_short
from tohora.identification.assessment import assess
from tohora.intake.study import Settings, read_files
from tohora.population.analysis import analyse_population
from tohora.population.catalogue import build_catalogue
from tohora.report.text import plain
from tohora.species import find_species

CASES = Path(__file__).with_name("cases")
DOLPHIN, RIGHT_WHALE = "bottlenose dolphin", "southern right whale"


def read(case):
    data = read_files([CASES / f"{case}.csv"], Settings())[1]
    return data, assess(data.sightings, data.unidentified)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("case", "species", "truth"),
    [
        ("unmarked", DOLPHIN, {("abundance", "2008"): 231, ("trend", "study"): 1.02}),
        ("two-sides", RIGHT_WHALE, {("abundance", "2012"): 471, ("trend", "study"): 1.048}),
        ("backlog", RIGHT_WHALE, {("abundance", "2012"): 431, ("trend", "study"): 1.042}),
        ("calves-stay", DOLPHIN, {("calving_interval", ""): 3.99}),
    ],
)
def test_a_long_study_s_ranges_hold_the_truth(case, species, truth):
    (data, ids), biology = read(case), find_species(species)
    catalogue = build_catalogue(data.sightings, data.seasons, biology, identification=ids)
    found = analyse_population(catalogue, biology, np.random.default_rng(1))
    assert found.standing == "trusted"
    for (name, variant), value in truth.items():
        estimate = found.estimates[f"population.{name}", variant]
        assert estimate.lower < value < estimate.upper
        assert estimate.estimate == pytest.approx(value, rel=0.01 if name == "trend" else 0.07)


@pytest.mark.parametrize(
    ("case", "season", "truth"), [("one-season", "1995", 178), ("three-seasons", "1997", 184)]
)
def test_a_short_study_s_range_holds_the_truth(case, season, truth):
    (data, ids), biology = read(case), find_species(DOLPHIN)
    found = analyse_short(ShortStudy.of_sightings(data.sightings, biology, ids), biology)
    assert found["alive", season].lower < truth < found["alive", season].upper
    assert found["alive", season].estimate > found["marked", season].estimate


@pytest.mark.slow
def test_one_summer_gives_a_report(example_run):
    study = example_run("dolphins")
    found, document = estimates(study), json.loads((study / "results/document.json").read_bytes())
    number, marked = found["answer.abundance", ""], found["answer.marked", ""]
    assert number["lower"] < found["truth.abundance", ""]["estimate"] < number["upper"]
    assert marked["estimate"] / found["sightings.marked_share", ""]["estimate"] < number["estimate"]
    assert found["answer.season", ""]["estimate"] == 2024
    assert ("answer.growth", "study") not in found
    first, trend, effort = (plain(it["headline"]) for it in document["findings"])
    assert first == f"About {number['estimate']:.0f} animals used the area in 2024."
    assert "cannot say whether" in trend
    assert "more survey day" in effort
    assert document["figure"]["caption"].startswith("Discovery curve")
    assert "the poor photographs" in json.dumps(document["sections"])
    assert "simulated-2024.csv" in tohora("trace", "answer.abundance", study)


@pytest.mark.slow
def test_histories_among_the_exports_and_a_stated_share_reach_the_answer(tmp_path):
    tohora("init", tmp_path, "--species", DOLPHIN)
    days = read("one-season")[0].sightings.groupby(["individual", "date"], observed=True).size()
    rows = (days.unstack(fill_value=0) > 0).astype(int).astype(str).sum(axis=1)
    rows.rename_axis("id").rename("ch").to_csv(tmp_path / "data/sightings/ours.csv")
    assert "116 animals on 14 occasions" in tohora("check", tmp_path, status=2)
    files = {"ours.csv": {"intervals": [0]}}
    configure(tmp_path, recapture={"files": files}, identification={"marked_share": 0.5})
    run_until(tmp_path, "answer")
    found = reported(tmp_path, "answer")
    (data, ids), biology = read("one-season"), find_species(DOLPHIN)
    dated = analyse_short(ShortStudy.of_sightings(data.sightings, biology, ids), biology)
    marked = found["answer.marked", ""].estimate
    assert marked == pytest.approx(dated["marked", "1995"].estimate, rel=0.03)
    assert found["answer.abundance", ""].estimate == 2 * marked
    assert ("answer.season", "") not in found
