"""The matrix's parameters, from the config and from the estimates of earlier stages."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

import pandas as pd

from tohora.calving_cycle.tables import DRAWS as CYCLE_DRAWS
from tohora.errors import UnsupportedByData, UserError
from tohora.estimate import Basis, Estimate
from tohora.matrix.bounds import BOUNDS
from tohora.matrix.distributions import Distribution
from tohora.matrix.settings.parameter import ESTIMATING_STAGES, Parameter
from tohora.matrix.settings.section import Matrix
from tohora.recapture.tables import ADULT_SURVIVAL, FROM_SIGHTINGS
from tohora.summaries import PopulationSummary, RecaptureSummary
from tohora.workflow.job import Job

# Each parameter that the calving-cycle model can give, and that model's name for it.
_FROM_CYCLE = {
    "calving_interval": "calving_rate",
    "juvenile_survival": "survival",
    "adult_survival": "survival",
    "calf_survival": "first_year_survival",
    "age_at_first_reproduction": "age_at_first_calving",
}
_OF_BOTH_SEXES = ("recapture.abundance", "recapture.abundance_with_tau")
_ON_BOUNDARY = 1 - 1e-4


def collect_parameters(job: Job, settings: Matrix) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The rows of the tables `PARAMETERS` and `JOINT`."""
    rows, joint = {}, {}
    if settings.rates_from == "calving_cycle":
        for name, (row, sample) in _from_calving_cycle(job).items():
            rows[name], joint[name] = row, sample
    for name, given in settings.parameters.items():
        if name == "abundance":
            rows[name] = starting_females(job, given, rows["female_share"]["value"])
        elif name not in rows:
            rows[name] = from_config(job, name, _of_adults(job, name, given), BOUNDS[name])
    _warn_of_boundaries(job, rows)
    return as_tables({name: rows[name] for name in BOUNDS if name in rows}, joint)


def as_tables(
    rows: Mapping[str, dict[str, Any]], joint: Mapping[str, Any]
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """`PARAMETERS` and `JOINT`, from each parameter's row and any samples drawn together."""
    parameters = pd.DataFrame([{"parameter": name, **row} for name, row in rows.items()])
    together = pd.DataFrame(dict(joint)).dropna().reset_index(drop=True)
    samples = together.melt(var_name="parameter", ignore_index=False).reset_index(names="draw")
    return parameters, samples


def _of_adults(job: Job, name: str, given: Parameter) -> Parameter:
    """The adults' own survival, where the key would pool them with known juveniles."""
    pooled = (name, given.key, given.variant) == ("adult_survival", "recapture.survival", "")
    if pooled and job.estimate(ADULT_SURVIVAL):
        source = given.source or "This study, from the adults' sightings alone"
        return given.model_copy(update={"key": ADULT_SURVIVAL, "source": source})
    return given


def starting_females(job: Job, given: Parameter, female_share: float) -> dict[str, Any]:
    """The row of the abundance. The matrix follows females, so a number of both sexes gives way."""

    def row_of(key: str | None, variant: str) -> dict[str, Any]:
        chosen = given.model_copy(update={"key": key, "variant": variant})
        return from_config(job, "abundance", chosen, BOUNDS["abundance"])

    key, modelled = given.key, "population.females"
    if key in ("population.abundance", modelled):
        return row_of(modelled, given.variant or last_season(job, modelled))
    if key not in _OF_BOTH_SEXES or given.variant:
        return row_of(key, given.variant)
    if job.estimate(key, "female"):
        return row_of(key, "female")
    row = row_of(key, "")
    if job.summary(RecaptureSummary).data_sets[0].name != FROM_SIGHTINGS:
        job.note(f"The matrix takes `{key}` as females. Its file does not say their sex.")
        return row
    both = f"`{key}` counts both sexes, and the matrix follows females, so it starts from"
    if job.summary(PopulationSummary).fitted and (season := last_season(job, modelled)):
        job.note(f"{both} the population model's females of {season}.")
        return row_of(modelled, season)
    job.note(f"{both} {female_share:g} of that number, the female share of births.")
    numbers = [name for name in ("value", "se", "lower", "upper") if row[name] is not None]
    source = f"This study, times {female_share:g} for the females"
    return row | {name: female_share * row[name] for name in numbers} | {"source": source}


def last_season(job: Job, key: str) -> str:
    """The last season for which the population stage gives this key, or "" if there is none."""
    rows = job.upstream["population"].estimates
    return max((row["variant"] for row in rows if row["key"] == key), default="")


def _warn_of_boundaries(job: Job, rows: dict[str, dict[str, Any]]) -> None:
    at_one = [
        name.replace("_", " ")
        for name, row in rows.items()
        if name.endswith("survival") and row["key"] and row["value"] >= _ON_BOUNDARY
    ]
    if at_one:
        job.note(
            f"The matrix's {' and '.join(at_one)} is estimated on the boundary at 1, which no "
            "animal achieves. Its λ is therefore an upper limit; the projections draw survival "
            "from the estimate's interval."
        )


def as_row(distribution: Distribution, given: Parameter, basis: Basis) -> dict[str, Any]:
    """A parameter's row of `PARAMETERS`, less its name, and with its basis."""
    origin = {"key": given.key or "", "variant": given.variant, "basis": basis}
    return {**asdict(distribution), **origin, "source": given.source, "borrowed": given.borrowed}


def from_config(
    job: Job, name: str, given: Parameter, bounds: tuple[float, float]
) -> dict[str, Any]:
    """The row of a parameter that the config gives as a value, or as an estimate of this study."""
    if given.distribution != "estimate":
        assert given.value is not None
        spread = (given.se, given.logit_sd, given.lower, given.upper)
        return as_row(Distribution(given.value, given.distribution, *spread), given, "assumed")
    estimate = _find_estimate(job, name, given)
    label = name.replace("_", " ")
    low, high = bounds
    if not low <= estimate.estimate <= high:
        raise UserError(
            f"matrix.{name} takes {given.key}, whose value {estimate.estimate:g} is impossible "
            f"for {label}.",
            "Name another key in the config.",
        )
    if estimate.n == 1 and estimate.se is None:
        raise UnsupportedByData(
            f"The matrix needs the {label}, and one observation cannot give it."
        )
    if given.key and given.key.startswith("recapture.") and name.endswith("survival"):
        job.note(
            f"The matrix takes {label} from capture-recapture. That is apparent survival: an "
            "animal that leaves for good counts as dead, so growth may be understated."
        )
    return as_row(Distribution.from_estimate(estimate), given, estimate.basis)


def _find_estimate(job: Job, name: str, given: Parameter) -> Estimate:
    key = str(given.key)
    stages = ESTIMATING_STAGES[key.partition(".")[0]]
    wanted = f"The matrix takes {name.replace('_', ' ')} from this study"
    if "population" in stages and (doubt := job.summary(PopulationSummary).distrust):
        raise UnsupportedByData(f"{wanted}. {doubt}")
    if estimate := job.estimate(key, given.variant):
        return estimate
    for stage in stages:
        if reason := job.skipped(stage):
            raise UnsupportedByData(reason if stage == "intervals" else f"{wanted}. {reason}")
    made = [row for stage in stages for row in job.upstream[stage].estimates]
    if variants := [repr(row["variant"]) for row in made if row["key"] == key]:
        raise UserError(
            f"matrix.{name} asks for the variant {given.variant!r} of {key}, which has none such.",
            f"Set `variant` to one of {', '.join(variants)}.",
        )
    raise UnsupportedByData(
        f"{wanted}, which has no estimate {key}. Check the key against estimates.csv, or give "
        f"matrix.{name} a value."
    )


def _from_calving_cycle(job: Job) -> dict[str, tuple[dict[str, Any], "pd.Series[float]"]]:
    """Fecundity is q ρ, so the model's calving rate ρ enters as an interval of 1 / ρ."""
    if reason := job.skipped("calving_cycle"):
        raise UnsupportedByData(f"The matrix takes its rates from the calving cycle. {reason}")
    draws = job.read(CYCLE_DRAWS)
    variant = "joint" if job.estimate("calving_cycle.survival", "joint") else "trend"
    found = {}
    for name, quantity in _FROM_CYCLE.items():
        key = f"calving_cycle.{quantity}"
        estimate, sample = job.estimate(key, variant), draws[quantity]
        if estimate is None or sample.isna().all():
            job.note(
                f"The calving-cycle model gives no {name.replace('_', ' ')} here, so the matrix "
                "takes it from the config."
            )
            continue
        value, source = estimate.estimate, "This study's calving-cycle model"
        if quantity == "calving_rate":
            value, sample, source = 1 / value, 1 / sample, f"{source}, as 1 / calving rate"
        distribution = Distribution.from_estimate(Estimate.from_draws(sample.dropna(), value))
        given = Parameter(distribution="estimate", key=key, variant=variant, source=source)
        found[name] = as_row(distribution, given, estimate.basis), sample
    return found
