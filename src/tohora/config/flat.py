"""Nested settings as dotted keys."""

import json
from collections.abc import Iterator, Mapping
from typing import Any


def flatten(value: Any, name: str = "") -> Iterator[tuple[str, str]]:
    """Each setting that has a value, with that value as text."""
    if isinstance(value, Mapping):
        for key, inner in value.items():
            yield from flatten(inner, f"{name}.{key}" if name else key)
    elif value not in (None, "", []):
        yield name, value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
