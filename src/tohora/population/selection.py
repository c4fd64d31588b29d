"""Searching the combinations of optional parts, and weighing them by their evidence."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

import numpy as np

from tohora.fitting.laplace import Mode, find_mode
from tohora.parallel import side_by_side
from tohora.population.design import Design
from tohora.population.histories import Histories
from tohora.population.likelihood import PopulationLikelihood
from tohora.population.parts import SWITCHES, Parts

PRIOR_ODDS = 1 / 4
"""The odds on each optional part, before any record is read."""
DISCOUNT = 3.0
"""The log evidence is divided by this, as ĉ divides a deviance. Real records break every model in
small ways, which makes the differences between models look surer than they are."""
LEAST_WEIGHT, MOST_MODELS = 0.1, 5
"""A model takes part in the answer if it has this share of the best one's weight."""
# A search for a mode is given up once its weight is under this share of the best model's.
_HOPELESS = 0.06
# A season may hold a burst if its newcomers are this many times the usual, and this large a share.
_SPIKE, _FAINT, _LEAST_BURST = 2.0, 1.1, 0.04


def _discount(design: Design) -> float:
    return DISCOUNT + (design.catalogue.design_effect - 1)


@dataclass(frozen=True)
class Candidate:
    """One combination of parts, at its mode."""

    design: Design
    histories: Histories
    mode: Mode
    log_prior: float

    @property
    def log_weight(self) -> float:
        """The log of its posterior probability, but for a constant."""
        return self.mode.log_evidence / _discount(self.design) + self.log_prior

    def beats(self, other: "Candidate") -> bool:
        """Whether it has settled, and on more weight."""
        return self.mode.converged and self.log_weight > other.log_weight


@dataclass
class Search:
    """Climbs from the `simplest` design, by one part at a time, for as long as that gains."""

    simplest: Design
    free: Collection[str]
    """The switches that the evidence decides, and `bursts` if further ones may be added."""
    tick: Callable[[], None]
    workers: int = 1
    tried: dict[Parts, Candidate] = field(default_factory=dict)

    def run(self) -> list[Candidate]:
        """Every model that was tried, the best first."""
        likelihood = PopulationLikelihood(self.simplest, self._histories)
        mode = find_mode(likelihood, self.simplest.prior, self.simplest.start)
        best = Candidate(self.simplest, self._histories, mode, 0.0)
        self.tried[self.simplest.parts] = best
        if np.isfinite(best.log_weight):
            best = self._climb(best)
            if hidden := self._hidden_burst(best):
                self.tried[hidden.design.parts] = hidden
                best = self._climb(hidden)
        return sorted(self.tried.values(), key=lambda each: (each is not best, -each.log_weight))

    def _climb(self, best: Candidate) -> Candidate:
        """The next few rivals are fitted side by side. Each fit starts from the best model, so
        those after a new best are dropped, and the result is the same on any number of cores."""
        ready: dict[Parts, Mode] = {}
        while untried := self._untried(best):
            if untried[0] not in ready:
                rivals = [it for it in dict.fromkeys(untried) if it not in ready][: self.workers]
                tasks = [partial(self._find_mode, parts, best) for parts in rivals]
                ready |= zip(rivals, side_by_side(tasks, self.workers), strict=True)
            rival = self.tried[untried[0]] = self._candidate(untried[0], ready[untried[0]])
            if rival.beats(best):
                best, ready = rival, {}
        return best

    def _hidden_burst(self, best: Candidate) -> Candidate | None:
        """A burst can be real where steady newcomers are not, and show only faintly among them.

        Noise gives such hints too, so this model counts only if it becomes the best.
        """
        parts = best.design.parts
        steady = self.tried.get(replace(parts, newcomers=True))
        if "bursts" not in self.free or parts.newcomers or steady is None:
            return None
        for season in set(_spike(steady, _FAINT, 0)) - set(parts.bursts):
            burst = parts.with_burst(season)
            if (rival := self._candidate(burst, self._find_mode(burst, best))).beats(best):
                return rival
        return None

    def _log_prior(self, parts: Parts) -> float:
        """A burst that the team did not state could have been in any season.

        A sparse catalogue is as likely to have visitors as not.
        """
        catalogue = self.simplest.catalogue
        added = sum(season not in self.simplest.parts.bursts for season in parts.bursts)
        even = ["visitors"] * catalogue.is_sparse
        switched = sum(getattr(parts, it) for it in SWITCHES if it in self.free and it not in even)
        return float(
            (switched + added) * np.log(PRIOR_ODDS) - added * np.log(catalogue.seasons) / DISCOUNT
        )

    def _find_mode(self, parts: Parts, origin: Candidate) -> Mode:
        design = replace(self.simplest, parts=parts)
        likelihood = PopulationLikelihood(design, self._histories)
        start = design.start_from(origin.design, origin.mode)
        hopeless = _discount(design) * (
            origin.log_weight + np.log(_HOPELESS) - self._log_prior(parts)
        )
        return find_mode(likelihood, design.prior, *start, hopeless=hopeless)

    def _candidate(self, parts: Parts, mode: Mode) -> Candidate:
        self.tick()
        design = replace(self.simplest, parts=parts)
        return Candidate(design, self._histories, mode, self._log_prior(parts))

    @cached_property
    def _histories(self) -> Histories:
        return Histories(self.simplest)

    def _untried(self, origin: Candidate) -> list[Parts]:
        """The models that differ from this one in one part, with the least tried change first."""
        parts = origin.design.parts
        changes = [
            (
                sum(getattr(it, name) != getattr(parts, name) for it in self.tried),
                parts.toggled(name),
            )
            for name in SWITCHES
            if name in self.free
        ]
        for season in set(_spike(origin, _SPIKE, _LEAST_BURST)) - set(parts.bursts):
            if "bursts" in self.free:
                changed = parts.with_burst(season)
                turn = sum(season in it.bursts for it in self.tried) - 1
                changes.append((turn, changed))
                if "newcomers" in self.free:
                    changes.append((turn, replace(changed, newcomers=False)))
        ordered = sorted(changes, key=lambda change: change[0])
        return [changed for _, changed in ordered if changed not in self.tried]


def _spike(candidate: Candidate, times: float, least: float) -> list[int]:
    """The season with the most newcomers, if they are so many `times` the usual, and `least`."""
    design = candidate.design
    if not design.parts.newcomers:
        return []
    named = design.unpack(candidate.mode.point[None])
    rates = np.exp(named["newcomers"] + named["newcomer_years"])[0]
    # Those of the second season cannot be told from animals that the first one missed.
    season = 2 + int(rates[2:].argmax())
    if rates[season] <= max(times * np.median(rates), least):
        return []
    # Nor can those of a season with no survey be told from the next survey's.
    return [season + int(design.catalogue.surveyed[:, season:].any(axis=0).argmax())]


def contenders(candidates: list[Candidate]) -> list[tuple[Candidate, float]]:
    """Those that take part in the answer, with their weights against the first, which is best."""
    weighed = [(it, np.exp(it.log_weight - candidates[0].log_weight)) for it in candidates]
    return [(it, w) for it, w in weighed if it.mode.converged and w >= LEAST_WEIGHT][:MOST_MODELS]
