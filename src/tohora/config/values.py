"""The types of value that several sections of the config share."""

from pathlib import PurePosixPath
from typing import Annotated

from pydantic import BeforeValidator, Field


def _as_text(value: object) -> object:
    """YAML makes numbers and booleans of unquoted codes and headers, such as 2 and `no`."""
    if isinstance(value, bool):
        raise ValueError("YAML reads this word as true or false; put it in quotes")
    return str(value) if isinstance(value, int | float) else value


def or_empty(value: object) -> object:
    """A heading may stay when all that is under it is commented out."""
    return {} if value is None else value


def in_data(name: str) -> str:
    """The path of a user's file, which must be under data/ to be hashed and frozen."""
    path = PurePosixPath(name.replace("\\", "/"))
    if path.parts[:1] != ("data",) or ".." in path.parts or not path.suffix:
        raise ValueError(f"{name!r} is no file under data/. Give a path that starts with data/.")
    return str(path)


def as_list(value: object) -> object:
    return value if isinstance(value, list | tuple) else [value]


Text = Annotated[str, BeforeValidator(_as_text)]
Texts = Annotated[tuple[Text, ...], BeforeValidator(as_list)]
Year = Annotated[int, Field(ge=1800, le=2200)]
Years = Annotated[tuple[Year, ...], BeforeValidator(as_list)]
