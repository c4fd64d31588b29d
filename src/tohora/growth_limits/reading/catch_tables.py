"""The catch series and the variants of the model of recovery from whaling."""

from collections.abc import Sequence
from dataclasses import fields
from pathlib import Path
from typing import Any

import pandas as pd

from tohora.errors import UserError
from tohora.growth_limits.life_history import LifeHistory
from tohora.growth_limits.reading.catch_columns import choose_catch_columns
from tohora.growth_limits.recovery import Variant
from tohora.growth_limits.settings import GrowthLimits
from tohora.intake.formats.side_checks import refuse_repeats, refuse_rows
from tohora.intake.formats.side_table import PAST_YEAR, read_side_table
from tohora.tables.table import FLOAT, OPTIONAL_FLOAT, OPTIONAL_INT, TEXT, Column

_REQUIRED = {
    "variant": TEXT,
    **dict.fromkeys(("a_mat_min", "a_mat_max", "rho_min", "rho_max", "m_min", "m_max"), FLOAT),
}
_OPTIONAL = {
    **dict.fromkeys(("mu", "m_old_extra", "a2", "a3", "k_multiplier"), OPTIONAL_FLOAT),
    "first_capture_age": OPTIONAL_INT,
    "target_year": Column("int", optional=True, minimum=1000, maximum=2200),
    "target": Column("int", optional=True, minimum=1, maximum=1e9),
}


def read_catches(path: Path, headers: Sequence[str] = ()) -> dict[int, float]:
    """The whales killed in each `year`. A year without a row had no catch.

    `headers` are the columns to add up. By default the table decides, or raises a question.
    """
    headers = headers or choose_catch_columns(path) or ["catch"]
    # Among several regions, a blank is no catch.
    catch = Column("float", optional=len(headers) > 1, minimum=0, maximum=1e9)
    columns = {"year": PAST_YEAR} | dict.fromkeys(headers, catch)
    table = read_side_table(path, columns, aliases={"year": ["season"], "catch": ["catches"]})
    refuse_repeats(path, table, ["year"], "Give one row a year, and one file to each catch series.")
    catches = table[list(headers)].sum(axis=1).tolist()
    return dict(sorted(zip(table["year"].tolist(), catches, strict=True)))


def read_variants(path: Path, settings: GrowthLimits) -> dict[str, Variant]:
    """The variants by name. `settings` fills in a blank target or age at first capture."""
    table = read_side_table(path, _REQUIRED | _OPTIONAL, optional=_OPTIONAL)
    refuse_rows(path, table[table["variant"] == ""], "The variant has no name.", "Name it.")
    refuse_repeats(path, table, ["variant"], "Give each variant a name of its own.")
    variants, faults = {}, []
    for row in table.to_dict("records"):
        given = {str(name): value for name, value in row.items() if not pd.isna(value)}
        try:
            variants[row["variant"]] = _variant(given, settings)
        except UserError as error:
            faults.append(f"{path.as_posix()}, row {row['row']}: {error.problem} {error.remedy}")
    if faults:
        raise UserError("\n".join(faults))
    return variants


def _variant(given: dict[str, Any], settings: GrowthLimits) -> Variant:
    if settings.target and not given.keys() & {"target_year", "target"}:
        given |= {"target_year": settings.target.year, "target": settings.target.abundance}
    if not given.keys() >= {"target_year", "target"}:
        raise UserError(
            "The variant has no whole target.",
            "Fill in both target_year and target, or leave both blank and set "
            "growth_limits.target in the config.",
        )
    rates = {field.name: given[field.name] for field in fields(LifeHistory) if field.name in given}
    return Variant(
        LifeHistory(**rates),
        given.get("first_capture_age", settings.first_capture_age),
        given["target_year"],
        given["target"],
        given.get("k_multiplier", 1),
        settings.capacity_change,
    )
