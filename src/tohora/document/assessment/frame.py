"""The words at the head and the foot of the assessment."""

from dataclasses import dataclass

from tohora.answer.report.view import View
from tohora.report.text import code, join_words, strong

_LONGEST_TITLE, _LONGEST_NAME = 25, 8
_KEY = "Each range is 95\N{NO-BREAK SPACE}% likely to hold the true value."


@dataclass(frozen=True)
class Frame:
    """The words around the parts."""

    kicker: str
    title: str
    byline: str
    banner: str
    key: str
    """How to read a range."""
    colophon: str


def _shortened(text: str, most: int) -> str:
    words = text.split()
    return text if len(words) <= most else f"{' '.join(words[:most])}…"


def frame_of(view: View, truth: str, fingerprint: str) -> Frame:
    """A user's text is cut short here, so that the frame always leaves room for the findings."""
    about, species = view.results.config.study, _shortened(view.results.biology.name, _LONGEST_NAME)
    banner = f"{strong('Simulated data.')} Nothing here describes a real population. {truth}"
    return Frame(
        kicker=" · ".join(filter(None, ["Population assessment", species])),
        title=_shortened(about.title, _LONGEST_TITLE),
        byline=" · ".join(
            filter(
                None,
                [
                    _shortened(join_words(about.authors), 2 * _LONGEST_TITLE),
                    _shortened(about.date, _LONGEST_NAME),
                ],
            )
        ),
        banner=banner.rstrip() * about.simulated,
        key=_KEY * view.has_ranges,
        colophon=f"Made by tohora. Fingerprint {code(fingerprint[:16])}.",
    )
