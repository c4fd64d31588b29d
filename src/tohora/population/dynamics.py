"""From parameters to each year's rates, and to the numbers that those rates lead one to expect.

Everything takes a stack of points, which may be complex: see `fitting.complex_step`.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from tohora.arrays import Numbers
from tohora.long_run import LongRun
from tohora.population.design import Design
from tohora.population.stages import ADULT_AGE, MOTHER_STAGES, Stages

# The first season's stages are the stable ones for the mean rates of this many years.
_EARLY_YEARS = 5
# The share of a logit above 0 that the next year's probability of a calf is expected to lose.
_FALL_BACK = 0.5


def inverse_logit(*logits: Numbers | float) -> Numbers:
    """The inverse logit of the sum. The terms are broadcast only after their exponentials."""
    odds = np.exp(logits[0])
    for term in logits[1:]:
        odds = odds * np.exp(term)
    return np.asarray(odds / (1 + odds))


@dataclass(frozen=True)
class Rates:
    """By (point, season, stage), of the year that ends in that season.

    `calving` is a survivor's probability of a calf. `births`, by (point, season), is the calves
    that enter the population for each breeding female. `arrivals`, likewise, is the newcomers for
    each animal then alive. Only draws for the years ahead have any: the fit has its own by stage.
    """

    stages: Stages
    survival: Numbers
    calving: Numbers
    births: Numbers
    arrivals: Numbers

    def each(self, change: Callable[[Numbers], Numbers]) -> "Rates":
        """The rates with one change made to all four arrays."""
        arrays = self.survival, self.calving, self.births, self.arrivals
        return Rates(self.stages, *map(change, arrays))

    def mean(self, seasons: slice) -> "Rates":
        """The mean over some seasons, which leaves no axis for them."""
        return self.each(lambda rate: rate[:, seasons].mean(axis=1))

    @property
    def closed(self) -> "Rates":
        """The same with no newcomers."""
        return replace(self, arrivals=np.zeros_like(self.arrivals))


def yearly_rates(design: Design, named: Mapping[str, Numbers]) -> Rates:
    """The rates of every year."""
    stages, adult = design.stages, named["adult_survival"]
    classes = [named["calf_survival"], adult + named["juvenile_survival"], adult]
    classes.append(adult + named.get("male_survival", 0.0))
    survival = inverse_logit(named["survival_years"][..., None], np.stack(classes, axis=-1))
    survival = survival[..., stages.survival_class]
    years, calving = named["calving_years"], np.zeros_like(survival)
    kappa = np.exp(named.get("kappa", 0.0) + named.get("entry_years", 0.0))
    if not stages.calving:
        return Rates(
            stages, survival, calving, kappa * inverse_logit(years, named["births"]), 0 * years
        )
    gaps = range(design.shortest, MOTHER_STAGES + 1)
    logits = {design.anchor: named["calving"]}
    for gap in sorted(gaps, key=lambda gap: abs(gap - design.anchor))[1:]:
        neighbour = gap - 1 if gap > design.anchor else gap + 1
        logits[gap] = logits[neighbour] + named[f"calving_after_{gap}"]
        if gap > design.anchor:
            # Where most mothers calve on time, those that are left are the slower ones.
            above = np.log(1 + np.exp(3 * logits[neighbour])) / 3
            logits[gap] = logits[gap] - _FALL_BACK * above
    again = [logits[gap] for gap in gaps]
    ages = np.arange(stages.first_calving - 1, stages.oldest + 1)
    first = [named["first_calf"] - (stages.oldest - age) * named["first_calf_rise"] for age in ages]
    able = [*ages, *(stages.with_calf + gap - 1 for gap in gaps)]
    calving[..., able] = inverse_logit(years[..., None], np.stack(first + again, axis=-1))
    return Rates(stages, survival, calving, kappa * np.ones_like(years), 0 * years)


def stable_females(rates: Rates) -> tuple[Numbers, Numbers]:
    """λ and the females' stable shares, for rates with no axis of seasons.

    Every point must have the same real part. The eigenvector is found for that, and one Newton
    step then gives each point's imaginary part exactly.
    """
    stages, size = rates.stages, rates.stages.females
    real = stages.matrix(rates.survival[0].real, rates.calving[0].real, rates.births[0].real)
    long_run = LongRun.of(real[:size, :size])
    root, shares = long_run.growth, long_run.stable
    after = stages.advance(np.pad(shares, (0, stages.size - size)), rates.survival, rates.calving)
    after += (rates.births * (after @ stages.breeding))[:, None] * stages.newborn
    bordered = np.block(
        [[real[:size, :size] - root * np.eye(size), -shares[:, None]], [np.ones(size), 0]]
    )
    step = (root * shares - after[:, :size]) @ np.linalg.inv(bordered)[:, :size].T
    return root + step[:, -1], shares + step[:, :-1]


@dataclass(frozen=True)
class Expected:
    """Expected numbers by (point, season, stage), and the births by (point, season)."""

    alive: Numbers
    entering: Numbers
    """The first season's animals, and then calves and newcomers."""
    births: Numbers
    """What the breeding females would bear, whatever was counted."""


def _founders(stages: Stages, named: Mapping[str, Numbers], rates: Rates) -> Numbers:
    """The population in the year before the first season."""
    _, females = stable_females(rates.mean(slice(_EARLY_YEARS)))
    same_age = np.eye(ADULT_AGE + 1)[np.minimum(stages.age, ADULT_AGE)[stages.female]]
    shares = np.hstack([females, np.exp(named["males_at_start"]) * (females @ same_age)])
    shares = shares * np.exp(named["young_at_start"] * (stages.age < ADULT_AGE))
    return np.asarray(np.exp(named["abundance"]) * shares / shares.sum(axis=1, keepdims=True))


def arrivals(design: Design, named: Mapping[str, Numbers]) -> Numbers:
    """The usual newcomers for each survivor, by (point, season, stage)."""
    stages, seasons = design.stages, design.catalogue.seasons
    if not design.parts.newcomers:
        return np.zeros((len(named["abundance"]), seasons, stages.size))
    yearly = np.exp(named["newcomers"] + named["newcomer_years"]) * (np.arange(seasons) > 0)
    by_stage = np.exp(named["young_newcomers"] * (stages.age < ADULT_AGE))
    return np.asarray(yearly[..., None] * by_stage[:, None])


def bursts(design: Design, named: Mapping[str, Numbers]) -> Numbers:
    """By (point, season): those that join at one stroke, for each survivor and usual newcomer."""
    joining = np.zeros_like(named["survival_years"])
    for season in design.parts.bursts:
        joining[:, season] = np.exp(named[design.burst_name(season)][:, 0])
    return joining


def home_offsets(design: Design, named: Mapping[str, Numbers], name: str) -> Numbers:
    """By (point, home). Their weighted mean is 0, so that the common rates are the whole's."""
    own, space = named.get(f"home_{name}"), design.catalogue.space
    return np.zeros((1, 1)) if own is None or space is None else own - (own @ space.shares)[:, None]


def by_home(design: Design, named: Mapping[str, Numbers]) -> Mapping[str, Numbers]:
    """The parameters of each home, with a row for each (point, home)."""
    if (homes := design.catalogue.homes) == 1:
        return named

    def offset(name: str) -> Numbers:
        return home_offsets(design, named, name).reshape(-1, 1)

    own = {name: each.repeat(homes, axis=0) for name, each in named.items()}
    time = np.linspace(-1, 1, design.catalogue.seasons)
    own["survival_years"] += offset("survival") + offset("survival_trend") * time
    own["calving_years"] += offset("calving")
    if design.parts.newcomers:
        own["newcomers"] += offset("newcomers")
    return own | {"entry_years": offset("entry") + offset("entry_trend") * time}


def over_homes(design: Design, amounts: Numbers) -> Numbers:
    """The sums for each point, of rows for each (point, home)."""
    return np.asarray(amounts.reshape(-1, design.catalogue.homes, *amounts.shape[1:]).sum(axis=1))


def home_founders(design: Design, named: Mapping[str, Numbers]) -> Numbers | None:
    """Each home's share of the founders, in the rows of `by_home`. None if there is one home."""
    if design.catalogue.space is None or design.catalogue.homes == 1:
        return None
    shares = design.catalogue.space.shares * np.exp(named["home_start"])
    founders = _founders(design.stages, named, yearly_rates(design, named))
    split = founders[:, None] * (shares / shares.sum(axis=1, keepdims=True))[..., None]
    return np.asarray(split.reshape(-1, design.stages.size))


def expected_numbers(
    design: Design, named: Mapping[str, Numbers], rates: Rates, founders: Numbers | None = None
) -> Expected:
    """Project from the founders. Calf counts stand in for the births that are counted.

    With `founders`, the rows are those of `by_home`.
    """
    stages, counts = design.stages, design.catalogue.calf_counts
    alive, entering = np.empty_like(rates.survival), np.empty_like(rates.survival)
    births = np.empty_like(rates.births)
    arriving, sudden = arrivals(design, named), bursts(design, named)
    if "calves_counted" in named:
        kappa, missed = np.exp(named["kappa"][:, 0]), inverse_logit(-named["calves_counted"][:, 0])
    numbers = _founders(stages, named, rates) if founders is None else founders
    for season, count in enumerate(counts):
        numbers = stages.advance(numbers, rates.survival[:, season], rates.calving[:, season])
        new = numbers * arriving[:, season]
        if season in design.parts.bursts:
            new += (numbers + new) * sudden[:, season, None]
        born = births[:, season] = rates.births[:, season] * ((numbers + new) @ stages.breeding)
        if count >= 0:
            share: Numbers | int = 1
            if founders is not None:
                share = born / over_homes(design, born).repeat(design.catalogue.homes)
            born = kappa * count * share + missed * born
        new += born[:, None] * stages.newborn
        numbers = alive[:, season] = numbers + new
        entering[:, season] = new if season else numbers
    return Expected(alive, entering, births)
