"""Deaths by cause, growth without each, and mature numbers, beside the truth.

`answer.smk`, with `--config topic=threats`, scatters these two steps over cores or a cluster:

    python benchmarks/simulations/threats.py score KIND FIRST COUNT OUT.csv
    python benchmarks/simulations/threats.py summarise OUT.csv...
"""

import sys
import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from numpy.random import Generator

from tohora.deaths.causes import known_cause
from tohora.estimate import Estimate
from tohora.matrix.females import Females
from tohora.matrix.hazard import Hazards
from tohora.population.analysis import analyse_population
from tohora.population.catalogue import build_catalogue
from tohora.population.draws import Posterior, draw_posterior
from tohora.population.uncertainty import Result
from tohora.projection.outcomes import around
from tohora.simulation.kinds import simulate_kind
from tohora.simulation.study import SimulatedStudy
from tohora.species import find_species
from tohora.status.analysis import Evidence
from tohora.threats.apportion import MEAN_YEARS, KnownDeaths
from tohora.threats.relief import HazardShares, growth_with_relief
from tohora.threats.toll import toll

SEED = 1
Fitted = tuple[Posterior, list[Result]]


def fit(study: SimulatedStudy, rng: Generator) -> Fitted | None:
    """The population model, if it is to be trusted."""
    biology, tables = find_species(study.species), (study.animals, study.calf_counts)
    catalogue = build_catalogue(study.sightings, study.seasons, biology, *tables)
    found = analyse_population(catalogue, biology, rng)
    if found.standing != "trusted":
        return None
    return draw_posterior(found.ensemble, found.by_model, rng), list(found.results)


def _row(measure: str, found: Estimate, truth: float, *bounds: float) -> dict[str, Any]:
    row = {"measure": measure, "estimate": found.estimate, "truth": truth}
    row["covers"] = float((found.lower or 0) <= truth <= (found.upper or found.estimate))
    return row | ({"between": float(bounds[0] <= truth <= bounds[1])} if bounds else {})


def compare(study: SimulatedStudy, fitted: Fitted, rng: Generator) -> Iterator[dict[str, Any]]:
    """A row for each human cause's deaths and growth without it, and for the status."""
    (posterior, results), truth = fitted, study.truth
    usual_age = find_species(study.species).age_at_first_calving
    evidence = Evidence.of(posterior, results, usual_age, rng)
    yield _row("mature", around(evidence.mature), truth.mature[-1])

    causes = study.deaths["cause"].map(known_cause)
    rows = study.deaths.assign(cause=[it.name for it in causes], kind=[it.kind for it in causes])
    known, rates = KnownDeaths(rows, posterior.years[-1]), posterior.mean_rates(posterior.latest)
    if not rows["deaths"][rows["kind"] != "unknown"].any():
        return
    years = posterior.years[posterior.periods[posterior.latest]].size
    total, recent = (evidence.measured("deaths", f"last_{it}") for it in (MEAN_YEARS, years))
    shares = HazardShares.of(known, years, recent, len(posterior.start), rng)
    answers = [*toll(known, MEAN_YEARS, total, None, rng)]
    answers += growth_with_relief(Hazards.of(Females(rates)), shares)
    found = {(each.measure, each.variant): each.value for each in answers}
    yield _row("as now", found["lambda", "as_now"], truth.asymptotic_growth)
    for cause in (each.name for each in study.mortality.causes if each.human):
        name = known_cause(cause).name
        if total:
            ends = (found[measure, name].estimate for measure in ("known", "most"))
            yield _row("deaths", found["deaths", name], truth.deaths[cause][-5:].mean(), *ends)
        variant = f"without_{name}"
        yield _row("without", found["lambda", variant], truth.growth_without[cause])


def score(kind: str, number: int) -> list[dict[str, Any]]:
    """One study's rows. It has none if the model is not trusted."""
    rng = np.random.default_rng([SEED, number, zlib.crc32(kind.encode())])
    study = simulate_kind(kind, rng)
    rows = compare(study, fitted, rng) if (fitted := fit(study, rng)) else ()
    return [{"kind": kind, "study": number, **row} for row in rows]


def summarise(rows: pd.DataFrame) -> str:
    """A Markdown table of the median error and the coverage, by kind."""
    error, relative = rows["estimate"] - rows["truth"], rows["measure"] != "without"
    rows = rows.assign(error=error.abs() / rows["truth"].where(relative, 1))
    lines = [
        "| Kind | Studies | A cause's deaths | Between least and most | λ without it | "
        "Mature animals | Within 10 % |",
        "|---" * 7 + "|",
    ]
    for kind, own in rows.groupby("kind", sort=False):
        by = dict(list(own.groupby("measure")))

        def cell(measure: str, by: dict[Any, pd.DataFrame] = by) -> str:
            error, covers = by[measure]["error"].median(), by[measure]["covers"].mean()
            size = f"{error:.4f}" if measure == "without" else f"{100 * error:.0f} %"
            return f"{size}, {100 * covers:.0f} %"

        cells = [f"`{kind}`", str(own["study"].nunique()), cell("deaths")]
        cells += [f"{100 * by['deaths']['between'].mean():.0f} %", cell("without"), cell("mature")]
        cells += [f"{100 * (by['mature']['error'] <= 0.1).mean():.0f} %"]
        lines.append(f"| {' | '.join(cells)} |")
    return "\n".join(lines)


if __name__ == "__main__":
    if sys.argv[1] == "score":
        kind, first, count, out = sys.argv[2:]
        numbers = range(int(first), int(first) + int(count))
        pd.DataFrame([row for it in numbers for row in score(kind, it)]).to_csv(out, index=False)
    else:
        print(summarise(pd.concat(map(pd.read_csv, sys.argv[2:]), ignore_index=True)))
