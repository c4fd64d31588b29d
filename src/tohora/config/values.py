"""The types of value that several sections of the config share."""

from typing import Annotated

from pydantic import BeforeValidator, Field


def _as_text(value: object) -> object:
    """YAML makes numbers and booleans of unquoted codes and headers, such as 2 and `no`."""
    if isinstance(value, bool):
        raise ValueError("YAML reads this word as true or false; put it in quotes")
    return str(value) if isinstance(value, int | float) else value


def as_list(value: object) -> object:
    return value if isinstance(value, list | tuple) else [value]


Text = Annotated[str, BeforeValidator(_as_text)]
Texts = Annotated[tuple[Text, ...], BeforeValidator(as_list)]
Year = Annotated[int, Field(ge=1800, le=2200)]
Years = Annotated[tuple[Year, ...], BeforeValidator(as_list)]
