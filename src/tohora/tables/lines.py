"""The lines of a long CSV file, assembled by numpy and not cell by cell."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

_BYTES_PER_PIECE = 1_000_000


def _digits(numbers: NDArray[Any]) -> NDArray[np.uint8]:
    """Each whole number from 0 up as a row of characters, with zero bytes before it."""
    width = len(str(numbers.max()))
    numbers = numbers.astype(np.min_scalar_type(numbers.max()))
    characters = np.zeros((len(numbers), width), dtype=np.uint8)
    for place in range(width):
        shown = (numbers > 0) | (place == 0)
        numbers, digit = np.divmod(numbers, 10)
        characters[:, -1 - place] = (digit + ord("0")) * shown
    return characters


def _coded(
    values: "pd.Series[Any]", write: Callable[[Any], str]
) -> tuple[NDArray[Any], NDArray[np.bytes_]]:
    """The distinct cells as bytes of one width, and each value's position among them."""
    if values.dtype == np.int64 and values.min() >= 0:
        characters = _digits(values.to_numpy())
        return np.arange(len(values)), characters.view(f"S{characters.shape[1]}").ravel()
    if values.dtype == "category":
        codes, distinct = values.cat.codes.to_numpy(), values.cat.categories
    else:
        codes, distinct = pd.factorize(values)
    # The code of a missing value, -1, picks the last cell.
    return codes, np.array([*(write(value).encode() for value in distinct.tolist()), b""])


def csv_lines(columns: Sequence[tuple["pd.Series[Any]", Callable[[Any], str]]]) -> Iterator[bytes]:
    """The UTF-8 lines of these columns, in pieces. Each comes with the function that writes a cell.

    Cells are padded with zero bytes, which are then deleted, so none may hold one of its own.
    """
    height = len(columns[0][0])
    if not height:
        return
    coded = [_coded(values, write) for values, write in columns]
    line = np.dtype([("", kind) for _, cells in coded for kind in (cells.dtype, "S1")])
    names = line.names or ()
    piece = np.zeros(min(height, _BYTES_PER_PIECE // line.itemsize + 1), dtype=line)
    for separator in names[1::2]:
        piece[separator] = b"\n" if separator == names[-1] else b","
    varying = []
    for name, (codes, cells) in zip(names[::2], coded, strict=True):
        if (codes == codes[0]).all():
            piece[name] = cells[codes[0]]
        else:
            varying.append((name, codes, cells))
    for start in range(0, height, len(piece)):
        filled = piece[: height - start]
        for name, codes, cells in varying:
            filled[name] = cells.take(codes[start : start + len(filled)])
        yield filled.tobytes().translate(None, b"\0")
