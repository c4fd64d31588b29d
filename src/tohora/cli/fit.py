"""`tohora fit`."""

from __future__ import annotations

import json
import math
import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, Annotated, Any

import typer
from tabulate import tabulate

from tohora.cli import histories
from tohora.errors import UserError
from tohora.recapture.model import Model, parse_model

if TYPE_CHECKING:
    from tohora.recapture.encounters import Encounters
    from tohora.recapture.estimates import Level
    from tohora.recapture.fitted import FittedModel

_NUMBERS = ("estimate", "se", "lower", "upper")
_REMARKS = {
    "boundary": "on the boundary",
    "confounded": "confounded",
    "fixed": "fixed",
}


def fit(
    file: histories.File,
    model: Annotated[str, typer.Option(help="Such as 'cjs phi(.) p(t)'.")],
    intervals: histories.Intervals = "",
    groups: histories.Groups = "",
    covariates: histories.Covariates = "",
    live_dead: histories.LiveDead = None,
    state: histories.State = "",
    by: histories.By = "",
    c_hat: Annotated[float, typer.Option(help="Multiply variances by this.")] = 1.0,
    drop_first_encounters: Annotated[
        bool, typer.Option("--drop-first-encounters", help="Ignore each animal's first sighting.")
    ] = False,
    all_animals: histories.AllAnimals = False,
    as_json: histories.AsJson = False,
) -> None:
    """Fit one capture-recapture model to one file."""
    parsed = parse_model(model)
    if not 1 <= c_hat < math.inf:
        raise UserError(f"--c-hat {c_hat:g} would not widen the intervals.", "Give 1 or more.")
    data = histories.load_encounters(
        file, intervals, groups, all_animals, live_dead, covariates, parsed.family, state
    )

    if parsed.family == "closed":
        if drop_first_encounters:
            raise UserError("A closed model needs the first encounters.", "Remove that option.")
        _fit_closed(data, parsed, histories.chosen_traits(data, by), c_hat, as_json)
        return

    from tohora.recapture.estimates import estimate_rates
    from tohora.recapture.fitted import fit_model
    from tohora.recapture.states.coefficients import estimate_coefficients
    from tohora.recapture.states.structure import needs_states

    if drop_first_encounters:
        data = data.without_first_encounters()
    fitted = fit_model(data, parsed, histories.chosen_traits(data, by))
    levels, coefficients = estimate_rates(fitted, c_hat), estimate_coefficients(fitted, c_hat)
    for warning in _warnings(fitted, levels):
        print(warning, file=sys.stderr)
    if not as_json:
        _show(fitted, levels, coefficients)
        return
    result: dict[str, Any] = {"neg2loglik": fitted.neg2loglik, "parameters": fitted.parameters}
    result["estimates"] = [_entry(each, "level") for each in levels]
    if needs_states(fitted.model, fitted.data):
        result["coefficients"] = [_entry(each, "term") for each in coefficients]
    print(json.dumps(result, indent=2, allow_nan=False))


def _fit_closed(data: Encounters, model: Model, by: list[str], c_hat: float, as_json: bool) -> None:
    from tohora.cli.fit_closed import fit_each_season

    found = fit_each_season(data, model, by, c_hat)
    for warning in found.warnings:
        print(warning, file=sys.stderr)
    if as_json:
        result: dict[str, Any] = {"neg2loglik": found.neg2loglik, "parameters": found.parameters}
        result["estimates"] = [_entry(each, "level") for each in found.levels]
        print(json.dumps(result | {"closure_p": found.closure}, indent=2, allow_nan=False))
        return
    _show_heading(model, data, found.neg2loglik, found.parameters)
    _table(found.levels, lambda each: ".1f")
    tested = [f"{level}: {p:.3f}" for level, p in found.closure.items() if p is not None]
    print("\nN_chao is Chao's lower bound for unequal detection, in its log-linear form.")
    print(f"The test of closure has p = {', '.join(tested)}." if tested else "Closure is untested.")


def _entry(level: Level, label: str) -> dict[str, Any]:
    kinds = {"status": level.status, "interval": level.interval or None}
    return {"name": level.name, label: level.level, **_numbers(level), **kinds}


def _numbers(level: Level) -> dict[str, float | None]:
    return {name: getattr(level.estimate, name, None) for name in _NUMBERS}


def _named(levels: list[Level], status: str) -> str:
    return ", ".join(f"{e.name} {e.level}".strip() for e in levels if e.status == status)


def _warnings(fitted: FittedModel, levels: list[Level]) -> list[str]:
    said = []
    if confounded := _named(levels, "confounded"):
        said.append(f"These are confounded, and have no estimate: {confounded}.")
        if fitted.model.family == "popan":
            said.append("Tying the first two p, as in p(t, 1=2), often separates them.")
    if boundary := _named(levels, "boundary"):
        said.append(f"These are on a boundary, and have no standard error: {boundary}.")
    if fitted.fit.agreeing < 2:
        said.append(f"Only one of {fitted.fit.searches} searches found this maximum.")
    if fitted.negative_recruitment:
        said.append("λ is below survival, which implies negative recruitment.")
    if fitted.model.family == "multistate":
        from tohora.recapture.caveats import warn_of_movement

        said += warn_of_movement(fitted)
    return said


def _show_heading(model: Model, data: Encounters, neg2loglik: float, count: int) -> None:
    surveys = data.occasions.primary if model.family == "closed" else None
    occasions = len(data.occasions if surveys is None else surveys)
    print(f"{model.text}: {data.animals:,} animals, {occasions} occasions")
    print(f"-2 ln L {neg2loglik:.3f}, {count} parameters, AIC {neg2loglik + 2 * count:.3f}\n")


def _show(fitted: FittedModel, levels: list[Level], coefficients: list[Level]) -> None:
    data = fitted.data
    _show_heading(fitted.model, data, fitted.neg2loglik, fitted.parameters)
    _table(levels, lambda each: ".1f" if each.name == "N" else ".5f")
    if coefficients:
        used = filter(fitted.model.uses, data.covariates)
        means = ", ".join(f"{name} {data.spread_of(name)[0]:.6g}" for name in used)
        print(f"\nThose rates are at the mean {means}. The coefficients, on the logit scale:\n")
        _table(coefficients, lambda each: ".5g")


def _table(levels: list[Level], style: Callable[[Level], str]) -> None:
    rows = [
        [
            f"{each.name} {each.level}",
            *("" if it is None else format(it, style(each)) for it in _numbers(each).values()),
            each.interval.replace("wald", "Wald"),
            _REMARKS.get(each.status, ""),
        ]
        for each in levels
    ]
    headers, align = ["", *_NUMBERS, "interval", ""], ["left", *["right"] * len(_NUMBERS)]
    print(tabulate(rows, headers, "plain", disable_numparse=True, colalign=align))
