"""Sentences with emphasis and traceable numbers in them.

Text stays an ordinary string, so that it can be built with f-strings. Private-use characters mark
its spans, and each output format escapes everything else: a user's text can never become markup.
"""

import re
from collections.abc import Iterable, Iterator
from typing import Literal

_OPEN, _BODY, _CLOSE, _IF = "\ue000", "\ue001", "\ue002", "\ue003"
_TOKEN = re.compile(f"{_OPEN}(strong|code|number)([^{_OPEN}-{_CLOSE}]*){_BODY}|([{_OPEN}-{_IF}])")
_BETWEEN_SENTENCES = re.compile(f"(?:(?<=\\.)|(?<=\\.{_CLOSE})) (?=[A-Z“{_OPEN}{_IF}])")


def strong(text: str) -> str:
    """Text in bold."""
    return f"{_OPEN}strong{_BODY}{text}{_CLOSE}"


def code(text: str) -> str:
    """A config key, path or command."""
    return f"{_OPEN}code{_BODY}{text}{_CLOSE}"


def traced(text: str, key: str, variant: str = "") -> str:
    """A number that is tied to its row of `estimates.csv`."""
    return f"{_OPEN}number{f'{key} {variant}'.strip()}{_BODY}{text}{_CLOSE}"


def supposing(premise: str, clause: str) -> str:
    """A sentence that names an assumption, and so may hold the numbers that rest on it."""
    return f"{_IF}If {premise}, {clause}"


def is_supposed(text: str) -> bool:
    """Whether a sentence was made by `supposing`."""
    return _IF in text


def sentences(text: str) -> list[str]:
    """The sentences of a paragraph."""
    return _BETWEEN_SENTENCES.split(text) if text else []


def lowered(text: str) -> str:
    """A sentence, to follow a clause. Its first word must be no name."""
    return text[:1].lower() + text[1:]


def backticks_as_code(text: str) -> str:
    """Set the `quoted` parts of a terminal message as code."""
    return re.sub("`([^`]+)`", lambda match: code(match[1]), text)


def spans(text: str) -> Iterator[tuple[Literal["text", "open", "close"], str, str]]:
    """Walk text as ("text", words, ""), ("open", kind, key) and ("close", kind, ""), balanced."""
    opened: list[str] = []
    position = 0
    for match in _TOKEN.finditer(text):
        yield "text", text[position : match.start()], ""
        position = match.end()
        if match[1]:
            opened.append(match[1])
            yield "open", match[1], match[2]
        elif match[3] == _CLOSE and opened:
            yield "close", opened.pop(), ""
    yield "text", text[position:], ""
    yield from (("close", kind, "") for kind in reversed(opened))


def plain(text: str) -> str:
    """The words alone."""
    return "".join(words for event, words, _ in spans(text) if event == "text")


def join_words(items: Iterable[str], last: str = "and") -> str:
    """`a`, `a and b`, or `a, b and c`."""
    *others, final = list(items) or [""]
    return f"{', '.join(others)} {last} {final}" if others else final


def counted(count: int, noun: str, plural: str = "") -> str:
    """`1 female`, or `1,200 females`."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def count_words(*texts: str) -> int:
    """Whatever stands between spaces is a word, so `5.6 %` is two."""
    return sum(len(plain(text).split()) for text in texts)


def sentence(headline: str) -> str:
    """A headline that ends in one full stop."""
    return f"{headline.removesuffix('.')}."
