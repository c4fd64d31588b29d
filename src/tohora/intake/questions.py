"""A question: the readings of a file that stay open, each with the settings that choose it."""

import json
import textwrap
from collections.abc import Iterable
from dataclasses import asdict, dataclass, field
from typing import Any, NamedTuple, Self

from tohora.config.edit import as_lines, combine
from tohora.errors import UserError
from tohora.intake.cells.words import printable
from tohora.intake.sheet_settings import TO_CHOOSE

ANSWER = "Run `tohora check` in a terminal to answer, or add the lines below to the config."
_WIDTH = 100


class Option(NamedTuple):
    """One answer, in words and as config."""

    words: str
    config: dict[str, Any]


@dataclass
class Question:
    """The same `text` and options in several files make one question.

    A question about the codes in `coded`, a field, proposes a meaning for each: its first option
    is to accept those `meanings`, for all files or those in `scope`. `counts` are the cells with
    each code.
    """

    text: str
    options: list[Option]
    suggested: int | None = None
    examples: list[str] = field(default_factory=list)
    coded: str = ""
    meanings: dict[str, str] = field(default_factory=dict)
    counts: dict[str, int] = field(default_factory=dict)
    scope: dict[str, Any] = field(default_factory=dict)

    def to_json(self) -> str:
        return json.dumps(asdict(self), ensure_ascii=False)

    @classmethod
    def from_json(cls, text: str) -> Self:
        fields = json.loads(text)
        return cls(**fields | {"options": [Option(*it) for it in fields["options"]]})

    def answer(self, choice: int) -> dict[str, Any]:
        """The settings for one of the options."""
        config: dict[str, Any] = {}
        combine(config, self.options[choice].config)
        if self.coded and choice == 0:
            codes = {"codes": {self.coded: self.meanings}}
            files = [entry | codes for entry in self.scope.get("intake", {}).get("files", ())]
            combine(config, {"intake": {"files": files} if files else codes})
        return config

    def absorb(self, other: "Question") -> bool:
        """Let the answer hold for another place too, if the question there is the same."""
        ours, theirs = (
            (it.text, it.suggested, [option.words for option in it.options]) for it in (self, other)
        )
        if ours != theirs:
            return False
        for option, more in zip(self.options, other.options, strict=True):
            combine(option.config, more.config)
        combine(self.scope, other.scope)
        self.meanings = other.meanings | self.meanings
        for code, count in other.counts.items():
            self.counts[code] = self.counts.get(code, 0) + count
        return True

    def grouping(self) -> list[str]:
        """The codes under each proposed meaning, with their counts."""
        groups: dict[str, list[str]] = {}
        for code, meaning in self.meanings.items():
            groups.setdefault(meaning, []).append(f'"{code}"\0({self.counts[code]:,})')
        return [
            textwrap.fill(
                ", ".join(codes),
                _WIDTH,
                initial_indent=f"       {meaning:<14}",
                subsequent_indent=" " * 21,
                break_on_hyphens=False,
            ).replace("\0", " ")
            for meaning, codes in groups.items()
        ]

    def describe(self, *, with_settings: bool) -> str:
        """The example rows, the question and its numbered options."""
        lines = [*(f"    {example}" for example in self.examples), f"  {self.text}"]
        for index, option in enumerate(self.options):
            lines.append(
                f"    {index + 1}. {option.words}" + " (suggested)" * (index == self.suggested)
            )
            if self.coded and index == 0:
                lines += self.grouping()
            elif with_settings and index != self.suggested:
                lines.append(f"       {json.dumps(option.config, ensure_ascii=False)[1:-1]}")
        return printable("\n".join(lines))


def is_complete(config: Any) -> bool:
    """Whether settings leave nothing for the user to fill in."""
    if isinstance(config, dict | list):
        return all(map(is_complete, config.values() if isinstance(config, dict) else config))
    return bool(config != TO_CHOOSE)


def merge_alike(asked: Iterable[tuple[str, Question]]) -> list[tuple[list[str], Question]]:
    """Each distinct question, with the problems that raise it."""
    merged: list[tuple[list[str], Question]] = []
    for problem, question in asked:
        problems = next((known for known, first in merged if first.absorb(question)), None)
        if problems is None:
            merged.append(([problem], question))
        else:
            problems.append(problem)
    return merged


class Unsettled(UserError):
    """A question about a table that an analysis reads for itself."""

    def __init__(self, problem: str, question: Question, remedy: str = "") -> None:
        lines = [question.describe(with_settings=True), f"{remedy} {ANSWER}".strip()]
        if question.suggested is not None:
            lines += ["", as_lines(question.answer(question.suggested)).rstrip()]
        super().__init__(problem, "\n".join(lines))
        self.question = question
