"""The questions of `tohora check`, in a real pseudo-terminal, and the config that they write."""

import os
import select
import subprocess

import pytest

from intake.exports import write
from studies import COMMAND
from tohora.config.edit import add_settings
from tohora.config.load import load_config

pty = pytest.importorskip("pty")

CONFIG = """\
# Our study.
format_version: 1

intake:   # how to read
    columns:
        ignore: Boat   # not a place
    files:
        - {file: old.csv, skip: true}   # superseded

# The rest
matrix:
  female_share:
    {value: 0.5, borrowed: true,
     source: "Ngā Tohorā"}
"""


def converse(path, *replies):
    """Run `tohora check` on a terminal, typing each reply when it is prompted for."""
    ours, theirs = pty.openpty()
    process = subprocess.Popen(
        [*COMMAND, "check", path], stdin=theirs, stdout=theirs, stderr=theirs
    )
    os.close(theirs)
    shown, waiting, answered = b"", list(replies), 0
    try:
        while select.select([ours], [], [], 120)[0]:
            try:
                more = os.read(ours, 4096)
            except OSError:  # Linux's sign that the program has ended.
                break
            if not more:
                break
            shown += more
            last = shown[answered:].rpartition(b"\n")[2]
            if last.startswith((b"  Answer", b"  season")) and last.endswith(b": "):
                os.write(ours, waiting.pop(0).encode() + b"\n")
                answered = len(shown)
        status = process.wait(30)
    finally:
        process.kill()
        os.close(ours)
    assert not waiting, shown
    return status, shown.decode()


@pytest.fixture
def study(tmp_path):
    write(tmp_path / "config/config.yaml", CONFIG)
    write(tmp_path / "data/sightings/old.csv", "ID,Year\n")
    return tmp_path


def test_answers_are_written_into_the_config_among_its_comments(study):
    write(study / "data/sightings/a.csv", "ID,Year,Stage\nA,2008,MOM\nB,2008,M\nC,2008,J-A\n")
    write(study / "data/sightings/b.csv", "ID,1,2,3\nD,1,0,1\n")
    write(study / "data/recapture/c.inp", "101 1 4;\n011 1 9;\n")
    replies = ("", "soon", "1995", "", "7", "m = bull", "m, J-A = male", "", "1", "1")
    status, shown = converse(study, *replies)
    assert status == 0, shown
    for words in (
        "A   2008  MOM",
        "(suggested)",
        "First give a meaning",
        "1 female seen with a calf",
    ):
        assert words in shown
    config = load_config(study)
    assert config.intake.codes.age_class == {"MOM": "with_calf", "M": "male", "J-A": "male"}
    assert [(it.file, it.season) for it in config.intake.files] == [
        ("old.csv", None),
        ("b.csv", 1995),
    ]
    assert config.recapture.files["c.inp"].groups == ("all",)
    lines = iter((study / "config/config.yaml").read_text("utf-8").splitlines())
    assert all(line in lines for line in CONFIG.splitlines())
    assert converse(study)[0] == 0


@pytest.mark.parametrize("reply", ["s", "\x04"])
def test_question_left_open_stops_and_writes_nothing(study, reply):
    write(study / "data/sightings/a.csv", "ID,Year,Role\nA,2008,MOM\n")
    status, shown = converse(study, reply)
    assert (status, "MOM: with_calf" in shown) == (2, True)
    assert (study / "config/config.yaml").read_text("utf-8") == CONFIG


@pytest.mark.parametrize(
    "text",
    [
        CONFIG.replace("\n", "\r\n"),
        "format_version: 1 # no line end",
        "{format_version: 1, intake: {columns: {ignore: [Boat]}}}",
        "format_version: 1\nintake:\n  files:\n  - file: a.csv  # ours\n    season: 2008\n",
    ],
)
def test_settings_join_any_layout_of_config(tmp_path, text):
    path = write(tmp_path / "config/config.yaml", text)
    before = load_config(tmp_path).intake
    entry = {"file": "a.csv", "codes": {"matrix": {"2": "with_calf", "no": "not_seen", "": "seen"}}}
    add_settings(tmp_path, {"intake": {"columns": {"ignore": ["007"]}, "files": [entry]}})
    after, written = load_config(tmp_path).intake, path.read_bytes().decode()
    assert after.columns.ignore == (*before.columns.ignore, "007")
    assert [it.codes.matrix for it in after.files if it.file == "a.csv"] == [
        entry["codes"]["matrix"]
    ]
    assert (written.count("#"), "\r" in written) == (text.count("#"), "\r" in text)
