"""From a study's tables to the population model's catalogue, or to a census."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import pandas as pd

from tohora.arrays import Ints
from tohora.errors import UnsupportedByData, UserError
from tohora.estimate import Estimate
from tohora.identification.assessment import Identification
from tohora.intake.covariates import read_covariates
from tohora.intake.folder import find_side_file
from tohora.population import tables
from tohora.population.adequacy import require_enough
from tohora.population.analysis import PopulationAnalysis
from tohora.population.basis import with_bases
from tohora.population.catalogue import build_catalogue
from tohora.population.census import Census
from tohora.population.covariates import FEWEST_VALUES, Covariate
from tohora.population.fit import Assumptions, fit_population
from tohora.population.job import writing
from tohora.population.parts import SWITCHES
from tohora.population.records import Catalogue
from tohora.population.sensitivity import refit_factors
from tohora.population.settings import Index, Population
from tohora.population.verdict import Trend
from tohora.population.vital_rates import AT_ADULT_RATE, part_sizes, vital_rates, yearly_sds
from tohora.scope import Scope
from tohora.summaries import PopulationSummary
from tohora.tables.sightings import (
    ANIMALS,
    CALF_COUNTS,
    PLACE_EFFORT,
    SEASONS,
    SIGHTINGS,
    UNSURVEYED,
)
from tohora.workflow.job import Job


def catalogue_of(job: Job, ids: Identification, settings: Population) -> Catalogue:
    sightings, seasons, animals, counts, unsurveyed = map(
        job.read, (SIGHTINGS, SEASONS, ANIMALS, CALF_COUNTS, UNSURVEYED)
    )
    catalogue = build_catalogue(
        sightings, seasons, job.biology(), animals, counts, unsurveyed, ids, job.read(PLACE_EFFORT)
    )
    return catalogue if settings.repeats else replace(catalogue, days=None)


def covariates_of(job: Job, years: Ints) -> tuple[Covariate, ...]:
    """Those that the config names. A missing season is told of, and is never filled in."""
    indices = {name: Index(**it) for name, it in job.setting("covariates").items()}
    if not indices:
        if path := find_side_file(Path(), "covariates"):
            job.note(
                f"The population model does not use data/{path.name}. Say what each index should "
                "affect, under `covariates` in the config."
            )
        return ()
    table, found = read_covariates(Path(), indices), []
    for name, index in indices.items():
        values = table[name].reindex(years - index.lag)
        if values.count() < FEWEST_VALUES or values.nunique() < 2:
            job.skip(
                f"the covariate {name}",
                f"A slope needs values that differ, in {FEWEST_VALUES} of the study's seasons.",
            )
            continue
        # Survival into the first season, and calving before it, are not observed.
        if gaps := [str(it) for it in values.index[values.isna()] if it >= years[0]]:
            job.note(
                f"The covariate {name} has no value for {', '.join(gaps)}. The rates that would go "
                "with that come from the sightings alone."
            )
        rates = dict.fromkeys(index.affects)
        found += [Covariate(name, rate, values.to_numpy(), index.hold_at) for rate in rates]
    return tuple(found)


def compare_quality(job: Job, found: PopulationAnalysis, other: Catalogue) -> None:
    """The number and the trend that the other choice about poor photographs would give."""
    other = replace(other, covariates=found.ensemble.best.design.catalogue.covariates)
    if factors := refit_factors(found.ensemble.best, other):
        parts = ("abundance", str(other.years[-1]), "animals"), ("trend", "study", "per year")
        for (name, variant, unit), factor in zip(parts, factors, strict=True):
            own = found.estimates[f"population.{name}", variant]
            value = Estimate(factor * own.estimate, basis=own.basis)
            job.report(f"population.other_quality_{name}", value, unit=unit, source=tables.MODEL)


def require_within_study(widened_in: Iterable[int], catalogue: Catalogue) -> None:
    last = catalogue.years[-1]
    first = min((*catalogue.stray_seasons, catalogue.first_season))
    if outside := [year for year in widened_in if not first <= year <= last]:
        raise UserError(
            f"population.widened_in holds {outside[0]}, and the seasons are {first} to {last}.",
            "Give the first season of the wider survey, or remove it.",
        )


def count_census(job: Job, settings: Population) -> None:
    if settings.census is False:
        raise UnsupportedByData(
            "There are no sightings, and the config says that the catalogue is no census."
        )
    census = Census(job.read(ANIMALS))
    if not settings.census:
        census.require_complete(job.biology())
    results = list(census.counts())
    summary = job.summary(PopulationSummary)
    summary.standing = "census"
    summary.fitted = False
    verdict = Trend.of({it.key: it.estimate for it in results}, Scope()).verdict
    summary.verdict = verdict
    for table in (
        tables.CHECKS,
        tables.VERDICTS,
        tables.MODELS,
        tables.COVARIATES,
        tables.SITE_DRAWS,
        tables.HOME_USE,
        tables.BY_ANIMAL,
    ):
        job.write(table, pd.DataFrame())
    try:
        if not census.ages.size:
            raise UnsupportedByData("No animal of the census is left alive.")
        require_enough(catalogue := census.catalogue(job.biology()))
        assumptions = Assumptions(False, census.has_newcomers, False, False, ())
        ensemble = fit_population(catalogue, job.biology(), assumptions)
    except UnsupportedByData as reason:
        job.skip("the rates of the census", str(reason))
    else:
        rates = [*vital_rates(ensemble.best, verdict.turn), *yearly_sds(ensemble.best)]
        for part in SWITCHES:
            rates += part_sizes(ensemble.best if ensemble.has(part) else None, part)
        results += with_bases((it for it in rates if it.name != AT_ADULT_RATE), catalogue)
        writing.write_fit(job, ensemble, "")
        writing.write_draws(job, ensemble, [results] * len(ensemble.fits))
    writing.write_results(job, results)
