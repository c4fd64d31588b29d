"""The likelihood of histories given each animal's first sighting, by the hidden-state engine."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np

from tohora.arrays import Floats
from tohora.fitting.hidden import Recursion
from tohora.fitting.hidden_own import OwnChain, OwnRecursion
from tohora.fitting.likelihood import Objective
from tohora.recapture.encounters import Encounters, Histories
from tohora.recapture.families.design import Design
from tohora.recapture.model import Model
from tohora.recapture.states.chains import build_chains
from tohora.recapture.states.direct import Direct, in_turn
from tohora.recapture.states.pieces import Pieces
from tohora.recapture.states.values import Values

# The values; a function from them to ln L and its slopes; and the cells that it works through.
_Prepared: TypeAlias = tuple[Values, Callable[[Floats], tuple[Floats, Floats]], int]

# Points are taken a few at a time, so that the recursions' arrays stay in the processor's cache.
_CELLS_AT_ONCE = 250_000


@dataclass(frozen=True, eq=False)
class Chained:
    """One model's histories, ready for any designs of its rates."""

    model: Model
    data: Encounters

    @cached_property
    def covariates(self) -> list[str]:
        """The individual covariates that the model uses."""
        return [name for name in self.data.covariates if self.model.uses(name)]

    @cached_property
    def pieces(self) -> list[Pieces]:
        split, tsm = not (self.covariates or self.model.uses("mix")), self.model.uses("tsm")
        return [
            Pieces.of(group.require_histories("This model"), split, self.covariates, tsm)
            for group in self.data.groups
        ]

    def objective(self, designs: Mapping[str, Design], places: Mapping[str, slice]) -> Objective:
        """−ln L and its gradient at a stack of points."""
        hidden = self.data.has_dots or self.model.uses("mix") or self.model.uses("tsm")
        direct = self.covariates and self.model.family == "cjs" and not hidden
        table, loglik_of, cells = (self._direct if direct else self._by_chains)(designs)
        at_once = max(_CELLS_AT_ONCE // max(cells, 1), 1)

        def objective(points: Floats) -> tuple[Floats, Floats]:
            loglik, gradients = np.empty(len(points)), np.empty_like(points)
            for first in range(0, len(points), at_once):
                some = slice(first, first + at_once)
                values, back = table.at(points[some], places)
                loglik[some], derivatives = loglik_of(values)
                gradients[some] = back(derivatives)
            return -loglik, -gradients

        return objective

    def _standardised(self, groups: Sequence[Pieces | Histories]) -> dict[str, Floats]:
        covariates = {}
        for name in self.covariates:
            mean, sd = self.data.spread_of(name)
            covariates[name] = (np.concatenate([g.covariates[name] for g in groups]) - mean) / sd
        return covariates

    def _direct(self, designs: Mapping[str, Design]) -> _Prepared:
        groups = list(map(in_turn, self.data.histories))
        table = Values(designs, self._standardised(groups))
        return table, Direct(self.data, groups, table), 2 * sum(each.seen.size for each in groups)

    def _by_chains(self, designs: Mapping[str, Design]) -> _Prepared:
        table = Values(designs, self._standardised(self.pieces))
        chains = list(build_chains(self.model, self.data, self.pieces, table))
        own_chains = [OwnChain(chain) for chain in chains if self.covariates]
        count = np.concatenate([each.count for each in self.pieces])
        # A release that is always found again has no animal, and may well be impossible.
        unused = (count == 0).astype(float)

        def shared(values: Floats) -> tuple[Floats, Floats]:
            recursion = Recursion(chains, count.size, values[..., 0].T)
            likelihoods = recursion.likelihoods + unused
            derivatives = recursion.gradient(count / likelihoods)[0]
            return np.log(likelihoods) @ count, derivatives.T[..., None]

        def individual(values: Floats) -> tuple[Floats, Floats]:
            recursion = OwnRecursion(own_chains, values)
            likelihoods = recursion.likelihoods
            return np.log(likelihoods) @ count, recursion.gradient(count / likelihoods)

        cells = sum(chain.codes.size * chain.start.size for chain in chains)
        return table, individual if self.covariates else shared, cells
