"""A study's areas: which sightings are in each, and their tables and estimates."""

from collections.abc import Mapping
from dataclasses import asdict

import numpy as np
import pandas as pd
import shapely

from tohora.answer.job import BY_MODEL, method_of
from tohora.areas import tables
from tohora.areas.cells import count_cells, on_grid
from tohora.areas.job.membership import rows_in
from tohora.areas.numbers import AreaNumbers, BySite
from tohora.areas.reading import land
from tohora.areas.residency import lagged_identification, residency
from tohora.areas.settings import Area
from tohora.arrays import Floats
from tohora.errors import UnsupportedByData
from tohora.estimate import Estimate
from tohora.management.removal import potential_removal
from tohora.places.footprint import Footprint
from tohora.places.sites import FEWEST_ANIMALS, NOWHERE, Sites
from tohora.population.tables import BY_ANIMAL, HOME_USE, SITE_DRAWS
from tohora.summaries import AnswerSummary, PopulationSummary
from tohora.workflow.job import Job

_MOSTLY_INLAND = 0.8


def find_areas(job: Job, rows: pd.DataFrame, sites: Sites | None) -> dict[str, Floats]:
    """The config's areas, or else the sites. Each is as `rows_in` gives it."""
    if named := job.setting("areas"):
        return {name: rows_in(name, Area(**area), rows) for name, area in named.items()}
    if sites is None:
        return {}
    of_rows = np.where(sites.of_rows == NOWHERE, np.nan, sites.of_rows)
    return {it: (of_rows == at) + 0 * of_rows for at, it in enumerate(sites.labels)}


def write_residency(job: Job, rows: pd.DataFrame, areas: Mapping[str, Floats]) -> None:
    """Of the whole study, and of each area that has sightings."""
    parts = {tables.WHOLE: rows} | {
        name: rows[it == 1] for name, it in areas.items() if (it == 1).any()
    }
    found = pd.DataFrame([{"area": name, **residency(own)} for name, own in parts.items()])
    job.write(tables.RESIDENCY, found)
    units = {"animals": "animals", "days": "days", "seasons": "seasons", "return_rate": "share"}
    for row in found.to_dict("records"):
        for name in (it for it in units if not np.isnan(row[it])):
            key, unit = f"residency.{name}", units[name]
            job.report(
                key, row[name], row["area"], unit=unit, source=tables.RESIDENCY, basis="counted"
            )
    lags = [lagged_identification(own).assign(area=name) for name, own in parts.items()]
    job.write(tables.LAGS, pd.concat(lags))


def write_visits(job: Job, ids: "pd.Series[str]", areas: Mapping[str, Floats]) -> None:
    """`ids` is each sighting's animal."""
    counts = {name: ids[it == 1].value_counts().sort_index() for name, it in areas.items()}
    visits = [it.reset_index(name="sightings").assign(area=name) for name, it in counts.items()]
    job.write(tables.VISITS, pd.concat([pd.DataFrame(), *visits]))


def write_map(job: Job, rows: pd.DataFrame, areas: Mapping[str, Floats]) -> None:
    """The cells, and the middle of each area's sightings among them."""
    if rows["latitude"].isna().all():
        for table in (tables.CELLS, tables.LABELS):
            job.write(table, pd.DataFrame())
        return
    gridded, degrees = on_grid(rows), ["latitude", "longitude"]
    job.write(tables.CELLS, count_cells(gridded))
    middles = [
        {"area": name, **gridded.loc[it[gridded.index] == 1, degrees].median().to_dict()}
        for name, it in areas.items()
    ]
    job.write(tables.LABELS, pd.DataFrame(middles).dropna())
    (south, west), (north, east) = gridded[degrees].min() - 1, gridded[degrees].max() + 1
    inland = shapely.buffer(land(west, south, east, north), -0.1)
    if (
        shapely.contains_xy(inland, gridded["longitude"], gridded["latitude"]).mean()
        > _MOSTLY_INLAND
    ):
        job.note(
            "Nearly all the positions are far inland. Unless these are river dolphins, check that "
            "south and west have a minus sign, and that the two columns are not swapped."
        )


def _by_site(job: Job, rows: pd.DataFrame, sites: Sites) -> tuple[BySite, Footprint, pd.Index]:
    scope, answer = job.summary(PopulationSummary).scope, job.summary(AnswerSummary)
    draws, use, animals = map(job.read, (SITE_DRAWS, HOME_USE, BY_ANIMAL))
    whole = job.estimate(f"answer.{scope.group}") or job.estimate("answer.abundance")
    if (
        draws.empty
        or whole is None
        or method_of(job, "abundance") not in BY_MODEL
        or answer.found_none
    ):
        raise UnsupportedByData("It needs the population model's number of the living animals.")
    years, names = np.unique(draws["season"]), pd.Index(animals["individual"].unique())
    shape, homes = (-1, years.size, len(sites.labels)), use["home"].nunique()
    alive = animals["alive"].to_numpy().reshape(-1, homes)
    each = use["animals"].to_numpy().reshape(shape)[:, -1].sum(axis=1)
    sides = 1 + job.summary(PopulationSummary).sides_apart
    footprint = Footprint.of(sites, rows, names, years)
    model = BySite(
        whole,
        draws["animals"].to_numpy().reshape(shape),
        use["use"].to_numpy().reshape(shape),
        use["seen"].to_numpy().reshape(shape),
        alive,
        np.maximum(sides * each - alive.sum(axis=0), 0),
        footprint.independent_days.sum(axis=2),
    )
    return model, footprint, names


def find_numbers(
    job: Job, rows: pd.DataFrame, sites: Sites, areas: Mapping[str, Floats]
) -> dict[str, AreaNumbers]:
    """An area takes the share of each site's number that it has of that site's sightings."""
    (model, footprint, names), found = _by_site(job, rows, sites), {}
    years = np.unique(job.read(SITE_DRAWS)["season"])
    for name, inside in areas.items():
        if (animals := rows["individual"][inside == 1].nunique()) < FEWEST_ANIMALS:
            reason = (
                f"A number needs {FEWEST_ANIMALS} animals seen in the area, and it has {animals}."
            )
            job.skip(f"the number in {name}", reason)
            continue
        cover = pd.Series(inside).groupby(sites.of_rows).mean().drop(NOWHERE, errors="ignore")
        own = Sites(
            ["in", "out"], np.where(sites.of_rows == NOWHERE, NOWHERE, inside != 1), sites.centres
        )
        days = Footprint.of(own, rows, names, years).days[..., 0]
        days = model.days * days / np.maximum(footprint.days.sum(axis=2), 1)
        found[name] = AreaNumbers(model, np.asarray(cover.fillna(0), np.float64), days)
    return found


def write_numbers(job: Job, found: Mapping[str, AreaNumbers]) -> None:
    """Each area's number, users, growth and limit on deaths, and the users that areas share."""
    years, series, shared = np.unique(job.read(SITE_DRAWS)["season"]), [], []
    policy = [
        job.estimate("management.pbr_input", it) for it in ("max_productivity", "recovery_factor")
    ]
    for name, area in found.items():
        job.rest_on(area.model.whole.basis)
        results = {
            "abundance": (area.by_season[-1], "animals"),
            "users": (area.users, "animals"),
            "growth": (area.growth(), "per year"),
            "relative_growth": (area.growth(relative=True), "ratio"),
        }
        if policy[0] and policy[1] and not area.users.is_vague:
            limit = potential_removal(area.users, policy[0].estimate, policy[1].estimate)
            most = potential_removal(area.model.whole, policy[0].estimate, policy[1].estimate)
            results["removal"] = Estimate(min(limit, most), basis="assumed"), "animals a year"
        for key, (value, unit) in results.items():
            job.report(f"area.{key}", value, name, unit=unit, source=tables.NUMBERS)
        series += [
            {"area": name, "season": y, **asdict(it)}
            for y, it in zip(years, area.by_season, strict=True)
        ]
        for other in found.keys() - {name}:
            share = area.shared_with(found[other])
            shared.append((name, other, share, share * area.users.estimate))
    job.write(tables.NUMBERS, pd.DataFrame(series))
    job.write(tables.SHARED, pd.DataFrame(sorted(shared), columns=list(tables.SHARED.columns)))
