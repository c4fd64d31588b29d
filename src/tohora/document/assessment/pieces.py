"""All that the assessment could say, in pieces that are ranked by their claim to its room."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum, auto
from itertools import chain, repeat

from tohora.answer.report.parts import Statement
from tohora.report.blocks import Block, Figure, Section
from tohora.report.text import count_words, sentence, strong

CAUTIONS, METHODS = "cautions", "methods"
"""The two parts that are gathered from all the others."""
FIGURE = "figure"
"""In place of a part, for the main figure, which stands beside the opening ones."""
# A longer caution, which only a user can have written, must not crowd out the results.
_LONG_CAUTION = 90


class Claim(IntEnum):
    """The order in which room is given."""

    FINDING = auto()
    TOPICS_FINDING = auto()
    WORST_CAUTION = auto()
    TOPICS_BLOCK = auto()
    SERIOUS_CAUTION = auto()
    DATA_SOURCE = auto()
    SECOND_FINDING = auto()
    OTHER_CAUTION = auto()


@dataclass(frozen=True, eq=False)
class Piece:
    """One block, from the section of this slug. It is shown only with any that it `follows`."""

    part: str
    section: str
    block: Block
    claim: Claim
    method: str = ""
    references: Sequence[str] = ()
    follows: "Piece | None" = None


def gather_pieces(
    own: Sequence[Statement],
    figure: Figure | None,
    cautions: Sequence[str],
    sections: Mapping[str, Section],
    data_source: str,
) -> list[Piece]:
    """The answer's `own` statements, `figure` and `cautions`, with what the sections contribute."""
    topics = [
        Statement(part, slug, said)
        for slug, section in sections.items()
        for part, said in section.assessment.items()
    ]
    replaced = {each.part for each in topics if each.said.replaces}
    pieces = []
    # A topic's contribution takes the place of the answer's second finding in that part.
    begun, joined = set[str](), {each.part for each in topics}
    if figure:
        pieces.append(Piece(FIGURE, "", figure, Claim.FINDING))
    for each in own:
        if each.part not in replaced | (begun & joined):
            pieces += _of(each, Claim.SECOND_FINDING if each.part in begun else Claim.FINDING)
            begun.add(each.part)
    for each in topics:
        pieces += _of(each, Claim.TOPICS_FINDING)
    pieces += _of_cautions(cautions)
    if data_source:
        pieces.append(Piece(METHODS, "answer", f"Data: {sentence(data_source)}", Claim.DATA_SOURCE))
    return pieces


def _of(statement: Statement, claim: Claim) -> Iterator[Piece]:
    part, slug, said = statement
    text = f"{strong(sentence(said.headline))} {said.detail}".rstrip()
    yield (lead := Piece(part, slug, text, claim, said.method, said.references))
    rest = max(claim, Claim.TOPICS_BLOCK)
    for block in said.blocks:
        yield Piece(part, slug, block, rest, follows=lead)


def _of_cautions(ranked: Sequence[str]) -> Iterator[Piece]:
    """Each follows the one before, so that a lesser caution never stands in for a greater."""
    claims = chain([Claim.WORST_CAUTION], [Claim.SERIOUS_CAUTION] * 2, repeat(Claim.OTHER_CAUTION))
    last = None
    for text in sorted(dict.fromkeys(ranked), key=_is_long):
        claim = Claim.OTHER_CAUTION if _is_long(text) else next(claims)
        yield (last := Piece(CAUTIONS, CAUTIONS, text, claim, follows=last))


def _is_long(caution: str) -> bool:
    return count_words(caution) > _LONG_CAUTION
