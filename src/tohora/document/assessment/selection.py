"""What the assessment shows, and what it leaves to the appendix."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from tohora.answer.report import parts
from tohora.answer.report.first_screen import FirstScreen
from tohora.answer.report.view import View
from tohora.document.assessment.frame import Frame, frame_of
from tohora.document.assessment.layout import lay_out, words_in
from tohora.document.assessment.pieces import CAUTIONS, Piece, gather_pieces
from tohora.document.numbering import Numbering
from tohora.report.blocks import Block, Section

MOST_WORDS, MOST_FIGURES, MOST_CAUTIONS = 1200, 5, 5


@dataclass(frozen=True)
class Selection:
    """Every piece is either `shown` or `left_over`."""

    frame: Frame
    shown: Sequence[Piece]
    left_over: Sequence[Piece]

    def returned_to(self, slug: str) -> list[Block]:
        """What a section of the appendix must give, since the assessment had no room for it."""
        return [piece.block for piece in self.left_over if piece.section == slug]


def select(
    view: View, screen: FirstScreen, sections: Mapping[str, Section], fingerprint: str
) -> Selection:
    """Take each piece, in the order of their claims, if the whole then still fits."""
    frame = frame_of(view, screen.truth, fingerprint)
    pieces = gather_pieces(
        list(parts.statements(view, screen)),
        screen.figure,
        parts.cautions(view, screen),
        sections,
        view.results.config.study.data_source,
    )
    taken: list[Piece] = []
    for piece in sorted(pieces, key=lambda each: each.claim):
        if piece.part in view.results.config.report.leave_out:
            continue
        if (piece.follows is None or piece.follows in taken) and _fits(frame, [*taken, piece]):
            taken.append(piece)
    return Selection(
        frame, [it for it in pieces if it in taken], [it for it in pieces if it not in taken]
    )


def _fits(frame: Frame, pieces: Sequence[Piece]) -> bool:
    numbering = Numbering()
    return (
        words_in(lay_out(frame, pieces, numbering, more_cautions=True)) <= MOST_WORDS
        and len(numbering.figures) <= MOST_FIGURES
        and sum(piece.part == CAUTIONS for piece in pieces) <= MOST_CAUTIONS
    )
