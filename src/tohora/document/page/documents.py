"""The assessment and the report as Word and PDF, converted from the same page as the HTML."""

import io
import os
import subprocess
import zipfile
from collections.abc import Iterable, Mapping
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from shutil import copytree
from typing import Any

from tohora.document.page.render import render_page
from tohora.errors import UserError

_STYLE = Path(__file__).with_name("paper.typ")
_FILTERS = [Path(__file__).with_name(name) for name in ("paper.lua", "appendix.lua", "text.lua")]
# Changes to pandoc's own Word template, to match the PDF: A4 with 20 mm margins, and small type in
# tables. Each is put before the closing tag of its part.
_WORD_CHANGES = {
    "word/document.xml": (
        b"</w:sectPr>",
        b'<w:pgSz w:w="11906" w:h="16838"/><w:pgMar w:top="1134" w:right="1134" w:bottom="1134" '
        b'w:left="1134" w:header="567" w:footer="567" w:gutter="0"/>',
    ),
    "word/styles.xml": (
        b"</w:styles>",
        b'<w:style w:type="paragraph" w:customStyle="1" w:styleId="TableText">'
        b'<w:name w:val="Table Text"/><w:basedOn w:val="Compact"/>'
        b'<w:rPr><w:sz w:val="16"/></w:rPr></w:style>',
    ),
}


def _pandoc(folder: Path, *arguments: str) -> None:
    import pypandoc

    command = [pypandoc.get_pandoc_path(), "page.html", "--shift-heading-level-by=-1", *arguments]
    command += [f"--lua-filter={path}" for path in _FILTERS]
    # With this set, pandoc takes no date from the clock.
    subprocess.run(command, cwd=folder, env={**os.environ, "SOURCE_DATE_EPOCH": "0"}, check=True)


def _write_word_template(target: Path) -> None:
    import pypandoc

    command = [pypandoc.get_pandoc_path(), "--print-default-data-file=reference.docx"]
    with (
        zipfile.ZipFile(io.BytesIO(subprocess.check_output(command))) as plain,
        zipfile.ZipFile(target, "w") as changed,
    ):
        for name in plain.namelist():
            part = plain.read(name)
            if name in _WORD_CHANGES:
                end, addition = _WORD_CHANGES[name]
                part = part.replace(end, addition + end)
            # A bare ZipInfo has a fixed date.
            changed.writestr(zipfile.ZipInfo(name), part)


def _not_in(fonts: Iterable[str], letters: set[str]) -> set[str]:
    from matplotlib.ft2font import FT2Font

    for font in fonts:
        if letters:
            with suppress(RuntimeError, OSError):
                letters = letters - {*map(chr, FT2Font(font).get_charmap())}
    return letters


def _write_pdf(source: Path, target: Path, text: str) -> str:
    """The figures' own font gives the same file on every machine. Others only fill its gaps."""
    import matplotlib
    import typst
    from matplotlib.font_manager import findSystemFonts

    fonts = Path(matplotlib.get_data_path(), "fonts", "ttf")
    letters = {it for it in set(text) if it.isprintable()}
    lacking = _not_in([str(fonts / "DejaVuSans.ttf")], letters)
    typst.compile(
        str(source), str(target), font_paths=[str(fonts)], ignore_system_fonts=not lacking
    )
    if not (lacking and (lacking := _not_in(findSystemFonts(), lacking))):
        return ""
    return (
        f"No font on this computer has {' '.join(sorted(lacking)[:10])}, so the PDF shows boxes in "
        "their place. Install a font for that script, such as Noto Sans, and delete the PDF to "
        "have it made again. The HTML and Word files hold the right text."
    )


def write_document(
    document: Mapping[str, Any], figures: Path, target: Path, scratch: Path, *, appendix: bool
) -> str:
    """Write `target`, a `.docx` or a `.pdf`, with its working files in `scratch`.

    Returns a warning for the user, or "".
    """
    if not (find_spec("pypandoc") and find_spec("typst")):
        raise UserError(
            "report.also_as asks for Word or PDF, which need pandoc and typst.",
            "Install tohora with its `documents` extra, or remove that setting.",
        )
    copytree(figures, scratch, dirs_exist_ok=True)
    page = render_page(document, figures, appendix=appendix, paper=True)
    (scratch / "page.html").write_bytes(page.encode())
    if target.suffix == ".docx":
        _write_word_template(scratch / "template.docx")
        _pandoc(scratch, "--reference-doc=template.docx", "--output", str(target.resolve()))
        return ""
    _pandoc(scratch, "--standalone", f"--template={_STYLE}", "--output", "page.typ")
    return _write_pdf(scratch / "page.typ", target, page)
