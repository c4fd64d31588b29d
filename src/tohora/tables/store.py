"""Declared tables as CSV files, checked by pandera on the way out."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from tohora.tables.cells import text_cell, unguard
from tohora.tables.table import Column, Table

if TYPE_CHECKING:
    from pandera.pandas import DataFrameSchema

_ROWS_PER_WRITE = 200_000
_FORMATS: dict[str, Callable[[Any], str]] = {
    "text": text_cell,
    "category": text_cell,
    "int": str,
    "float": repr,
    "bool": str,
}


def _dtype(column: Column) -> Any:
    whole = "Int64" if column.optional else "int64"
    return {"text": "str", "int": whole, "float": "float64"}.get(column.kind, column.kind)


def schema(table: Table) -> "DataFrameSchema":
    """The pandera schema of a table."""
    import pandera.pandas as pa  # Slow to import, and jobs that only read do without it.

    def declare(column: Column) -> pa.Column:
        checks = []
        if column.choices:
            checks.append(pa.Check.isin(column.choices))
        if column.minimum is not None:
            checks.append(pa.Check.ge(column.minimum))
        if column.maximum is not None:
            checks.append(pa.Check.le(column.maximum))
        # `conform` has set the type of text; pandera would check it again cell by cell.
        dtype = None if column.kind == "text" else _dtype(column)
        return pa.Column(dtype, checks, nullable=column.optional)

    return pa.DataFrameSchema(
        {name: declare(column) for name, column in table.columns.items()},
        unique=list(table.unique) or None,
        strict=True,
        name=table.path,
    )


def conform(table: Table, frame: pd.DataFrame) -> pd.DataFrame:
    """The table's columns of `frame`, in their declared order and types."""
    if frame.empty:
        frame = pd.DataFrame(columns=list(table.columns))
    chosen = frame[list(table.columns)].reset_index(drop=True)
    for name, column in table.columns.items():
        values = chosen[name]
        if column.kind == "int" and values.dtype.kind == "f" and (values.dropna() % 1).any():
            raise TypeError(f"{table.path}: column {name} holds fractions")
        if column.kind == "bool" and values.isna().any():
            raise TypeError(f"{table.path}: column {name} has missing values")
    return chosen.astype({name: _dtype(column) for name, column in table.columns.items()})


def _cells(values: "pd.Series[Any]", column: Column) -> list[str]:
    """Format each distinct value once. The code of a missing value, -1, picks the last label."""
    codes, distinct = pd.factorize(values)
    labels = np.array([*map(_FORMATS[column.kind], distinct.tolist()), ""], dtype=object)
    cells: list[str] = labels[codes].tolist()
    return cells


def write_table(table: Table, frame: pd.DataFrame, path: Path) -> None:
    """Check `frame` against the table's schema and write it, with every digit of each number."""
    checked = schema(table).validate(conform(table, frame), lazy=True, inplace=True)
    with path.open("w", encoding="utf-8", newline="") as file:
        file.write(table.header)
        for start in range(0, len(checked), _ROWS_PER_WRITE):
            part = checked.iloc[start : start + _ROWS_PER_WRITE]
            cells = [_cells(part[name], column) for name, column in table.columns.items()]
            file.write("\n".join(map(",".join, zip(*cells, strict=True))) + "\n")


def read_table(table: Table, path: Path) -> pd.DataFrame:
    """Read back exactly what `write_table` wrote."""
    texts = [name for name, column in table.columns.items() if column.kind in ("text", "category")]
    frame = pd.read_csv(
        path,
        dtype={
            name: object if name in texts else _dtype(column)
            for name, column in table.columns.items()
        },
        keep_default_na=False,
        na_values={name: [""] for name in table.columns if name not in texts},
        skip_blank_lines=False,
    )
    for name in texts:
        # Not read as categories, since pandas would then take 007 and 7 for one number.
        codes, cells = pd.factorize(frame[name])
        labels = pd.Index([unguard(cell) for cell in cells], dtype="str")
        plain = pd.Categorical.from_codes(codes, labels).reorder_categories(labels.sort_values())
        frame[name] = pd.Series(plain).astype(_dtype(table.columns[name]))
    return frame
