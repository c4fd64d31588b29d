"""An analysis as rows of tables."""

from collections.abc import Iterator
from dataclasses import asdict
from itertools import product
from typing import Any, TypeAlias

import numpy as np

from tohora.estimate import Estimate
from tohora.recapture.analysis import Analysis
from tohora.recapture.checks.gof import FitTests
from tohora.recapture.inference.intervals import interval_kind
from tohora.recapture.states.coefficients import estimate_coefficients
from tohora.recapture.states.placing import observed_moves
from tohora.recapture.tables import OF_STATES

Rows: TypeAlias = Iterator[dict[str, Any]]


def fit_test_rows(analysis: Analysis) -> Rows:
    """Each component, then each test's sum under the occasion "all"."""
    for kind, tests in each_kind_of_tests(analysis).items():
        results = [(each.test, each.group, each.occasion, each.result) for each in tests.components]
        results += [(test, "", "all", tests.total(test)) for test in tests.tests]
        for test, group, occasion, result in results:
            numbers = {"statistic": result.statistic, "df": result.df, "p": result.p}
            z = result.z if test in ("3.SR", "2.CT") else None
            labels = {"test": f"{kind} {test}".strip(), "group": group, "occasion": occasion}
            yield {**labels, **numbers, "z": z}


def each_kind_of_tests(analysis: Analysis) -> dict[str, FitTests]:
    """The fit tests that were used, by what starts their names."""
    by_state = {OF_STATES: analysis.state_tests} if "multistate" in analysis.families else {}
    return {"": analysis.tests} | by_state


def comparison_rows(analysis: Analysis) -> Rows:
    """One row for each comparison of two groups."""
    for each in analysis.comparisons:
        row: dict[str, Any] = {"measure": each.measure}
        for side, values in enumerate(zip(each.groups, each.hits, each.totals, strict=True), 1):
            row |= dict(
                zip((f"group_{side}", f"hits_{side}", f"total_{side}"), values, strict=True)
            )
        yield row | {"statistic": each.statistic, "p": each.p, "p_adjusted": each.p_adjusted}


def model_rows(analysis: Analysis) -> Rows:
    """Each family's models, from best to worst."""
    for name, family in analysis.families.items():
        for each in family.ranking:
            fitted = each.fitted
            yield {
                "family": name,
                "model": fitted.model.text,
                "parameters": fitted.parameters,
                "neg2loglik": fitted.neg2loglik,
                "c_hat": family.c_hat,
                **{key: getattr(each, key) for key in ("aic", "aicc", "qaicc", "delta", "weight")},
                "confounded": "; ".join(fitted.fit.confounded),
                "on_boundary": "; ".join(fitted.fit.on_boundary),
                "searches": fitted.fit.searches,
                "agreeing": fitted.fit.agreeing,
            }


def rate_rows(analysis: Analysis) -> Rows:
    """Every rate of each family's best model."""
    for name, family in analysis.families.items():
        model = family.ranking[0].fitted.model.text
        for each in family.best_rates:
            labels = {"family": name, "model": model, "name": each.name, "level": each.level}
            yield labels | {"status": each.status} | _numbers(each.estimate)


def coefficient_rows(analysis: Analysis) -> Rows:
    """Those of every model that has covariates."""
    for family in analysis.families.values():
        for ranked in family.ranking:
            for each in estimate_coefficients(ranked.fitted, family.c_hat):
                labels = {"model": ranked.fitted.model.text, "name": each.name, "term": each.level}
                yield labels | {"status": each.status} | _numbers(each.estimate)


def state_rows(analysis: Analysis) -> Rows:
    """The results by state, and the moves that were seen. A confounded one has no numbers."""
    if "multistate" not in analysis.families:
        return
    data = analysis.families["multistate"].ranking[0].fitted.data
    seen: dict[tuple[str, str, str], float | None] = {
        (result, state, ""): None for result in ("survival", "detection") for state in data.states
    }
    moves = (("movement", *move) for move in product(data.states, data.states))
    seen |= zip(moves, observed_moves(data).ravel(), strict=True)
    for key, count in seen.items():
        labels = dict(zip(("result", "state", "to"), key, strict=True))
        yield labels | {"seen": count} | _numbers(analysis.by_state.get(key))


def average_rows(analysis: Analysis) -> Rows:
    """The results that average over models."""
    for (result, group), estimate in analysis.results.items():
        yield {"result": result, "group": group} | _numbers(estimate)


def yearly_rows(analysis: Analysis) -> Rows:
    """The series by season, with the animals seen for comparison."""
    data = analysis.data
    yearly = dict(analysis.yearly)
    for group, members in analysis.members.items():
        seen = np.sum([data.groups[index].m_array.sighted for index in members], axis=0)
        yearly["seen", group] = dict(zip(data.occasions.labels, map(Estimate, seen), strict=True))
    for (result, group), series in yearly.items():
        for season, estimate in series.items():
            yield {"result": result, "group": group, "season": float(season)} | _numbers(estimate)


def _numbers(estimate: Estimate | None) -> dict[str, Any]:
    values = asdict(estimate) if estimate else {}
    numbers = {name: values.get(name) for name in ("estimate", "se", "lower", "upper")}
    return numbers | {"interval": interval_kind(estimate)}
