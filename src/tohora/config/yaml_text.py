"""YAML as people type it, without YAML 1.1's surprises."""

import codecs
import re
from collections.abc import Hashable, Sequence
from pathlib import Path
from typing import Any

import yaml

from tohora.errors import UserError

_RESOLVERS = {
    # `yes`, `no` and `007` stay text: they are codes and IDs here, not booleans and octal.
    "bool": r"true|True|TRUE|false|False|FALSE",
    "int": r"[-+]?(0|[1-9][0-9_]*)",
    "float": r"[-+]?([0-9]+\.[0-9]*|\.[0-9]+|[0-9]+(?=[eE]))([eE][-+]?[0-9]+)?",
    "null": r"~|null|Null|NULL|",
    "merge": r"<<",
}


class _Loader(yaml.SafeLoader):
    yaml_implicit_resolvers = {  # noqa: RUF012
        None: [
            (f"tag:yaml.org,2002:{tag}", re.compile(f"^(?:{pattern})$"))
            for tag, pattern in _RESOLVERS.items()
        ]
    }

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Hashable, Any]:
        seen = set()
        for key, _ in node.value:
            if isinstance(key, yaml.ScalarNode):
                if key.value in seen:
                    raise yaml.MarkedYAMLError(
                        problem=f"`{key.value}` is given twice",
                        problem_mark=key.start_mark,
                        note="Move all of its settings under the first one.",
                    )
                seen.add(key.value)
        return super().construct_mapping(node, deep)


def read_text(path: Path) -> str:
    """The file's text, whichever editor saved it, and with spaces pasted from a web page."""
    return _decode(path.read_bytes(), path.name).replace("\N{NO-BREAK SPACE}", " ")


def _decode(data: bytes, name: str) -> str:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", errors="replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError as error:
        if data.decode("utf-8", errors="ignore").isascii():
            return data.decode("cp1252", errors="replace")
        line = data.count(b"\n", 0, error.start) + 1
        raise UserError(
            f"{name}, line {line}: a character is in another encoding than the rest.",
            "Type that line again, and save the file as UTF-8.",
        ) from None


def parse(text: str, name: str) -> Any:
    """The values in `text`. `name` is the file, for messages."""
    layout = "Indent with spaces, write `key: value`, and put quotes round text with a colon in it."
    try:
        return yaml.load(text, _Loader)
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        raise UserError(f"{name}{line}: {error.problem}.", error.note or layout) from None
    except (yaml.YAMLError, ValueError, RecursionError):
        raise UserError(f"{name} is not YAML text.", "Save it as plain text in UTF-8.") from None


def line_of(text: str, keys: Sequence[str | int]) -> int | None:
    """The line of the deepest of the nested `keys` that the text holds."""
    node, line = yaml.compose(text, _Loader), None
    for wanted in keys:
        if not isinstance(node, yaml.MappingNode):
            break
        for key, value in node.value:
            if key.value == str(wanted):
                node, line = value, key.start_mark.line + 1
                break
        else:
            break
    return line
