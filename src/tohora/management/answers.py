"""The manager's questions, answered with their uncertainty."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from tohora.arrays import Floats
from tohora.estimate import Estimate
from tohora.management.break_even import DEATHS, Limits, limits
from tohora.management.elasticities import life_history_elasticities, loop_elasticities
from tohora.management.ranking import leads
from tohora.management.stochastic import SETTLING_YEARS, stochastic_elasticities
from tohora.matrix.life_cycle import VITAL_RATES, VitalRates
from tohora.matrix.model import Draws, MatrixModel
from tohora.matrix.staged import StagedModel
from tohora.matrix.three_stages import ThreeStages
from tohora.matrix.transition import LIFE_HISTORY, LifeHistory
from tohora.perturbation.staged import elasticities
from tohora.projection.outcomes import first_year, probability_by_year, share_of_runs, spread
from tohora.projection.runs import YearlyNoise, yearly_rates

_CURVE_POINTS = 101
# Solving γ again, and long runs, are slow, so these use only the first draws.
_LIFE_HISTORY_DRAWS = 2000
_STOCHASTIC_RUNS, _STOCHASTIC_YEARS = 400, 80


class Answer(NamedTuple):
    """One result. An infinite value or limit means never."""

    measure: str
    variant: str
    value: Estimate
    unit: str = ""


def break_even_points(
    model: MatrixModel, draws: Draws, structure: Floats
) -> tuple[list[Answer], pd.DataFrame]:
    """`summarise_limits` for three stages, which start in the shares of `structure`."""
    values = {
        name: np.append(model.parameters[name].value, each)
        for name, each in draws.parameters.items()
    }
    today = values.get("abundance")
    start = None if today is None else np.outer(today, structure)
    stages = ThreeStages.of(model.cycle, model.rates(), draws.rates)
    found = limits(stages, values["female_share"], start)
    if today is not None:
        # The structure is only assumed, so deaths of every stage are not weighed by it.
        found["bearable_deaths", "all", DEATHS] = today * found["bearable_share", "all", "per year"]
    return summarise_limits(found, draws.parameters["calving_interval"])


def summarise_limits(found: Limits, interval: Floats) -> tuple[list[Answer], pd.DataFrame]:
    """Where growth stops, and the probability of that (`chance`) by `pressure` and `amount`.

    `interval` is each draw's calving interval.
    """
    answers = [Answer(*key[:2], spread(each[1:], each[0]), key[2]) for key, each in found.items()]
    drawn = {key[:2]: each[1:] for key, each in found.items()}
    slack = drawn["break_even", "calving_interval"] - interval
    curves = []
    for pressure, bearable, least, most in [
        ("share", drawn["bearable_share", "adult"], 0.02, 1),
        ("deaths", drawn.get(("bearable_deaths", "adult")), 2, np.inf),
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
    """The outcomes of runs by (year, run), and their trajectory year by year.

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


def by_draw(measure: str, values: Mapping[str, Floats]) -> Iterator[Answer]:
    """An answer for each array whose first value is the best, and whose others are draws."""
    return (Answer(measure, name, spread(each[1:], each[0])) for name, each in values.items())


def responses(model: StagedModel, by_rate: Mapping[str, Floats]) -> Iterator[Answer]:
    """Loop elasticities, and the probability that the top of `by_rate` really leads."""
    yield from by_draw("loop_elasticity", loop_elasticities(model))
    leader, still = leads(by_rate)
    yield Answer("ranks_first", leader, share_of_runs(still), "probability")


def three_stage_responses(model: MatrixModel, draws: Draws) -> Iterator[Answer]:
    """Life-history elasticities, and then the `responses` of any life cycle."""
    some = LifeHistory(**{n: draws.parameters[n][:_LIFE_HISTORY_DRAWS] for n in LIFE_HISTORY})
    best, drawn = (life_history_elasticities(model, each) for each in (model.history, some))
    yield from (Answer("elasticity", name, spread(drawn[name], best[name])) for name in best)
    stages = ThreeStages.of(model.cycle, model.rates(), draws.rates)
    yield from responses(stages, elasticities(stages))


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
