"""Probabilities that depend on several cells of a model's rates, each with its exact gradient.

Each is on the logit scale if its rate has a link. Individual covariates are at their means.
"""

import numpy as np

from tohora.arrays import Bools, Floats
from tohora.recapture.fitted import FittedModel
from tohora.recapture.inference.intervals import WithGradient
from tohora.recapture.states.moves import Moves, probabilities


class Movement:
    """The probabilities of a multistate model's moves."""

    def __init__(self, fitted: FittedModel) -> None:
        self._design, self._place = fitted.structure.designs["psi"], fitted.structure.places["psi"]
        self.moves = Moves.of(fitted.model.formulas["psi"], fitted.data.states)
        self.odds = self._design.link == "log"

    def is_fixed(self, origin: int, target: int) -> bool:
        """Whether the move is barred, or is the only one left."""
        return not self.moves.allowed[origin, target] or not self.moves.free[origin].any()

    def mean(self, weights: Floats | Bools) -> WithGradient:
        """The mean probability, given a weight for each cell of psi."""
        design, free = self._design, self.moves.free.T[..., None]
        rest = self.moves.allowed.T[..., None] & ~free
        shape = (-1, len(free), len(free), design.shape[2])

        def by_target(cells: Floats) -> Floats:
            return cells.reshape(shape).transpose(2, 0, 1, 3)

        shares = by_target(weights / weights.sum())

        def at(point: Floats) -> tuple[float, Floats]:
            rate = design.rate(point[None, self._place])
            found, back = probabilities(by_target(rate) * free[:, None], rest[:, None], self.odds)
            derivatives = (back(shares) * free[:, None]).transpose(1, 2, 0, 3).reshape(rate.shape)
            gradient = np.zeros_like(point)
            gradient[self._place] = design.chain(derivatives, rate)[0]
            return _on_link(float((shares * found).sum()), gradient, self.odds)

        return at


def mixture_mean(fitted: FittedModel, name: str, weights: Floats) -> WithGradient:
    """The mean of a rate over newly marked animals, given a weight for each cell."""
    designs, places = fitted.structure.designs, fitted.structure.places
    low = (np.arange(weights.shape[1]) % 2 == 0)[:, None]
    weights = 2 * weights / weights.sum()

    def at(point: Floats) -> tuple[float, Floats]:
        rate, share = (designs[n].rate(point[None, places[n]]) for n in (name, "share"))
        parts = weights * np.where(low, share, 1 - share)
        by_share = (weights * np.where(low, rate, -rate)).sum(axis=(2, 3), keepdims=True)
        gradient = np.zeros_like(point)
        gradient[places[name]] = designs[name].chain(parts, rate)[0]
        gradient[places["share"]] = designs["share"].chain(by_share, share)[0]
        return _on_link(float((parts * rate).sum()), gradient, designs[name].link == "logit")

    return at


def _on_link(value: float, gradient: Floats, is_logit: bool) -> tuple[float, Floats]:
    if not is_logit:
        return value, gradient
    rest = max(1 - value, 1e-15)
    return float(np.log(value / rest)), gradient / (value * rest)
