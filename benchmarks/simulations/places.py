"""The whole, the areas and the slopes beside the truth, in studies with places, pods or indices.

`answer.smk` runs it with `--config topic=places`, and its two steps are those of `answer.py`.
"""

import sys
import zlib
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from tohora.closed.analysis import ShortStudy, analyse_short
from tohora.direction import direction, limits
from tohora.errors import UnsupportedByData
from tohora.estimate import Estimate
from tohora.identification.assessment import Identification
from tohora.population.analysis import analyse_population
from tohora.population.by_site import site_draws
from tohora.population.catalogue import build_catalogue
from tohora.population.covariates import Covariate
from tohora.population.verdict import Trend
from tohora.simulation.coasts import PREY_SLOPES
from tohora.simulation.kinds import PLACE_KINDS, simulate_kind
from tohora.simulation.study import SimulatedStudy
from tohora.species import find_species

SEED = 1
# A measure, its estimate and its truth.
Scored = Iterator[tuple[str, Estimate, float]]


def _of_sites(study: SimulatedStudy, labels: list[str], draws: np.ndarray) -> Scored:
    coast = study.survey.coast
    for at, label in enumerate(labels):
        own = [coast.names.index(it) for it in label.split(" + ")]
        (first, last), ends = study.by_site[[0, -1]][:, own].sum(axis=1), draws[:, [0, -1], at]
        if coast.surveyed and coast.surveyed[own[0]][1] < len(study.seasons) - 1:
            name = "Dropped area"
        else:
            name = "Area" if last >= 0.1 * study.truth.abundance[-1] else "Small area"
        yield name, Estimate.from_draws(ends[1:, 1], ends[0, 1]), last
        rates = ((ends[:, 1] + 0.5) / (ends[:, 0] + 0.5)) ** (1 / (draws.shape[1] - 1))
        true = ((last + 0.5) / (first + 0.5)) ** (1 / (draws.shape[1] - 1))
        yield "Area's λ", Estimate.from_draws(rates[1:], rates[0]), true


def _scored(study: SimulatedStudy, rng: np.random.Generator) -> Scored:
    biology, alive = find_species(study.species), study.truth.abundance
    if alive.size == 1:
        short = ShortStudy.of_sightings(study.sightings, biology, Identification())
        yield "Abundance", analyse_short(short, biology)["alive", "2000"], alive[-1]
        return
    catalogue = build_catalogue(study.sightings, study.seasons, biology)
    indices = {} if study.covariates is None else study.covariates.reindex(catalogue.years)
    effects = [
        Covariate(it, rate, indices[it].to_numpy()) for it in indices for rate in PREY_SLOPES
    ]
    found = analyse_population(replace(catalogue, covariates=tuple(effects)), biology, rng)
    if found.standing != "trusted":
        return
    series = [*Trend.of(found.estimates, catalogue.scope).series.values()]
    yield "Abundance", series[-1], alive[-1]
    growth = (alive[-1] / alive[-len(series)]) ** (1 / (len(series) - 1))
    yield "λ", found.estimates["population.trend", "study"], growth
    if study.survey.coast:
        draws = site_draws(found.ensemble, series, rng)
        yield from _of_sites(study, catalogue.space.footprint.sites.labels, draws)
    for it in effects:
        true = PREY_SLOPES[it.rate] * (it.name == "prey")
        yield f"Slope of {it.name}", found.estimates["covariate.slope", it.label], true


def score(kind: str, number: int) -> list[dict[str, object]]:
    """A row for each measure of one study. There is none if it got no answer."""
    rng, rows = np.random.default_rng([SEED, number, zlib.crc32(kind.encode())]), []
    try:
        for measure, found, true in _scored(simulate_kind(kind, rng), rng):
            lower, upper = limits(found)
            scale = true if measure.lower().endswith(("abundance", "area")) else 1
            wrong = "λ" in measure and direction(found) == ("down" if true > 1 else "up")
            row = {"measure": measure, "error": (found.estimate - true) / max(scale, 1)}
            rows.append(row | {"covers": lower <= true <= upper, "wrong": wrong})
    except UnsupportedByData:
        rows = []
    return [{"kind": kind, "study": number} | row for row in rows or [{"measure": "none"}]]


def summarise(rows: pd.DataFrame) -> str:
    """A Markdown table of the median absolute error and the coverage."""
    measures = [it for it in rows["measure"].unique() if it != "none"]
    lines = [f"| Kind | Answered | {' | '.join(measures)} |", "|---" * (len(measures) + 2) + "|"]
    for kind in (it for it in PLACE_KINDS if it in set(rows["kind"])):
        own = rows[rows["kind"] == kind]
        cells = [f"{sum(own['measure'] == 'Abundance')} of {own['study'].nunique()}"]
        for measure in measures:
            scores = own[own["measure"] == measure]
            error, covers = scores["error"].abs().median(), scores["covers"].astype(float).mean()
            is_share = measure.lower().endswith(("abundance", "area"))
            size = f"{100 * error:.1f} %" if is_share else f"{error:.4f}"
            cells.append(f"{size}, {100 * covers:.0f} %" if len(scores) else "–")
        lines.append(f"| `{kind}` | {' | '.join(cells)} |")
    trends = rows["wrong"][rows["measure"].str.contains("λ")].astype(float)
    return "\n".join(
        [
            *lines,
            "",
            f"{trends.sum():.0f} of {len(trends)} trends were called in the wrong direction.",
        ]
    )


if __name__ == "__main__":
    if sys.argv[1] == "score":
        kind, first, count, out = sys.argv[2:]
        numbers = range(int(first), int(first) + int(count))
        pd.DataFrame([row for it in numbers for row in score(kind, it)]).to_csv(out, index=False)
    else:
        print(summarise(pd.concat(map(pd.read_csv, sys.argv[2:]), ignore_index=True)))
