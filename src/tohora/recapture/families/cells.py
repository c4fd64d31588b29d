"""The cells of a rate, and the columns that its formula gives them.

A cell is a group, a class and a time. A class is a time since marking, if the formula has `tsm`,
and within that a part: a state, a move between states, or a class of a mixture.
"""

from collections.abc import Sequence
from itertools import combinations, product
from typing import NamedTuple

import numpy as np

from tohora.arrays import Bools, Floats, Ints
from tohora.errors import UnsupportedByData, UserError
from tohora.recapture.encounters import Encounters
from tohora.recapture.families.terms import ALL_TRAITS, is_occasion
from tohora.recapture.model import ONWARD, Formula

TSM_CLASSES = ("first", "later")
MIXTURE_CLASSES = ("low", "high")


class Columns(NamedTuple):
    """A row for each cell, and a name for each column."""

    names: list[str]
    matrix: Floats


class Cells:
    """What is known of each cell of a rate. No animal is `later` at the first time.

    Only the moves that are `free` are `modelled`. The others have rows of 0.
    """

    def __init__(
        self,
        rate: str,
        formula: Formula,
        data: Encounters,
        occasions: Ints,
        free: Bools | None = None,
    ) -> None:
        self.rate, self.formula, self.data = rate, formula, data
        self.parts: Sequence[str] = MIXTURE_CLASSES if "mix" in formula.terms else ("",)
        if rate == "psi":
            self.parts = list(map(">".join, product(data.states, repeat=2)))
        elif data.states and "state" in formula.terms:
            self.parts = data.states
        classes = len(self.parts) * (1 + ("tsm" in formula.terms))
        self.shape = (len(data.groups), classes, occasions.size)
        self.group, kind, self.time = np.indices(self.shape).reshape(3, -1)
        since, self.part = np.divmod(kind, len(self.parts))
        self.since, self.occasion = since * (self.time > 0), occasions[self.time]
        self.modelled = np.ones(kind.size, bool) if free is None else free.ravel()[self.part]

    def blocks(self, standardised: bool = True) -> dict[tuple[str, ...], Columns]:
        """The independent columns that multiply each product of individual covariates, or none."""
        individual = set(self.data.covariates)
        terms = [term for term in self.formula.terms if term not in individual]
        columns = {term: self._columns(term, standardised) for term in terms}
        constant = Columns([""], self.modelled[:, None].astype(float))
        found: dict[tuple[str, ...], list[Columns]] = {(): [constant]}
        for whole in self.formula.products:
            for order in range(1, len(whole) + 1):
                for part in combinations(whole, order):
                    covariates = tuple(sorted(term for term in part if term in individual))
                    factors = [columns[term] for term in part if term not in individual]
                    found.setdefault(covariates, []).append(_cross([constant, *factors]))
        return {covariates: _independent(parts) for covariates, parts in found.items()}

    def levels(self) -> tuple[str, ...]:
        terms, labels = set(self.formula.terms), self.data.occasions.labels
        traits = [t for t in self.data.traits if t in terms or terms.intersection(ALL_TRAITS)]
        singled = {self._find(term.removeprefix("t")) for term in terms if is_occasion(term)}
        timed = terms & {"t", "T", "survey", *self.data.occasions.covariates}

        def level(group: int, part: int, since: int, time: int, occasion: int) -> str:
            words = [self.data.groups[group].traits[trait] for trait in traits]
            if self.parts[part]:
                words.append(self.parts[part])
            if "tsm" in terms:
                words.append(TSM_CLASSES[since])
            if timed or singled:
                words.append(labels[occasion] if timed or occasion in singled else "other")
            if "survey" in terms:
                words.append(f"survey {time - self.time[self.occasion == occasion].min() + 1}")
            return " ".join(words)

        return tuple(map(level, self.group, self.part, self.since, self.time, self.occasion))

    def _columns(self, term: str, standardised: bool) -> Columns:
        data, covariates = self.data, self.data.occasions.covariates
        if term == "t":
            occasion = self.occasion
            for tie in self.formula.ties:
                tied = [self._find(text) for text in tie]
                occasion = np.where(np.isin(occasion, occasion[np.isin(self.occasion, tied)]),
                                    tied[0], occasion)  # fmt: skip
            return _indicators(occasion, [f"t {label}" for label in data.occasions.labels])
        if term in ALL_TRAITS:
            return _indicators(self.group, [f"group {group.name}" for group in data.groups])
        if term in data.traits:
            values, codes = np.unique([g.traits[term] for g in data.groups], return_inverse=True)
            return _indicators(codes[self.group], [f"{term} {value}" for value in values])
        if term == "tsm":
            return _indicators(self.since, TSM_CLASSES)
        if term == "survey":
            return _indicators(self.time, [f"survey {n + 1}" for n in range(self.shape[2])])
        if term in ("state", "mix"):
            return _indicators(self.part, self.parts)
        if term in ("from", "to"):
            ends = np.divmod(self.part, len(data.states))[term == "to"]
            return _indicators(ends, [f"{term} {state}" for state in data.states])
        if term == "T" or term in covariates:
            years = data.occasions.times - data.occasions.times[0]
            name = ONWARD + term if self.rate not in ("p", "seniority") else term
            values = covariates.get(name, covariates.get(term, years))
            return Columns([term], self._measured(term, values, standardised))
        singled = self.occasion == self._find(term.removeprefix("t"))
        return Columns([term], singled[:, None].astype(float))

    def _find(self, text: str) -> int:
        labels = self.data.occasions.labels
        index = labels.index(text) if text in labels else int(text) - 1
        if index not in self.occasion:
            own = ", ".join(labels[index] for index in np.unique(self.occasion))
            raise UserError(f"{self.rate} has no occasion {text}.", f"Its occasions are {own}.")
        return index

    def _measured(self, term: str, by_occasion: Floats, standardised: bool) -> Floats:
        values = by_occasion[self.occasion]
        if not np.isfinite(values).all():
            lacking = np.unique(self.occasion[~np.isfinite(values)])
            seasons = ", ".join(self.data.occasions.labels[at] for at in lacking)
            raise UnsupportedByData(
                f"The covariate {term} is not known for {self.rate} of {seasons}."
            )
        if standardised:
            values = (values - values.mean()) / (values.std() or 1.0)
        return values[:, None]


def _indicators(codes: Ints, names: Sequence[str]) -> Columns:
    present = np.unique(codes)
    return Columns([names[code] for code in present], (codes[:, None] == present).astype(float))


def _cross(factors: Sequence[Columns]) -> Columns:
    names, matrix = factors[0]
    for factor in factors[1:]:
        names = ["*".join(filter(None, pair)) for pair in product(names, factor.names)]
        matrix = (matrix[:, :, None] * factor.matrix[:, None, :]).reshape(len(matrix), -1)
    return Columns(names, matrix + 0.0)  # Adding 0 makes one number of 0.0 and -0.0.


def _independent(parts: Sequence[Columns]) -> Columns:
    """The columns that are not combinations of earlier ones."""
    names = [name for part in parts for name in part.names]
    matrix = np.hstack([part.matrix for part in parts])
    basis, kept = np.zeros((len(matrix), 0)), []
    for index, column in enumerate(matrix.T):
        rest = column - basis @ (column @ basis)
        length = np.linalg.norm(rest)
        if length > 1e-7 * max(np.abs(column).max(), 1.0):
            basis = np.column_stack([basis, rest / length])
            kept.append(index)
    return Columns([names[index] for index in kept], matrix[:, kept])
