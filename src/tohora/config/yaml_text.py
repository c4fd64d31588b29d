"""The config's text as YAML 1.2, in which `no` is a word and a key cannot be given twice."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any, Self

from ruamel.yaml import YAML, MappingNode, Node, ScalarNode
from ruamel.yaml.constructor import DuplicateKeyError, SafeConstructor
from ruamel.yaml.error import MarkedYAMLError, YAMLError

from tohora.decoding import decode
from tohora.errors import UserError

# With every alias written out. A config with settings for 1,000 files has about 100,000.
MOST_CHARACTERS = 250_000


class _AsTyped(float):
    """A number that keeps its spelling, since 1.10 may be an ID."""

    text: str

    def __new__(cls, number: float, text: str = "") -> Self:
        typed = super().__new__(cls, number)
        typed.text = text
        return typed

    def __str__(self) -> str:
        return self.text


class _Constructor(SafeConstructor):
    """Text that only looks like a number or a date, such as 007, loses nothing."""

    def whole_number(self, node: ScalarNode) -> int | str:
        number: int = self.construct_yaml_int(node)
        return number if str(number) == node.value else str(node.value)

    def fraction(self, node: ScalarNode) -> float:
        return _AsTyped(self.construct_yaml_float(node), node.value)


_Constructor.add_constructor("tag:yaml.org,2002:int", _Constructor.whole_number)
_Constructor.add_constructor("tag:yaml.org,2002:float", _Constructor.fraction)
for _tag in ("timestamp", "value"):
    _Constructor.add_constructor(f"tag:yaml.org,2002:{_tag}", _Constructor.construct_scalar)


def _too_large(name: str) -> UserError:
    return UserError(
        f"{name} has over {MOST_CHARACTERS:,} characters, with its aliases written out.",
        "Shorten it. One entry of intake.files can stand for many files, with a * in its name.",
    )


def read_text(path: Path) -> str:
    """The file's text, with ordinary spaces for those pasted from a web page."""
    if path.stat().st_size > 4 * MOST_CHARACTERS:
        raise _too_large(path.name)
    if (decoded := decode(path.read_bytes())) is None:
        raise UserError(
            f"{path.name} is not text in one encoding.", "Save it as plain text in UTF-8."
        )
    return decoded[0].replace("\N{NO-BREAK SPACE}", " ")


def compose(text: str) -> Any:
    """The text's tree of nodes, which know their lines."""
    return YAML(typ="safe", pure=True).compose(text)


def _expanded_size(root: Node) -> int:
    @cache
    def size(node: Node) -> int:
        if isinstance(node, ScalarNode):
            return len(node.value) + 1
        is_mapping = isinstance(node, MappingNode)
        parts = [it for pair in node.value for it in pair] if is_mapping else node.value
        return 1 + sum(map(size, parts))

    return size(root)


def parse(text: str, name: str) -> Any:
    """The values in `text`. `name` is the file, for messages."""
    if len(text) > MOST_CHARACTERS:
        raise _too_large(name)
    loader = YAML(typ="safe", pure=True)
    loader.Constructor = _Constructor
    try:
        root = loader.compose(text)
        is_large = root is not None and _expanded_size(root) > MOST_CHARACTERS
        values = None if is_large or root is None else loader.constructor.construct_document(root)
    except MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        problem = error.problem
        remedy = "Indent with spaces, write `key: value`, and put quotes round text with a colon."
        if isinstance(error, DuplicateKeyError):
            problem = f"`{problem.split(chr(34))[1]}` is given twice"
            remedy = "Move all of its settings under the first one."
        raise UserError(f"{name}{line}: {problem}.", remedy) from None
    except (YAMLError, ValueError, TypeError, RecursionError):
        raise UserError(f"{name} is not YAML text.", "Save it as plain text in UTF-8.") from None
    if is_large:
        raise _too_large(name)
    return values


def line_of(text: str, keys: Sequence[str | int]) -> int | None:
    """The line of the deepest of the nested `keys` that the text holds."""
    node, line = compose(text), None
    for wanted in keys:
        if not isinstance(node, MappingNode):
            break
        for key, value in node.value:
            if key.value == str(wanted):
                node, line = value, key.start_mark.line + 1
                break
        else:
            break
    return line
