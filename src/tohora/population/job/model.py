"""The population model's job: from a study's tables to its results."""

from collections.abc import Iterable
from dataclasses import replace

import pandas as pd

from tohora.errors import UnsupportedByData, UserError
from tohora.identification.assessment import Identification
from tohora.identification.job import identification
from tohora.population import tables
from tohora.population.adequacy import require_enough
from tohora.population.analysis import PopulationAnalysis, analyse_population
from tohora.population.catalogue import build_catalogue
from tohora.population.census import Census
from tohora.population.fit import Assumptions, fit_population
from tohora.population.job import writing
from tohora.population.parts import SWITCHES
from tohora.population.records import Catalogue
from tohora.population.sensitivity import refit_factors
from tohora.population.settings import Population
from tohora.population.vital_rates import part_sizes, vital_rates, yearly_sds
from tohora.recapture.checks.sample import require_unselected
from tohora.tables.sightings import ANIMALS, CALF_COUNTS, SEASONS, SIGHTINGS, UNSURVEYED
from tohora.workflow.job import Job
from tohora.workflow.species import biology


def run(job: Job) -> None:
    """Count a census, or else fit the model.

    The facts are its `standing`, the reason for any `distrust`, and whether it has `fitted` rates
    to project with.
    """
    settings = job.section("population", Population)
    if not settings.enabled:
        raise UnsupportedByData("The config switches the population model off.")
    if job.upstream["validate"].facts["catalogue_only"]:
        _count(job, settings)
        return
    sightings, judged = job.read(SIGHTINGS), job.setting("recapture.all_animals")
    if judged is False:
        raise UnsupportedByData("The config says that the data hold only selected animals.")
    if not judged:
        require_unselected(sightings)
    ids = identification(job)
    catalogue = _catalogue(job, ids, settings)
    _require_within_study(settings.widened_in or (), catalogue)
    found = analyse_population(
        catalogue,
        biology(job),
        job.rng("checks"),
        **{name: getattr(settings, name) for name in SWITCHES},
        widened_in=settings.widened_in,
        progress=job.progress,
    )
    job.fact("standing", found.standing)
    bursts = {kind: catalogue.years[list(at)].tolist() for kind, at in vars(found.bursts).items()}
    job.fact("bursts", bursts)
    writing.write_checks(job, found.checks)
    writing.write_results(job, found.results)
    writing.write_models(job, found)
    writing.write_fit(job, found.ensemble, found.distrust)
    writing.write_draws(job, found.ensemble, found.by_model)
    if ids.poor and found.standing == "trusted":
        _compare_quality(job, found, _catalogue(job, ids.otherwise_poor(), settings))


def _catalogue(job: Job, ids: Identification, settings: Population) -> Catalogue:
    sightings, seasons, animals, counts, unsurveyed = map(
        job.read, (SIGHTINGS, SEASONS, ANIMALS, CALF_COUNTS, UNSURVEYED)
    )
    catalogue = build_catalogue(sightings, seasons, biology(job), animals, counts, unsurveyed, ids)
    return catalogue if settings.repeats else replace(catalogue, days=None)


def _compare_quality(job: Job, found: PopulationAnalysis, other: Catalogue) -> None:
    """The number and the trend that the other choice about poor photographs would give."""
    if factors := refit_factors(found.ensemble.best, other):
        parts = ("abundance", str(other.years[-1]), "animals"), ("trend", "study", "per year")
        for (name, variant, unit), factor in zip(parts, factors, strict=True):
            value = factor * found.estimates[f"population.{name}", variant].estimate
            job.report(f"population.other_quality_{name}", value, unit=unit, source=tables.MODEL)


def _require_within_study(widened_in: Iterable[int], catalogue: Catalogue) -> None:
    last = catalogue.years[-1]
    first = min((*catalogue.stray_seasons, catalogue.first_season))
    if outside := [year for year in widened_in if not first <= year <= last]:
        raise UserError(
            f"population.widened_in holds {outside[0]}, and the seasons are {first} to {last}.",
            "Give the first season of the wider survey, or remove it.",
        )


def _count(job: Job, settings: Population) -> None:
    if settings.census is False:
        raise UnsupportedByData(
            "There are no sightings, and the config says that the catalogue is no census."
        )
    census = Census(job.read(ANIMALS))
    if not settings.census:
        census.require_complete(biology(job))
    results = list(census.counts())
    job.fact("standing", "census")
    job.fact("fitted", False)
    for table in (tables.CHECKS, tables.VERDICTS, tables.MODELS):
        job.write(table, pd.DataFrame())
    try:
        require_enough(catalogue := census.catalogue(biology(job)))
        assumptions = Assumptions(False, census.has_newcomers, False, False, ())
        ensemble = fit_population(catalogue, biology(job), assumptions)
    except UnsupportedByData as reason:
        job.skip("the rates of the census", str(reason))
    else:
        results += [*vital_rates(ensemble.best), *yearly_sds(ensemble.best)]
        for part in SWITCHES:
            results += part_sizes(ensemble.best if ensemble.has(part) else None, part)
        writing.write_fit(job, ensemble, "")
        writing.write_draws(job, ensemble, [results] * len(ensemble.fits))
    writing.write_results(job, results)
