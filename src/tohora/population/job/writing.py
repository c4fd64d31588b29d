"""The population model's tables, estimates and summary."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict

import numpy as np
import pandas as pd

from tohora.estimate import Estimate
from tohora.population import tables
from tohora.population.analysis import PopulationAnalysis
from tohora.population.basis import shown_by
from tohora.population.checks import Check, overdispersion
from tohora.population.draws import draw_posterior
from tohora.population.fit import Ensemble, PopulationFit
from tohora.population.job.stored import posterior_frames
from tohora.population.parts import SWITCHES
from tohora.population.records import Catalogue
from tohora.population.uncertainty import Result
from tohora.population.vital_rates import recent_years
from tohora.summaries import PopulationSummary
from tohora.tables.sightings import ANIMALS
from tohora.tables.table import Table
from tohora.workflow.job import Job


def _write_rows(job: Job, table: Table, rows: Iterable[Sequence[object]]) -> None:
    job.write(table, pd.DataFrame(list(rows), columns=list(table.columns)))


def write_results(job: Job, results: Iterable[Result]) -> None:
    """Each is a row of `MODEL`, and an estimate."""
    rows = []
    for each in results:
        job.report(each.key[0], each.estimate, each.variant, unit=each.unit, source=tables.MODEL)
        rows.append({**vars(each), **asdict(each.estimate)})
    job.write(tables.MODEL, pd.DataFrame(rows)[list(tables.MODEL.columns)])


def write_models(job: Job, found: PopulationAnalysis) -> None:
    """What each model alone gives. Its variant is its parts, joined by +."""
    ensemble, rows = found.ensemble, []
    for fit, weight, results in zip(ensemble.fits, ensemble.weights, found.by_model, strict=True):
        design, own = fit.design, {(each.name, each.variant): each for each in results}
        parts = [name for name in SWITCHES if getattr(design.parts, name)]
        label = "+".join([*parts, *map(design.burst_name, design.parts.bursts)]) or "none"
        job.report("population.model_weight", weight, label, unit="share", source=tables.MODELS)
        row: list[object] = [label, weight]
        last = str(design.catalogue.years[-1])
        scope = design.catalogue.scope
        for name, key in {
            "abundance": (scope.group, last),
            "trend": (scope.named("trend"), "study"),
            "survival": ("adult_survival", "study"),
        }.items():
            basis = found.estimates[own[key].key].basis
            estimate, unit = own[key].with_basis(basis).estimate, own[key].unit
            job.report(f"population.model_{name}", estimate, label, unit=unit, source=tables.MODELS)
            row += [estimate.estimate, estimate.lower, estimate.upper]
        rows.append(row)
    _write_rows(job, tables.MODELS, rows)


def _parameters(fit: PopulationFit) -> Iterator[tuple[str, float, float, float, float]]:
    """Those that bear on the records or the numbers, with the SDs that the evidence chose."""
    prior, mode = fit.design.prior, fit.mode
    sds, errors = (np.sqrt(np.diag(it)) for it in (prior.covariance(mode.log_sds), fit.covariance))
    for at, name in enumerate(fit.design.single):
        if mode.information[at, at] > 0 or fit.gradients.alive[at].any():
            yield name, prior.mean[at], sds[at], mode.point[at], errors[at]


def write_fit(job: Job, ensemble: Ensemble, distrust: str) -> None:
    """The parameters and the parts, and what the fit used and left out."""
    catalogue = ensemble.best.design.catalogue
    _write_rows(job, tables.PARAMETERS, _parameters(ensemble.best))
    parts = ((it, ensemble.has(it), ensemble.evidence(it), ensemble.support(it)) for it in SWITCHES)
    _write_rows(job, tables.PARTS, parts)
    summary = job.summary(PopulationSummary)
    summary.distrust = distrust
    summary.fitted = not distrust
    summary.recent_years = recent_years(catalogue.seasons)
    summary.uses = catalogue.uses()
    summary.shown = shown_by(catalogue)
    if not catalogue.complete:
        summary.scope = catalogue.scope
    summary.stray_seasons = list(catalogue.stray_seasons)
    summary.sides_apart = catalogue.sides > 1
    summary.homes = catalogue.homes
    if catalogue.design_effect > 1:
        job.report(
            "population.design_effect", catalogue.design_effect, unit="ratio", source=tables.MODEL
        )
    _count_left_out(job, catalogue)


def _count_left_out(job: Job, catalogue: Catalogue) -> None:
    for reason, count in catalogue.left_out.items():
        if count:
            job.report(
                "population.left_out",
                count,
                reason,
                unit="animals",
                source=tables.MODEL,
                basis="counted",
            )
    if catalogue.contradictions:
        job.note(
            f"The population model leaves out {catalogue.contradictions} years of birth or death "
            "that the animals' own sightings rule out."
        )


def report_first_calvings(job: Job) -> None:
    """The mean age at the first calving on record, where the catalogue gives both years."""
    animals = job.read(ANIMALS)
    ages = (animals["first_calving"] - animals["birth"]).dropna()
    if len(ages := ages[ages > 0]):
        age = Estimate(float(ages.mean()), n=len(ages), basis="counted")
        job.report("population.recorded_first_calving", age, unit="years", source=ANIMALS)


def write_draws(job: Job, ensemble: Ensemble, by_model: Sequence[Iterable[Result]]) -> None:
    """The draws from which the later stages look ahead."""
    posterior = draw_posterior(ensemble, by_model, job.rng("draws"))
    for table, frame in posterior_frames(posterior).items():
        job.write(table, frame)


def write_checks(job: Job, checks: list[Check]) -> None:
    """Each check by category, and as a whole."""
    rows: list[Sequence[object]] = []
    for check in checks:
        spread = check.simulated.mean(axis=0), *np.quantile(check.simulated, [0.025, 0.975], axis=0)
        rows += [(check.name, *row) for row in zip(check.at, check.observed, *spread, strict=True)]
    _write_rows(job, tables.CHECKS, rows)
    job.report("population.c_hat", overdispersion(checks), unit="ratio", source=tables.CHECKS)
    _write_rows(job, tables.VERDICTS, ((it.name, it.p, it.misplaced, it.verdict) for it in checks))
