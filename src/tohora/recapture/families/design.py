"""From a rate's formula to its parameters.

A rate is an array over groups, classes and times. Where the formula gives each distinct value a
parameter of its own, that parameter is the rate itself, within bounds, so that a boundary is
reached exactly. Additive and covariate formulas use a logit or log link.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np
from scipy.special import expit, logit

from tohora.arrays import Bools, Floats, Ints
from tohora.fitting.likelihood import Parameter
from tohora.recapture.encounters import Encounters
from tohora.recapture.families.cells import Cells
from tohora.recapture.model import UNBOUNDED_RATES, Formula

Link = Literal["identity", "logit", "log"]

# A logit of 18 is within 2e-8 of 1. Stopping there lets the fitter see a boundary as one.
LINK_LIMIT = 18.0
# Rates that are raised to the power of the interval have no gradient at exactly 0.
_LEAST = dict.fromkeys(("phi", "seniority", "lambda", "fidelity"), 1e-6)


@dataclass(frozen=True, eq=False)
class Design:
    """One rate: `link`(rate) = `matrix` · parameters + `offset`, a row for each cell of `shape`.

    `occasions` gives the occasion that labels each time, and `levels` names each cell.

    With individual covariates, that is the rate at their means. Each of `slopes` is a matrix like
    `matrix`, for a product of standardised covariates.
    """

    name: str
    shape: tuple[int, int, int]
    occasions: Ints
    levels: tuple[str, ...]
    parameters: tuple[Parameter, ...]
    matrix: Floats
    link: Link = "identity"
    offset: float = 0.0
    slopes: Mapping[tuple[str, ...], Floats] = field(default_factory=dict)

    @cached_property
    def cells(self) -> dict[str, int]:
        """A cell for each distinct level."""
        return {level: self.levels.index(level) for level in dict.fromkeys(self.levels)}

    def from_link(self, linear: Floats) -> Floats:
        if self.link == "identity":
            return linear
        return np.asarray(expit(linear) if self.link == "logit" else np.exp(linear))

    def rate(self, points: Floats) -> Floats:
        """The rate at each row of this design's parameters."""
        return self.from_link(points @ self.matrix.T + self.offset).reshape(-1, *self.shape)

    def steepness(self, rate: Floats) -> Floats | float:
        """The derivative of the rate by its link."""
        return (
            1.0 if self.link == "identity" else rate * (1 - rate) if self.link == "logit" else rate
        )

    def chain(self, gradient: Floats, rate: Floats) -> Floats:
        """Turn derivatives by the rate into derivatives by the parameters."""
        if self.link != "identity":
            gradient = gradient * self.steepness(rate)
        return gradient.reshape(len(gradient), -1) @ self.matrix

    def start(self, guess: Floats | float) -> Floats:
        """The parameters that come closest to a guess at the rate."""
        target = np.broadcast_to(guess, self.shape).ravel()
        if self.link != "identity":
            target = logit(target) if self.link == "logit" else np.log(target)
        return np.asarray(np.linalg.lstsq(self.matrix, target)[0], dtype=float)


def design_rate(
    name: str,
    formula: Formula,
    data: Encounters,
    occasions: Ints,
    linked: bool = False,
    free: Bools | None = None,
) -> Design:
    """The design of a rate whose times belong to `occasions`. `linked` insists on a link.

    For psi, `free` marks the moves that have parameters.
    """
    cells = Cells(name, formula, data, occasions, free)
    shape, levels = cells.shape, cells.levels()
    if formula.fixed is not None:
        nothing = np.zeros((len(levels), 0))
        return Design(name, shape, occasions, levels, (), nothing, offset=formula.fixed)
    blocks = cells.blocks()
    kinds: dict[bytes, int] = {}
    kind = np.array([kinds.setdefault(row.tobytes(), len(kinds)) for row in blocks[()].matrix])
    examples = np.unique(kind, return_index=True)[1]
    examples = examples[cells.modelled[examples]]
    widths = [len(block.names) for block in blocks.values()]
    # A move's parameter is a share of what the others leave, so no two moves can have the same.
    apart = name != "psi" or "state" in formula.terms or {"from", "to"} <= set(formula.terms)
    if widths == [examples.size] and apart and not linked:
        upper = np.inf if name in UNBOUNDED_RATES else 1.0
        names = (f"{name} {levels[cell]}".strip() for cell in examples)
        parameters = tuple(Parameter(text, _LEAST.get(name, 0.0), upper) for text in names)
        own = np.asarray(kind[:, None] == kind[examples], dtype=float)
        return Design(name, shape, occasions, levels, parameters, own)
    parameters = tuple(
        Parameter(f"{name} beta {number + 1}", -LINK_LIMIT, LINK_LIMIT)
        for number in range(sum(widths))
    )
    link: Link = "log" if name in (*UNBOUNDED_RATES, "psi") else "logit"
    slopes = {
        covariates: np.hstack([each.matrix * (each is block) for each in blocks.values()])
        for covariates, block in blocks.items()
    }
    return Design(name, shape, occasions, levels, parameters, slopes.pop(()), link, slopes=slopes)


def design_abundance(seen: Floats, occasions: Ints, levels: Sequence[str]) -> Design:
    """ln N for each group and time, from the number `seen` up to a limit that means "unknown"."""
    parameters = tuple(
        Parameter(f"N {level}".strip(), np.log(max(count, 1e-6)), np.log(1000 * (count + 1)))
        for level, count in zip(levels, seen.ravel(), strict=True)
    )
    shape = (seen.shape[0], 1, seen.shape[1])
    return Design("N", shape, occasions, tuple(levels), parameters, np.eye(seen.size), "log")
