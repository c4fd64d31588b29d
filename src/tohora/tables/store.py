"""Declared tables as CSV files, checked by pandera on the way out."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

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
    columns = {}
    for name, column in table.columns.items():
        values = pd.Series([], dtype=object) if frame.empty else frame[name]
        if column.kind == "int" and values.dtype.kind == "f" and (values.dropna() % 1).any():
            raise TypeError(f"{table.path}: column {name} holds fractions")
        if column.kind == "bool" and values.isna().any():
            raise TypeError(f"{table.path}: column {name} has missing values")
        columns[name] = values.astype(_dtype(column)).reset_index(drop=True)
    return pd.DataFrame(columns, copy=False)


def write_table(table: Table, frame: pd.DataFrame, path: Path) -> None:
    """Check `frame` against the table's schema and write it, with every digit of each number."""
    checked = schema(table).validate(conform(table, frame), lazy=True, inplace=True)
    columns = [(checked[name], _FORMATS[column.kind]) for name, column in table.columns.items()]
    with path.open("wb") as file:
        file.write(table.header.encode())
        file.writelines(csv_lines(columns))


def factorize_text(cells: NDArray[np.object_]) -> tuple[NDArray[np.intp], list[str]]:
    """Each cell's position among the distinct texts, and those texts.

    Readers give one object for many equal cells. Grouping by object first, which is by the
    addresses that the array holds, leaves few texts to hash and takes a third of the time.
    """
    addresses = np.frombuffer(cells.tobytes(), dtype=np.intp)
    if (addresses == addresses[:1]).all():
        return np.zeros(len(cells), dtype=np.intp), cells[:1].tolist()
    objects, found = pd.factorize(addresses)
    examples = np.empty(len(found), dtype=np.intp)
    examples[objects] = np.arange(len(cells))
    codes, distinct = pd.factorize(cells[examples])
    return codes[objects], distinct.tolist()


def _categorical(cells: NDArray[np.object_]) -> pd.Categorical:
    """Unguarded text with sorted categories."""
    codes, distinct = factorize_text(cells)
    labels = [unguard(cell) for cell in distinct]
    order = sorted(range(len(labels)), key=labels.__getitem__)
    categories = pd.Index([labels[at] for at in order], dtype="str")
    ranks = np.argsort(order).astype(np.min_scalar_type(-len(order) - 1))
    return pd.Categorical.from_codes(ranks[codes], categories, validate=False)


def read_table(table: Table, path: Path) -> pd.DataFrame:
    """Read back exactly what `write_table` wrote."""
    texts = [name for name, column in table.columns.items() if column.kind in ("text", "category")]
    frame = pd.read_csv(
        path,
        # Not as categories, since pandas would then take 007 and 7 for one number.
        dtype={
            name: object if name in texts else _dtype(column)
            for name, column in table.columns.items()
        },
        na_filter=any(column.optional for column in table.columns.values()),
        keep_default_na=False,
        na_values={name: [""] for name in table.columns if name not in texts},
        skip_blank_lines=False,
    )
    for name in texts:
        plain = _categorical(frame[name].to_numpy())
        frame[name] = pd.Series(plain).astype(_dtype(table.columns[name]))
    return frame
