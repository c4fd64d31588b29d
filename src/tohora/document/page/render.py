"""One self-contained HTML file, with no script and no request to any other."""

import re
from base64 import b64encode
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup, escape

from tohora.report.text import spans

_TAGS = {"strong": "strong", "code": "code", "number": "span"}


# Control characters in a user's text would make a Word file invalid.
_NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def _inline(text: str) -> Markup:
    parts = []
    for event, value, key in spans(text):
        if event == "text":
            parts.append(escape(value))
        elif event == "close":
            parts.append(Markup(f"</{_TAGS[value]}>"))
        elif key:
            command = "tohora trace " + key.replace(" ", " --variant ", 1)
            parts.append(Markup('<span data-key="{}" title="{}">').format(key, command))
        else:
            parts.append(Markup(f"<{_TAGS[value]}>"))
    return Markup().join(parts)


def _picture(folder: Path, name: str) -> str:
    """A data address of the SVG, which prints sharply, unless the PNG is far smaller."""
    svg, png = ((folder / f"{name}.{kind}").read_bytes() for kind in ("svg", "png"))
    kind, data = ("png", png) if len(svg) > 3 * len(png) else ("svg+xml", svg)
    return f"data:image/{kind};base64,{b64encode(data).decode()}"


def _places(document: Mapping[str, Any]) -> dict[str, dict[str, Any]]:
    """The number and the title of each section of the appendix, by its slug."""
    titles = {section["slug"]: section["title"] for section in document["sections"]}
    titles["cautions"] = "Cautions, and what was left out"
    slugs = [slug for group in document["contents"] for slug in group["sections"]]
    return {slug: {"number": at, "title": titles[slug]} for at, slug in enumerate(slugs, start=1)}


def render_page(
    document: Mapping[str, Any], figures: Path, *, appendix: bool, paper: bool = False
) -> str:
    """The assessment, which with its `appendix` is the report. `figures` is their folder.

    With `paper` it is the form that pandoc converts: nothing folds, and pictures are file names.
    """
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["inline"] = _inline
    environment.filters["picture"] = lambda name: (
        f"{name}.png" if paper else _picture(figures, name)
    )
    places = _places(document) if appendix else {}
    page = environment.get_template("page.html.jinja").render(document, paper=paper, places=places)
    return _NOT_XML.sub(" ", page)
