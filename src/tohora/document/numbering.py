"""Blocks as JSON, with the figures and tables numbered in the order in which they are met."""

import re
from typing import Any

from tohora.report.blocks import Block, Bullets, Callout, Figure, Heading, TextTable
from tohora.report.style import WIDTH
from tohora.report.text import code, plain

_NUMERIC = re.compile(r"(over |under )?[-+−–<>≤≥\d.,%()\s]*(to [-+−\d.,%()\s]+)?")


class Numbering:
    """`figures` are those to draw."""

    def __init__(self) -> None:
        self.figures: list[Figure] = []
        self._tables = 0

    def as_data(self, block: Block) -> dict[str, Any]:
        """One block. A figure or a table takes the next number."""
        if isinstance(block, str):
            return {"kind": "paragraph", "text": block}
        if isinstance(block, Heading | Callout):
            return {"kind": type(block).__name__.lower(), "text": block.text}
        if isinstance(block, Bullets):
            return {"kind": "bullets", "entries": list(block.items)}
        if isinstance(block, Figure):
            self.figures.append(block)
            return {
                "kind": "figure",
                "number": len(self.figures),
                "size": [WIDTH, block.height],
                "name": block.name,
                "caption": block.caption,
                "alt": plain(block.alt),
            }
        self._tables += 1
        return _table(block, self._tables)


def _table(block: TextTable, number: int) -> dict[str, Any]:
    rows = [[str(cell) for cell in row] for row in block.rows[: block.limit]]
    if any(len(row) != len(block.header) for row in rows):
        raise ValueError(f"a row does not fit the header of the table {block.caption!r}")
    caption = block.caption
    if len(block.rows) > len(rows):
        rest = f"; all are in {code('results/' + block.source)}" if block.source else ""
        caption += f" These are the first {len(rows):,} of {len(block.rows):,} rows{rest}."
    return {
        "kind": "table",
        "number": number,
        "caption": caption,
        "header": list(block.header),
        "rows": rows,
        "numeric": [
            column > 0 and all(_NUMERIC.fullmatch(plain(row[column])) for row in rows)
            for column in range(len(block.header))
        ],
        "folded": block.folded,
        "raw": block.raw,
    }
