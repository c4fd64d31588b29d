"""The whole analysis of one data set: fit tests, ĉ, candidate models, and their averages."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Literal, TypeAlias

import numpy as np

from tohora.arrays import Ints
from tohora.errors import UnsupportedByData
from tohora.estimate import Estimate
from tohora.recapture.checks.comparisons import Comparison, compare_recapture
from tohora.recapture.checks.gof import FitTests, fit_tests
from tohora.recapture.checks.median_c_hat import median_c_hat
from tohora.recapture.encounters import Encounters
from tohora.recapture.estimates import (
    Level,
    estimate_level,
    estimate_rates,
    mean_move,
    mean_rate,
    total_superpopulation,
)
from tohora.recapture.families.terms import misfit
from tohora.recapture.fitted import FittedModel, fit_model
from tohora.recapture.inference.abundance import averaged_alive, credible_models
from tohora.recapture.inference.candidates import (
    default_models,
    live_dead_models,
    multistate_models,
)
from tohora.recapture.inference.intervals import BOOTSTRAP, labelled, survival_to_recruitment
from tohora.recapture.inference.selection import Ranked, average_models, rank_models
from tohora.recapture.inference.variance import variance_components
from tohora.recapture.model import Model, parse_model
from tohora.recapture.states.placing import placed
from tohora.recapture.states.structure import needs_states

Progress: TypeAlias = Callable[[int, int], None]

_FEWEST_RESIGHTINGS = 10
# Until this many animals are known, detection is a guess and so is the number alive.
_FEWEST_TO_COUNT = 10
_BOOTSTRAP_DRAWS = 4000
# Each family's averaged rates: the name of the result, and the rate behind it.
_AVERAGED = {
    "cjs": {"survival": "phi", "detection": "p"},
    "pradel": {"pradel_survival": "phi", "pradel_lambda": "lambda"},
    "seniority": {"seniority": "seniority"},
    "popan": {"popan_survival": "phi", "popan_lambda": "lambda", "tau": "tau"},
    "popan_tau": {"tau": "tau"},
    "robust": {"robust_survival": "phi"},
    "burnham": {"burnham_survival": "phi", "recovery": "r", "fidelity": "fidelity"},
    "multistate": {},
}
_BY_SEASON = {"cjs": ("detection", "p"), "seniority": ("seniority", "seniority")}


@dataclass(frozen=True)
class Family:
    """One family's models from best to worst, with every rate of the best."""

    c_hat: float
    allows_transients: bool
    ranking: list[Ranked]

    @cached_property
    def best_rates(self) -> list[Level]:
        """Their profile intervals can take seconds, so they are found only if asked for."""
        return estimate_rates(self.ranking[0].fitted, self.c_hat, quick=True)


@dataclass
class Analysis:
    """What one data set shows. Results are keyed by name and group; the group "" is everyone.

    `skipped` gives the reason for each model or result that the data could not support. `data`
    are the live sightings alone, and `whole` has any states and dead recoveries too.
    """

    data: Encounters
    whole: Encounters
    tests: FitTests
    comparisons: list[Comparison]
    given_c_hat: float | None = None
    median_c_hat: Estimate | None = None
    families: dict[str, Family] = field(default_factory=dict)
    results: dict[tuple[str, str], Estimate] = field(default_factory=dict)
    # Keyed by name, such as alive or detection, and group, and then by season.
    yearly: dict[tuple[str, str], dict[str, Estimate]] = field(default_factory=dict)
    # Keyed by survival, detection or movement, then a state, and for a move the state after it.
    by_state: dict[tuple[str, str, str], Estimate] = field(default_factory=dict)
    skipped: dict[str, str] = field(default_factory=dict)

    @cached_property
    def state_tests(self) -> FitTests:
        """The multistate fit tests, for data with states."""
        return fit_tests(placed(self.whole))

    @property
    def members(self) -> dict[str, list[int]]:
        """The groups behind each name that results have: everyone, each group, and each sex."""
        groups = self.data.groups
        members = {"": list(range(len(groups)))}
        for index, group in enumerate(groups):
            for name in dict.fromkeys([group.name, group.traits.get("sex", "")]):
                if name:
                    members.setdefault(name, []).append(index)
        return members

    @property
    def tau_matters(self) -> bool:
        """Whether τ is clearly under 1, and its models give a second number alive."""
        tau = self.results.get(("tau", ""))
        lowered = tau is not None and tau.upper is not None and tau.upper < 1
        return lowered and ("abundance_with_tau", "") in self.results


def analyse(
    data: Encounters,
    rng: np.random.Generator,
    models: Sequence[str] = (),
    c_hat: float | Literal["tests", "median"] = "tests",
    drop_first_encounters: bool = False,
    progress: Progress = lambda done, total: None,
) -> Analysis:
    """Run the fit tests, then `models` or else a default set.

    `drop_first_encounters` applies to Pradel's models, which cannot otherwise allow for transients.
    """
    whole, data = data, data.live().stateless()
    resightings = data.m_array.next_seen.sum()
    if len(data.occasions) < 3 or resightings < _FEWEST_RESIGHTINGS:
        raise UnsupportedByData(
            f"Capture-recapture needs at least 3 seasons and {_FEWEST_RESIGHTINGS} resightings in "
            f"a later season. These data have {len(data.occasions)} and {resightings:.0f}."
        )
    given = None if isinstance(c_hat, str) else c_hat
    analysis = Analysis(data, whole, fit_tests(data), compare_recapture(data), given)
    wanted = map(parse_model, dict.fromkeys(models)) if models else _defaults(analysis)
    fits = _fit_all(analysis, list(wanted), drop_first_encounters, progress)
    if c_hat == "median":
        c_hat = _median(analysis, fits.get("cjs", []), rng, progress)
    for name, fitted in fits.items():
        dropped = drop_first_encounters and name in ("pradel", "seniority")
        tsm = dropped or any(each.model.uses("tsm") for each in fitted)
        try:
            tests = analysis.state_tests if name == "multistate" else analysis.tests
            inflation = tests.c_hat(tsm) if c_hat == "tests" else c_hat
            ranking = rank_models(fitted, inflation)
        except UnsupportedByData as reason:
            analysis.skipped[name] = str(reason)
            continue
        family = Family(inflation, tsm, ranking)
        analysis.families[name] = family
        _average(analysis, name, family)
        if name in _BY_SEASON:
            _average_by_season(analysis, family, *_BY_SEASON[name])
        if name == "multistate":
            _average_by_state(analysis, family)
    if not analysis.families:
        raise UnsupportedByData(" ".join(dict.fromkeys(analysis.skipped.values())))
    steps = (
        ("popan", "numbers alive", partial(_numbers_alive, rng=rng)),
        ("popan_tau", "numbers alive with τ", partial(_numbers_alive, rng=rng, suffix="_with_tau")),
        ("cjs", "yearly variation in survival", _survival_variation),
    )
    for name, result, step in steps:
        if name in analysis.families:
            try:
                step(analysis, analysis.families[name])
            except UnsupportedByData as reason:
                analysis.skipped[result] = str(reason)
    return analysis


def _defaults(analysis: Analysis) -> list[Model]:
    whole, models = analysis.whole, []
    for model in map(parse_model, default_models(analysis.data, analysis.tests.transients)):
        if reason := misfit(model, analysis.data):
            analysis.skipped["some families of model"] = reason
        else:
            models.append(model)
    if whole.has_dead:
        models += map(parse_model, live_dead_models(whole))
    if whole.states:
        try:
            states = multistate_models(placed(whole), analysis.state_tests.transients)
            models += map(parse_model, states)
        except UnsupportedByData as refusal:
            analysis.skipped["the multistate model"] = str(refusal)
    return models


def _fit_all(
    analysis: Analysis, models: Sequence[Model], drop_first: bool, progress: Progress
) -> dict[str, list[FittedModel]]:
    fits: dict[str, list[FittedModel]] = {}
    for done, model in enumerate(models):
        progress(done, len(models))
        try:
            data = analysis.whole if model.family in ("multistate", "burnham") else analysis.data
            if drop_first and model.family in ("pradel", "seniority"):
                data = data.without_first_encounters()
            # A multistate model's results are by state, and not by group.
            fitted = fit_model(data, model, by=() if model.family == "multistate" else data.traits)
        except UnsupportedByData as reason:
            analysis.skipped[model.text] = str(reason)
        else:
            fits.setdefault(model.family, []).append(fitted)
    return _tau_apart(fits)


def _tau_apart(fits: dict[str, list[FittedModel]]) -> dict[str, list[FittedModel]]:
    """Rank the POPAN models with τ on their own, if there are others.

    τ takes all the weight wherever sightings follow the calving cycle, even where it makes the
    numbers far too low. So QAICc cannot say which kind counts the animals better.
    """
    popan = fits.get("popan", [])
    plain = [each for each in popan if not each.model.has_tau]
    if not 0 < len(plain) < len(popan):
        return fits
    return fits | {"popan": plain, "popan_tau": [each for each in popan if each.model.has_tau]}


def _median(
    analysis: Analysis, fits: Sequence[FittedModel], rng: np.random.Generator, progress: Progress
) -> float | Literal["tests"]:
    """From the most general CJS model; the fit tests stand in if that fails."""
    try:
        if not (plain := [each for each in fits if not needs_states(each.model, each.data)]):
            raise UnsupportedByData("It needs a CJS model with no mixture, covariate or dots.")
        general = max(plain, key=lambda each: each.parameters)
        analysis.median_c_hat = median_c_hat(general, rng, progress=progress)
    except UnsupportedByData as reason:
        analysis.skipped["median ĉ"] = f"{reason} The fit tests' ĉ is used."
        return "tests"
    return analysis.median_c_hat.estimate


def _average(analysis: Analysis, name: str, family: Family) -> None:
    def mean(rate: str, groups: list[int], fitted: FittedModel) -> Estimate | None:
        # Dropping first encounters can empty a group, so they are matched by name.
        names = {analysis.data.groups[index].name for index in groups}
        own = [index for index, group in enumerate(fitted.data.groups) if group.name in names]
        return mean_rate(fitted, rate, own, family.c_hat)

    for result, rate in _AVERAGED[name].items():
        done: dict[tuple[int, ...], Estimate | None] = {}
        for group, groups in analysis.members.items():
            if rate == "tau" and group:
                continue
            if tuple(groups) not in done:
                done[tuple(groups)] = average_models(family.ranking, partial(mean, rate, groups))
            if estimate := done[tuple(groups)]:
                analysis.results[result, group] = estimate
                if result == "seniority" and (ratio := survival_to_recruitment(estimate)):
                    analysis.results["survival_to_recruitment", group] = ratio


def _average_by_season(analysis: Analysis, family: Family, result: str, rate: str) -> None:
    best = family.ranking[0].fitted

    def at(group: int, time: int, fitted: FittedModel) -> Estimate | None:
        if "mix" in fitted.model.formulas[rate].terms:
            return mean_rate(fitted, rate, [group], family.c_hat, time=time)
        design = fitted.structure.designs[rate]
        level = design.levels[
            np.ravel_multi_index((group, design.shape[1] - 1, time), design.shape)
        ]
        return estimate_level(fitted, rate, level, family.c_hat, True).estimate

    for group, members in enumerate(best.data.groups):
        series = analysis.yearly[result, members.name] = {}
        for time, occasion in enumerate(best.structure.designs[rate].occasions):
            if estimate := average_models(family.ranking, partial(at, group, time)):
                series[best.data.occasions.labels[occasion]] = estimate


def _average_by_state(analysis: Analysis, family: Family) -> None:
    states, c_hat = family.ranking[0].fitted.data.states, family.c_hat
    wanted: dict[tuple[str, str, str], Callable[[FittedModel], Estimate | None]] = {}
    for index, state in enumerate(states):
        for result, rate in (("survival", "phi"), ("detection", "p")):
            wanted[result, state, ""] = partial(mean_rate, name=rate, c_hat=c_hat, state=index)
        for target, after in enumerate(states):
            move = partial(mean_move, origin=index, target=target, c_hat=c_hat)
            wanted["movement", state, after] = move
    for key, of in wanted.items():
        if estimate := average_models(family.ranking, of):
            analysis.by_state[key] = estimate


def _numbers_alive(
    analysis: Analysis, family: Family, rng: np.random.Generator, suffix: str = ""
) -> None:
    if analysis.data.losses:
        raise UnsupportedByData("The count of each season does not allow for losses on capture.")
    credible = credible_models(family.ranking)
    draws = averaged_alive(credible, rng, _BOOTSTRAP_DRAWS, family.c_hat)
    catalogue = np.cumsum(analysis.data.m_array.first_seen)
    first = int(np.searchsorted(catalogue[:-1], _FEWEST_TO_COUNT))
    labels, draws = analysis.data.occasions.labels[first:], draws[..., first:]
    for group, groups in analysis.members.items():
        total = partial(total_superpopulation, groups=groups, c_hat=family.c_hat)
        if size := average_models(credible, total):
            analysis.results[f"superpopulation{suffix}", group] = size
        alive = list(map(_summary, draws[:, groups].sum(axis=1).T))
        analysis.yearly[f"alive{suffix}", group] = dict(zip(labels, alive, strict=True))
        analysis.results[f"abundance{suffix}", group] = alive[-1]


def _summary(draws: Ints) -> Estimate:
    """Nearly constant whole numbers can have a mean outside their middle 95 %."""
    mean, (lower, upper) = draws.mean(), np.quantile(draws, [0.025, 0.975])
    return labelled(Estimate.from_draws(draws, float(np.clip(mean, lower, upper))), BOOTSTRAP)


def _survival_variation(analysis: Analysis, family: Family) -> None:
    """Of females if they are kept apart, and after the first sighting if there are transients."""
    group = "female" if "female" in analysis.members else ""
    groups = tuple(analysis.data.groups[index] for index in analysis.members[group])
    data = Encounters(analysis.data.occasions, groups).trimmed()
    if family.ranking[0].fitted.model.uses("tsm"):
        data = data.without_first_encounters()
    # Free detection, so that a good or bad field season is not mistaken for survival.
    fitted = fit_model(data, "cjs phi(group) p(t)")
    found = variance_components(fitted, "phi", family.c_hat)
    analysis.results["survival_logit_sd", group] = found.sd
    if len(groups) == 1:
        analysis.yearly["survival", group] = found.yearly
