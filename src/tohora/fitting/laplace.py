"""The mode of a likelihood under a normal prior, with the prior's own SDs chosen by evidence.

This serves models with a hundred or so parameters, for which `newton` would spend nearly all its
time on Hessians. The curvature here starts from an information matrix that the model gives
cheaply, and is corrected by BFGS.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from tohora.arrays import Floats, Ints

_LONGEST_STEP = 1.5
_STEPS_BETWEEN_REFRESHES, _MOST_REFRESHES = 12, 20
# The SDs are chosen only near the mode, and until that promises to gain less than `_SETTLED`.
_NEAR, _SETTLED, _NEWTON_STEPS = 1.0, 0.05, 4
# How far the log SDs may move at each choice. It shrinks, or the stand-in could keep them circling.
_REACHES = (0.7, 0.7, 0.5, 0.3, 0.2)
_REMEMBERED = 30


class Target(Protocol):
    """A negative log-likelihood."""

    def evaluate(self, point: Floats) -> tuple[float, Floats]:
        """The value, which is inf where the data are impossible, and its gradient."""

    def information(self, point: Floats) -> Floats:
        """A positive semi-definite stand-in for the Hessian."""


@dataclass(frozen=True)
class Component:
    """A source of variance of unknown size: SD² × `shape`, among the parameters at `places`.

    The log of the SD has a normal prior around the log of `usual`, with the SD `spread`.
    """

    name: str
    places: Ints
    shape: Floats
    usual: float
    spread: float = 1.0


def random_walk(size: int) -> Floats:
    """The covariance of a random walk with steps of SD 1, less its mean."""
    steps, centring = np.arange(size), np.eye(size) - 1 / size
    return np.asarray(centring @ np.minimum.outer(steps, steps) @ centring)


@dataclass(frozen=True)
class Prior:
    """A normal prior whose covariance is `known` plus that of each component."""

    mean: Floats
    known: Floats
    components: Sequence[Component]

    @property
    def usual(self) -> Floats:
        """The centre of the prior of the log SDs."""
        return np.log([each.usual for each in self.components])

    @property
    def spreads(self) -> Floats:
        """The SDs of that prior."""
        return np.array([each.spread for each in self.components])

    def covariance(self, log_sds: Floats) -> Floats:
        """At these log SDs."""
        total = self.known.copy()
        for each, log_sd in zip(self.components, log_sds, strict=True):
            total[np.ix_(each.places, each.places)] += np.exp(2 * log_sd) * each.shape
        return total


@dataclass(frozen=True)
class Mode:
    """The most probable point. `gradient` and `information` are the likelihood's alone."""

    point: Floats
    log_sds: Floats
    value: float
    gradient: Floats
    information: Floats
    log_evidence: float
    converged: bool


class _Evidence:
    """The evidence of the log SDs, with the likelihood taken as quadratic around one point."""

    def __init__(self, prior: Prior, point: Floats, gradient: Floats, information: Floats) -> None:
        self.prior, self.information = prior, information
        away = point - prior.mean
        self.pull = information @ away - gradient
        self.offset = float(away @ information @ away / 2 - gradient @ away)

    def _solve(self, log_sds: Floats) -> tuple[Floats, Floats, Floats]:
        """The prior covariance C, (1 + HC)⁻¹, and C⁻¹ times the mode's distance from the mean."""
        covariance = self.prior.covariance(log_sds)
        damping: Floats = np.linalg.inv(
            np.eye(self.pull.size) + self.information @ covariance
        ).astype(float)
        return covariance, damping, damping @ self.pull

    def gain(self, log_sds: Floats) -> float:
        """The log evidence, less ln L at the point."""
        covariance, damping, scaled = self._solve(log_sds)
        unusual = (log_sds - self.prior.usual) / self.prior.spreads
        twice = np.linalg.slogdet(damping)[1] + self.pull @ covariance @ scaled - unusual @ unusual
        return float(twice / 2 - self.offset)

    def derivatives(self, log_sds: Floats) -> tuple[Floats, Floats, Floats]:
        """By log SD: the slope of the log evidence, its curvature, and the slopes of the mode."""
        _, damping, scaled = self._solve(log_sds)
        inverse, components = damping @ self.information, self.prior.components
        changes = [2 * np.exp(2 * sd) * c.shape for c, sd in zip(components, log_sds, strict=True)]
        pushes = np.zeros((len(components), scaled.size))
        turns = []
        for push, each, change in zip(pushes, components, changes, strict=True):
            push[each.places] = change @ scaled[each.places]
            turns.append(change @ inverse[each.places])
        # With every component's places side by side, each trace is a sum over one block.
        stacked = np.vstack(turns)[:, np.concatenate([each.places for each in components])]
        blocks = np.repeat(np.eye(len(turns)), [len(each) for each in turns], axis=1)
        gradient = (pushes @ scaled - blocks @ np.diag(stacked)) / 2
        bend = pushes @ inverse @ pushes.T - blocks @ (stacked * stacked.T) @ blocks.T / 2
        # Where the evidence curves the wrong way, the prior's curvature is all that is counted.
        roots, axes = np.linalg.eigh(bend - 2 * np.diag(gradient))
        precision = self.prior.spreads**-2.0
        curvature = (axes * np.maximum(roots, 0)) @ axes.T + np.diag(precision)
        return gradient - (log_sds - self.prior.usual) * precision, curvature, pushes @ damping

    def best_near(self, log_sds: Floats, reach: float) -> tuple[Floats, float]:
        """By Newton's method, within `reach`. Also returns what the first step promised to gain."""
        best, promises = log_sds, []
        for _ in range(_NEWTON_STEPS):
            gradient, curvature, _ = self.derivatives(best)
            step = np.linalg.solve(curvature, gradient)
            promises.append(float(step @ gradient / 2))
            best = np.clip(best + step, log_sds - reach, log_sds + reach)
            if promises[-1] < _SETTLED:
                break
        return best, promises[0]


class _Search:
    """A point on its way to the mode, with its value and gradient."""

    def __init__(self, target: Target, prior: Prior, point: Floats, log_sds: Floats) -> None:
        self.target, self.prior, self.point, self.log_sds = target, prior, point, log_sds
        self.value, self.gradient = target.evaluate(point)
        self.information: Floats = np.eye(point.size)
        self.promise = np.inf
        """The gain that a further Newton step promises."""
        self.secants: list[tuple[Floats, Floats]] = []
        """Each step, with the change in the likelihood's gradient."""

    @property
    def evidence(self) -> _Evidence:
        return _Evidence(self.prior, self.point, self.gradient, self.information)

    def mode(self, *, converged: bool) -> Mode:
        finite = np.isfinite(self.value)
        log_evidence = self.evidence.gain(self.log_sds) - self.value if finite else -np.inf
        found = self.point, self.log_sds, self.value, self.gradient, self.information
        return Mode(*found, log_evidence, converged)

    def descend(self, enough: float, steps: int) -> None:
        """Some BFGS steps. The latest of the earlier steps still correct the curvature."""
        precision = np.linalg.inv(self.prior.covariance(self.log_sds))
        inverse = np.linalg.inv(self.information + precision)
        for step, change in self.secants[-_REMEMBERED:]:
            _update(inverse, step, change + precision @ step)

        def penalised(point: Floats, value: float, gradient: Floats) -> tuple[float, Floats]:
            pull = precision @ (point - self.prior.mean)
            return value + float(pull @ (point - self.prior.mean)) / 2, gradient + pull

        height, derivative = penalised(self.point, self.value, self.gradient)
        self.promise = float(derivative @ inverse @ derivative / 2)
        for _ in range(steps):
            if self.promise < enough:
                break
            step = -inverse @ derivative
            step *= min(1.0, _LONGEST_STEP / np.abs(step).max())
            for _ in range(12):
                trial = self.target.evaluate(self.point + step)
                new_height, new_gradient = penalised(self.point + step, *trial)
                if new_height < height + 1e-4 * (step @ derivative):
                    break
                step /= 3
            else:
                break
            _update(inverse, step, new_gradient - derivative)
            self.secants.append((step, trial[1] - self.gradient))
            self.point, (self.value, self.gradient) = self.point + step, trial
            height, derivative = new_height, new_gradient
            self.promise = float(derivative @ inverse @ derivative / 2)

    def refresh(self) -> None:
        self.information = self.target.information(self.point)

    def choose_sds(self) -> None:
        """Choose them and the point in turn, and refresh the information if they move far."""
        refreshed = self.log_sds
        for reach in _REACHES:
            self.log_sds, promise = self.evidence.best_near(self.log_sds, reach)
            self.descend(_SETTLED, _STEPS_BETWEEN_REFRESHES)
            if promise < _NEAR / 2:
                break
            if np.abs(self.log_sds - refreshed).max() > _REACHES[0] * 1.5:
                self.refresh()
                refreshed = self.log_sds


def _update(inverse: Floats, step: Floats, change: Floats) -> None:
    """Correct an inverse Hessian in place, by the BFGS formula."""
    if (bend := step @ change) > 1e-12:
        turned = inverse @ change / bend
        half = (1 + change @ turned) / bend / 2 * step - turned
        inverse += np.column_stack([step, half]) @ np.array([half, step])


def find_mode(
    target: Target,
    prior: Prior,
    start: Floats,
    log_sds: Floats | None = None,
    *,
    enough: float = _SETTLED,
    hopeless: float = -np.inf,
) -> Mode:
    """Search from `start` until a Newton step promises to gain less than `enough`.

    The search is given up near the mode if the log evidence is under `hopeless`.
    """
    search = _Search(target, prior, start, prior.usual if log_sds is None else log_sds)
    if not np.isfinite(search.value):
        return search.mode(converged=False)
    search.refresh()
    for _ in range(_MOST_REFRESHES):
        search.descend(_NEAR / 4, _STEPS_BETWEEN_REFRESHES)
        search.secants.clear()
        search.refresh()
        if search.promise < _NEAR:
            break
    if (mode := search.mode(converged=False)).log_evidence < hopeless:
        return mode
    search.choose_sds()
    if search.promise >= enough:
        search.descend(enough, 100)
    return search.mode(converged=search.promise < enough)


def polish(target: Target, prior: Prior, mode: Mode, enough: float = 1e-3) -> Mode:
    """The same mode more exactly, with the SDs as they are."""
    search = _Search(target, prior, mode.point, mode.log_sds)
    search.information = mode.information
    search.descend(enough, 100)
    return search.mode(converged=search.promise < _SETTLED)


def _covariance(prior_covariance: Floats, hessian: Floats) -> Floats:
    """Where the likelihood curves the wrong way it is taken as flat, so that the records never
    leave more doubt than the prior had."""
    root = np.linalg.cholesky(prior_covariance)
    curvatures, axes = np.linalg.eigh(root.T @ (hessian + hessian.T) @ root / 2)
    spread = root @ axes / np.sqrt(1 + np.maximum(curvatures, 0))
    return np.asarray(spread @ spread.T)


def posterior_covariance(prior: Prior, mode: Mode, hessian: Floats) -> Floats:
    """The covariance at the mode, given the likelihood's Hessian.

    The doubt about the SDs is added by the delta method (Kass & Steffey 1989).
    """
    evidence = _Evidence(prior, mode.point, mode.gradient, mode.information)
    _, curvature, shifts = evidence.derivatives(mode.log_sds)
    given_sds = _covariance(prior.covariance(mode.log_sds), hessian)
    return np.asarray(given_sds + shifts.T @ np.linalg.solve(curvature, shifts))


@dataclass(frozen=True)
class FurtherTerms:
    """What the records say of terms that the prior lacks, each taken alone. Rows are terms."""

    log_bayes_factors: Floats
    shifts: Floats
    """How far the mode would move."""
    spreads: Floats
    """The posterior covariance would gain the outer product of this."""


def further_terms(prior: Prior, mode: Mode, hessian: Floats, terms: Floats) -> FurtherTerms:
    """Each row of `terms` is one SD of a normal term. The likelihood is taken as quadratic."""
    covariance = prior.covariance(mode.log_sds)
    precisions = np.linalg.solve(covariance, terms.T).T
    left = precisions @ _covariance(covariance, hessian)
    information = 1 + np.sum((terms - left) * precisions, axis=1)
    scores = precisions @ (mode.point - prior.mean)
    return FurtherTerms(
        (scores**2 / information - np.log(information)) / 2,
        left * (scores / information)[:, None],
        left / np.sqrt(information)[:, None],
    )
