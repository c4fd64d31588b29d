"""One offline page to search and sort the animals."""

from pathlib import Path
from typing import Any

import pandas as pd
from jinja2 import Environment, FileSystemLoader, StrictUndefined

from tohora.animals.stories import DUE, PRESUMED_DEAD


def _by_column(table: pd.DataFrame) -> dict[str, list[Any]]:
    return {
        str(name): it.astype(object).where(it.notna(), None).tolist() for name, it in table.items()
    }


def render_animals(
    title: str, stories: pd.DataFrame, seasons: pd.DataFrame, recheck: pd.DataFrame
) -> str:
    """The tables are data in the page, whose script shows a few hundred rows at a time."""
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent), autoescape=True, undefined=StrictUndefined
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    tables = {"animals": stories, "seasons": seasons, "recheck": recheck}
    data = {name: _by_column(it) for name, it in tables.items()}
    limits = {"dead": PRESUMED_DEAD, "due": DUE}
    return environment.get_template("animals.html.jinja").render(title=title, data=data | limits)
