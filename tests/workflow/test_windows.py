"""The habits of Windows, put on here: an old code page, and CRLF in files opened as text."""

import builtins
import os
import subprocess

from studies import COMMAND, configure
from tohora.document.drawing import save_figure
from tohora.report.blocks import Figure


def test_a_message_from_the_snakefile_keeps_its_accents_in_an_old_code_page(nz_copy):
    configure(nz_copy, projection={"années": 5})
    env = os.environ | {"PYTHONIOENCODING": "cp1252"}
    done = subprocess.run([*COMMAND, "run", nz_copy], env=env, capture_output=True, check=False)
    assert "années" in done.stderr.decode("cp1252")


def test_a_figure_has_the_same_line_ends_on_every_system(tmp_path, monkeypatch):
    def as_on_windows(file, mode="r", *args, plain=open, **named):
        if "w" in mode and "b" not in mode and named.get("newline") is None:
            named["newline"] = "\r\n"
        return plain(file, mode, *args, **named)

    monkeypatch.setattr(builtins, "open", as_on_windows)
    save_figure(Figure("line", "", "", lambda canvas: canvas.subplots().plot([0, 1])), tmp_path)
    svg = (tmp_path / "line.svg").read_bytes()
    assert b"\n" in svg
    assert b"\r" not in svg
