"""The population model from a catalogue to its verdict, in one call."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from tohora.arrays import Floats
from tohora.direction import Verdict
from tohora.estimate import Estimate
from tohora.fitting.averaging import average_estimates
from tohora.population.adequacy import Standing, judge, require_enough
from tohora.population.basis import by_priors, with_bases
from tohora.population.checks import Check, check_fit, overdispersion
from tohora.population.fit import Assumptions, Ensemble, Progress, fit_population, no_progress
from tohora.population.numbers import numbers
from tohora.population.parts import SWITCHES
from tohora.population.records import Catalogue
from tohora.population.slopes import slopes
from tohora.population.uncertainty import Result
from tohora.population.verdict import Trend
from tohora.population.vital_rates import part_sizes, vital_rates, yearly_sds
from tohora.population.widening import Bursts, read_bursts
from tohora.species import Biology

# The report tells of a burst when the models that have it hold this much of the weight.
_TOLD = 0.25


def average(by_model: Sequence[Sequence[Result]], weights: Floats) -> list[Result]:
    """Every model must give the same results in the same order."""
    if len(by_model) == 1:
        return list(by_model[0])
    estimates = average_estimates([[it.estimate for it in own] for own in by_model], weights)
    return [
        replace(row[0], estimate=own, prior_share=float(weights @ [it.prior_share for it in row]))
        for row, own in zip(zip(*by_model, strict=True), estimates, strict=True)
    ]


@dataclass(frozen=True)
class PopulationAnalysis:
    """The fits, their results and checks. Each result's estimate has its own basis."""

    ensemble: Ensemble
    by_model: list[list[Result]]
    """Each model's own results."""
    results: list[Result]
    checks: list[Check]
    """Those of the best model."""
    verdict: Verdict
    standing: Standing
    distrust: str

    @property
    def estimates(self) -> dict[tuple[str, str], Estimate]:
        """By key and variant, as in `estimates.csv`."""
        return {each.key: each.estimate for each in self.results}

    @property
    def bursts(self) -> Bursts:
        """Those that bear on the answer."""
        return _bursts(self.ensemble)


def _bursts(ensemble: Ensemble) -> Bursts:
    weights: defaultdict[int, float] = defaultdict(float)
    for fit, weight in zip(ensemble.fits, ensemble.weights, strict=True):
        for season in fit.design.parts.bursts:
            weights[season] += weight
    seasons = sorted(season for season, weight in weights.items() if weight >= _TOLD)
    return read_bursts(ensemble.best.design.catalogue, seasons, ensemble.assumptions.widened_in)


def summarise(ensemble: Ensemble) -> tuple[list[list[Result]], list[Result], Verdict]:
    """Each model's results, the whole ensemble's, and what those show of the direction."""
    catalogue, widened_in = ensemble.best.design.catalogue, ensemble.assumptions.widened_in
    told = _bursts(ensemble)

    def is_told(result: Result) -> bool:
        if result.name.startswith("comparable_"):
            return bool(told.left_out)
        if result.name.endswith("_if_immigrants"):
            return bool(told.either)
        return result.name != "present" or ensemble.has("away")

    by_model = [
        list(numbers(fit, read_bursts(catalogue, fit.design.parts.bursts, widened_in)))
        for fit in ensemble.fits
    ]
    results = list(by_priors(filter(is_told, average(by_model, ensemble.weights))))
    verdict = Trend.of({it.key: it.estimate for it in results}, catalogue.scope).verdict
    rates = [[*vital_rates(fit, verdict.turn), *slopes(fit)] for fit in ensemble.fits]
    results += average(rates, ensemble.weights)
    for part in (*SWITCHES, "bursts"):
        having = [fit for fit in ensemble.fits if getattr(fit.design.parts, part)]
        results += part_sizes(having[0] if ensemble.has(part) else None, part)
    results += yearly_sds(ensemble.best)
    by_model = [own + more for own, more in zip(by_model, rates, strict=True)]
    return by_model, list(with_bases(results, catalogue)), verdict


def analyse_population(
    catalogue: Catalogue,
    biology: Biology,
    rng: np.random.Generator,
    *,
    visitors: bool | None = None,
    newcomers: bool | None = None,
    away: bool | None = None,
    seldom: bool | None = None,
    widened_in: Sequence[int] | None = None,
    progress: Progress = no_progress,
    workers: int = 1,
) -> PopulationAnalysis:
    """Fit, summarise and check. `rng` serves only the checks.

    `catalogue` is from `build_catalogue`, and `biology` centres the priors. `visitors`,
    `newcomers`, `away` and `seldom` force that part on or off, or with None leave it to the
    evidence. `widened_in` lists the seasons in which the survey widened. `progress` is told how far
    the work has come, and `workers` is the most processes to use.
    """
    require_enough(catalogue)
    stated = None if widened_in is None else tuple(widened_in)
    assumptions = Assumptions(visitors, newcomers, away, seldom, stated)
    ensemble = fit_population(catalogue, biology, assumptions, progress, workers)
    checks = list(check_fit(ensemble.best, rng))
    ensemble = ensemble.inflated(overdispersion(checks) * catalogue.design_effect)
    by_model, results, verdict = summarise(ensemble)
    trend = f"population.{catalogue.scope.named('trend')}", "study"
    standing = judge(next(it.estimate for it in results if it.key == trend), checks)
    return PopulationAnalysis(ensemble, by_model, results, checks, verdict, *standing)
