"""The population model as the source of the matrix, and of the stages that follow it."""

from typing import Any

import numpy as np
import pandas as pd

from tohora.errors import UnsupportedByData
from tohora.estimate import Basis, Estimate
from tohora.matrix.distributions import Distribution
from tohora.matrix.females import Females
from tohora.matrix.job.inputs import as_row, as_tables
from tohora.matrix.settings.parameter import Parameter
from tohora.matrix.settings.section import Matrix
from tohora.population.adequacy import FEWEST_FOR_A_RATE
from tohora.population.draws import Posterior
from tohora.population.job.stored import read_posterior
from tohora.summaries import MatrixSummary, PopulationSummary
from tohora.workflow.job import Job

_MODEL = "The population model"
_SOURCES = {
    "juvenile_survival": f"{_MODEL}: the mean from age 1 until the first calf",
    "age_at_first_reproduction": f"{_MODEL}: the one age that gives its chance of maturing",
    "calving_interval": f"{_MODEL}: adult females for each calf, first calves included",
    "female_share": f"{_MODEL} assumes it",
}
_ASSUMED_AGE = (
    "The species' usual age. The model estimates it only where the sightings themselves say which "
    "females had a calf"
)
# The model's own result that measures each parameter, if any does.
_MEASURED_BY = {
    "calf_survival": ("population.survival", "calf"),
    "juvenile_survival": ("population.survival", "juvenile"),
    "adult_survival": ("population.survival", "adult"),
    "age_at_first_reproduction": ("population.age_at_first_calving", ""),
    "calving_interval": ("population.calving_rate", "study"),
}


def choose_posterior(job: Job, settings: Matrix) -> Posterior | None:
    """For the matrix stage: the model's draws, if the config allows them and there are any."""
    if not settings.prefers_population:
        return None
    summary = job.summary(PopulationSummary)
    if summary.fitted:
        if unused := [f"`matrix.{name}`" for name in settings.changed if name != "rates_from"]:
            job.note(
                "The matrix takes its stages, rates and starting numbers from the population "
                f"model, and so does not use {', '.join(unused)}. Set `matrix.rates_from: config` "
                "to use the config's."
            )
        return read_posterior(job.read)
    if settings.rates_from == "population":
        parts = job.upstream["population"].skipped_parts.values()
        reason = job.skipped("population") or summary.distrust or list(parts)[-1]
        raise UnsupportedByData(f"The matrix takes its rates from the population model. {reason}")
    return None


def posterior_in_use(job: Job) -> Posterior | None:
    """For a later stage: the model's draws, if the matrix took its rates from them."""
    fitted = job.summary(MatrixSummary).rates_from == "population"
    return read_posterior(job.read) if fitted else None


def summarise(
    job: Job, posterior: Posterior, females: Females
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """`PARAMETERS` and `JOINT` of the three-stage matrix that has the model's λ in every draw."""
    stages = posterior.rates.stages
    samples = females.life_history | {"abundance": posterior.start[:, stages.female].sum(axis=1)}
    sources = _SOURCES | ({} if stages.calving else {"age_at_first_reproduction": _ASSUMED_AGE})
    measured_by = _MEASURED_BY | {"abundance": ("population.females", str(posterior.years[-1]))}
    rows: dict[str, dict[str, Any]] = {}
    for name, sample in samples.items():
        origin = Parameter(value=0, source=sources.get(name, _MODEL))
        estimate = Estimate.from_draws(sample[1:], sample[0])
        same = job.estimate(*measured_by[name]) if name in measured_by else None
        if same and np.isclose(same.estimate, sample[0], rtol=1e-9):
            key, variant = measured_by[name]
            origin, estimate = origin.model_copy(update={"key": key, "variant": variant}), same
        spread = np.ptp(sample) > 1e-9 and origin.source != _ASSUMED_AGE
        drawn = Distribution.from_estimate(estimate if spread else Estimate(sample[0]))
        rows[name] = as_row(drawn, origin, same.basis if same else "assumed")
    return as_tables(rows, {name: sample[1:] for name, sample in samples.items()})


def life_cycle_basis(job: Job) -> Basis:
    """That of all that is worked out from the fitted females, which needs sexes and births."""
    shown = job.summary(PopulationSummary).shown
    growth = job.estimate("population.lambda", "study")
    if shown.females and shown.births and growth and growth.is_measured:
        return "estimated"
    job.skip(
        "the life cycle of females, and the questions that rest on it",
        "The records do not show both which animals are female and how many calves are born, so "
        "these figures would come from the species' usual rates. They are in `estimates.csv`, "
        "with the basis `assumed`.",
    )
    return "assumed"


def too_few(job: Job, settings: Matrix) -> str:
    """Why the default rates, which are another population's, must not be projected, or ""."""
    animals = job.estimate("sightings.individuals")
    if not settings.prefers_population or animals is None or animals.estimate >= FEWEST_FOR_A_RATE:
        return ""
    return (
        f"The catalogue holds {animals.estimate:.0f} animals, too few to give rates of their own, "
        "and rates borrowed from a large population say nothing of so small a one. A projection "
        f"needs at least {FEWEST_FOR_A_RATE} animals, or this population's own rates in the config."
    )


def require_enough_animals(job: Job) -> None:
    """Skip a later stage where the matrix stage found the catalogue too small for its rates."""
    if reason := job.summary(MatrixSummary).too_few:
        raise UnsupportedByData(reason)
