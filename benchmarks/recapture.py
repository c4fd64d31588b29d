"""The speed of the capture-recapture fits, and of the τ study."""

import os
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
from measurement import Measurement, best_time, ratio

from tohora.arrays import Bools
from tohora.recapture.checks.misclassification import run_replicates
from tohora.recapture.encounters import Encounters
from tohora.recapture.estimates import estimate_rates
from tohora.recapture.families.simulation import simulate_lives
from tohora.recapture.fitted import fit_model
from tohora.recapture.reading.read import read_histories
from tohora.recapture.states.coefficients import estimate_coefficients

SEASONS = np.arange(2000.0, 2023)
ANIMALS = 5000
# MARK's example files, with the model and the covariates of each.
MARK_FITS = {
    "mssurv.inp": ("multistate phi(state) p(state) psi(state)", []),
    "indcov1.inp": ("cjs phi(mass) p(.)", ["mass", "mass2"]),
}


def histories(animals: int) -> Bools:
    """One row for each of this many animals that were seen."""
    rng = np.random.default_rng(1)
    alive = simulate_lives(2 * animals, SEASONS, 0.95, 1.05, rng)
    seen = alive & (rng.random(alive.shape) < rng.uniform(0.15, 0.4, SEASONS.size))
    return seen[seen.any(axis=1)][:animals]


def fit(seen: Bools, model: str) -> None:
    """From the raw matrix to every rate with its standard error, restarts included."""
    estimate_rates(fit_model(Encounters.from_matrix(seen, SEASONS), model))


def fit_file(data: Encounters, model: str) -> None:
    """From the histories to every rate and coefficient with its standard error."""
    fitted = fit_model(data, model)
    estimate_rates(fitted)
    estimate_coefficients(fitted)


def tau_study() -> None:
    """500 simulated studies, each fitted at four levels of recognition and without τ."""
    with ProcessPoolExecutor(2) as pool:
        list(pool.map(run_replicates, np.random.default_rng(1).spawn(50), [10] * 50))


def measure() -> Iterator[Measurement]:
    few, many = histories(ANIMALS), histories(10 * ANIMALS)
    for model in ("cjs phi(.) p(t)", "pradel phi(.) p(t) lambda(.)"):
        once, tenfold = (best_time(partial(fit, seen, model), 5) for seen in (few, many))
        yield Measurement(f"`{model}`, 5,000 animals × 23 occasions", once, 0.09, "s")
        yield ratio(f"`{model}`, ten times the animals", tenfold, once, 3)
    if folder := os.environ.get("TOHORA_REFERENCE_DATA"):
        for name, (model, covariates) in MARK_FITS.items():
            data = read_histories(Path(folder, "mark", name), covariates=covariates).data
            taken = best_time(partial(fit_file, data, model), 5)
            yield Measurement(f"`{model}`, MARK's `{name}`", taken, 0.1, "s")
    yield Measurement("The τ study, 500 replicates on two cores", best_time(tau_study, 1), 120, "s")
