"""The deaths in the commands: check, run and trace."""

import pytest

from deaths.dead import SEEN
from intake.exports import write
from studies import run_until, summary_of
from tohora.audit.trace import Trace
from tohora.cli.checking import check_paths
from tohora.deaths.tables import DEATHS
from tohora.errors import UserError
from tohora.tables.store import read_table


@pytest.fixture
def study(tmp_path):
    write(tmp_path / "config/config.yaml", "format_version: 1\n")
    write(tmp_path / "data/sightings/a.csv", SEEN)
    write(tmp_path / "data/catalogue.csv", "ID,Death year,Cause\nW1,2015,Entangled\nW2,2017,\n")
    write(tmp_path / "data/Deaths.csv", "Year,Cause,Deaths\n2015,Gear,2.5\n2016,Gear,0\n")
    return tmp_path


def test_check_shows_the_reading_and_stops_at_a_fault(study, capsys):
    check_paths([study], may_ask=False)
    shown = capsys.readouterr().out
    assert 'cause="Cause", season="Year", deaths="Deaths"' in shown
    assert "3.5 from 2015 to 2017, each counted once: entanglement 2.5 (human), unknown 1." in shown
    check_paths([study / "data/Deaths.csv"], may_ask=False)
    assert "entanglement 2.5 (human)." in capsys.readouterr().out
    write(study / "data/Deaths.csv", "Year,Cause,Deaths\n2015,Gear,-2\n")
    with pytest.raises(UserError, match=r'data/Deaths\.csv, row 2, column "Deaths": "-2"'):
        check_paths([study], may_ask=False)


def test_check_writes_the_answer_about_a_cause(study, monkeypatch, capsys):
    write(study / "data/Deaths.csv", "Year,Cause,Deaths\n2016,Oil spill,2\n")
    monkeypatch.setattr("tohora.cli.checking.at_terminal", lambda: True)
    monkeypatch.setattr("builtins.input", lambda prompt: "1")
    check_paths([study], may_ask=True)
    assert "oil spill 2 (human)" in capsys.readouterr().out
    assert "deaths:\n  causes:\n    Oil spill: human" in (study / "config/config.yaml").read_text()


@pytest.mark.slow
def test_the_stage_writes_rows_that_a_trace_reaches(study):
    run_until(study, "deaths")
    assert read_table(DEATHS, study / "results" / DEATHS.path)["deaths"].sum() == 3.5
    summary = summary_of(study, "deaths")
    assert (summary.causes_recorded, summary.covered) == (True, [2015, 2016])

    numbers = dict.fromkeys(("se", "lower", "upper", "n")) | {"estimate": 3.5, "unit": "animals"}
    numbers["basis"] = "counted"
    summary.estimates.append({"key": "deaths.sum", "variant": "", "source": DEATHS.path, **numbers})
    (study / summary.provenance.path).write_bytes(summary.to_json())
    manifest = {"jobs": ["ingest", "validate", "deaths"], "version": ""}
    story = "\n".join(Trace(study, manifest, "deaths.sum", None).lines())
    assert "2015: 2.5: data/Deaths.csv, row 2" in story
    assert "2015: in another row (W1): data/catalogue.csv, row 2" in story
    assert "2017: 1 (W2): data/catalogue.csv, row 3" in story


def test_a_study_without_deaths_has_the_table_all_the_same(nz_run):
    summary = summary_of(nz_run, "deaths")
    assert (summary.skipped, summary.causes_recorded) == ("", False)
    assert read_table(DEATHS, nz_run / "results" / DEATHS.path).empty
