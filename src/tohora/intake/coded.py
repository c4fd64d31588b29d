"""Long columns of repeating text, worked on once for each distinct value."""

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import DTypeLike, NDArray

from tohora.arrays import Bools, Ints

Cells: TypeAlias = NDArray[np.object_]
Values: TypeAlias = "Cells | pd.Categorical | pd.Series[Any]"


def split(values: Values) -> tuple[Ints, list[str]]:
    """The distinct values, and each cell's position among them."""
    if values.dtype == "category":
        coded = pd.Categorical(values)
        return coded.codes.astype(np.int64), coded.categories.tolist()
    codes, distinct = pd.factorize(np.asarray(values, dtype=object))
    return codes.astype(np.int64, copy=False), distinct.tolist()


def join(codes: Ints, labels: Sequence[str]) -> pd.Categorical:
    """Undo `split`. Labels may repeat; the categories are sorted, so codes sort as text does."""
    categories = sorted(set(labels))
    position = {label: index for index, label in enumerate(categories)}
    lookup = np.array([position[label] for label in labels], dtype=np.int32)
    return pd.Categorical.from_codes(
        lookup[codes], categories=pd.Index(categories, dtype="str"), validate=False
    )


def recode(values: Values, change: Callable[[str], str]) -> pd.Categorical:
    """Replace each value by `change(value)`."""
    codes, labels = split(values)
    return join(codes, [change(label) for label in labels])


def per_value(values: Values, measure: Callable[[str], Any], dtype: DTypeLike) -> NDArray[Any]:
    """An array of `measure(value)`."""
    codes, labels = split(values)
    return np.array([measure(label) for label in labels], dtype=dtype)[codes]


def among(values: Values, *wanted: str) -> Bools:
    """Whether each value is one of those wanted."""
    return per_value(values, frozenset(wanted).__contains__, bool)


def constant(text: str, length: int) -> pd.Categorical:
    """A column with one value throughout."""
    return join(np.zeros(length, dtype=np.int64), [text])


def overwrite(values: Values, where: Bools, new: "str | Values") -> pd.Categorical:
    """A copy with `new`, which is one value or a whole column, in the chosen cells."""
    codes, labels = split(values)
    new_codes, new_labels = (0, [new]) if isinstance(new, str) else split(new)
    return join(np.where(where, new_codes + len(labels), codes), labels + new_labels)


def stack(frames: Sequence[pd.DataFrame]) -> pd.DataFrame:
    """Concatenate frames that have the same columns, keeping categoricals categorical."""
    filled = [frame for frame in frames if len(frame)] or frames[:1]
    if len(filled) == 1:
        return filled[0].reset_index(drop=True)
    columns: dict[str, Any] = {}
    for name, first in filled[0].items():
        if first.dtype == "category":
            labels: list[str] = []
            parts = []
            for codes, more in (split(frame[name]) for frame in filled):
                parts.append(codes + len(labels))
                labels += more
            columns[str(name)] = join(np.concatenate(parts), labels)
        else:
            columns[str(name)] = pd.concat([frame[name] for frame in filled], ignore_index=True)
    return pd.DataFrame(columns, copy=False)


def row_keys(frame: pd.DataFrame, names: Sequence[str]) -> Ints:
    """One number a row, which is equal and sorts as the named columns are and do."""
    keys = np.zeros(len(frame), dtype=np.int64)
    if frame.empty:
        return keys
    span = 1
    for name in names:
        column = frame[name]
        codes = (column.cat.codes if column.dtype == "category" else column).to_numpy()
        lowest = int(codes.min())
        width = int(codes.max()) - lowest + 1
        if width == 1:
            continue
        if span * width >= 2**62:
            distinct, keys = np.unique(keys, return_inverse=True)
            span = len(distinct)
        keys = keys * width + (codes.astype(np.int64) - lowest)
        span *= width
    return keys


def repeats(keys: NDArray[Any]) -> Bools:
    """Whether each key has occurred before."""
    return np.asarray(pd.Index(keys).duplicated())
