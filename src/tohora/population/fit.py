"""Fitting the models that the records leave in contention."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial, reduce
from itertools import count

import numpy as np

from tohora.arrays import Floats
from tohora.errors import UnsupportedByData
from tohora.fitting.laplace import Mode, polish, posterior_covariance
from tohora.parallel import side_by_side
from tohora.population.design import Design
from tohora.population.likelihood import PopulationLikelihood, Totals
from tohora.population.parts import SWITCHES, Parts
from tohora.population.records import Catalogue
from tohora.population.selection import Candidate, Search, contenders
from tohora.population.setbacks import setbacks
from tohora.species import Biology

Progress = Callable[[int, int], None]
# The progress that is shown counts up to about as many fits as a search makes.
_USUAL_FITS = 14


@dataclass(frozen=True)
class Assumptions:
    """What the team knows. An optional part that is neither in nor out is left to the evidence."""

    visitors: bool | None = None
    newcomers: bool | None = None
    away: bool | None = None
    seldom: bool | None = None
    widened_in: tuple[int, ...] | None = None
    """Every calendar year in which the survey widened, if that is known."""


@dataclass(frozen=True)
class PopulationFit:
    """One fitted model."""

    likelihood: PopulationLikelihood
    mode: Mode
    covariance: Floats
    setbacks: Floats
    """Further doubt, each row of which lies on one side: see `setbacks.setbacks`."""
    numbers: Totals
    gradients: Totals
    """The derivatives of `numbers`, with the parameter as their first axis."""

    c_hat: float = 1.0
    """The factor on every variance, where the model fits the records poorly."""

    @property
    def design(self) -> Design:
        """Its parts, parameters and priors."""
        return self.likelihood.design


@dataclass(frozen=True)
class Ensemble:
    """The models that make the answer, the best first, with weights that sum to 1."""

    fits: list[PopulationFit]
    weights: Floats
    assumptions: Assumptions
    log_evidence: dict[Parts, float]
    """Of every model that was tried. It is rough where a model was soon seen to be far behind."""

    @property
    def best(self) -> PopulationFit:
        """The model of highest weight."""
        return self.fits[0]

    def inflated(self, c_hat: float) -> "Ensemble":
        """The same models, with their variances multiplied by ĉ."""
        return replace(self, fits=[replace(fit, c_hat=c_hat) for fit in self.fits])

    def support(self, part: str) -> float:
        """The weight of the models that have a part."""
        return float(self.weights @ [bool(getattr(fit.design.parts, part)) for fit in self.fits])

    def has(self, part: str) -> bool:
        """Whether a part has most of the weight."""
        return self.support(part) > 0.5

    def evidence(self, part: str) -> float | None:
        """The log of the Bayes factor between the best models with and without a part."""
        sides = [
            [each for parts, each in self.log_evidence.items() if bool(getattr(parts, part)) == has]
            for has in (True, False)
        ]
        return max(sides[0]) - max(sides[1]) if all(sides) else None


def no_progress(done: int, total: int) -> None:
    """Show nothing."""


def _finish(
    candidates: list[tuple[Candidate, float]], workers: int, tick: Callable[[], None]
) -> Iterator[tuple[PopulationFit, float]]:
    """Each fit with its covariance and weight, unless the search for its mode does not settle."""
    likelihoods = [PopulationLikelihood(it.design, it.histories) for it, _ in candidates]
    tasks = [
        partial(polish, likelihood, it.design.prior, it.mode)
        for likelihood, (it, _) in zip(likelihoods, candidates, strict=True)
    ]
    modes = side_by_side(tasks, workers)
    for likelihood, mode, (it, weight) in zip(likelihoods, modes, candidates, strict=True):
        if mode.converged:
            hessian, numbers, gradients = likelihood.curvature(mode.point, workers)
            covariance = posterior_covariance(it.design.prior, mode, hessian)
            further = setbacks(it.design, mode, hessian)
            yield PopulationFit(likelihood, mode, covariance, further, numbers, gradients), weight
        tick()


def _simplest(catalogue: Catalogue, assumptions: Assumptions) -> Parts:
    years = catalogue.years[1:].tolist()
    stated = sorted({1 + years.index(it) for it in assumptions.widened_in or () if it in years})
    asked = [name for name in SWITCHES if getattr(assumptions, name)]
    return reduce(Parts.toggled, asked, Parts(bursts=tuple(stated)))


def fit_population(
    catalogue: Catalogue,
    biology: Biology,
    assumptions: Assumptions,
    progress: Progress = no_progress,
    workers: int = 1,
) -> Ensemble:
    """Search the models, and fit in full those that have weight."""
    design = Design(catalogue, biology, _simplest(catalogue, assumptions))
    free = [name for name in SWITCHES if getattr(assumptions, name) is None]
    free += ["bursts"] * (assumptions.newcomers is not False)
    done = count(1)

    def tick() -> None:
        progress(min(next(done), _USUAL_FITS - 1), _USUAL_FITS)

    candidates = Search(design, free, tick, workers).run()
    fits = list(_finish(contenders(candidates), workers, tick))
    if not fits:
        raise UnsupportedByData("The population model did not settle on an answer for these data.")
    weights = np.array([weight for _, weight in fits])
    evidence = {it.design.parts: it.mode.log_evidence for it in candidates}
    evidence = {parts: each for parts, each in evidence.items() if np.isfinite(each)}
    return Ensemble([fit for fit, _ in fits], weights / weights.sum(), assumptions, evidence)
