"""The one type for a number with its uncertainty."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from math import isnan
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, get_args

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

Z_95 = 1.959963984540054
"""The standard deviations that a 95 % interval reaches on each side."""

# The factor from the bottom of a range to its top, beyond which one number would mislead.
_VAGUE = 5

Basis: TypeAlias = Literal["counted", "estimated", "assumed"]
"""A number is read off the records, or a model measured it from them, or else it rests mainly on a
preset, a prior or a value from elsewhere."""

BASES: tuple[Basis, ...] = get_args(Basis)


MOSTLY = 0.5
"""A result is assumed when it follows its priors more than half-way."""


def weakest(*bases: Basis) -> Basis:
    """The basis of a number that is made from numbers with these."""
    return max(bases, key=BASES.index)


@dataclass(frozen=True)
class Estimate:
    """A value with its standard error, 95 % interval and sample size, where each is known."""

    estimate: float
    se: float | None = None
    lower: float | None = None
    upper: float | None = None
    n: int | None = None
    basis: Basis = field(default="estimated", repr=False)

    @property
    def is_measured(self) -> bool:
        """Whether it is counted or estimated, and so may be stated as a finding."""
        return self.basis != "assumed"

    @property
    def is_vague(self) -> bool:
        """Whether a positive number's range is so wide that it, and not the number, must lead."""
        return (
            self.lower is not None and self.upper is not None and self.upper > _VAGUE * self.lower
        )

    @classmethod
    def from_row(cls, row: Mapping[Any, Any]) -> Estimate:
        """The numbers in a row of `estimates.csv`, in which a missing one is None or NaN."""
        others = (row[name] for name in ("se", "lower", "upper", "n"))
        known: list[Any] = [None if each is None or isnan(each) else each for each in others]
        return replace(cls(row["estimate"], *known), basis=row.get("basis") or "estimated")

    @classmethod
    def from_draws(cls, draws: ArrayLike, estimate: float | None = None) -> Estimate:
        """Summarise resampled values by their SD and 2.5 and 97.5 % points.

        The value is the mean of the draws, unless `estimate` gives it.
        """
        import numpy as np  # Here, so that jobs which only pass estimates on start quickly.

        values = np.asarray(draws, dtype=float)
        lower, upper = np.quantile(values, [0.025, 0.975])
        return cls(
            estimate=float(values.mean()) if estimate is None else estimate,
            se=float(values.std(ddof=1)) if values.size > 1 else None,
            lower=float(lower),
            upper=float(upper),
            n=values.size,
        )
