"""The report as Word and PDF, converted from the same page as the HTML."""

import os
import subprocess
from collections.abc import Mapping
from importlib.util import find_spec
from pathlib import Path
from shutil import copytree
from typing import Any

from tohora.errors import UserError
from tohora.report.page.render import render_page

_STYLE = Path(__file__).with_name("paper.typ")
_TABLE_WIDTHS = Path(__file__).with_name("paper.lua")


def _pandoc(folder: Path, *arguments: str) -> None:
    import pypandoc

    command = [pypandoc.get_pandoc_path(), "page.html", f"--lua-filter={_TABLE_WIDTHS}", *arguments]
    command += ["--shift-heading-level-by=-1"]
    # With this set, pandoc takes no date from the clock.
    subprocess.run(command, cwd=folder, env={**os.environ, "SOURCE_DATE_EPOCH": "0"}, check=True)


def write_document(document: Mapping[str, Any], figures: Path, target: Path, scratch: Path) -> None:
    """Write `target`, a `.docx` or a `.pdf`, with its working files in `scratch`."""
    if not (find_spec("pypandoc") and find_spec("typst")):
        raise UserError(
            "report.also_as asks for Word or PDF, which need pandoc and typst.",
            "Install tohora with its `documents` extra, or remove that setting.",
        )
    copytree(figures, scratch, dirs_exist_ok=True)
    (scratch / "page.html").write_bytes(render_page(document, figures, paper=True).encode())
    if target.suffix == ".docx":
        _pandoc(scratch, "--output", str(target.resolve()))
        return
    import matplotlib
    import typst

    _pandoc(scratch, "--standalone", f"--template={_STYLE}", "--output", "page.typ")
    # The figures' own font, so that the file is the same whatever fonts the machine has.
    fonts = Path(matplotlib.get_data_path(), "fonts", "ttf")
    typst.compile(
        str(scratch / "page.typ"), str(target), font_paths=[str(fonts)], ignore_system_fonts=True
    )
