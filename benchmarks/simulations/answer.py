"""The report's answer beside the truth, in simulated studies of every kind.

`answer.smk` scatters these two steps over cores or a cluster:

    python benchmarks/simulations/answer.py score KIND FIRST COUNT OUT.csv
    python benchmarks/simulations/answer.py summarise OUT.csv...
"""

import sys
import zlib
from typing import Any

import numpy as np
import pandas as pd
from numpy.random import Generator

from tohora.answer import ladder
from tohora.closed.analysis import ShortStudy, analyse_short
from tohora.direction import direction
from tohora.errors import UnsupportedByData
from tohora.identification.assessment import FEWEST_SEASONS, Identification, assess
from tohora.population.analysis import PopulationAnalysis, analyse_population
from tohora.population.catalogue import build_catalogue
from tohora.population.checks import CHECKED
from tohora.population.parts import SWITCHES
from tohora.population.verdict import Trend
from tohora.scope import Scope
from tohora.simulation.kinds import KINDS, simulate_kind
from tohora.simulation.study import SimulatedStudy
from tohora.species import Biology, find_species

SEED = 1
_CLEAR_DECLINE = 0.98
PARTS = {
    "λ": ladder.GROWTH,
    "λ, last 10": ladder.LATELY,
    "Abundance": ladder.ABUNDANCE,
    "Survival": ladder.SURVIVAL,
    "Interval": ladder.INTERVAL,
}
RELATIVE = ("Abundance", "Interval")
OPTIONAL = (*SWITCHES, "bursts")
CORRECTIONS = ("marked", "sides_apart", "last_matched", "without_poor")
SIGHTINGS = [
    "individual",
    "season",
    "date",
    "calf",
    "age_class",
    "side",
    "quality",
    "distinctiveness",
]
# The answer, the season from which it starts, the animals that it is of, and what to record.
Fitted = tuple[ladder.Answer, int, Scope, dict[str, Any]]


def true_values(study: SimulatedStudy, first_season: int, scope: Scope) -> dict[str, float]:
    """The truth of each part. Growth is over the seasons that the answer covers."""
    truth, alive = study.truth, study.truth.abundance
    if study.survey.only_sex and not scope.stage:
        alive = study.seasons[scope.sex].to_numpy()
    lately = (alive[-1] / alive[-11]) ** 0.1 if alive.size > 10 else np.nan
    alive = alive[max(first_season - study.survey.first_season, 0) :]
    growth = (alive[-1] / alive[0]) ** (1 / max(alive.size - 1, 1))
    true = growth, lately, alive[-1], truth.adult_survival, truth.calving_interval
    return dict(zip(PARTS, true, strict=True))


def _falls_told(found: PopulationAnalysis, scope: Scope) -> dict[str, bool]:
    """Whether the assessment tells of a fall that goes on, however guardedly, or of a past one."""
    if found.standing != "trusted":
        return {}
    trend, verdict = Trend.of(found.estimates, scope), found.verdict
    path = trend.trajectory
    may_be = path.lately == "unknown" and path.legs[-1] == "up"
    return {
        "falling": may_be or "down" in (verdict.now, verdict.recent),
        "fell": verdict.study == "down" or (trend.has_story and "down" in path.legs),
    }


def _long(study: SimulatedStudy, biology: Biology, ids: Identification, rng: Generator) -> Fitted:
    tables = study.animals, study.calf_counts, None
    catalogue = build_catalogue(study.sightings, study.seasons, biology, *tables, ids)
    found, scope = analyse_population(catalogue, biology, rng), catalogue.scope
    usual = biology.calving_interval
    answer = ladder.climb(
        ladder.Grounds(found.estimates, found.standing, scope, usual_interval=usual)
    )
    row = {"answered": answer.rung == 1, **{it: found.ensemble.has(it) for it in OPTIONAL}}
    row |= {**_falls_told(found, scope), "now": found.verdict.now}
    for check in found.checks:
        row[check.name] = check.verdict != "passed"
        row |= {f"{check.name} p": check.p, f"{check.name} misplaced": check.misplaced}
    return answer, catalogue.first_season, scope, row


def _short(study: SimulatedStudy, biology: Biology, ids: Identification, rng: Generator) -> Fitted:
    found = analyse_short(ShortStudy.of_sightings(study.sightings, biology, ids), biology)
    estimates = {(f"closed.{name}", variant): it for (name, variant), it in found.items()}
    answer = ladder.climb(ladder.Grounds(estimates, closed_leads=True))
    return answer, study.survey.first_season, Scope(), {"answered": True}


def score(kind: str, number: int) -> dict[str, Any]:
    """One study's errors, its ranges less the truth, the parts that it chose, and its checks."""
    rng = np.random.default_rng([SEED, number, zlib.crc32(kind.encode())])
    study = simulate_kind(kind, rng)
    biology = find_species(study.species)
    row: dict[str, Any] = {"kind": kind, "study": number, "answered": False}
    ids = assess(study.sightings.reindex(columns=SIGHTINGS, fill_value=""), study.unidentified)
    row |= {name: bool(getattr(ids, name)) for name in CORRECTIONS}
    try:
        fit = _short if len(study.seasons) < FEWEST_SEASONS else _long
        answer, first_season, scope, fitted = fit(study, biology, ids, rng)
    except UnsupportedByData:
        return row
    row |= fitted
    # Where animals leave or change their marks, survival is claimed only as a lower limit.
    leaks = study.survey.matching.mark_change or (study.exchange and study.exchange.emigration)
    parts = dict(PARTS)
    if study.survey.only_sex and not scope.stage:
        parts |= {name: (scope.named("growth"), parts[name][1]) for name in ("λ", "λ, last 10")}
        parts["Abundance"] = scope.group, ""
    true = true_values(study, first_season, scope)
    row |= {"true λ": true["λ"], "true λ, last 10": true["λ, last 10"]}
    alive = study.truth.abundance
    row["true fall"] = 1 - (alive / np.maximum.accumulate(alive)).min()
    for name, value in true.items():
        if parts[name] in answer.parts:
            estimate = answer.parts[parts[name]].estimate
            ends = estimate.estimate, estimate.lower, estimate.upper
            error, lower, upper = (np.array(ends) - value) / (value if name in RELATIVE else 1)
            row |= {name: error, f"{name} lower": lower, f"{name} upper": upper}
            reached = upper >= 0 or bool(leaks and name == "Survival")
            row[f"{name} covers"] = float(lower <= 0 and reached)
            if name.startswith("λ"):
                wrong = direction(estimate) == ("down" if value > 1 else "up")
                row[f"{name} wrong way"] = float(wrong)
    return row


def _table(header: list[str], lines: list[list[str]]) -> str:
    rows = [f"| {' | '.join(cells)} |" for cells in [header, *lines]]
    return "\n".join([rows[0], "|---" * len(header) + "|", *rows[1:]])


def _size(name: str, amount: float) -> str:
    return f"{100 * amount:.1f} %" if name in RELATIVE else f"{amount:.4f}"


def _accuracy(rows: pd.DataFrame) -> list[str]:
    cells = [f"{rows['answered'].sum()} of {len(rows)}"]
    for name in PARTS:
        error, covers = rows[name].abs().median(), 100 * rows[f"{name} covers"].mean()
        cells.append("–" if np.isnan(error) else f"{_size(name, error)}, {covers:.0f} %")
    return cells


def _counts(rows: pd.DataFrame) -> list[str]:
    return [f"{rows[name].astype(float).sum():.0f}" for name in (*OPTIONAL, *CHECKED)]


def _pooled(rows: pd.DataFrame, name: str) -> list[str]:
    """The interval score (Gneiting & Raftery 2007) is the width, plus 40 times any miss."""
    lower, upper = rows[f"{name} lower"], rows[f"{name} upper"]
    missed = (lower.clip(lower=0) - upper.clip(upper=0)) * (1 - rows[f"{name} covers"])
    amounts = rows[name].median(), (upper - lower).median(), (upper - lower + 40 * missed).mean()
    return [name, *(_size(name, amount) for amount in amounts)]


def _falls(rows: pd.DataFrame) -> str:
    steady = rows[rows["kind"] == "steady"].reindex(columns=["falling", "fell", "true fall"])
    fell = steady["true fall"][steady["fell"].eq(True)]
    clear = rows["now"][rows["true λ, last 10"] < _CLEAR_DECLINE].dropna()
    truly = f", where true numbers had fallen by {fell.min():.0%} or more" * bool(len(fell))
    return (
        f"Of {len(steady)} steady populations, {steady['falling'].eq(True).sum()} were said to be "
        f"falling. A past fall was told in {len(fell)}{truly}. Of {len(clear)} populations that "
        f"fell by over 2 % a year in their last ten, {sum(clear == 'down')} were called falling."
    )


def summarise(rows: pd.DataFrame) -> str:
    """Markdown tables: errors and coverage, parts and checks, and the pooled ranges."""
    rows = rows.reindex(columns=rows.columns.union([*OPTIONAL, *CHECKED], sort=False))
    is_long = rows["bursts"].notna().groupby(rows["kind"]).transform("any")
    groups = {f"`{kind}`": rows[rows["kind"] == kind] for kind in KINDS}
    groups |= {"**Long studies**": rows[is_long], "**Short studies**": rows[~is_long]}
    groups = {label: own for label, own in groups.items() if len(own)}
    checked = {label: own for label, own in groups.items() if is_long[own.index].all()}
    counted = [*OPTIONAL, *(f"`{name}`" for name in CHECKED)]
    wrong = rows.filter(like="wrong way").max(axis=1)
    tables = [
        _table(["Kind", "Answered", *PARTS], [[k, *_accuracy(it)] for k, it in groups.items()]),
        _table(["Kind", *counted], [[label, *_counts(own)] for label, own in checked.items()]),
        _table(
            ["Long studies", "Median bias", "Median width", "Mean interval score"],
            [_pooled(rows[is_long], name) for name in PARTS],
        ),
        f"Growth was called in the wrong direction in {wrong.sum():.0f} of {len(rows)} studies.",
        _falls(rows),
    ]
    return "\n\n".join(tables)


if __name__ == "__main__":
    if sys.argv[1] == "score":
        kind, first, count, out = sys.argv[2:]
        numbers = range(int(first), int(first) + int(count))
        pd.DataFrame([score(kind, number) for number in numbers]).to_csv(out, index=False)
    else:
        print(summarise(pd.concat(map(pd.read_csv, sys.argv[2:]), ignore_index=True)))
