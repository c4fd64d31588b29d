"""One model of one catalogue: where its parameters lie in a point, and their joint prior."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tohora.arrays import Bools, Floats, Numbers
from tohora.fitting.hidden import Positions
from tohora.fitting.laplace import Component, Mode, Prior, random_walk
from tohora.population.priors import DAYS_EFFECT, SingleParameters, logit

# These differences are often nil and sometimes large, so the evidence sets the SD
# of each, around this share of the one stated.
_CONTRASTS = (
    "kappa",
    "juvenile_survival",
    "male_survival",
    "detection_juvenile",
    "detection_male",
    "detection_resting",
)
_USUAL_CONTRAST = 0.4
# The usual SDs of each rate's independent yearly effects and of the steps of its random walk, and
# the SD of the prior of their logs. The newcomers' is tight, or they could pass for a burst.
_YEARLY = {
    "survival": (0.15, 0.05, 1.0),
    "calving": (0.15, 0.05, 1.0),
    "cataloguing": (0.15, 0.05, 1.0),
    "newcomer": (0.3, 0.05, 0.4),
    "visitor": (0.3, 0.05, 1.0),
    "marking": (0.15, 0.1, 1.0),
    "finding": (0.15, 0.05, 1.0),
    "detection": (0.15, 0.05, 1.0),
}
# The usual SD of each way in which a home may differ from the others. A trend is from the middle of
# the study to its end.
_BY_HOME = {"survival": 0.2, "survival_trend": 0.15, "calving": 0.1, "entry": 0.1}
_BY_HOME |= {"entry_trend": 0.1, "detection": 0.15}
# Transients are often far commoner at the edge of a range, and so are newcomers.
_PARTS_BY_HOME = {"visitors": 0.7, "newcomers": 0.3}
# The SD of a season's effect, beyond the usual, where a covariate has no value.
_UNKNOWN_INDEX = 0.4
# A lasting change often hits survival and calving together, and shows first in calving.
_SHARED_WALK = 0.04
# Values of `heterogeneity`: where a search starts, and from where the nodes are probably
# standing in for a part that is missing.
_STARTING_NODES, _WIDE_NODES = -0.5, 0.2
_BY_CLASS = ("abundance", "detection", "heterogeneity", "detection_calf", "days_heterogeneity")


@dataclass(frozen=True)
class Design(SingleParameters):
    """The single parameters, and then the yearly effects."""

    @cached_property
    def _by_home(self) -> dict[str, float]:
        of_parts = {name: sd for name, sd in _PARTS_BY_HOME.items() if getattr(self.parts, name)}
        return _BY_HOME | of_parts if self.catalogue.homes > 1 else {}

    @cached_property
    def positions(self) -> Positions:
        """Where each parameter lies in a point."""
        yearly = ["survival_years", "calving_years", "detection_years"]
        yearly += ["cataloguing_years"] * (
            self.catalogue.has_calves and not self.catalogue.complete
        )
        yearly += ["newcomer_years"] * self.parts.newcomers
        yearly += ["visitor_years"] * self.parts.visitors
        yearly += ["marking_years"] * ("marking" in self.single)
        yearly += ["finding_years"] * ("found_dead" in self.single)
        shapes = dict.fromkeys(yearly, (self.catalogue.seasons,))
        by_home = ["start", *self._by_home] if self._by_home else []
        shapes |= {f"home_{it}": (self.catalogue.homes,) for it in by_home}
        return Positions({**dict.fromkeys(self.single, ()), **shapes}, first=0)

    def places(self, names: Iterable[str]) -> Bools:
        """By position: whether a parameter has one of these names."""
        found = np.zeros(self.positions.size, dtype=bool)
        for name in self.positions.of.keys() & names:
            found[self.positions.of[name]] = True
        return found

    def unpack(self, points: Numbers, *, ahead: bool = False) -> dict[str, Numbers]:
        """Each parameter by name, by (point, season or home) or else by (point, 1).

        The yearly effects include the covariates', at any values that they are held at `ahead`.
        """
        named = {name: points[:, at.ravel()] for name, at in self.positions.of.items()}
        for it in self.catalogue.covariates:
            named[f"{it.rate}_years"] += named[it.label] * it.standardised(ahead=ahead)
        return named

    @cached_property
    def _walk(self) -> Floats:
        return random_walk(self.catalogue.seasons)

    def _known_detection(self) -> Floats:
        """Detection has a trend that is nearly free, so that effort is never read as growth.

        Its other yearly effects are wide too, unless repeats measure each season's intensity. The
        evidence then sets their sizes, and only the error of that measure is added here.
        """
        trend, repeats = np.linspace(-2, 2, self.catalogue.seasons), self.catalogue.repeats
        if not repeats.steps:
            wide: Floats = 0.7**2 * np.eye(trend.size) + 0.2**2 * self._walk
            return np.outer(trend, trend) + wide
        error = DAYS_EFFECT**2 * repeats.intensity_variance
        return np.asarray(np.outer(trend, trend) + np.diag(np.where(repeats.measured, error, 1.0)))

    def _components(self) -> Iterator[Component]:
        at, alone = self.positions.of, np.eye(self.catalogue.seasons)
        for rate, (yearly, lasting, spread) in _YEARLY.items():
            places = at.get(f"{rate}_years")
            if places is not None and (rate != "detection" or self.catalogue.repeats.steps):
                yield Component(f"{rate}_yearly", places, alone, yearly, spread)
                yield Component(f"{rate}_lasting", places, self._walk, lasting, spread)
        both = np.append(at["survival_years"], at["calving_years"])
        yield Component("shared_lasting", both, np.tile(self._walk, (2, 2)), _SHARED_WALK)
        for name, usual in self._by_home.items():
            yield Component(f"home_{name}", at[f"home_{name}"], np.eye(self.catalogue.homes), usual)
        for name, (_, sd) in self.single.items():
            if name in _CONTRASTS:
                yield Component(name, at[name].ravel(), np.ones((1, 1)), _USUAL_CONTRAST * sd)

    @cached_property
    def prior(self) -> Prior:
        """It is normal, given the SDs of its components."""
        at = self.positions.of
        mean, known = np.zeros(self.positions.size), np.zeros((self.positions.size,) * 2)
        for name, (centre, sd) in self.single.items():
            mean[at[name]], known[at[name], at[name]] = centre, sd**2 * (name not in _CONTRASTS)
        known[np.ix_(at["detection_years"], at["detection_years"])] = self._known_detection()
        if "home_start" in at:
            known[at["home_start"], at["home_start"]] = 0.7**2
        for it in self.catalogue.covariates:
            missing = at[f"{it.rate}_years"][np.isnan(it.values)]
            known[missing, missing] += _UNKNOWN_INDEX**2
        return Prior(mean, known, list(self._components()))

    @cached_property
    def start(self) -> Floats:
        """The prior mean, with detection and numbers as the gaps between sightings suggest."""
        catalogue, at, start = self.catalogue, self.positions.of, self.prior.mean.copy()
        seasons = np.arange(catalogue.seasons)
        known = (catalogue.first[:, None] < seasons) & (seasons < catalogue.last[:, None])
        seen = (np.sum(catalogue.seen & known) + 1) / (np.sum(catalogue.surveyed & known) + 2)
        if "detection" in at and not catalogue.with_calf_only:
            start[at["detection"]], start[at["heterogeneity"]] = logit(seen), _STARTING_NODES
            busiest = catalogue.seen[:, :3].sum(axis=0).max() / catalogue.sides
            start[at["abundance"]] = np.log(1.2 * busiest / seen)
        return start

    def start_from(self, other: "Design", mode: Mode) -> tuple[Floats, Floats]:
        """A point and log SDs: the usual ones, with those of another design where it has them."""
        start = self.start.copy()
        for name in self.positions.of.keys() & other.positions.of.keys():
            if self.positions.of[name].shape == other.positions.of[name].shape:
                start[self.positions.of[name]] = mode.point[other.positions.of[name]]
        stretched = (mode.point[other.places(["heterogeneity"])] > _WIDE_NODES).any()
        if stretched or self.parts.seldom != other.parts.seldom:
            # The nodes spread far to stand in for a part that is missing, which is another mode.
            start = np.where(self.places(_BY_CLASS), self.start, start)
        known = dict(zip((it.name for it in other.prior.components), mode.log_sds, strict=True))
        return start, np.array(
            [known.get(it.name, np.log(it.usual)) for it in self.prior.components]
        )
