"""A simulated population and survey made to resemble a real study."""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from tohora.arrays import Floats, Ints
from tohora.calving_cycle.analysis import analyse
from tohora.calving_cycle.cycle import calving_again
from tohora.errors import UnsupportedByData, UserError
from tohora.intervals.missed_calves import split_interval
from tohora.management.planning.catalogue import Catalogue
from tohora.management.planning.precision import recapture_survival
from tohora.matrix.transition import LifeHistory as MatrixHistory
from tohora.simulation.life_history import LifeHistory
from tohora.simulation.study import simulate_study
from tohora.simulation.survey import Survey

FEWEST_INTERVALS = 10
FEWEST_SEASONS = 3
# A survival estimated at 1 is a boundary, not a population in which nothing dies.
_MOST_SURVIVAL = 0.995
# Counts that rise faster than this show rising effort, which will not go on for ever.
_MOST_GROWTH = 1.1
_TILTS = np.linspace(-3, 3, 301)
# With no calves on record, recruits only have to keep the numbers on their trend.
_ANY_RECRUITS = LifeHistory(
    interval_chances=(1.0,), median_first_calving=1, youngest_first_calving=1
)


@dataclass(frozen=True)
class KnownRates:
    """Those that the study's answer gives. The stand-in works out the others for itself."""

    survival: float | None = None
    growth: float | None = None
    interval: float | None = None

    def replacing(self, life: LifeHistory) -> LifeHistory:
        """That life with this survival, and with its intervals tilted to this mean."""
        life = replace(life, survival=min(self.survival or life.survival, _MOST_SURVIVAL))
        if not self.interval or np.count_nonzero(life.interval_chances) < 2:
            return life
        years = 1 + np.arange(len(life.interval_chances))
        tilted = np.exp(_TILTS[:, None] * years) * life.interval_chances
        tilted /= tilted.sum(axis=1, keepdims=True)
        lives = (replace(life, interval_chances=tuple(each)) for each in tilted.tolist())
        wanted = self.interval
        return min(lives, key=lambda each: abs(each.mean_interval - wanted))


@dataclass(frozen=True, eq=False)
class StandIn:
    """`survey` is surveyed in the real study's seasons, and starts from `females` females."""

    life: LifeHistory
    survey: Survey
    females: int
    surveyed: Ints
    min_interval: int = 2
    with_males: bool = True

    def simulate(self, further: int, generator: np.random.Generator) -> Catalogue:
        """The study's own seasons, and then `further` more, all surveyed."""
        last = self.surveyed[-1]
        seasons = last + further - self.surveyed[0] + 1
        try:
            rows = simulate_study(
                generator, seasons, self.females, self.life, self.survey
            ).sightings
        except UserError as error:
            raise UnsupportedByData(
                f"The study is too large to simulate. {error.problem}"
            ) from None
        if not self.with_males:
            rows = rows[rows["sex"] == "female"]
        surveyed = np.append(self.surveyed, last + 1 + np.arange(further))
        return Catalogue.from_sightings(rows, surveyed, self.min_interval)


def assumed_life(history: MatrixHistory) -> LifeHistory:
    """The matrix's best values as those of a simulated population, but for its intervals."""
    age = float(history.age_at_first_reproduction)
    if not history.adult_survival * history.calf_survival * history.female_share:
        raise UnsupportedByData("With the matrix's rates no female calf lives to breed.")
    return LifeHistory(
        survival=min(float(history.adult_survival), _MOST_SURVIVAL),
        calf_survival=float(history.calf_survival),
        # Calving waits for the next whole year, which adds half a year to the ogive's median.
        median_first_calving=age - 0.5,
        youngest_first_calving=max(round(age) - 3, 1),
        female_share=float(history.female_share),
    )


def from_sighting_rates(
    catalogue: Catalogue,
    assumed: LifeHistory,
    min_interval: int = 2,
    cycle_length: float = 3,
    with_males: bool = True,
    known: KnownRates | None = None,
) -> StandIn:
    """Match the survival, intervals, sighting rates, numbers and trend of a whole catalogue.

    `assumed` gives the age at first calving and the sex ratio. Calf survival is set to give the
    trend. A catalogue with too few intervals gets a stand-in that records no calves. Any rate that
    is `known` is used as it is.
    """
    _require_seasons(catalogue)
    years = catalogue.surveyed - catalogue.surveyed[0]
    calves = catalogue.intervals.size >= FEWEST_INTERVALS
    counts = (catalogue.calved if calves else catalogue.seen).sum(axis=0)
    trend = np.polyfit(years, np.log(counts + 0.5), 1, w=np.sqrt(counts + 0.5))[0]
    life = _fitted_life(catalogue, assumed, min_interval, cycle_length) if calves else _ANY_RECRUITS
    known = known or KnownRates()
    if not (calves or known.survival):
        life = replace(life, survival=_survival(catalogue))
    life = known.replacing(life).growing_at(min(known.growth or float(np.exp(trend)), _MOST_GROWTH))
    seasons_worth = np.sum(life.growth**years)

    alive = catalogue.known_alive
    if not (catalogue.seen & alive).any():
        raise UnsupportedByData("No whale was seen in three seasons, so no sighting rate is known.")
    if calves:
        # Equation 6 of Best et al. (2001), pooled over the seasons.
        with_calf = min(_pairs(catalogue) / _pairs_if_all_seen(catalogue, life, counts), 1.0)
        other_years = alive.sum() - (catalogue.calved & alive).sum() / with_calf
        otherwise = min((catalogue.seen & ~catalogue.calved & alive).sum() / max(other_years, 1), 1)
        females = counts.sum() / with_calf / seasons_worth * life.females_per_calving
    else:
        with_calf = otherwise = catalogue.seen[alive].mean()
        females = (
            counts.sum() / otherwise / seasons_worth * (life.female_share if with_males else 1)
        )
    survey = _survey(catalogue, with_calf, otherwise, calves)
    return StandIn(
        life, survey, max(round(females), 1), catalogue.surveyed, min_interval, with_males
    )


def from_abundance(
    catalogue: Catalogue,
    assumed: LifeHistory,
    growth: float,
    abundance: float,
    year: int,
    min_interval: int = 2,
    cycle_length: float = 3,
) -> StandIn:
    """A stand-in for a catalogue that holds only females chosen for having been seen again.

    They cannot show how many were missed. But the choice loses no pair of calvings, so the
    probability of recording a calving is the one that gives as many pairs among `abundance`
    females in `year`.
    Survival is that `assumed`, λ is `growth`, and only mothers with calves are simulated as seen.
    """
    _require_seasons(catalogue)
    if catalogue.intervals.size < FEWEST_INTERVALS:
        raise UnsupportedByData(
            f"The catalogue holds only chosen animals, with fewer than {FEWEST_INTERVALS} calving "
            "intervals among them: too little to build a simulation on."
        )
    probabilities = _likely_probabilities(catalogue, min_interval, cycle_length)
    life = replace(assumed, interval_chances=probabilities).growing_at(growth)
    born = abundance / (life.females_per_calving + life.female_share)
    calvings = born * life.growth ** (catalogue.surveyed - year)
    with_calf = np.sqrt(_pairs(catalogue) / _pairs_if_all_seen(catalogue, life, calvings))
    if with_calf > 1:
        raise UnsupportedByData(
            f"The catalogue holds more repeat calvings than {abundance:,.0f} females could have "
            "had, so that abundance cannot give a sighting rate."
        )
    females = max(round(calvings[0] * life.females_per_calving), 1)
    survey = _survey(catalogue, with_calf, 0.0, calves=True)
    return StandIn(life, survey, females, catalogue.surveyed, min_interval)


def _require_seasons(catalogue: Catalogue) -> None:
    if catalogue.surveyed.size < FEWEST_SEASONS:
        raise UnsupportedByData(f"Sighting rates need at least {FEWEST_SEASONS} surveyed seasons.")


def _survey(catalogue: Catalogue, with_calf: float, otherwise: float, calves: bool) -> Survey:
    return Survey(
        first_season=int(catalogue.surveyed[0]),
        days=1,
        presence_calving=float(with_calf),
        presence_otherwise=float(otherwise),
        detection=1,
        calf_overlooked=0 if calves else 1,
        calf_marked=0,
    )


def _fitted_life(
    catalogue: Catalogue, assumed: LifeHistory, min_interval: int, cycle_length: float
) -> LifeHistory:
    """Intervals and survival from the calving-cycle model, or else by simpler means."""
    with suppress(UnsupportedByData):
        selection = analyse(catalogue.records, min_interval).selection
        fit = selection.trend
        probabilities = [
            max(fit.value(f"chance_{years}"), 0.0) if years >= min_interval else 0.0
            for years in range(1, selection.chosen + 1)
        ]
        survival = min(fit.value("survival"), _MOST_SURVIVAL)
        return replace(assumed, interval_chances=tuple(probabilities), survival=survival)
    likely = _likely_probabilities(catalogue, min_interval, cycle_length)
    return replace(assumed, interval_chances=likely, survival=_survival(catalogue))


def _survival(catalogue: Catalogue) -> float:
    estimate = recapture_survival(catalogue)
    if estimate is None or estimate.estimate <= 0:
        raise UnsupportedByData("Too few whales were seen again to estimate their survival.")
    return min(estimate.estimate, _MOST_SURVIVAL)


def _likely_probabilities(
    catalogue: Catalogue, min_interval: int, cycle_length: float
) -> tuple[float, ...]:
    """The observed intervals, with the long ones split as in the `likely` correction.

    Each length counts in inverse proportion to the calvings after which it could have been seen,
    or a short or broken study would make long intervals look rare.
    """
    lengths, counts = np.unique(catalogue.intervals, return_counts=True)
    calvings, probabilities = catalogue.calved.sum(axis=0), np.zeros(lengths.max())
    for years, count in zip(lengths.tolist(), counts, strict=True):
        followed = calvings @ np.isin(catalogue.surveyed + years, catalogue.surveyed)
        for part in split_interval(years, "likely", cycle_length, min_interval):
            probabilities[part - 1] += count / followed
    return tuple(np.trim_zeros(probabilities / probabilities.sum(), "b").tolist())


def _pairs(catalogue: Catalogue) -> float:
    """The pairs of recorded calvings by the same female, successive or not."""
    each = catalogue.calved.sum(axis=1)
    return float(np.sum(each * (each - 1) / 2))


def _pairs_if_all_seen(catalogue: Catalogue, life: LifeHistory, calvings: Floats) -> float:
    """The later calvings, in surveyed seasons, of the mothers of these `calvings` by season."""
    lags = np.maximum(catalogue.surveyed - catalogue.surveyed[:, None], 0)
    again = calving_again(np.array(life.interval_chances), np.array(life.survival), lags.max() + 1)
    expected = float(calvings @ np.triu(again[lags], 1).sum(axis=1))
    if expected == 0:
        raise UnsupportedByData("No two surveyed seasons are a whole calving cycle apart.")
    return expected
