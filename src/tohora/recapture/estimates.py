"""The rates of a fitted model, each with the interval that suits it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal

import numpy as np
from scipy.special import expit

from tohora.arrays import Bools, Floats
from tohora.estimate import Estimate
from tohora.fitting.fit import Fit
from tohora.fitting.profile import profile_interval
from tohora.recapture.families.cells import MIXTURE_CLASSES
from tohora.recapture.families.design import Link
from tohora.recapture.families.entry import entry_shares, growth
from tohora.recapture.families.structure import Rates
from tohora.recapture.fitted import FittedModel
from tohora.recapture.inference.intervals import (
    AT_BOUND,
    NEAR_BOUND,
    PROFILE,
    interval_kind,
    labelled,
    log_interval,
    logit_interval,
    lognormal_interval,
    probability_interval,
    snapped,
)
from tohora.recapture.states.derived import Movement, mixture_mean

Status = Literal["estimated", "boundary", "confounded", "fixed"]

_POSITIVE = ("lambda", "f")
# These are profiled near 1, and not only on it.
_SURVIVAL = ("phi", "seniority")


@dataclass(frozen=True)
class Level:
    """One value of a rate. A confounded one has no estimate, and one on a boundary has no SE."""

    name: str
    level: str
    status: Status
    estimate: Estimate | None

    @property
    def interval(self) -> str:
        """The kind of its interval, or "" if it has none."""
        return interval_kind(self.estimate)


def estimate_rates(fitted: FittedModel, c_hat: float = 1.0, quick: bool = False) -> list[Level]:
    """Every distinct value of the `fitted` model's rates, and those derived from them.

    Variances are multiplied by `c_hat`. Profiles can take seconds when there are many, so `quick`
    gives no interval for a p, a move or an N on a boundary.
    """
    levels = []
    for name, design in fitted.structure.designs.items():
        profile = not (quick and name in ("p", "psi", "N"))
        if name == "psi":
            levels += _move_levels(fitted, c_hat, profile)
        elif name != "pent":
            own = [estimate_level(fitted, name, level, c_hat, profile) for level in design.cells]
            if name == "share":
                own = [replace(e, level=f"{e.level} {MIXTURE_CLASSES[0]}".strip()) for e in own]
            levels += own
    # Random emigration is the Markovian kind with its two rates equal.
    random = [level for level in levels if level.name == "gamma"]
    levels = [level for level in levels if level.name != "gamma"]
    for name in ("gamma_double_prime", "gamma_prime"):
        levels += [replace(level, name=name) for level in random]
    return levels + _derived_levels(fitted, c_hat)


def mean_rate(
    fitted: FittedModel,
    name: str,
    groups: Sequence[int] | None = None,
    c_hat: float = 1.0,
    state: int | None = None,
    time: int | None = None,
) -> Estimate | None:
    """One figure for a rate that may vary, for some groups or all. None if the model has none.

    It covers the estimable times, and the later time-since-marking class. λ is a geometric mean
    over the years; a probability is weighted by the animals known to be there. `state` and `time`
    narrow it to one of them.
    """
    design = fitted.structure.designs.get(name)
    free = design is not None and bool(design.parameters)
    if name == "lambda" and (free or (design is None and _implies_growth(fitted))):
        return _mean_growth(fitted, groups, c_hat)
    if design is None or not free:
        return None
    rows, formula = _rows(fitted, name), fitted.model.formulas[name]
    weights = _exposure(fitted, name, groups, state)
    if time is not None:
        weights = (weights + 1.0) * weights.any(axis=-1, keepdims=True)
        weights *= np.arange(design.shape[2]) == time
    if "mix" in formula.terms:
        mean = mixture_mean(fitted, name, weights)
        return probability_interval(fitted.fit, mean, design.link == "logit", c_hat)
    weights *= fitted.fit.estimable(rows).reshape(design.shape)
    if not weights.any():
        return None
    weights /= weights.sum()
    levels = {design.levels[cell] for cell in np.flatnonzero(weights)}
    if len(levels) == 1:
        return estimate_level(fitted, name, levels.pop(), c_hat, profile=True).estimate
    return _mean_probability(fitted.fit, design.link, rows, weights.ravel(), c_hat)


def mean_move(fitted: FittedModel, origin: int, target: int, c_hat: float = 1.0) -> Estimate | None:
    """The probability of a move, or of staying, weighted as in `mean_rate`."""
    movement, states = Movement(fitted), len(fitted.data.states)
    if movement.is_fixed(origin, target):
        value = float(movement.moves.allowed[origin, target])
        return Estimate(value, None, value, value)
    weights = _exposure(fitted, "psi", None, origin)
    weights[:, np.arange(weights.shape[1]) % states**2 != origin * states + target] = 0
    for cell in np.flatnonzero(weights):
        alone = movement.mean(np.arange(weights.size) == cell)
        weights.flat[cell] *= fitted.fit.estimable(alone(fitted.fit.point)[1])
    if not weights.any():
        return None
    return probability_interval(fitted.fit, movement.mean(weights), movement.odds, c_hat, near=1)


def _exposure(
    fitted: FittedModel, name: str, groups: Sequence[int] | None, state: int | None
) -> Floats:
    """By cell of the later class: the animals known to be there, or seen in its state."""
    design, data = fitted.structure.designs[name], fitted.data
    tsm = "tsm" in fitted.model.formulas[name].terms
    weights, parts = np.zeros(design.shape), design.shape[1] // (1 + tsm)
    for index in np.flatnonzero(_chosen(fitted, groups)):
        counts, histories = data.groups[index].m_array, data.groups[index].histories
        exposed = (counts.known_present - tsm * counts.first_seen)[None]
        if histories is not None and histories.state is not None:
            known = histories.state * (np.cumsum(histories.seen, axis=1) > tsm)
            exposed = np.array(
                [histories.count @ (known == s + 1) for s in range(len(data.states))]
            )
            if state is not None:
                exposed[np.arange(len(exposed)) != state] = 0
            exposed = np.repeat(exposed, max(parts // len(exposed), 1), axis=0)
            exposed = exposed if parts > 1 else exposed.sum(axis=0, keepdims=True)
        weights[index, -parts:] = exposed[:, design.occasions]
    return weights


def _mean_probability(
    fit: Fit, link: Link, rows: Floats, weights: Floats, c_hat: float
) -> Estimate | None:
    def on_link(point: Floats) -> tuple[float, Floats]:
        if link == "identity":
            return float(weights @ rows @ point), weights @ rows
        yes, no = expit(rows @ point), expit(-rows @ point)
        mean, rest = weights @ yes, weights @ no
        return float(np.log(mean / rest)), (weights * yes * no) @ rows / (mean * rest)

    return probability_interval(fit, on_link, link != "identity", c_hat)


def _move_levels(fitted: FittedModel, c_hat: float, profile: bool) -> list[Level]:
    """Each move to another state."""
    design, movement, levels = fitted.structure.designs["psi"], Movement(fitted), []
    states = len(fitted.data.states)
    for level, cell in design.cells.items():
        origin, target = divmod(cell // design.shape[2] % states**2, states)
        if origin == target:
            continue
        if movement.is_fixed(origin, target):
            fixed = Estimate(float(movement.moves.allowed[origin, target]))
            levels.append(Level("psi", level, "fixed", fixed))
            continue
        probability = movement.mean(np.arange(len(design.levels)) == cell)
        linear, gradient = probability(fitted.fit.point)
        value = snapped(float(expit(linear)) if movement.odds else linear)
        if not fitted.fit.estimable(gradient):
            levels.append(Level("psi", level, "confounded", None))
        elif value in (0, 1) and not profile:
            levels.append(Level("psi", level, "boundary", Estimate(value)))
        else:
            found = probability_interval(fitted.fit, probability, movement.odds, c_hat, near=0)
            levels.append(
                Level("psi", level, "boundary" if value in (0, 1) else "estimated", found)
            )
    return levels


def total_superpopulation(
    fitted: FittedModel, groups: Sequence[int] | None = None, c_hat: float = 1.0
) -> Estimate | None:
    """POPAN's N summed over some groups or all, such as the two sexes."""
    chosen = _chosen(fitted, groups)
    levels = np.array(fitted.structure.designs["N"].levels)[chosen].tolist()
    if any(
        estimate_level(fitted, "N", level, c_hat, profile=False).estimate is None
        for level in levels
    ):
        return None
    if len(levels) == 1:
        return estimate_level(fitted, "N", levels[0], c_hat, profile=True).estimate
    sizes = fitted.rates["N"].ravel() * chosen
    se = fitted.fit.standard_errors(sizes @ _rows(fitted, "N"), c_hat)
    return lognormal_interval(float(sizes.sum()), float(se))


def _chosen(fitted: FittedModel, groups: Sequence[int] | None) -> Bools:
    return np.array([groups is None or index in groups for index in range(len(fitted.data.groups))])


def _rows(fitted: FittedModel, name: str) -> Floats:
    """For each cell of a rate, its linear predictor's gradient by all the model's parameters."""
    matrix = fitted.structure.designs[name].matrix
    rows = np.zeros((len(matrix), fitted.fit.point.size))
    rows[:, fitted.structure.places[name]] = matrix
    return rows


def estimate_level(
    fitted: FittedModel, name: str, level: str, c_hat: float, profile: bool
) -> Level:
    """One value of a rate. Its interval is a Wald one, or on or near a boundary a `profile`."""
    key = name, level, c_hat, profile
    if key not in fitted.known_levels:
        fitted.known_levels[key] = _level(fitted, *key)
    found: Level = fitted.known_levels[key]
    return found


def _level(fitted: FittedModel, name: str, level: str, c_hat: float, profile: bool) -> Level:
    fit, design = fitted.fit, fitted.structure.designs[name]
    if not design.parameters:
        return Level(name, level, "fixed", Estimate(design.offset))
    cell = design.cells[level]
    row = _rows(fitted, name)[cell]
    linear = row @ fit.point
    value = float(design.from_link(linear))
    least, most = 0.0, np.inf if name in _POSITIVE else 1.0
    if name == "N":
        least, most = np.exp([design.parameters[cell].lower, design.parameters[cell].upper])
    at_bound = min(value - least, most - value) < AT_BOUND
    if not fit.estimable(row) or (name == "N" and value > most / 2):
        return Level(name, level, "confounded", None)
    steepness = {"identity": 1.0, "logit": value * (1 - value), "log": value}[design.link]
    se = float(fit.standard_errors(row, c_hat)) * steepness
    if at_bound:
        estimate = Estimate(float(round(value)))
    elif name == "N":
        estimate = lognormal_interval(value, se)
        estimate = replace(estimate, lower=max(estimate.lower or 0, float(round(least))))
    else:
        estimate = (log_interval if name in _POSITIVE else logit_interval)(value, se)
    if profile and (at_bound or (name in _SURVIVAL and value + NEAR_BOUND * se > 1)):
        limits = profile_interval(fit, lambda point: row @ point, c_hat, lambda point: row)
        assert limits is not None

        def end(limit: float | None, bound: float) -> float | None:
            reached = bound if limit is None else float(design.from_link(np.array(limit)))
            if not np.isfinite(reached):
                return None
            return float(round(bound, 3)) if abs(reached - bound) < AT_BOUND else reached

        estimate = replace(estimate, lower=end(limits.lower, least), upper=end(limits.upper, most))
        estimate = labelled(estimate, PROFILE)
    return Level(name, level, "boundary" if at_bound else "estimated", estimate)


def with_gradients(fitted: FittedModel, of: Callable[[Rates], Floats]) -> tuple[Floats, Floats]:
    """A function of the rates, flattened, and a row of gradient for each of its values."""

    def at(points: Floats) -> Floats:
        return of(fitted.structure.rates(points)).reshape(len(points), -1)

    point = fitted.fit.point
    return at(point[None])[0], fitted.fit.likelihood.differentiate(at, point).T


def _implies_growth(fitted: FittedModel) -> bool:
    return fitted.model.family == "pradel" or "f" in fitted.model.formulas


def _without_recruits(fitted: FittedModel) -> bool:
    return "f" in fitted.model.formulas and bool(fitted.rates["f"].min() < AT_BOUND)


def _mean_growth(
    fitted: FittedModel, groups: Sequence[int] | None, c_hat: float
) -> Estimate | None:
    values, gradients = with_gradients(fitted, lambda rates: np.log(growth(rates)))
    animals = _chosen(fitted, groups) * [group.animals for group in fitted.data.groups]
    weights = np.outer(animals, fitted.data.occasions.gaps).ravel()
    weights *= fitted.fit.estimable(gradients)
    if not weights.any():
        return None
    weights /= weights.sum()
    value = float(np.exp(weights @ values))
    se = value * float(fitted.fit.standard_errors(weights @ gradients, c_hat))
    if not _without_recruits(fitted):
        return log_interval(value, se)

    def means(points: Floats) -> Floats:
        yearly = np.log(growth(fitted.structure.rates(points)))
        return np.asarray(np.exp(yearly.reshape(len(points), -1) @ weights))

    gradient = partial(fitted.fit.likelihood.differentiate, means)
    found = profile_interval(fitted.fit, lambda point: means(point[None])[0], c_hat, gradient)
    return found and labelled(found, PROFILE)


def _derived_levels(fitted: FittedModel, c_hat: float) -> list[Level]:
    """Entry shares, and whichever of λ and seniority a Pradel model leaves implicit."""
    occasions, formulas = fitted.data.occasions, fitted.model.formulas
    derived: dict[str, tuple[Callable[[Rates], Floats], tuple[str, ...]]] = {}
    if "pent" in formulas:
        derived["pent"] = lambda rates: entry_shares(rates, occasions.gaps), occasions.labels
    if _implies_growth(fitted):
        derived["lambda"] = growth, occasions.labels[:-1]
        derived["seniority"] = lambda rates: rates["phi"] / growth(rates), occasions.labels[1:]
        derived = {name: rule for name, rule in derived.items() if name not in formulas}
    levels = []
    for name, (function, labels) in derived.items():
        values, gradients = with_gradients(fitted, function)
        grid = np.column_stack([values, gradients]).reshape(
            len(fitted.data.groups), len(labels), -1
        )
        names = [group.name for group in fitted.data.groups]
        if np.allclose(grid, grid[:1], rtol=1e-9):
            grid, names = grid[:1], [""]
        if np.allclose(grid, grid[:, :1], rtol=1e-9):
            grid, labels = grid[:, :1], ("",)
        for group, time in np.ndindex(*grid.shape[:2]):
            value, gradient = float(grid[group, time, 0]), grid[group, time, 1:]
            level = f"{names[group]} {labels[time]}".strip()
            if not fitted.fit.estimable(gradient):
                levels.append(Level(name, level, "confounded", None))
                continue
            se = float(fitted.fit.standard_errors(gradient, c_hat))
            if name == "lambda" and len(labels) == 1 and _without_recruits(fitted):
                mean = _mean_growth(fitted, [group] if len(names) > 1 else None, c_hat)
                levels.append(Level(name, level, "estimated", mean))
            elif value < AT_BOUND or se < 1e-9:
                levels.append(Level(name, level, "boundary", Estimate(value)))
            else:
                interval = logit_interval if name != "lambda" and value < 1 else log_interval
                levels.append(Level(name, level, "estimated", interval(value, se)))
    return levels
