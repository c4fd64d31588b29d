"""The uncertainty of one parameter."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from tohora.arrays import Floats
from tohora.errors import UserError
from tohora.estimate import Z_95, Estimate

Shape = Literal["fixed", "uniform", "normal", "logit_normal", "beta", "limits"]


@dataclass(frozen=True)
class Distribution:
    """A parameter's best `value`, and how it is drawn.

    `uniform` runs from `lower` to `upper`. `normal` and `beta` have mean `value` and SD `se`.
    `logit_normal` has median `value` and SD `logit_sd`. `limits` has median `value`, and `lower`
    and `upper` as its 2.5 and 97.5 % points: it serves skewed and profile intervals.
    """

    value: float
    shape: Shape = "fixed"
    se: float | None = None
    logit_sd: float | None = None
    lower: float | None = None
    upper: float | None = None

    @classmethod
    def from_estimate(cls, estimate: Estimate) -> "Distribution":
        """Normal where the estimate has an SE and an even interval; otherwise by its limits."""
        value, se, lower, upper = estimate.estimate, estimate.se, estimate.lower, estimate.upper
        if lower is None or upper is None:
            return cls(value, "fixed" if se is None else "normal", se)
        even = se is not None and bool(np.isclose(value - lower, upper - value))
        return cls(value, "normal" if even else "limits", se, None, lower, upper)

    def draw(
        self, rng: np.random.Generator, size: int, bounds: tuple[float, float] = (0, np.inf)
    ) -> Floats:
        """`size` values within `bounds`. A normal is truncated there, by drawing again."""
        if self.shape == "fixed":
            return np.full(size, float(self.value))
        if self.shape == "uniform":
            return rng.uniform(self._needs("lower"), self._needs("upper"), size)
        if self.shape == "normal":
            return self._truncated_normal(rng, size, bounds)
        if self.shape == "logit_normal":
            odds = self.value * np.exp(self._needs("logit_sd") * rng.standard_normal(size))
            return np.asarray(odds / (odds + (1 - self.value)))
        if self.shape == "beta":
            return self._beta(rng, size)
        return self._between_limits(rng.standard_normal(size), bounds)

    def _needs(self, name: str) -> float:
        value: float | None = getattr(self, name)
        if value is None:
            raise UserError(f"A {self.shape} distribution needs `{name}`.", f"Give `{name}`.")
        return value

    def _truncated_normal(
        self, rng: np.random.Generator, size: int, bounds: tuple[float, float]
    ) -> Floats:
        values = np.full(size, np.nan)
        for _ in range(1000):
            outside = ~((values >= bounds[0]) & (values <= bounds[1]))
            if not outside.any():
                return values
            values[outside] = rng.normal(self.value, self._needs("se"), outside.sum())
        raise UserError(
            f"A normal with mean {self.value:g} and SE {self.se:g} lies almost wholly outside "
            f"the possible range, {bounds[0]:g} to {bounds[1]:g}.",
            "Check the value and its SE.",
        )

    def _beta(self, rng: np.random.Generator, size: int) -> Floats:
        variance, most = self._needs("se") ** 2, self.value * (1 - self.value)
        if not 0 < variance < most:
            raise UserError(
                f"No beta distribution has mean {self.value:g} and SE {self.se:g}.",
                f"Give an SE above 0 and under {most**0.5:.3g}.",
            )
        weight = most / variance - 1
        return rng.beta(self.value * weight, (1 - self.value) * weight, size)

    def _between_limits(self, normal: Floats, bounds: tuple[float, float]) -> Floats:
        """A normal with its own spread on each side, on the scale that the bounds call for.

        That is the logit for a probability and the log for a positive number. An interval that
        reaches a bound has no such scale; its draws beyond the bound are put on it.
        """
        points = np.array([self._needs("lower"), self.value, self._needs("upper")])
        low, high = bounds

        def spread(lower: float, middle: float, upper: float) -> Floats:
            reach = np.where(normal < 0, middle - lower, upper - middle)
            return np.asarray(middle + normal / Z_95 * reach)

        if points[0] <= low or points[2] >= high - 1e-6:
            return np.clip(spread(*points), low, high)
        if np.isinf(high):
            return low + np.exp(spread(*np.log(points - low)))
        logits = np.log((points - low) / (high - points))
        return np.asarray(low + (high - low) / (1 + np.exp(-spread(*logits))))
