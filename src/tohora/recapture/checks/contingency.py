"""χ² tests on tables of counts, most of them sparse."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import chdtrc, chdtri, gammaln

from tohora.arrays import Floats

_SPARSE = 2.0
_REWEIGHTINGS = 4


@dataclass(frozen=True)
class ChiSquare:
    """A χ² statistic. For a 2×2 table, `z` is its root, positive if the diagonal is in excess."""

    statistic: float = 0.0
    df: int = 0
    z: float = 0.0

    def __add__(self, other: "ChiSquare") -> "ChiSquare":
        """The sum of independent tests, with their signed roots combined."""
        df = self.df + other.df
        z = (self.z * np.sqrt(self.df) + other.z * np.sqrt(other.df)) / np.sqrt(max(df, 1))
        return ChiSquare(self.statistic + other.statistic, df, float(z))

    @property
    def p(self) -> float:
        return float(chdtrc(self.df, self.statistic)) if self.df else 1.0


def independence(table: Floats) -> ChiSquare:
    """Pearson's χ², after pooling sparse columns.

    While an expected count is under 2, the emptiest column joins its emptier neighbour. If a 2×2
    table is still sparse, Fisher's exact p is turned into a χ² on 1 degree of freedom.
    """
    table = table[:, table.sum(axis=0) > 0]
    if table.shape[1] < 2 or not table.sum(axis=1).all():
        return ChiSquare()
    while table.shape[1] > 2 and _expected(table).min() < _SPARSE:
        totals = np.concatenate([[np.inf], table.sum(axis=0), [np.inf]])
        least = int(totals.argmin())
        left = least - 2 if totals[least - 1] <= totals[least + 1] else least - 1
        table = np.add.reduceat(table, np.delete(np.arange(table.shape[1]), left + 1), axis=1)
    expected = _expected(table)
    if expected.min() < _SPARSE:
        statistic = float(chdtri(1, _fisher(table)))
    else:
        statistic = float(np.sum((table - expected) ** 2 / expected))
    df = table.shape[1] - 1
    z = np.sign(table[0, 0] - expected[0, 0]) * np.sqrt(statistic) if df == 1 else 0.0
    return ChiSquare(statistic, df, float(z))


def independence_of_rows(table: Floats) -> ChiSquare:
    """The same for any number of rows, of which the two emptiest may join as well."""
    table = table[table.sum(axis=1) > 0][:, table.sum(axis=0) > 0]
    while min(table.shape) > 2 and _expected(table).min() < _SPARSE:
        by_rows = table.sum(axis=1).min() * len(table) <= table.sum(axis=0).min() * table.shape[1]
        table = _without_emptiest(table.T).T if by_rows else _without_emptiest(table)
    if min(table.shape) < 2:
        return ChiSquare()
    if min(table.shape) == 2:
        return replace(independence(table if len(table) == 2 else table.T), z=0.0)
    expected = _expected(table)
    statistic = float(np.sum((table - expected) ** 2 / expected))
    return ChiSquare(statistic, (len(table) - 1) * (table.shape[1] - 1))


def mixture(mixed: Floats, bases: Floats, soon: int) -> ChiSquare:
    """Whether the row `mixed` is drawn from some mixture of the rows of `bases`.

    The statistic is the least weighted sum of squares, and loses a degree of freedom for each base
    with a part in the mixture. The two emptiest columns join while an expected count is under 2.
    `z` is positive if `mixed` has too many in the first `soon` columns.
    """
    from scipy.optimize import nnls  # Slow to import, and most studies have no states.

    table = np.vstack([mixed, bases])
    sizes = table.sum(axis=1)
    if not sizes.all():
        return ChiSquare()
    early = table[:, :soon].sum(axis=1) / sizes
    table = table[:, table.sum(axis=0) > 0]
    while table.sum(axis=0).min() / sizes.sum() * min(sizes[0], sizes[1:].sum()) < _SPARSE:
        if table.shape[1] <= len(bases) + 1:
            return ChiSquare()
        table = _without_emptiest(table)
    if table.shape[1] <= len(bases):
        return ChiSquare()
    own, shares = table[0] / sizes[0], table[1:] / sizes[1:, None]
    weights = sizes[1:] / sizes[1:].sum()
    for _ in range(_REWEIGHTINGS):
        noise = np.array([1 / sizes[0], weights**2 @ (1 / sizes[1:])])
        pooled = noise[::-1] @ [own, weights @ shares] / noise.sum()
        spread = np.sqrt(np.maximum(pooled, 0.5 / sizes.sum()) * noise.sum())
        weights, distance = nnls((shares / spread).T, own / spread)
        weights = weights / weights.sum() if weights.any() else sizes[1:] / sizes[1:].sum()
    df = table.shape[1] - np.count_nonzero(weights)
    return ChiSquare(
        distance**2, int(df), float(np.sign(early[0] - weights @ early[1:]) * distance)
    )


def _without_emptiest(table: Floats) -> Floats:
    """Join the two columns with the least in them."""
    least, next_least = np.argsort(table.sum(axis=0), kind="stable")[:2]
    joined = table.copy()
    joined[:, next_least] += table[:, least]
    return np.delete(joined, least, axis=1)


def yates(hits: tuple[float, float], totals: tuple[float, float]) -> ChiSquare:
    """Compare two proportions by χ² with Yates's continuity correction."""
    table = np.array([hits, np.subtract(totals, hits)], dtype=float)
    if not (table.sum(axis=0).all() and table.sum(axis=1).all()):
        return ChiSquare()
    expected = _expected(table)
    gaps = np.maximum(np.abs(table - expected) - 0.5, 0)
    return ChiSquare(float(np.sum(gaps**2 / expected)), df=1)


def _expected(table: Floats) -> Floats:
    return np.asarray(np.outer(table.sum(axis=1), table.sum(axis=0)) / table.sum())


def _fisher(table: Floats) -> float:
    """The two-sided p: the probability of any table with these margins that is no more likely."""
    top, left, total = table[0].sum(), table[:, 0].sum(), table.sum()
    corner = np.arange(max(0, top + left - total), min(top, left) + 1)
    cells = np.array([corner, top - corner, left - corner, total - top - left + corner])
    logs = -gammaln(cells + 1).sum(axis=0)
    probabilities = np.exp(logs - logs.max())
    rarer = probabilities <= probabilities[corner == table[0, 0]] * (1 + 1e-7)
    return float(np.clip(probabilities[rarer].sum() / probabilities.sum(), 1e-300, 1))
