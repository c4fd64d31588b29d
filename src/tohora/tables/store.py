"""Declared tables as CSV files, and their pandera schemas."""

from collections.abc import Callable
from functools import cache
from io import BytesIO
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from tohora.tables.cells import text_cell, unguard
from tohora.tables.lines import csv_lines
from tohora.tables.table import Column, Table

if TYPE_CHECKING:
    from pandera.pandas import DataFrameSchema

_FORMATS: dict[str, Callable[[Any], str]] = {
    "text": text_cell,
    "category": text_cell,
    "int": str,
    "float": repr,
    "bool": str,
}
_RULER = {"text": "=", "category": "=", "bool": "False"}


def _dtype(column: Column) -> Any:
    whole = "Int64" if column.optional else "int64"
    return {"text": "str", "int": whole, "float": "float64"}.get(column.kind, column.kind)


def schema(table: Table) -> "DataFrameSchema":
    """The pandera schema of a table."""
    import pandera.pandas as pa  # This takes half a second, so one job checks all the tables.

    def declare(column: Column) -> pa.Column:
        checks = []
        if column.choices:
            checks.append(pa.Check.isin(column.choices))
        if column.minimum is not None:
            checks.append(pa.Check.ge(column.minimum))
        if column.maximum is not None:
            checks.append(pa.Check.le(column.maximum))
        # `conform` has set the type of text; pandera would check it again cell by cell.
        dtype = None if column.kind in ("text", "category") else _dtype(column)
        return pa.Column(dtype, checks, nullable=column.optional)

    return pa.DataFrameSchema(
        {name: declare(column) for name, column in table.columns.items()},
        unique=list(table.unique) or None,
        strict=True,
        name=table.path,
    )


@cache
def _empty(dtypes: tuple[tuple[str, Any], ...]) -> pd.DataFrame:
    return pd.DataFrame({name: pd.Series([], dtype=object).astype(it) for name, it in dtypes})


def conform(table: Table, frame: pd.DataFrame) -> pd.DataFrame:
    """The table's columns of `frame`, in their declared order and types."""
    if frame.empty:
        return _empty(tuple((name, _dtype(it)) for name, it in table.columns.items())).copy()
    columns = {}
    frame = frame.reset_index(drop=True)
    for name, column in table.columns.items():
        values = frame[name]
        if column.kind == "int" and values.dtype.kind == "f" and (values.dropna() % 1).any():
            raise TypeError(f"{table.path}: column {name} holds fractions")
        if column.kind == "bool" and values.isna().any():
            raise TypeError(f"{table.path}: column {name} has missing values")
        columns[name] = values.astype(_dtype(column))
    return pd.DataFrame(columns, copy=False)


def write_table(table: Table, frame: pd.DataFrame, path: Path) -> None:
    """Write the table's columns of `frame`, with every digit of each number."""
    typed = conform(table, frame)
    columns = [(typed[name], _FORMATS[column.kind]) for name, column in table.columns.items()]
    with path.open("wb") as file:
        file.write(table.header.encode())
        file.writelines(csv_lines(columns))


def _unguarded(cells: "pd.Series[Any]") -> pd.Categorical:
    """The text of a column read as categories, less the first row and its category."""
    labels = [unguard(cell) for cell in cells.cat.categories.tolist()]
    order = sorted(range(len(labels)), key=labels.__getitem__)
    codes = cells.cat.codes.to_numpy()
    order.remove(codes[0])
    ranks = np.zeros(len(labels), dtype=codes.dtype)
    ranks[order] = np.arange(len(order))
    categories = pd.Index([labels[at] for at in order], dtype="str")
    return pd.Categorical.from_codes(ranks[codes[1:]], categories, validate=False)


def read_table(table: Table, path: Path) -> pd.DataFrame:
    """Read back exactly what `write_table` wrote."""
    texts = [name for name, column in table.columns.items() if column.kind in ("text", "category")]
    # pandas takes categories such as 007 and 7 for one number unless some cell is no number. This
    # made-up first row has one that no table holds, since `text_cell` would have guarded it.
    with path.open("rb") as file:
        header = file.readline()
        ruler = ",".join(_RULER.get(column.kind, "0") for column in table.columns.values())
        content = b"".join([header, ruler.encode(), b"\n", file.read()])
    frame = pd.read_csv(
        BytesIO(content),
        dtype={
            name: "category" if name in texts else _dtype(column)
            for name, column in table.columns.items()
        },
        na_filter=any(column.optional for column in table.columns.values()),
        keep_default_na=False,
        na_values={name: [""] for name in table.columns if name not in texts},
        skip_blank_lines=False,
        low_memory=False,
    )
    columns = {
        name: pd.Series(_unguarded(frame[name])).astype(_dtype(column))
        if name in texts
        else frame[name].iloc[1:].reset_index(drop=True)
        for name, column in table.columns.items()
    }
    return pd.DataFrame(columns, copy=False)
