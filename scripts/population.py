"""Numbers, trend, survival and calving from one model of every catalogued animal's life."""

from dataclasses import replace

from tohora.errors import UnsupportedByData
from tohora.identification.job import identification
from tohora.population.analysis import analyse_population
from tohora.population.job import sites, writing
from tohora.population.job.model import (
    catalogue_of,
    compare_quality,
    count_census,
    covariates_of,
    require_within_study,
)
from tohora.population.parts import SWITCHES
from tohora.population.settings import Population
from tohora.recapture.checks.sample import require_unselected
from tohora.summaries import PopulationSummary, ValidationSummary
from tohora.tables.sightings import SIGHTINGS
from tohora.workflow.job import Job

_NONE_FOUND = "The last surveys recorded no animals, so there is no present number to start from."


def run(job: Job) -> None:
    """Count a census, or else fit the model."""
    settings = job.section("population", Population)
    if not settings.enabled:
        raise UnsupportedByData("The config switches the population model off.")
    if job.summary(ValidationSummary).catalogue_only:
        count_census(job, settings)
        return
    sightings, judged = job.read(SIGHTINGS), job.setting("recapture.all_animals")
    if judged is False:
        raise UnsupportedByData("The config says that the data hold only selected animals.")
    if not judged:
        require_unselected(sightings)
    ids = identification(job)
    catalogue = catalogue_of(job, ids, settings)
    catalogue = replace(catalogue, covariates=covariates_of(job, catalogue.years))
    require_within_study(settings.widened_in or (), catalogue)
    found = analyse_population(
        catalogue,
        job.biology(),
        job.rng("checks"),
        **{name: getattr(settings, name) for name in SWITCHES},
        widened_in=settings.widened_in,
        progress=job.progress,
        workers=job.threads,
    )
    summary = job.summary(PopulationSummary)
    summary.standing = found.standing
    summary.verdict = found.verdict
    bursts = {kind: catalogue.years[list(at)].tolist() for kind, at in vars(found.bursts).items()}
    summary.bursts = bursts
    writing.write_checks(job, found.checks)
    writing.write_results(job, found.results)
    writing.write_models(job, found)
    writing.report_first_calvings(job)
    is_gone = bool(job.summary(ValidationSummary).empty_seasons)
    writing.write_fit(job, found.ensemble, found.distrust or _NONE_FOUND * is_gone)
    writing.write_draws(job, found.ensemble, found.by_model)
    sites.write_sites(job, found)
    sites.write_animals(job, found.ensemble)
    sites.write_covariates(job, found.ensemble.best)
    if ids.poor and found.standing == "trusted":
        compare_quality(job, found, catalogue_of(job, ids.otherwise_poor(), settings))
