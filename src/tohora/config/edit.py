"""Adding settings to a user's config, and leaving the rest of the file as it was typed."""

import io
import shutil
from collections.abc import Mapping, MutableMapping
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML, MappingNode
from ruamel.yaml.error import YAMLError
from ruamel.yaml.util import load_yaml_guess_indent

from tohora.config import CONFIG_FILE
from tohora.config.yaml_text import compose, parse, read_text
from tohora.errors import UserError


def combine(whole: MutableMapping[Any, Any], part: Mapping[str, Any]) -> None:
    """Add settings to others. Lists grow, and the entries for one file or sheet become one."""
    for key, value in part.items():
        if isinstance(value, dict):
            if whole.get(key) is None:
                whole[key] = {}
            combine(whole[key], value)
        elif isinstance(value, list):
            if not isinstance(old := whole.get(key), list):
                whole[key] = [] if old is None else [old]
            for item in value:
                _add_item(whole[key], item)
        else:
            whole[key] = value


def _add_item(items: list[Any], item: Any) -> None:
    if isinstance(item, dict):
        place = (item["file"], item.get("sheet"))
        same = [it for it in items if (it.get("file"), it.get("sheet")) == place]
        if not same:
            items.append({})
        combine((same or items)[-1], item)
    elif item not in items:
        items.append(item)


def as_lines(settings: Mapping[str, Any]) -> str:
    """Settings as YAML to paste."""
    writer, written = YAML(typ="safe", pure=True), io.StringIO()
    writer.default_flow_style, writer.width = False, 1000
    writer.representer.sort_base_mapping_type_on_output = False
    writer.dump(dict(settings), written)
    return written.getvalue()


def _rewritten(text: str, settings: Mapping[str, Any]) -> str:

    editor = YAML()
    editor.preserve_quotes, editor.width = True, 1000
    _, indent, offset = load_yaml_guess_indent(text)
    steps = [len(line) - len(line.lstrip(" ")) for line in text.splitlines() if line.strip()]
    step = min(filter(None, steps), default=2)
    editor.indent(step, max(indent or 0, (offset or 0) + 2), offset or 0)
    content = editor.load(text)
    combine(content, settings)
    written = io.StringIO()
    editor.dump(content, written)
    return written.getvalue()


def _with_section(text: str, name: str, values: Any) -> str:
    """Only the section that changes is written afresh."""
    root = compose(text)
    if not isinstance(root, MappingNode) or root.flow_style:
        return _rewritten(text, {name: values})
    lines = text.splitlines(keepends=True)
    starts = {key.value: key.start_mark.line for key, _ in root.value}
    if name not in starts:
        return f"{text}\n{as_lines({name: values})}"
    start = starts[name]
    end = min((line for line in starts.values() if line > start), default=len(lines))
    while lines[end - 1].startswith(("#", "\n")):  # These belong to the next section.
        end -= 1
    section = _rewritten("".join(lines[start:end]), {name: values})
    return "".join([*lines[:start], section, *lines[end:]])


def add_settings(study: Path, settings: Mapping[str, Any]) -> None:
    """Write the settings into the study's config, keeping its comments and layout."""

    path = study / CONFIG_FILE
    text = read_text(path).replace("\r\n", "\n").rstrip("\n") + "\n"
    wanted = parse(text, CONFIG_FILE)
    combine(wanted, settings)
    try:
        for name, values in settings.items():
            text = _with_section(text, name, values)
        written = parse(text, CONFIG_FILE)
    except (YAMLError, UserError):
        written = None
    if written != wanted:
        raise UserError(
            f"The answer cannot be written into {CONFIG_FILE} without changing something else.",
            f"Add these lines to it yourself:\n\n{as_lines(settings)}",
        )
    _replace(path.resolve(), text)


def _replace(path: Path, text: str) -> None:
    """The old file stays until the new one is whole, which on a full disk it never is."""
    path.open("a").close()  # A file that is read-only stays as it is.
    new = path.with_name(f".{path.name}.new")
    try:
        new.write_text(text, "utf-8", newline="\r\n" if b"\r" in path.read_bytes() else "\n")
        shutil.copymode(path, new)
        new.replace(path)
    finally:
        new.unlink(missing_ok=True)
