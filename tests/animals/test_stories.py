"""A small study's animals, as a team meets them in the tables and on the terminal."""

import shutil

import pandas as pd
import pytest

from intake.exports import write
from studies import configure, run_until, tohora
from tohora.animals.stories import recorded, timelines
from tohora.examples.create import create_study
from tohora.intake.study import Settings, read_files

MARKUP = "</script><b>=1+1"
ROWS = [
    ["ID", "Date", "Calf", "Age class", "Sex", "Mother", "Site", "Lat", "Lon"],
    ["M1", "2001-07-14", "Y", "adult", "F", "", "Bay", -41.2, 174.1],
    ["M1", "2001-07-15", "Y", "adult", "F", "", "Heads", -41.3, 174.2],
    ["C1", "2001-07-14", "N", "calf", "F", "M1", "Bay", -41.2, 174.1],
    ["C1", "2003-07-20", "Y", "", "F", "", "Bay", -41.2, 174.1],
    ["M1", "2004-07-21", "Y", "adult", "F", "", "Bay", -41.2, 174.1],
    ["M1", "2004-07-22", "Y", "adult", "F", "", "South", -46.5, 169.9],
    ["OLD7", "2002-07-23", "N", "adult", "F", "", "Bay", -41.2, 174.1],
    [MARKUP, "2004-07-21", "N", "adult", "M", "", "Bay", -41.2, 174.1],
]
CORRECTIONS = "action,individual,date,value,reason\nmerge,OLD7,,M1,One whale\n"


def table(study, name):
    path = study / f"results/animals/{name}.csv"
    return pd.read_csv(path, dtype=str, keep_default_na=False).set_index("individual")


@pytest.fixture(scope="module")
def small(shared_run):
    def prepare(study):
        create_study(study, species="southern right whale")
        write(study / "data/sightings/a.csv", ROWS)
        about = {"authors": ["The survey team"], "date": "3 May 2005"}
        configure(study, study=about, report={"leave_out": ["status"]})

    return shared_run("small-with-positions", prepare)


@pytest.fixture
def merged(small, tmp_path):
    study = shutil.copytree(small, tmp_path / "study")
    write(study / "data/corrections.csv", CORRECTIONS)
    return study


def test_what_is_recorded_is_given_and_what_is_not_measured_is_blank(small):
    animals = table(small, "animals")
    columns = ["first_seen", "last_seen", "seasons", "days", "calves", "alive", "calves_next"]
    assert animals.loc["M1", columns].tolist() == ["2001", "2004", "2", "4", "2", "1.0", ""]
    assert animals.loc["C1", ["birth", "mother", "alive"]].tolist() == ["2001", "M1", ""]


def test_the_assessment_is_signed_and_leaves_out_what_the_team_says(small):
    page = (small / "results/assessment.html").read_text("utf-8")
    assert all(it in page for it in ("The survey team", "3 May 2005", 'id="part-counted"'))
    assert 'id="part-status"' not in page


def test_an_id_stays_text_in_the_page_and_in_marks_file(small):
    assert MARKUP not in (small / "results/animals.html").read_text("utf-8")
    lines = (small / "results/paper/histories.inp").read_text("utf-8").splitlines()
    assert f"/* {MARKUP} */ 0001 0 1 0;" in lines


def test_a_confirmation_or_a_correction_takes_an_entry_off_the_list(small, merged):
    listed = table(small, "recheck")
    assert listed["kind"].to_dict() == {"M1": "impossible travel", "C1": "impossible record"}
    assert listed.loc["M1", "source"] == "data/sightings/a.csv, rows 6-7"
    more = "confirm,m1,22 July 2004,,Matched again\ndrop,C1,2003-07-20,,Another whale\n"
    write(merged / "data/corrections.csv", CORRECTIONS.split("\n")[0] + "\n" + more)
    run_until(merged, "animals")
    assert table(merged, "recheck").empty


@pytest.mark.slow
def test_a_merge_is_followed_and_is_one_line_of_the_difference(small, merged):
    tohora("run", merged)
    story = tohora("animal", "old7", merged)
    assert story.startswith("M1\n")
    assert all(it in story for it in ("Merged from: OLD7", "Known calves: C1", "a.csv, row 8"))
    assert "Did you mean C1" in tohora("animal", "C11", merged, status=2)
    assert "Did you mean M1?" in tohora("animal", "M001", merged, status=2)
    changes = tohora("diff", small, merged).partition("Revisions to past seasons")[2]
    assert " ".join(changes.partition("Seasons changed")[0].split()) == "Merged (1) OLD7 (into M1)"


def test_days_and_calves_are_blank_where_no_record_could_give_them(tmp_path):
    write(tmp_path / "a.csv", [["ID", "Year"], ["A", 2001], ["A", 2002], ["B", 2002]])
    found = read_files([tmp_path / "a.csv"], Settings())[1]
    calvings = pd.DataFrame({"individual": [], "season": []})
    seasons = timelines(found.sightings, calvings)
    stories = recorded(found.sightings, found.animals, calvings, seasons)
    assert stories["seasons"].to_dict() == {"A": 2, "B": 1}
    assert stories[["days", "calves"]].isna().all(axis=None)
