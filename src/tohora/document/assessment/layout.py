"""The assessment as plain data. It holds every word that its page shows."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict
from typing import Any

from tohora import __version__
from tohora.document.assessment.frame import Frame
from tohora.document.assessment.pieces import CAUTIONS, FIGURE, METHODS, Piece
from tohora.document.numbering import Numbering
from tohora.report.blocks import Block, Bullets
from tohora.report.text import count_words

TITLES = {
    "counted": "What is counted",
    "number": "How many",
    "trend": "Trend",
    "rates": "Survival and calving",
    "recent": "Recent years",
    "drivers": "What moves the rates",
    "areas": "Where",
    "deaths": "Deaths",
    "outlook": "Outlook",
    "status": "Status",
    CAUTIONS: "What could make it wrong",
    "changes": "What has changed",
    METHODS: "Methods",
}
"""The parts, in their order."""


def lay_out(
    frame: Frame, pieces: Sequence[Piece], numbering: Numbering, *, more_cautions: bool
) -> dict[str, Any]:
    """A part with no piece is left out."""
    figure = next((numbering.as_data(it.block) for it in pieces if it.part == FIGURE), None)
    parts = []
    for name, title in TITLES.items():
        own = [piece for piece in pieces if piece.part == name]
        blocks: list[Block] = [piece.block for piece in own]
        if name == CAUTIONS:
            blocks = [Bullets([str(each) for each in blocks])] if own else []
            blocks += [
                f"The full report gives {'further' if own else 'the'} cautions."
            ] * more_cautions
        elif name == METHODS:
            blocks = [*_methods(pieces), *blocks]
        if blocks:
            parts.append(
                {
                    "name": name,
                    "title": title,
                    "sections": list(dict.fromkeys(piece.section for piece in own)),
                    "blocks": [numbering.as_data(block) for block in blocks],
                }
            )
    return {**asdict(frame), "figure": figure, "parts": parts}


def _methods(pieces: Sequence[Piece]) -> Iterator[str]:
    told = [piece.method for name in TITLES for piece in pieces if piece.part == name]
    if sentences := dict.fromkeys(filter(None, told)):
        yield f"{' '.join(sentences)} The analysis was run with tohora {__version__}."
    if works := {work for piece in pieces for work in piece.references}:
        yield f"References: {' '.join(sorted(works))}"


def words_in(assessment: Mapping[str, Any]) -> int:
    """The words of the page, with the title again for the browser's tab."""
    texts = [assessment["title"], *(it for it in assessment.values() if isinstance(it, str))]
    texts += [part["title"] for part in assessment["parts"]]
    blocks = [block for part in assessment["parts"] for block in part["blocks"]]
    for block in filter(None, [assessment["figure"], *blocks]):
        texts += [block.get("text", ""), *block.get("entries", ()), *block.get("header", ())]
        texts += [cell for row in block.get("rows", ()) for cell in row]
        if "caption" in block:
            texts.append(f"{block['kind']} {block['number']}. {block['caption']}")
    return count_words(*texts)
