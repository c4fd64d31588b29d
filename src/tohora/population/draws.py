"""Draws of every year's rates and of the last season's numbers, from the models' posterior."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from tohora.arrays import Floats, Ints
from tohora.estimate import Z_95, Estimate
from tohora.fitting.odds import scale_odds
from tohora.long_run import LongRun, growth_rates
from tohora.population.dynamics import Rates, arrivals, yearly_rates
from tohora.population.fit import Ensemble, PopulationFit
from tohora.population.matrices import female_matrices, take
from tohora.population.uncertainty import Result
from tohora.population.vital_rates import periods

PAIRS = 500
_CENTRING_STEPS = 4


@dataclass(frozen=True)
class Posterior:
    """The first draw is the estimate. `start` is the last season's numbers by (draw, stage)."""

    years: Ints
    normal: Rates
    """The rates by (draw, season) at parameters drawn from the normal approximation."""
    start: Floats
    turn: int | None = None
    """The year since which the trend is unlike that of the recent years as a whole, if it is."""

    @cached_property
    def rates(self) -> Rates:
        """`normal`, with the median draw's mean rates and λ moved back onto the estimate's.

        Noise that is even on the logit scale pulls a mean of probabilities toward one half. The
        records fix that mean far better than any one year, so the pull is an error of the
        approximation. λ is also concave in weakly known probabilities of calving, and the births
        make up for that.
        """
        rates = self.normal.each(np.copy)
        edges = sorted({self.years.size, *(seasons.start for seasons in self.periods.values())})
        for seasons in (slice(*ends) for ends in pairwise(edges)):
            _centre(rates.survival[:, seasons])
            _centre(rates.calving[:, seasons])
            rates.births[1:, seasons] *= _births_to_centre(rates.mean(seasons))
        return rates

    @property
    def periods(self) -> dict[str, slice]:
        """The seasons of the `study`, and any `recent` ones and any `since_turn`."""
        return periods(self.years, self.turn)

    @property
    def latest(self) -> str:
        """The `recent` years, or the `study` if it is too short to have any."""
        return "recent" if "recent" in self.periods else "study"

    def mean_rates(self, period: str) -> Rates:
        """Each draw's mean rates over a period."""
        return self.rates.mean(self.periods[period])


def draw_posterior(
    ensemble: Ensemble,
    by_model: Sequence[Iterable[Result]],
    rng: np.random.Generator,
    pairs: int = PAIRS,
) -> Posterior:
    """The estimate, and draws from each model in proportion to its weight, in a random order.

    `by_model` is each model's own results.
    """
    weights = ensemble.weights
    counts = np.diff(np.round(pairs * np.cumsum(weights)).astype(int), prepend=0)
    drawn = [_draw(*each, rng) for each in zip(ensemble.fits, by_model, counts, strict=True)]
    order = rng.permutation(2 * pairs)

    def pooled(arrays: list[Floats], mean: Callable[[Floats, Floats], Floats] = np.dot) -> Floats:
        best = mean(np.stack([each[0] for each in arrays], axis=-1), weights)
        return np.concatenate([best[None], np.concatenate([each[1:] for each in arrays])[order]])

    rates = Rates(
        ensemble.best.design.stages,
        pooled([each.normal.survival for each in drawn], _mean_by_odds),
        pooled([each.normal.calving for each in drawn], _mean_by_odds),
        pooled([each.normal.births for each in drawn]),
        pooled([each.normal.arrivals for each in drawn]),
    )
    return Posterior(drawn[0].years, rates, pooled([each.start for each in drawn]))


def _mean_by_odds(probabilities: Floats, weights: Floats) -> Floats:
    """A mean on the logit scale, in which the stages still share their yearly effects."""
    yes, no = (np.prod(each**weights, axis=-1) for each in (probabilities, 1 - probabilities))
    return np.asarray(yes / (yes + no))


def _draw(
    fit: PopulationFit, results: Iterable[Result], pairs: int, rng: np.random.Generator
) -> Posterior:
    """One model's estimate, and pairs of draws that lie opposite each other about it.

    The last season's animals and females follow their intervals among `results`.
    """
    design, size = fit.design, fit.mode.point.size
    variances, axes = np.linalg.eigh(fit.c_hat * fit.covariance)
    root = (axes * np.sqrt(np.maximum(variances, 0))) @ axes.T
    normal = rng.standard_normal((pairs, size + 2))
    normal = np.vstack([np.zeros(size + 2), normal, -normal])
    shifts = normal[:, :size] @ root
    named = design.unpack(fit.mode.point + shifts, ahead=True)
    rates, years = yearly_rates(design, named), design.catalogue.years
    if design.parts.newcomers:
        rates = replace(rates, arrivals=_worth_of(arrivals(design, named), rates))
    last = {each.name: each.estimate for each in results if each.variant == str(years[-1])}
    return Posterior(years, rates, _last_numbers(fit, last, shifts, normal[:, size:].T))


def _worth_of(by_stage: Floats, rates: Rates) -> Floats:
    """By (draw, season): the one rate of arrival for all stages that would add as much to λ."""
    long_run = LongRun.of(female_matrices(take(rates, slice(1)).mean(slice(1, None))))
    worth = by_stage[..., rates.stages.female] @ (long_run.value * long_run.stable)[0]
    # Noise that is even on the log scale would raise the mean over the years, which is well known.
    means = worth.mean(axis=1)
    worth[1:] *= means[0] / np.median(means[1:])
    return np.asarray(worth)


def _centre(probabilities: Floats) -> None:
    """Scale each stage's odds in place. The probabilities are by (draw, season, stage)."""
    varying = (probabilities[0] > 0).all(axis=0) & (probabilities[0] < 1).all(axis=0)
    drawn, best = probabilities[1:, :, varying], probabilities[0][:, varying].mean(axis=0)
    for _ in range(_CENTRING_STEPS):
        middle = np.median(drawn.mean(axis=1), axis=0)
        drawn = scale_odds(drawn, best / (1 - best) * (1 - middle) / middle)
    probabilities[1:, :, varying] = drawn


def _births_to_centre(rates: Rates) -> float:
    """The factor on the births of the draws that gives their median the estimate's λ."""
    matrices = female_matrices(rates)
    best, growth = LongRun.of(matrices[:1]), growth_rates(matrices)
    # Every calf is a birth, so this is the elasticity of λ to births.
    elasticity = best.value[0, 0] * best.stable[0, 0]
    return float((growth[0] / np.median(growth[1:])) ** (1 / elasticity))


def _last_numbers(
    fit: PopulationFit, last: dict[str, Estimate], shifts: Floats, noise: Floats
) -> Floats:
    """Numbers move with the parameters, and by the noise that would remain if those were known."""
    female, alive = fit.design.stages.female, fit.numbers.alive[-1]
    moved = shifts @ fit.gradients.alive[:, -1]
    share = alive[female].sum() / alive.sum()
    animals = last["abundance"]
    own = moved.sum(axis=1)
    residual = _unexplained(animals, own) * noise[0]
    total = _within_interval(animals, own + residual)
    females = share * total
    if "females" in last:
        own = moved[:, female].sum(axis=1) + share * residual
        females = _within_interval(
            last["females"], own + _unexplained(last["females"], own) * noise[1]
        )
    numbers = np.maximum(alive + moved, 0.01 * alive) + 1e-12
    for sex, count in ((female, females), (~female, np.maximum(total - females, 0))):
        numbers[:, sex] *= (count / numbers[:, sex].sum(axis=1))[:, None]
    return np.asarray(numbers)


def _unexplained(number: Estimate, deviations: Floats) -> float:
    """The SD that independent noise must have to bring the deviations up to the number's SE."""
    return float(np.sqrt(max((number.se or 0) ** 2 - deviations.var(), 0)))


def _within_interval(number: Estimate, deviations: Floats) -> Floats:
    """Normal deviations as values with the number's median and limits. A count stays as it is."""
    if not (number.se and number.lower and number.upper):
        return np.full(deviations.size, number.estimate)
    return on_log_scale(number, deviations / deviations.std())


def on_log_scale(value: Estimate, normal: Floats) -> Floats:
    """Standard normal deviates as values with the estimate's median and limits."""
    limit = np.where(normal < 0, value.lower or value.estimate, value.upper or value.estimate)
    return np.asarray(value.estimate * (limit / value.estimate) ** (np.abs(normal) / Z_95))
