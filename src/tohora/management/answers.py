"""The manager's questions, answered with their uncertainty."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from tohora.arrays import Floats
from tohora.estimate import Estimate
from tohora.management import break_even
from tohora.management.elasticities import life_history_elasticities, loop_elasticities
from tohora.management.ranking import is_outranked, leading_rate
from tohora.management.scenarios import AFFECTED_STAGES
from tohora.management.stochastic import SETTLING_YEARS, stochastic_elasticities
from tohora.matrix.life_cycle import VITAL_RATES, LifeCycle, Rate, VitalRates
from tohora.matrix.model import Draws, MatrixModel
from tohora.matrix.transition import LIFE_HISTORY, LifeHistory
from tohora.projection.outcomes import first_year, probability_by_year, share_of_runs, spread
from tohora.projection.runs import YearlyNoise, yearly_rates

_CURVE_POINTS = 101
# Solving γ again, and long runs, are slow, so these use only the first draws.
_LIFE_HISTORY_DRAWS = 2000
_STOCHASTIC_RUNS, _STOCHASTIC_YEARS = 400, 80


Limits: TypeAlias = dict[tuple[str, str, str], Floats]
"""Break-even points by measure, variant and unit."""


class Answer(NamedTuple):
    """One result. An infinite value or limit means never."""

    measure: str
    variant: str
    value: Estimate
    unit: str = ""


def _limits(
    rates: VitalRates, parameters: Mapping[str, Rate], cycle: LifeCycle, structure: Floats
) -> Limits:
    interval = break_even.break_even_interval(rates, cycle, parameters["female_share"])
    survival = break_even.break_even_rate(rates, cycle, "adult_survival")
    found = {
        ("break_even", "adult_survival", "per year"): survival,
        ("break_even", "calving_interval", "years"): interval,
    }
    for stage in AFFECTED_STAGES:
        found["bearable_share", stage, "per year"] = break_even.bearable_share(rates, cycle, stage)
        if "abundance" in parameters and (stage == "adult" or stage == "all"):
            found["bearable_deaths", stage, "females a year"] = break_even.bearable_deaths(
                rates, cycle, stage, structure, parameters["abundance"]
            )
    return found


def break_even_points(
    model: MatrixModel, draws: Draws, structure: Floats
) -> tuple[list[Answer], pd.DataFrame]:
    """Where growth stops, and the probability of that (`chance`) by `pressure` and `amount`."""
    values = {name: given.value for name, given in model.parameters.items()}
    best = _limits(model.rates(), values, model.cycle, structure)
    drawn = _limits(draws.rates, draws.parameters, model.cycle, structure)
    return summarise_limits(best, drawn, draws.parameters["calving_interval"])


def summarise_limits(
    best: Limits, drawn: Limits, interval: Floats
) -> tuple[list[Answer], pd.DataFrame]:
    """`break_even_points` from the best values, the draws, and each draw's calving interval."""
    answers = [Answer(*key[:2], spread(drawn[key], best[key]), key[2]) for key in best]

    limits = {key[:2]: each for key, each in drawn.items()}
    slack = limits["break_even", "calving_interval"] - interval
    curves = []
    for pressure, bearable, least, most in [
        ("share", limits["bearable_share", "adult"], 0.02, 1),
        ("deaths", limits.get(("bearable_deaths", "adult")), 2, np.inf),
        ("longer_interval", slack, 2, 50),
    ]:
        if bearable is not None:
            reach = np.quantile(np.nan_to_num(np.minimum(bearable, most)), 0.99)
            amounts = np.linspace(0, np.clip(1.1 * reach, least, most), _CURVE_POINTS)
            stops = np.searchsorted(np.sort(bearable), amounts, side="right") / bearable.size
            curves.append(pd.DataFrame({"pressure": pressure, "amount": amounts, "chance": stops}))
    return answers, pd.concat(curves)


def prospects(
    totals: Floats, scenario: str, target: float | None, threshold: float | None, unit: str
) -> tuple[list[Answer], pd.DataFrame]:
    """The outcomes of runs by (year, run), and their course year by year.

    With no `target` it is twice each run's starting number, and with no `threshold` half of it.
    """
    years = len(totals) - 1
    reached = first_year(totals >= (target or 2 * totals[0]))
    fallen = first_year(totals < (threshold or totals[0] / 2))
    answers = [
        Answer("abundance", scenario, spread(totals[-1]), unit),
        Answer("decline", scenario, share_of_runs(totals[-1] < totals[0]), "probability"),
        Answer("years_to_target", scenario, spread(reached), "years"),
        Answer("reaches_target", scenario, share_of_runs(reached <= years), "probability"),
        Answer("below_threshold", scenario, share_of_runs(fallen <= years), "probability"),
    ]
    lower, median, upper = np.quantile(totals, [0.025, 0.5, 0.975], axis=1, method="inverted_cdf")
    trajectory = {
        "scenario": scenario,
        "year": np.arange(years + 1),
        "median": median,
        "lower": lower,
        "upper": upper,
        "reached": probability_by_year(reached, years),
        "fallen": probability_by_year(fallen, years),
    }
    return answers, pd.DataFrame(trajectory)


def responses(model: MatrixModel, draws: Draws) -> Iterator[Answer]:
    """Life-history and loop elasticities, and the probability that the top rate really leads."""
    rates, cycle = model.rates(), model.cycle
    some = LifeHistory(**{n: draws.parameters[n][:_LIFE_HISTORY_DRAWS] for n in LIFE_HISTORY})
    for measure, best, drawn in [
        (
            "elasticity",
            life_history_elasticities(model, model.history),
            life_history_elasticities(model, some),
        ),
        ("loop_elasticity", loop_elasticities(rates, cycle), loop_elasticities(draws.rates, cycle)),
    ]:
        yield from (Answer(measure, name, spread(drawn[name], best[name])) for name in best)
    leader = leading_rate(rates, cycle)
    leads = share_of_runs(~is_outranked(draws.rates, cycle, leader))
    yield Answer("ranks_first", leader, leads, "probability")


def stochastic_responses(
    model: MatrixModel,
    draws: Draws,
    noise: YearlyNoise,
    yearly_sd: float,
    generator: np.random.Generator,
) -> Iterator[Answer]:
    """Stochastic elasticities: the mean of long runs at the best values, and one run a draw."""
    runs = _STOCHASTIC_RUNS
    shocks = noise.draw(generator, 2 * SETTLING_YEARS + _STOCHASTIC_YEARS, runs)
    some = VitalRates(**{n: np.resize(getattr(draws.rates, n), runs) for n in VITAL_RATES})
    best, drawn = (
        stochastic_elasticities(
            list(yearly_rates(rates, shocks, yearly_sd, noise.rates)), runs, model.cycle
        )
        for rates in (model.rates(), some)
    )
    for name in VITAL_RATES:
        value = spread(drawn[name], best[name].mean())
        yield Answer("stochastic_elasticity", name, value)
