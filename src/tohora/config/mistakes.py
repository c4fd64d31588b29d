"""What pydantic found wrong with a config, in the user's words."""

from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from typing import Any, get_args

from pydantic_core import ErrorDetails

from tohora.config.section import Section


def sections_in(annotation: Any) -> Iterator[type[Section]]:
    """The section types that a field's annotation holds, at any depth."""
    if isinstance(annotation, type) and issubclass(annotation, Section):
        yield annotation
    for argument in get_args(annotation):
        yield from sections_in(argument)


def _all_keys(section: type[Section], prefix: str = "") -> Iterator[str]:
    for name, field in section.model_fields.items():
        yield prefix + (field.alias or name)
        for inner in sections_in(field.annotation):
            yield from _all_keys(inner, f"{prefix}{name}.")


def _suggest(root: type[Section], place: Sequence[str | int]) -> str:
    section = root
    for key in place[:-1]:
        if field := section.model_fields.get(str(key)):
            section = next(sections_in(field.annotation), section)
    typed = str(place[-1]).lower().replace("-", "_").replace(" ", "_")
    known = [field.alias or name for name, field in section.model_fields.items()]
    elsewhere = [key for key in _all_keys(root) if f".{key}".endswith(f".{typed}")]
    if typed not in known and 1 <= len(elsewhere) <= 2:
        homes = " or ".join(f"`{key}`" for key in elsewhere)
        return f"Did you mean {homes}? Each dot there is a level of indentation."
    if near := get_close_matches(typed, known, n=1):
        return f"Did you mean `{near[0]}`?"
    return f"The keys here are {', '.join(known)}."


def explain(root: type[Section], error: ErrorDetails) -> str:
    """One mistake with its remedy, to follow the name of its key."""
    kind, given = error["type"], error["input"]
    if kind in ("extra_forbidden", "invalid_key"):
        return f"no such key. {_suggest(root, error['loc'])}"
    if error["loc"] == ("format_version",):
        if kind == "missing":
            return "this key is missing. Add the line `format_version: 1`."
        if isinstance(given, int) and given > 1:
            return f"format {given} is from a newer tohora. Install that version."
        return f"{given!r} is no format. Write 1, without quotes."
    if kind == "missing":
        return "this is missing. Add it."
    if given is None:
        return "this has no value. Give one, or remove the line."
    if kind == "value_error":
        return str(error["ctx"]["error"])
    if kind in ("model_type", "dict_type"):
        return f"{given!r} is not a group of settings. Put `key: value` lines under it, indented."
    if kind in ("tuple_type", "list_type"):
        return f"{given!r} is not a list. Put it in square brackets."
    wanted = error["msg"].replace("Input should be", "Give").replace("Tuple", "The list")
    if kind == "float_parsing":
        wanted = "Give a number, with a point for decimals"
    return f"{given!r} is not allowed. {wanted}."
