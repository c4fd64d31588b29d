"""The population model's tables by site, by animal and by covariate."""

import numpy as np
import pandas as pd

from tohora.population import tables
from tohora.population.analysis import PopulationAnalysis
from tohora.population.by_site import by_animal, site_draws
from tohora.population.fit import Ensemble, PopulationFit
from tohora.population.slopes import draw_years
from tohora.population.verdict import Trend
from tohora.workflow.job import Job


def _grid(**axes: object) -> pd.DataFrame:
    return pd.MultiIndex.from_product([*map(np.asarray, axes.values())], names=[*axes]).to_frame(
        index=False
    )


def write_sites(job: Job, found: PopulationAnalysis) -> None:
    """The sites' numbers add up to those that the trend is of."""
    ensemble, catalogue = found.ensemble, found.ensemble.best.design.catalogue
    draws = use = pd.DataFrame()
    if (space := catalogue.space) and found.standing == "trusted":
        whole = [*Trend.of(found.estimates, catalogue.scope).series.values()]
        numbers = site_draws(ensemble, whole, job.rng("sites"))
        numbers[1:] = numbers[1:].round(2)
        sites, homes = space.footprint.sites.labels, range(catalogue.homes)
        draws = _grid(draw=range(len(numbers)), season=catalogue.years, site=range(len(sites)))
        draws = draws.assign(animals=numbers.ravel())
        by_home = np.tensordot(ensemble.weights, [it.numbers.by_home for it in ensemble.fits], 1)
        use = _grid(home=homes, season=catalogue.years, site=sites).assign(
            use=space.use.ravel(),
            seen=space.seen.ravel(),
            animals=(by_home[..., None] * space.use).ravel(),
            effort=np.tile(space.footprint.effort.ravel(), catalogue.homes),
        )
    job.write(tables.SITE_DRAWS, draws)
    job.write(tables.HOME_USE, use)


def write_animals(job: Job, ensemble: Ensemble) -> None:
    """What the models together infer of each catalogued animal."""
    catalogue = ensemble.best.design.catalogue
    alive, calves_next = by_animal(ensemble).reshape(-1, 2).T.round(6)
    rows = _grid(individual=catalogue.names, home=range(catalogue.homes))
    job.write(tables.BY_ANIMAL, rows.assign(alive=alive, calves_next=calves_next))


def write_covariates(job: Job, fit: PopulationFit) -> None:
    """The values that the model used, beside the yearly effects."""
    catalogue, rows = fit.design.catalogue, []
    for it in catalogue.covariates:
        years = draw_years(fit, it)[0]
        columns = catalogue.years[1:], it.values[1:], years.mean(axis=0), years.std(axis=0)
        rows += [(it.label, *row) for row in zip(*columns, strict=True)]
    job.write(tables.COVARIATES, pd.DataFrame(rows, columns=list(tables.COVARIATES.columns)))
