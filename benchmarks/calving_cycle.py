"""The bootstraps of the calving-cycle model."""

from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor

import numpy as np
from measurement import Measurement, best_time

from tohora.calving_cycle.analysis import analyse
from tohora.calving_cycle.bootstrap import female_refits, parametric_refits
from tohora.calving_cycle.females import Females
from tohora.calving_cycle.folder import find_calving_tables
from tohora.calving_cycle.reading import read_calving_tables
from tohora.examples.create import EXAMPLES
from tohora.intervals.calvings import find_calvings
from tohora.simulation.study import simulate_study

REFITS, CORES = 1000, 2


def parametric(seed: int) -> int:
    """One core's share of the refits of the South African tables."""
    analysis = analyse(read_calving_tables(find_calving_tables(EXAMPLES["south-africa"])))
    refits = parametric_refits(analysis.fullest, np.random.default_rng(seed), REFITS // CORES)
    return int((refits["model"] == "joint").sum())


def over_females(seed: int) -> int:
    """One core's share of the refits of a simulated 25-season study."""
    study = simulate_study(np.random.default_rng(0))
    females = Females.from_sightings(
        find_calvings(study.sightings), study.surveyed, study.sightings
    )
    analysis, generator = analyse(females.records()), np.random.default_rng(seed)
    refits = female_refits(females, analysis.selection, analysis.joint, generator, REFITS // CORES)
    return int((refits["model"] == "joint").sum())


def _on_two_cores(name: str, share: Callable[[int], int]) -> Measurement:
    made: list[int] = []
    with ProcessPoolExecutor(CORES) as pool:
        seconds = best_time(lambda: made.extend(pool.map(share, range(CORES))), repeats=1)
    return Measurement(name, seconds, 60, "s", f"{sum(made):,} converged")


def measure() -> Iterator[Measurement]:
    """Each bootstrap on two cores, with the original fits."""
    yield _on_two_cores("1,000 joint refits, parametric", parametric)
    yield _on_two_cores("1,000 joint refits over females, choosing the maximum", over_females)
