"""`tohora check`, and the page that walks a new user through it."""

import re
import sys
from pathlib import Path

import pytest
import yaml

from intake.exports import write
from tohora.cli.app import main
from tohora.config.root import Config
from tohora.intake.layout.headers import known_field

GUIDE = Path(__file__).parents[2] / "docs" / "your-data.md"


@pytest.fixture
def command(monkeypatch, capsys):
    def run(*args):
        monkeypatch.setattr(sys, "argv", ["tohora", *map(str, args)])
        with pytest.raises(SystemExit) as stop:
            main()
        printed = capsys.readouterr()
        return stop.value.code, printed.out + printed.err

    return run


def test_loose_file_is_described(command, tmp_path):
    text = "Survey\nWhale;Date;Boat\nA;25/07/08;x\nA;25/07/08;x\n;26/07/08;x\n"
    status, shown = command("check", write(tmp_path / "a.csv", text))
    assert status == 0
    for words in (
        "text with semicolons, header in row 2",
        "one row a sighting",
        'individual="Whale", date="Date"',
        'not used  "Boat"',
        "day first (shown by 25/07/08 in row 3)",
        "3 = 1 kept + 1 merged + 0 filtered + 1 rejected (no ID: 1)",
        "no calf information",
    ):
        assert words in shown


def test_loose_table_of_histories_is_described(command, tmp_path):
    status, shown = command("check", write(tmp_path / "a.csv", "ch,sex\n101,F\n011,M\n"))
    assert (status, "2 animals on 3 occasions" in shown, "Ready" in shown) == (2, True, False)


def test_file_in_a_study_is_read_with_its_config(command, tmp_path):
    config = "format_version: 1\nintake: {columns: {individual: Fluke}, warnings_fatal: true}\n"
    write(tmp_path / "config" / "config.yaml", config)
    export = write(tmp_path / "data" / "sightings" / "a.csv", "Fluke,Year\nA,2008\n")
    assert command("check", export)[0] == command("check", tmp_path)[0] == 0
    write(export, "Fluke,Year\nA,2008\nA,2008\n")
    assert command("check", tmp_path)[0] == 2
    assert not (tmp_path / "results").exists()


@pytest.mark.parametrize(("name", "words"), [("", "no export"), ("gone.csv", "does not exist")])
def test_nothing_to_check(command, tmp_path, name, words):
    status, shown = command("check", tmp_path / name)
    assert (status, words in shown) == (2, True)


@pytest.mark.parametrize(
    ("example", "words"),
    [
        ("east-australia", "an m-array of 692 animals on 16 occasions from 1994 to 2009"),
        ("south-africa", "calvings from 1979 to 1998"),
        ("stock-d", "21 variants"),
    ],
)
def test_study_of_tables_alone_is_ready(command, tmp_path, example, words):
    command("init", tmp_path, "--example", example)
    status, shown = command("check", tmp_path)
    assert (status, words in shown, "Ready" in shown) == (0, True, True)


def test_faults_of_every_table_and_of_the_sightings_come_in_one_pass(command, tmp_path):
    config = "format_version: 1\nbootstrap: {reference: data/reference.csv}\n"
    config += "recapture: {files: {sound.csv: {first_season: 2001}}}\n"
    write(tmp_path / "config" / "config.yaml", config)
    files = {
        "recapture/sound.csv": "ch\n101\n011\n",
        "recapture/ragged.csv": "ch\n101\n0x1\n",
        "calving_cycle/odd.csv": "season,count\n2000,1\n",
        "growth_limits/catches.csv": "year,catch\n1950,lots\n",
        "reference.csv": "interval,count\n3,-1\n",
        "sightings/export.csv": "ID,Year,Calf\nA,2008,perhaps so\n",
    }
    for name, text in files.items():
        write(tmp_path / "data" / name, text)
    status, shown = command("check", tmp_path)
    assert status == 2
    for words in ("histories of 2 animals", "0x1", "odd.csv", '"lots"', '"-1"', "perhaps so"):
        assert words in shown
    status, shown = command("check", tmp_path / "data" / "recapture" / "sound.csv")
    assert (status, "checked with their study" in shown) == (2, True)


def test_guide_shows_what_the_command_prints(command, tmp_path):
    blocks = re.findall(r"```(\w+)\n(.*?)```", GUIDE.read_text("utf-8"), re.S)
    (export,), (stopped, ready), (answers, *_) = (
        [text for kind, text in blocks if kind == wanted] for wanted in ("csv", "text", "yaml")
    )
    study = tmp_path / "my-whales"
    command("init", study)
    write(study / "data" / "sightings" / "export.csv", export)
    status, shown = command("check", study)
    assert status == 2
    assert stopped in shown
    with (study / "config" / "config.yaml").open("a", encoding="utf-8") as config:
        config.write(answers)
    assert command("check", study) == (0, ready)


def test_examples_in_the_reference_are_accepted(read):
    page = GUIDE.with_name("inputs.md").read_text("utf-8")
    for block in re.findall(r"```yaml\n(.*?)```", page, re.S):
        assert Config.model_validate({"format_version": 1} | yaml.safe_load(block)).model_fields_set
    catalogue, carcass, calves, corrections, effort = re.findall(r"```csv\n(.*?)```", page, re.S)
    export = "ID,Date\nW17,2006-07-13\nW03,2008-07-13\nW02,2019-07-25\nW01,2018-07-13\n"
    reading = read(export, corrections=corrections, effort=effort)
    assert reading.values("individual", "calf") == [("W01", "no"), ("W03", ""), ("W03", "")]
    assert reading.kinds("error") == {}
    reading = read(carcass, catalogue=catalogue, calves=calves)
    assert (reading.size(), reading.kinds()) == ((1, 1), {})
    assert reading.animals("birth", "death") == [("W01", 1998, None), ("W07", 2015, 2019)]
    assert reading.validated.calf_counts["calves"].tolist() == [12, 9]


def test_shapes_in_the_reference_give_what_it_says(read):
    page = GUIDE.with_name("inputs.md").read_text("utf-8")
    table = page.partition("| Shape | For example")[2].partition("\n\n")[0].splitlines()[2:]
    assert table
    for line in table:
        shape, rows, records, animals = line.strip("| ").split(" | ")
        name = "2015.csv" if "`2015`" in shape else "a.csv"
        reading = read({name: rows.replace("`", "").replace("<br>", "\n") + "\n"})
        assert reading.size() == (int(animals), int(records)), shape
        assert (reading.questions(), reading.kinds("error")) == ([], {}), shape


def test_headers_in_the_reference_are_known():
    page = GUIDE.with_name("inputs.md").read_text("utf-8")
    table = page.partition("| Field | Some known headers")[2].partition("\n\n")[0]
    for line in table.splitlines()[2:]:
        fields, headers = line.split(" | ")[:2]
        for header in headers.split(", "):
            assert f"`{known_field(header)[0]}`" in fields
