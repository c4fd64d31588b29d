"""Where an animal is seen, given that it is: the spatial factor of the population's likelihood.

An animal of home c spends the share U(c,t,s) of season t at site s, and is seen there at the rate
μ = effort(t,s) × rate(t,s) × U. docs/methods/places.md gives the equations.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tohora.arrays import Floats
from tohora.fitting.hidden import Positions
from tohora.fitting.laplace import Component, Prior, find_mode, posterior_covariance, random_walk
from tohora.places.footprint import Footprint
from tohora.places.globe import distance_km

# An animal's seasons share its own tendency to be seen, so their numbers of days count for less.
_DAYS_WEIGHT = 0.4
# A home that is less probable than this for an animal is not followed through the chains.
_NEGLIGIBLE = 0.04
_NORMALS = {"away": (1, 1.5), "decay": (0.7, 0.7), "more_days": (0.8, 0.2)}
_NORMALS |= {"size": (0, 1.5), "rate": (0, 0.25), "days": (0, 2), "home": (0, 1.5)}


def _shares(logs: Floats, axis: int = -1) -> Floats:
    weights = np.exp(logs - logs.max(axis=axis, keepdims=True))
    return np.asarray(weights / weights.sum(axis=axis, keepdims=True))


@dataclass(frozen=True)
class _Expected:
    """`use` is U, and `seen` is μ over its sum `exposure`, by (home, season, site)."""

    use: Floats
    seen: Floats
    exposure: Floats
    further_days: Floats
    """By (home, season): the mean days after the first, of an animal that is seen."""
    entering: Floats
    """By (home, season): the homes of the animals that are first seen then."""


class _Likelihood:
    """A mixture over the animals' homes, as `fitting.laplace` needs it."""

    def __init__(self, footprint: Footprint) -> None:
        self.footprint, days = footprint, footprint.days.sum(axis=2)
        self.shape = homes, seasons, sites = len(footprint.homes), *footprint.effort.shape
        by_site = dict.fromkeys(("size", "rate", "drift"), (sites,))
        shapes = {**dict.fromkeys(("away", "decay", "more_days"), ()), **by_site}
        shapes |= {"home": (homes,), "days": (seasons,), "liking": (homes, sites)}
        self.positions = Positions(
            shapes | dict.fromkeys(("shift", "luck"), (sites, seasons)), first=0
        )
        self.where = footprint.independent_days.reshape(len(days), -1)
        self.days = _DAYS_WEIGHT * days * (days.max() > 1)
        self.further = np.maximum(self.days - _DAYS_WEIGHT, 0)
        self.first = np.eye(seasons)[(days > 0).argmax(axis=1)] * (
            days.sum(axis=1, keepdims=True) > 0
        )
        effort = np.where(footprint.effort.any(axis=1, keepdims=True), footprint.effort, 1)
        self.effort = effort / effort.mean(axis=1, keepdims=True)

    @cached_property
    def _distances(self) -> Floats:
        """By (home, site), in units of the usual gap between sites, and 0 with no positions."""
        centres = self.footprint.sites.centres
        apart = np.nan_to_num(distance_km(centres[:, None], centres))
        usual = np.median(np.sort(apart, axis=1)[:, 1])
        nearest = np.where(self.footprint.homes[..., None], apart, np.inf).min(axis=1)
        return np.asarray(np.minimum(nearest / usual, 6) if usual else 0 * nearest)

    @cached_property
    def terms(self) -> tuple[Floats, Floats]:
        """The logits of U, and the log of the rate, by (home, season, site, parameter)."""
        at, (home, season, site) = self.positions.of, np.indices(self.shape)
        logits, rate = np.zeros((2, *self.shape, self.positions.size))
        logits[..., at["away"]] = -1.0 * ~self.footprint.homes[:, None]
        logits[..., at["decay"]] = -self._distances[:, None]
        for places in (at["size"][site], at["liking"][home, site]):
            logits[home, season, site, places] = 1
        for places in (at["rate"][site], at["luck"][site, season]):
            rate[home, season, site, places] = 1
        # With no measure of effort, a lasting change at a site is taken for the survey's.
        lasting = logits if self.footprint.measured else rate
        lasting[home, season, site, at["shift"][site, season]] = 1
        lasting[home, season, site, at["drift"][site]] = season / (self.shape[1] - 1) - 0.5
        return logits, rate

    @cached_property
    def prior(self) -> Prior:
        at, (_, seasons, sites) = self.positions.of, self.shape
        mean, variances = np.zeros(self.positions.size), np.full(self.positions.size, 1e-6)
        for name, (centre, sd) in _NORMALS.items():
            mean[at[name]], variances[at[name]] = centre, sd**2
        usual = {"liking": 0.5, "drift": 0.3, "luck": 0.15}
        components = [Component(it, at[it].ravel(), np.eye(at[it].size), usual[it]) for it in usual]
        walks = np.kron(np.eye(sites), random_walk(seasons)).astype(float)
        components.append(Component("shift", at["shift"].ravel(), walks, 0.06))
        return Prior(mean, np.diag(variances), components)

    def expected(self, point: Floats) -> _Expected:
        at, (logits, rate) = self.positions.of, self.terms
        use = _shares(logits @ point)
        rates = use * np.exp(rate[0] @ point) * self.effort
        exposure = rates.sum(axis=2)
        further = np.exp(point[at["days"]]) * exposure ** point[at["more_days"]]
        entering = _shares(point[at["home"], None] + np.log(exposure), axis=0)
        return _Expected(use, rates / exposure[..., None], exposure, further, entering)

    def of_places(self, it: _Expected) -> Floats:
        """By (animal, home): the log probability of the sites at which it was seen."""
        return self.where @ np.log(np.maximum(it.seen, 1e-300)).reshape(self.shape[0], -1).T

    def of_animals(self, it: _Expected) -> Floats:
        """The same with that of its home, and of its days, which are taken as geometric."""
        days = self.further @ np.log(it.further_days).T - self.days @ np.log1p(it.further_days).T
        return np.asarray(self.of_places(it) + days + self.first @ np.log(it.entering).T)

    def evaluate(self, point: Floats) -> tuple[float, Floats]:
        at, it, (logits, rate) = self.positions.of, self.expected(point), self.terms
        logs = self.of_animals(it)
        homes = _shares(logs).T
        where, first = (homes @ self.where).reshape(self.shape), homes @ self.first
        days = homes @ self.further - homes @ self.days * it.further_days / (1 + it.further_days)
        first = first - first.sum(axis=0) * it.entering
        by_exposure = point[at["more_days"]] * days + first - where.sum(axis=2)
        by_rate = where + it.seen * by_exposure[..., None]
        by_logit = by_rate - it.use * by_rate.sum(axis=2, keepdims=True)
        gradient = np.tensordot(by_logit, logits, 3) + np.tensordot(by_rate.sum(axis=0), rate[0], 2)
        gradient[at["days"]], gradient[at["home"]] = days.sum(axis=0), first.sum(axis=1)
        gradient[at["more_days"]] = np.sum(days * np.log(it.exposure))
        return -float(np.logaddexp.reduce(logs, axis=1).sum()), -gradient

    def information(self, point: Floats) -> Floats:
        """Fisher's, were each animal's home known."""
        at, it, (logits, rate) = self.positions.of, self.expected(point), self.terms
        homes = _shares(self.of_animals(it)).T
        of_rate = logits - it.use[:, :, None] @ logits + rate
        of_exposure = (it.seen[:, :, None] @ of_rate)[:, :, 0]
        of_days, of_home = point[at["more_days"]] * of_exposure, of_exposure.copy()
        of_days[:, np.arange(self.shape[1]), at["days"]] = 1
        of_days[..., at["more_days"]] = np.log(it.exposure)
        of_home[np.arange(self.shape[0]), :, at["home"]] = 1
        sighted = (homes @ self.where).reshape(self.shape).sum(axis=2, keepdims=True)
        parts = [
            (of_rate - of_exposure[:, :, None], sighted * it.seen),
            (of_days, homes @ self.days * it.further_days / (1 + it.further_days) ** 2),
            (
                of_home - np.sum(it.entering[..., None] * of_home, axis=0),
                self.first.sum(axis=0) * it.entering,
            ),
        ]
        rows = np.vstack([(a * np.sqrt(b)[..., None]).reshape(-1, point.size) for a, b in parts])
        return np.asarray(rows.T @ rows)


@dataclass(frozen=True)
class SpaceUse:
    """The fitted factor. `use` is U, and `seen` the sightings' shares, by (home, season, site)."""

    footprint: Footprint
    use: Floats
    seen: Floats
    exposure: Floats
    """By (home, season): the rate at which it is seen, against that of the animals seen then."""
    shares: Floats
    """By home: of the catalogue's yearly sightings."""
    weights: Floats
    """By (animal, home): in proportion to the probability of the sites at which it was seen."""
    _logits: Floats
    _root: Floats

    def draw_use(self, count: int, c_hat: float, rng: np.random.Generator) -> Floats:
        """By (draw, home, season, site), with the variances multiplied by `c_hat`."""
        shifts = self._root @ rng.standard_normal((len(self._root), count)) * np.sqrt(c_hat)
        return _shares(np.log(self.use) + np.moveaxis(self._logits @ shifts, -1, 0))


def fit_use(footprint: Footprint) -> SpaceUse:
    """The mode, with the sizes of the random effects chosen by the evidence."""
    likelihood = _Likelihood(footprint)
    mode = find_mode(likelihood, likelihood.prior, likelihood.prior.mean)
    found = likelihood.expected(mode.point)
    homes, weights = _shares(likelihood.of_animals(found)), _shares(likelihood.of_places(found))
    weights = np.where(homes > _NEGLIGIBLE, weights, 0)
    seen = homes.T @ footprint.days.any(axis=2) + 1e-9
    exposure = found.exposure / np.average(found.exposure, axis=0, weights=seen)
    covariance = posterior_covariance(likelihood.prior, mode, likelihood.information(mode.point))
    return SpaceUse(
        footprint,
        found.use,
        found.seen,
        np.where(footprint.effort.any(axis=1), exposure, 1),
        seen.sum(axis=1) / seen.sum(),
        (weights / weights.max(axis=1, keepdims=True)).round(3),
        likelihood.terms[0],
        np.linalg.cholesky(covariance).astype(float),
    )
