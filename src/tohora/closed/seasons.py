"""One to four seasons in one model: closed within each, with deaths and recruits between them.

An animal has one lasting effect on its logit of detection, and is in the area in each season with
one probability. Few seasons cannot fix how large either is, so the model is fitted at each point of
a grid, and the fits are averaged. docs/methods/short-studies.md gives the equations.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

import numpy as np
from scipy.special import expit, logit

from tohora.arrays import Bools, Floats, Ints, Numbers
from tohora.closed.intervals import above_known
from tohora.closed.models import starting_logits
from tohora.closed.surveys import Surveys
from tohora.estimate import MOSTLY, Estimate
from tohora.fitting.averaging import average_estimates
from tohora.fitting.complex_step import derivatives, stepped
from tohora.fitting.likelihood import Likelihood, Parameter
from tohora.fitting.newton import descend
from tohora.fitting.search import NotConverged
from tohora.recapture.inference.intervals import log_interval, logit_interval

# The grid, with each value's prior probability: the SD of that effect, and that probability.
HETEROGENEITY = {0.0: 0.25, 0.35: 0.32, 0.7: 0.24, 1.05: 0.13, 1.4: 0.06}
PRESENCE = {1.0: 0.3, 0.88: 0.25, 0.74: 0.2, 0.58: 0.15, 0.42: 0.1}
NODES, _WEIGHTS = np.polynomial.hermite_e.hermegauss(7)
NODE_SHARES = _WEIGHTS / _WEIGHTS.sum()
# The priors' SD of logit survival, and their mean and SD of the log of the yearly recruits for each
# animal. Those of the number and of detection are only wide enough to keep a search in bounds.
_SURVIVAL_SD, _RECRUITS, _RECRUITS_SD, _WIDE = 1.3, np.log(0.07), 1.0, 10.0
# A row of the grid is left when a fit has under this share of the best one's weight.
_NEGLIGIBLE = 0.003


@dataclass(frozen=True, eq=False)
class Tally:
    """A study as the model needs it. `times` is by (distinct history, season)."""

    times: Ints
    count: Floats
    logits: Sequence[Floats]
    """For each season, a rough logit of detection on each occasion, which the model only shifts."""
    years: Floats

    @classmethod
    def of(cls, seasons: Sequence[Surveys], years: Floats) -> "Tally":
        """From each season's surveys, and its time in years."""
        times, which = np.unique(
            np.column_stack([it.times for it in seasons]), axis=0, return_inverse=True
        )
        count, seen = np.bincount(which, seasons[0].count), times.any(axis=1)
        logits = [
            starting_logits(it) if it.resightings else np.full(it.occasions, -1.0) for it in seasons
        ]
        return cls(times[seen], count[seen].astype(float), logits, years)

    @cached_property
    def spans(self) -> Bools:
        """By (span, season): the seasons in which an animal is alive, for each possible life."""
        seasons = np.arange(self.years.size)
        first, last = np.triu_indices(seasons.size)
        return (first[:, None] <= seasons) & (seasons <= last[:, None])

    @property
    def known(self) -> Floats:
        """By season: the animals seen then, or both before and after."""
        seen = self.times > 0
        around = np.maximum.accumulate(seen, 1) & np.maximum.accumulate(seen[:, ::-1], 1)[:, ::-1]
        return np.asarray(self.count @ around)


@dataclass(frozen=True, eq=False)
class SeasonsModel:
    """A point is ln N in the first season, each season's shift in detection and, with several
    seasons, logit survival and the log of each interval's yearly recruits for each animal."""

    tally: Tally
    survival: float
    """The centre of the prior."""
    heterogeneity: float
    presence: float

    @cached_property
    def prior(self) -> tuple[Floats, Floats]:
        """The means and SDs."""
        seasons = self.tally.years.size
        normals = [(np.log(1.3 * self.tally.known.max()), _WIDE), *[(0.0, _WIDE)] * seasons]
        normals += [(logit(self.survival), _SURVIVAL_SD)] * (seasons > 1)
        means, sds = np.array([*normals, *[(_RECRUITS, _RECRUITS_SD)] * (seasons - 1)]).T
        return means, sds

    def lives(self, points: Numbers) -> Numbers:
        """By (point, span): the animals that are expected to have each life."""
        seasons, gaps = self.tally.years.size, np.diff(self.tally.years)
        lives = np.zeros((len(points), seasons, seasons), dtype=points.dtype)
        alive = np.zeros_like(lives[:, 0])
        alive[:, 0] = np.exp(points[:, 0])
        for season, years in enumerate(gaps):
            yearly = 1 / (1 + np.exp(-points[:, seasons + 1]))
            growth = (yearly + np.exp(points[:, seasons + 2 + season])) ** years
            recruits = alive.sum(axis=1) * (growth - yearly**years)
            lives[:, :, season] = alive * (1 - yearly[:, None] ** years)
            alive = alive * yearly[:, None] ** years
            alive[:, season + 1] = recruits
        lives[:, :, -1] = alive
        return lives[:, *np.triu_indices(seasons)]

    def intensities(self, points: Numbers) -> Numbers:
        """By (point, history, span), but for a constant. The last history is never being seen."""
        tally, effects = self.tally, self.heterogeneity * NODES
        times = np.vstack([tally.times, np.zeros(tally.years.size, dtype=np.int64)])
        events = []
        for season, logits in enumerate(tally.logits):
            shifts = points[:, 1 + season, None] + effects
            missed = np.log(1 + np.exp(shifts)[..., None] * np.exp(logits)).sum(axis=-1)
            distinct, which = np.unique(times[:, season], return_inverse=True)
            event = self.presence * np.exp(shifts[:, None] * distinct[:, None] - missed[:, None])
            events.append((event + (1 - self.presence) * (distinct[:, None] == 0))[:, which])
        by_span = []
        for first in range(len(events)):
            history = NODE_SHARES
            for event in events[first:]:
                history = history * event
                by_span.append(history.sum(axis=-1))
        possible = (times > 0) @ ~tally.spans.T == 0
        return np.asarray(np.stack(by_span, axis=-1) * possible * self.lives(points)[:, None])

    def log_posterior(self, points: Numbers) -> Numbers:
        """The histories' numbers are Poisson."""
        (means, sds), found = self.prior, self.intensities(points).sum(axis=-1)
        catalogued = self.lives(points).sum(axis=1) - found[:, -1]
        loglik = np.log(found[:, :-1]) @ self.tally.count - catalogued
        return np.asarray(loglik - np.sum(((points - means) / sds) ** 2, axis=1) / 2)

    def objective(self, points: Floats) -> tuple[Floats, Floats]:
        """Minus the log posterior, and its gradient by complex steps."""
        values = self.log_posterior(np.vstack([stepped(point) for point in points]))
        values = values.reshape(points.shape)
        return -values[:, 0].real, -derivatives(values)

    def alive(self, points: Numbers, among: Bools) -> tuple[Numbers, Numbers]:
        """For sets of spans, by (span, set): each history's probability, and the unseen animals."""
        found = self.intensities(points)
        return found[:, :-1] @ among / found[:, :-1].sum(axis=-1, keepdims=True), found[
            :, -1
        ] @ among


@dataclass(frozen=True, eq=False)
class _Mode:
    model: SeasonsModel
    point: Floats
    covariance: Floats
    log_weight: float

    def estimates(self) -> list[Estimate]:
        """Each season's number and then, with several seasons, yearly growth and survival."""
        tally, spans = self.model.tally, self.model.tally.spans
        sets = np.column_stack([spans, spans.all(axis=1)])
        probabilities, unseen = self.model.alive(stepped(self.point), sets)
        numbers = tally.count @ probabilities + unseen
        sizes, gradients, probabilities = (
            numbers[0].real,
            derivatives(numbers),
            probabilities[0].real.clip(0, 1),
        )
        process_variance = tally.count @ (probabilities * (1 - probabilities)) + unseen[0].real
        errors = np.sqrt(
            np.sum(gradients * (self.covariance @ gradients), axis=0) + process_variance
        )
        found = list(map(above_known, sizes.tolist(), errors.tolist(), tally.known.tolist()))
        if len(found) == 1:
            return found
        ends, years = [0, -2], tally.years[-1] - tally.years[0]
        shared = (
            tally.count @ (probabilities[:, -1] - probabilities[:, ends].prod(axis=1))
            + unseen[0, -1].real
        )
        gradient = gradients[:, ends] @ ([-1, 1] / sizes[ends])
        variance = (
            gradient @ self.covariance @ gradient + process_variance[ends] @ sizes[ends] ** -2.0
        )
        variance -= 2 * shared / sizes[ends].prod()
        growth, at = (sizes[-2] / sizes[0]) ** (1 / years), len(found) + 1
        survival = float(expit(self.point[at]))
        return [
            *found,
            log_interval(growth, growth * np.sqrt(max(variance, 0)) / years),
            logit_interval(survival, survival * (1 - survival) * np.sqrt(self.covariance[at, at])),
        ]


def _find_mode(model: SeasonsModel, start: Floats) -> _Mode | None:
    parameters = [Parameter(str(at)) for at in range(start.size)]
    likelihood = Likelihood(model.objective, parameters, vectorised=True)
    end = descend(likelihood, start, damping=1e-3)
    hessian = likelihood.hessian(end.point, likelihood.evaluate(end.point[None])[1][0])
    if not end.converged or (curvatures := np.linalg.eigvalsh(hessian)).min() <= 0:
        return None
    prior = HETEROGENEITY[model.heterogeneity] * PRESENCE[model.presence]
    log_weight = np.log(prior) - end.value - np.log(curvatures).sum() / 2
    return _Mode(model, end.point, np.asarray(np.linalg.inv(hessian)), float(log_weight))


@dataclass(frozen=True)
class SeasonsFit:
    """The averaged fit. One season has no growth or survival, and counts the animals present."""

    alive: list[Estimate]
    growth: Estimate | None
    survival: Estimate | None
    detection: Floats
    """By node, in the best fit: the probability of being seen on a usual day of the last season."""

    presence: float
    """The mean by weight of the probability of being in the area in a season."""


def fit_seasons(tally: Tally, survival: float = 0.95) -> SeasonsFit:
    """`survival` is the species' usual one. Only repeats within seasons can show absences."""
    seasons, modes = tally.years.size, list[_Mode]()
    presences = list(PRESENCE) if seasons > 1 and tally.times.max() > 1 else [1.0]
    for heterogeneity, presence in product(HETEROGENEITY, presences):
        model = SeasonsModel(tally, survival, heterogeneity, presence)
        row = [it for it in modes if it.model.heterogeneity == heterogeneity]
        least = max((it.log_weight for it in modes), default=0) + np.log(_NEGLIGIBLE)
        if len(row) > 1 and row[-1].log_weight < min(least, row[-2].log_weight):
            continue
        near = row or [it for it in modes if it.model.presence == presence]
        if mode := _find_mode(model, near[-1].point if near else model.prior[0]):
            modes.append(mode)
    if not modes:
        raise NotConverged("The closed model did not settle on an answer for these data.")
    weights = np.array([it.log_weight for it in modes])
    weights = np.exp(weights - weights.max())
    found = average_estimates([it.estimates() for it in modes], weights / weights.sum())
    best = modes[weights.argmax()]
    logits = best.point[seasons] + best.model.heterogeneity * NODES[:, None] + tally.logits[-1]
    growth, lasting = found[seasons:] or (None, None)
    if lasting:
        # The share of the prior's variance that the records leave is how far it follows the prior.
        left = [it.covariance[seasons + 1, seasons + 1] / _SURVIVAL_SD**2 for it in modes]
        if np.average(left, weights=weights) > MOSTLY:
            lasting = replace(lasting, basis="assumed")
    present = float(np.average([it.model.presence for it in modes], weights=weights))
    return SeasonsFit(found[:seasons], growth, lasting, expit(logits).mean(axis=1), present)
