"""ln L = Σ ln Λ_h − (the animals expected in the catalogue), and the counts as Poisson.

docs/methods/population-model.md gives the equations.
"""

from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from tohora.arrays import Floats, Ints, Numbers
from tohora.fitting.complex_step import derivatives, stepped
from tohora.fitting.hidden import ONE, Positions
from tohora.fitting.prefix_tree import TreeRecursion
from tohora.parallel import side_by_side
from tohora.population.chains import NEWLY_DEAD, build_chains
from tohora.population.design import Design
from tohora.population.histories import Histories
from tohora.population.stages import within
from tohora.population.values import Values, all_values, value_groups

_STEP = 1e-6


@dataclass(frozen=True)
class Totals:
    """The numbers that the records and rates together imply, or their derivatives by parameter."""

    alive: Floats
    """By (season, stage): the catalogued animals' probabilities, plus those expected and unseen."""
    present: Floats
    """By season: those of them that are not away."""
    deaths: Floats
    """By season, since the one before."""
    unmarked: Floats
    """By season: those of the living that have no marks yet."""
    by_home: Floats
    """By (home, season): the living of the kinds that the catalogue holds."""


class PopulationLikelihood:
    """The likelihood of one design, as `fitting.laplace` needs it."""

    def __init__(self, design: Design, histories: Histories | None = None) -> None:
        self.design, self.histories = design, histories or Histories(design)
        example = all_values(design, design.unpack(design.prior.mean[None]))
        self._positions = Positions({name: each.shape[1:] for name, each in example.items()})
        at = self._positions.of
        self.chains = build_chains(design, self.histories, at)
        self._residents = 2 * design.catalogue.homes  # These chains come before the visitors'.
        self._entries = at["enters"].ravel()
        self._in_scope = within(design.catalogue.scope, design.stages)
        # The marked and the unmarked have a fixed sum, so as Poisson counts they are binomial.
        calves, marking = design.catalogue.calf_counts, design.catalogue.marking
        marks = marking.counts[marking.counts.any(axis=1)] if marking else ()
        self._counts: Floats = np.append(calves[calves >= 0], marks)
        none = np.zeros(0, dtype=np.int64)
        self._counted = np.append(at.get("calves_counted", none), at.get("marks_counted", none))

    @cached_property
    def _groups(self) -> list[tuple[Values, Ints]]:
        """Each group of values, with the parameters that move it at a point where none is 0."""
        design = self.design
        point = design.prior.mean + np.sin(1 + np.arange(design.positions.size)) / 10
        named, groups = design.unpack(stepped(point)), []
        for group in value_groups(design):
            moved = [
                it.imag.reshape(point.size, -1).any(axis=1) for it in group(design, named).values()
            ]
            # The first parameter is always there, so that no stack of points is empty.
            groups.append((group, np.union1d(0, np.flatnonzero(np.any(moved, axis=0)))))
        return groups

    def _stepped_values(self, point: Floats) -> tuple[Floats, list[tuple[Ints, slice, Numbers]]]:
        """The values, and each array's parameters, places and complex steps."""
        values, blocks = np.zeros(self._positions.size), []
        values[ONE] = 1
        for group, among in self._groups:
            for name, array in group(
                self.design, self.design.unpack(stepped(point, among))
            ).items():
                at, flat = self._positions.of[name], array.reshape(among.size, -1)
                places = slice(at.flat[0], at.flat[0] + at.size)
                values[places] = flat[0].real
                blocks.append((among, places, flat))
        return values, blocks

    def _values(self, point: Floats) -> tuple[Floats, Floats]:
        """The values, and their derivatives by (parameter, value)."""
        values, blocks = self._stepped_values(point)
        jacobian = np.zeros((point.size, values.size))
        for among, places, flat in blocks:
            jacobian[among, places] = derivatives(flat)
        return values, jacobian

    def _recursion(self, values: Floats, *, apart: bool = False) -> TreeRecursion:
        size = self.histories.counts.size + self.histories.other_weights.size
        return TreeRecursion(self.chains, size, values, apart=apart)

    def _weights(self, recursion: TreeRecursion) -> Floats:
        counts = self.histories.counts
        own = counts / recursion.likelihoods[: counts.size]
        return np.append(own, self.histories.other_weights)

    def _by_value(self, values: Floats) -> tuple[float, Floats, Totals]:
        """ln L, its gradient by value, and the numbers."""
        counts, recursion = self.histories.counts, self._recursion(values)
        uses, occupancy = recursion.uses(self._weights(recursion))
        catalogued, others = np.split(recursion.likelihoods, [counts.size])
        counted = values[self._counted]
        # Each chain's waiting state adds 1 to the intensity of never being catalogued.
        value = (
            counts @ np.log(catalogued) + self.histories.other_weights @ others - self._residents
        )
        value += self._counts @ np.log(counted) - counted.sum() - values[self._entries].sum()
        gradient = uses * _reciprocal(values)
        gradient[self._entries] -= 1
        gradient[self._counted] += self._counts / counted - 1
        return float(value), gradient, self._totals(occupancy, values)

    def _by_place(self, states: Floats) -> Floats:
        """One sex's living states, with axes for present or away, and for the stage."""
        return states[..., :NEWLY_DEAD].reshape(*states.shape[:-1], 1 + self.design.parts.away, -1)

    def _totals(self, occupancy: list[Floats], values: Floats) -> Totals:
        females, males = (np.array(occupancy[sex : self._residents : 2]) for sex in (0, 1))
        living = np.concatenate([self._by_place(females), self._by_place(males)], axis=-1)
        deaths = np.sum(females[..., NEWLY_DEAD] + males[..., NEWLY_DEAD], axis=0)
        alive, present, at = (
            living.sum(axis=2),
            living[:, :, 0].sum(axis=(0, 2)),
            self._positions.of,
        )
        unmarked = np.zeros_like(deaths)
        if "unmarked" in at:
            alive, unmarked = (
                alive + values[at["unmarked"]],
                values[at["unmarked"]].sum(axis=(0, 2)),
            )
            (stays, _), (returns, _) = values[at["present"]] if "present" in at else np.ones((2, 2))
            present = present + unmarked * returns / (1 - stays + returns)
            deaths = deaths + values[at["unmarked_die"]].sum(axis=0)
        return Totals(alive.sum(axis=0), present, deaths, unmarked, alive @ self._in_scope)

    def evaluate(self, point: Floats) -> tuple[float, Floats]:
        """Minus ln L, and its gradient."""
        with np.errstate(all="ignore"):
            try:
                values, blocks = self._stepped_values(point)
            except np.linalg.LinAlgError:
                return np.inf, np.zeros_like(point)
            value, by_value, _ = self._by_value(values)
            gradient = np.zeros_like(point)
            for among, places, flat in blocks:
                gradient[among] -= derivatives(flat @ by_value[places])
        return -value if np.isfinite(value + gradient.sum()) else np.inf, gradient

    def information(self, point: Floats) -> Floats:
        """The sum of the squares of the histories' scores, which estimates Fisher's information."""
        counts = self.histories.counts
        values, jacobian = self._values(point)
        recursion = self._recursion(values, apart=True)
        by_log = np.ascontiguousarray(jacobian.T) * _reciprocal(values)[:, None]
        scores = recursion.scores(self._weights(recursion), by_log)[: counts.size]
        counted = by_log[self._counted] * np.sqrt(values[self._counted, None])
        scaled = np.vstack([scores / np.sqrt(counts)[:, None], counted])
        return scaled.T @ scaled

    def curvature(self, point: Floats, workers: int = 1) -> tuple[Floats, Totals, Totals]:
        """The Hessian of minus ln L, the numbers, and their derivatives, by forward differences.

        The values are taken as linear in the parameters. That leaves out of the Hessian a term
        whose expectation is zero, as the Gauss-Newton method does.
        """
        values, jacobian = self._values(point)
        _, gradient, totals = self._by_value(values)

        def after_step(direction: Floats) -> tuple[Floats, Totals]:
            return self._by_value(values + _STEP * direction)[1:]

        moved = side_by_side([partial(after_step, it) for it in jacobian], workers)
        hessian = np.array([gradient - each for each, _ in moved]) @ jacobian.T / _STEP
        changes = (
            np.array([getattr(each, name) - centre for _, each in moved]) / _STEP
            for name, centre in vars(totals).items()
        )
        return hessian, totals, Totals(*changes)

    def numbers(self, point: Floats) -> Totals:
        """The numbers alone."""
        return self._by_value(self._stepped_values(point)[0])[2]

    def intensities(self, point: Floats) -> Floats:
        """Λ: how many animals are expected to have each distinct history."""
        return self._recursion(self._stepped_values(point)[0]).likelihoods[
            : self.histories.counts.size
        ]

    def probabilities(self, point: Floats, groups: Floats) -> Floats:
        """By (distinct history, home, season, group): the probability of being alive in a group.

        `groups` is a weight by (stage, group). A last group is added, of all that are not away.
        """
        recursion = self._recursion(self._stepped_values(point)[0], apart=True)
        size, catalogue = self.histories.counts.size, self.design.catalogue
        weights = np.zeros_like(recursion.likelihoods)
        weights[:size] = 1 / recursion.likelihoods[:size]
        found = np.zeros((catalogue.homes, catalogue.seasons, weights.size, groups.shape[1] + 1))
        by_sex = np.split(groups, [self.design.stages.females])
        for at, own in enumerate(recursion.states(weights)[: self._residents]):
            living, rows, of_home = self._by_place(own), self.chains[at].histories, found[at // 2]
            of_home[:, rows, :-1] += living.sum(axis=-2) @ by_sex[at % 2]
            of_home[:, rows, -1] += living[..., 0, :].sum(axis=-1)
        return np.moveaxis(found, 2, 0)[:size]

    def never_seen(self, point: Floats, entered_by: int | None = None) -> Totals:
        """Those expected to be alive and outside the catalogue."""
        values = self._stepped_values(point)[0]
        if entered_by is not None:
            values[self._positions.of["enters"][:, entered_by + 1 :]] = 0
            if "unmarked" in self._positions.of:
                values[self._positions.of["unmarked"]] = 0
        weights = np.append(np.zeros(self.histories.counts.size), self.histories.other_weights)
        return self._totals(self._recursion(values).uses(weights)[1], values)


def _reciprocal(values: Floats) -> Floats:
    """A value of exactly 0 is one that no parameter moves."""
    return np.divide(1, values, out=np.zeros_like(values), where=values > 0)
