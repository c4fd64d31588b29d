"""What a section of the report is made of. A plain string is a paragraph."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal, TypeAlias

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas


@dataclass(frozen=True)
class Heading:
    """A heading within a section."""

    text: str


@dataclass(frozen=True)
class Bullets:
    """A list."""

    items: Sequence[str]


@dataclass(frozen=True)
class Callout:
    """A paragraph that the reader must not miss."""

    text: str


@dataclass(frozen=True)
class TextTable:
    """A table of text. A `folded` one is closed until the reader opens it.

    Rows beyond `limit` are left out, with a pointer to `source`, the path under `results/` of the
    whole table.
    """

    caption: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    folded: bool = False
    source: str = ""
    limit: int = 200
    raw: bool = False
    """Whether it is a list of parameters, which Word and PDF leave to the workbook."""


@dataclass(frozen=True)
class Figure:
    """A picture, saved as `figures/<name>.png` and `.svg`.

    The caption says what to conclude, and `alt` what is shown. `draw` fills an empty matplotlib
    figure that is `height` inches tall.
    """

    name: str
    caption: str
    alt: str
    draw: Callable[[Canvas], None]
    height: float = 3.2


Block: TypeAlias = str | Heading | Bullets | Callout | TextTable | Figure


@dataclass(frozen=True)
class Finding:
    """A result in a few words, then a sentence or two with its numbers. It opens its section.

    Ranks 1 to 5 are the places on the first screen: how many, which way, why, what lies ahead, and
    what matters most.
    """

    headline: str
    detail: str
    rank: int


Part: TypeAlias = Literal[
    "counted",
    "number",
    "trend",
    "recent",
    "rates",
    "drivers",
    "areas",
    "deaths",
    "outlook",
    "status",
    "changes",
]
"""A part of the assessment."""


@dataclass(frozen=True)
class Contribution:
    """What is said in one part of the assessment, in words that need no statistics.

    The bold `headline` and the `detail` make one paragraph, and the `blocks` follow it. A topic's
    contribution follows what the answer says in that part, unless it `replaces` that. `method` is a
    sentence for the methods paragraph, and `references` are the works that it cites.
    """

    headline: str
    detail: str = ""
    blocks: Sequence[Block] = ()
    replaces: bool = False
    method: str = ""
    references: Sequence[str] = ()


@dataclass(frozen=True)
class Section:
    """A section's blocks, its findings, its caveats, and what it gives to the assessment."""

    blocks: Sequence[Block]
    findings: Sequence[Finding] = field(default=())
    caveats: Sequence[str] = field(default=())
    assessment: Mapping[Part, Contribution] = field(default_factory=dict)
    premise: str = ""
    """Where all its results are assumed: what they assume, as a clause to follow "if"."""
