"""Simulation studies of the calving-cycle model, printed as Markdown tables.

    python benchmarks/simulations/calving_cycle.py threshold
    python benchmarks/simulations/calving_cycle.py known-ages
    python benchmarks/simulations/calving_cycle.py coverage
    python benchmarks/simulations/calving_cycle.py joint

Every simulated study misses 30 % of calves and leaves two inner seasons unsurveyed.
"""

import argparse
import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import product

import numpy as np
import pandas as pd
from rich.console import Console
from rich.progress import track

from tohora.calving_cycle.analysis import analyse
from tohora.calving_cycle.bootstrap import female_refits
from tohora.calving_cycle.females import Females
from tohora.calving_cycle.fits import fit_cycle
from tohora.calving_cycle.immigration import immigration_test
from tohora.calving_cycle.selection import select_maximum
from tohora.errors import UnsupportedByData
from tohora.estimate import Estimate
from tohora.intervals.calvings import find_calvings, find_intervals
from tohora.intervals.missed_calves import CORRECTIONS, correct_intervals
from tohora.intervals.summary import mean_interval
from tohora.simulation.life_history import LifeHistory
from tohora.simulation.study import simulate_study
from tohora.simulation.survey import Survey

LIFE = LifeHistory()
TRUTH = {
    "mean_interval": LIFE.mean_interval,
    "survival": LIFE.survival,
    "growth_rate": math.log(LIFE.growth),
}
USEFUL = {"mean_interval": 0.1 * LIFE.mean_interval, "survival": 0.05, "growth_rate": 0.05}
USEFUL_AGE = 1.5

Simulated = tuple[int, pd.DataFrame, Females, np.random.Generator]


def simulate(lengths: list[int], sizes: list[int], studies: int) -> Iterator[Simulated]:
    """Each study's length, calvings and females, and its generator for further draws."""
    designs = list(product(lengths, sizes, range(studies)))
    for seasons, size, number in track(designs, console=Console(stderr=True)):
        generator = np.random.default_rng([seasons, size, number])
        missed = 2000 + generator.choice(np.arange(1, seasons - 1), 2, replace=False)
        survey = Survey(missed_seasons=tuple(missed.tolist()))
        study = simulate_study(generator, seasons, size, LIFE, survey)
        calvings = find_calvings(study.sightings)
        females = Females.from_sightings(calvings, study.surveyed, study.sightings)
        yield seasons, calvings, females, generator


def threshold(studies: int, refits: int) -> pd.DataFrame:
    """The share of studies in which all three estimates are within `USEFUL` of the truth."""
    rows = []
    for seasons, _, females, _ in simulate([7, 10, 12, 15, 20], [25, 50, 100, 200, 400], studies):
        records, useful = females.records(), False
        with suppress(UnsupportedByData):
            fit = select_maximum(records).trend
            useful = all(
                fit.estimable(name) and abs(fit.value(name) - TRUTH[name]) <= USEFUL[name]
                for name in TRUTH
            )
        rows.append({"seasons": seasons, "pairs": records.pairs.sum(), "useful": useful})
    found = pd.DataFrame(rows)
    bands = pd.cut(found["pairs"], [0, 25, 50, 100, 200, 400, np.inf], right=False)
    return _shares(found.assign(pairs=bands), "seasons", "pairs")


def known_ages(studies: int, refits: int) -> pd.DataFrame:
    """The share of studies in which the age at first calving is within `USEFUL_AGE` years."""
    rows = []
    for seasons, _, females, _ in simulate([12, 15, 20, 25], [50, 100, 200, 400], studies):
        records, useful = females.records(), False
        with suppress(UnsupportedByData):
            fit = fit_cycle(records, "joint", select_maximum(records).chosen)
            error = fit.value("age_at_first_calving") - LIFE.median_first_calving
            useful = fit.estimable("age_at_first_calving") and abs(error) <= USEFUL_AGE
        known = records.known_ages.first_calvings.sum() if records.known_ages else 0
        rows.append({"seasons": seasons, "known": known, "useful": useful})
    found = pd.DataFrame(rows)
    bands = pd.cut(found["known"], [0, 5, 10, 15, 20, 30, 50, np.inf], right=False)
    return _shares(found.assign(known=bands), "seasons", "known")


def _shares(found: pd.DataFrame, rows: str, columns: str) -> pd.DataFrame:
    cells = found.groupby([rows, columns], observed=True)["useful"].agg(
        lambda useful: f"{useful.mean():.0%} of {useful.size}" if useful.size >= 20 else ""
    )
    return cells.unstack(fill_value="").sort_index(axis=1).reset_index()


def _estimates(
    calvings: pd.DataFrame, females: Females, generator: np.random.Generator, refits: int
) -> Iterator[tuple[str, str, Estimate]]:
    intervals = find_intervals(calvings)
    yield "mean_interval", "observed", mean_interval(intervals["years"])
    for correction in CORRECTIONS:
        corrected = correct_intervals(intervals, correction)
        yield "mean_interval", correction, mean_interval(corrected["years"])
    selection = select_maximum(females.records())
    draws = female_refits(females, selection, None, generator, refits)
    for name in TRUTH:
        if profile := selection.trend.profile(name):
            yield name, "model, profile", profile
            yield name, "model, females", Estimate.from_draws(draws[name], profile.estimate)


def coverage(studies: int, refits: int) -> pd.DataFrame:
    """The bias of each estimator, and how often its 95 % interval holds the truth."""
    rows = []
    for seasons, calvings, females, generator in simulate([7, 15, 25], [200], studies):
        with suppress(UnsupportedByData):
            for name, method, found in _estimates(calvings, females, generator, refits):
                rows.append((name, seasons, method, found, TRUTH[name]))
    return _performance(rows)


def joint(studies: int, refits: int) -> pd.DataFrame:
    """The same for what needs females of known age. No simulated whale is an immigrant."""
    rows = []
    for seasons, _, females, generator in simulate([25], [200], studies):
        analysis = analyse(females.records())
        assert analysis.joint
        draws = female_refits(females, analysis.selection, analysis.joint, generator, refits)
        test = immigration_test(analysis.joint, draws)
        for name, truth in [
            ("first_year_survival", LIFE.calf_survival),
            ("age_at_first_calving", LIFE.median_first_calving),
        ]:
            found = Estimate.from_draws(draws[name].dropna(), analysis.joint.value(name))
            rows.append((name, seasons, "model, females", found, truth))
        rows.append(("balance_lambda", seasons, "model, females", test.balance, LIFE.growth))
        rows.append(("excess_growth", seasons, "model, females", test.excess, 0.0))
    return _performance(rows)


def _performance(rows: list[tuple[str, int, str, Estimate, float]]) -> pd.DataFrame:
    keys = ["quantity", "seasons", "method"]
    found = pd.DataFrame(
        [(*key, each.estimate, each.lower, each.upper, truth) for *key, each, truth in rows],
        columns=[*keys, "estimate", "lower", "upper", "truth"],
    ).fillna({"lower": -math.inf, "upper": math.inf})
    return (
        found.assign(
            error=found["estimate"] - found["truth"],
            covered=found["truth"].between(found["lower"], found["upper"]),
            above=found["lower"] > found["truth"],
            width=found["upper"] - found["lower"],
        )
        .groupby(keys, sort=False)
        .agg(
            studies=("error", "size"),
            bias=("error", lambda errors: f"{errors.mean():+.4f} ± {errors.sem():.4f}"),
            rmse=("error", lambda errors: f"{math.sqrt((errors**2).mean()):.4f}"),
            coverage=("covered", lambda covered: f"{covered.mean():.1%}"),
            wholly_above=("above", lambda above: f"{above.mean():.1%}"),
            median_width=("width", lambda widths: f"{widths.median():.3f}"),
        )
        .reset_index()
        .sort_values("quantity", kind="stable")
    )


STUDIES: dict[str, Callable[[int, int], pd.DataFrame]] = {
    "threshold": threshold,
    "known-ages": known_ages,
    "coverage": coverage,
    "joint": joint,
}


def main() -> None:
    """Run one study and print its table."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("study", choices=STUDIES)
    parser.add_argument("--studies", type=int, default=200, help="simulated studies of each design")
    parser.add_argument("--refits", type=int, default=200, help="bootstrap refits of each study")
    arguments = parser.parse_args()
    table = STUDIES[arguments.study](arguments.studies, arguments.refits)
    print("Truth:", ", ".join(f"{name} {value:.4f}" for name, value in TRUTH.items()), end="\n\n")
    for row in [table.columns, ["---"] * table.shape[1], *table.to_numpy()]:
        print("|", " | ".join(map(str, row)), "|")


if __name__ == "__main__":
    main()
