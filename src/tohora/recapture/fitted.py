"""Fitting one model to one data set."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from tohora.arrays import Floats
from tohora.errors import UnsupportedByData, UserError
from tohora.fitting.fit import Fit
from tohora.fitting.newton import descend
from tohora.fitting.search import NotConverged, maximise
from tohora.recapture.encounters import Encounters
from tohora.recapture.families.cjs import cjs_structure, seniority_structure
from tohora.recapture.families.entry import growth
from tohora.recapture.families.jolly_seber import jolly_seber_structure
from tohora.recapture.families.robust import robust_structure
from tohora.recapture.families.structure import Structure
from tohora.recapture.families.terms import ALL_TRAITS, check_family, check_terms, spelt_as_in
from tohora.recapture.model import Model, parse_model
from tohora.recapture.states.placing import placed
from tohora.recapture.states.structure import needs_states, states_structure

_STRUCTURES = {
    "cjs": cjs_structure,
    "seniority": seniority_structure,
    "pradel": jolly_seber_structure,
    "popan": jolly_seber_structure,
    "robust": robust_structure,
}


def in_order(model: Model, structure: Structure, fit: Fit) -> Fit:
    """The same maximum, with the lower mean p in the first class, or else the lower survival."""
    mixed = [name for name in ("p", "phi") if "mix" in model.formulas[name].terms]
    rate = structure.rates(fit.point[None])[mixed[0]][0]
    if rate[:, ::2].mean() <= rate[:, 1::2].mean():
        return fit
    point = fit.point.copy()
    for name in mixed:
        design, place = structure.designs[name], structure.places[name]
        matrices = np.array([design.matrix, *design.slopes.values()])
        linear = (matrices @ point[place]).reshape(-1, 2, design.shape[2])[:, ::-1]
        point[place] = np.linalg.lstsq(np.vstack(list(matrices)), linear.ravel())[0]
    share = structure.places["share"]
    point[share] = (structure.designs["share"].link == "identity") - point[share]
    mirrored = Fit.at(fit.likelihood, descend(fit.likelihood, point, damping=1e-6))
    return replace(mirrored, searches=fit.searches, agreeing=fit.agreeing)


@dataclass(frozen=True, eq=False)
class FittedModel:
    """A model at its maximum. `tohora.recapture.estimates` reads the rates from it."""

    model: Model
    data: Encounters
    structure: Structure
    fit: Fit
    neg2loglik: float
    # What `estimate_level` has found, since a profile is slow and is often asked for again.
    known_levels: dict[Hashable, Any] = field(default_factory=dict, init=False, repr=False)

    @property
    def parameters(self) -> int:
        """The number of estimable parameters, those on a boundary included."""
        return self.fit.rank

    @property
    def negative_recruitment(self) -> bool:
        """Whether λ falls below survival, which the likelihood allows but no population can."""
        formulas = self.model.formulas
        if "phi" not in formulas or not formulas.keys() & {"lambda", "seniority"}:
            return False
        shortfall = self.rates["phi"] - growth(self.rates)
        return bool(np.average(shortfall, axis=-1, weights=self.data.occasions.gaps).max() > 1e-6)

    @property
    def rates(self) -> dict[str, Floats]:
        """Each rate as groups × classes × times, confounded cells included."""
        return {name: rate[0] for name, rate in self.structure.rates(self.fit.point[None]).items()}


def fit_model(data: Encounters, model: str | Model, by: Sequence[str] = ()) -> FittedModel:
    """Fit a `model` such as `cjs phi(sex) p(t)` to the `data` by maximum likelihood.

    Groups that the model does not tell apart are pooled, unless `by` names their traits;
    POPAN and the robust design have an N for each group that is kept.
    """
    if isinstance(model, str):
        model = parse_model(model)
    if model.family == "closed":
        raise UserError(f"'{model.text}' is no open model.", "Fit it with `tohora fit`.")
    data = spelt_as_in(model, data)
    check_terms(model, data)
    data = as_seen_by(model.family, data)
    check_family(model, data)
    data = data.by([t for t in data.traits if t in by or any(map(model.uses, (t, *ALL_TRAITS)))])
    bounded = _with_recruitment(model)
    try:
        fitted = _fit(model, data)
    except NotConverged:
        if bounded is None:
            raise
        return _fit(bounded, data)
    return _fit(bounded, data) if bounded and fitted.negative_recruitment else fitted


def as_seen_by(family: str, data: Encounters) -> Encounters:
    """Only multistate models see states, and only Burnham's sees the dead."""
    if family == "burnham":
        return data.stateless()
    if family != "multistate":
        return data.live().stateless()
    # A column of the user's may share its name with one of this family's terms.
    return placed(data.live().by([t for t in data.traits if t not in ("state", "from", "to")]))


def _with_recruitment(model: Model) -> Model | None:
    """The same model as λ = φ + f with f ≥ 0, if λ varies in every way that φ does.

    A population with next to no recruits has its maximum on that bound.
    """
    formula = model.formulas.get("lambda")
    if formula is None or formula.fixed is not None or len(formula.products) > 1:
        return None
    if not set(model.formulas["phi"].terms) <= set(formula.terms):
        return None
    renamed = {"f" if name == "lambda" else name: each for name, each in model.formulas.items()}
    return replace(model, formulas=renamed)


def _fit(model: Model, data: Encounters) -> FittedModel:
    structure = build_structure(model, data)
    fit = maximise(
        structure.likelihood, structure.starts, restarts=int(not structure.other_guesses)
    )
    if model.uses("mix"):
        fit = in_order(model, structure, fit)
    neg2loglik = -2 * fit.loglik
    if structure.exact_ridges is not None:
        exact = replace(structure, kernel=structure.exact_ridges).likelihood
        probe = Fit.at(exact, descend(exact, fit.point))
        if probe.is_maximum and probe.rank < fit.rank:
            fit = replace(probe, searches=fit.searches, agreeing=fit.agreeing)
    return FittedModel(model, data, structure, fit, neg2loglik)


def build_structure(model: Model, data: Encounters) -> Structure:
    """The likelihood of a model, after checking that the two suit each other."""
    recovered = any(each.dead is not None and (each.dead > 0).any() for each in data.histories)
    if len(data.occasions) < 2 or not (recovered or data.m_array.next_seen.any()):
        raise UnsupportedByData("No animal was seen in more than one season.")
    build = states_structure if needs_states(model, data) else _STRUCTURES[model.family]
    structure = build(model, data)
    if not structure.likelihood.parameters:
        raise UserError(f"The model '{model.text}' fixes every rate.", "Leave one to be estimated.")
    if not np.isfinite(structure.likelihood.evaluate(structure.start[None])[0][0]) and any(
        each.fixed is not None or each.barred for each in model.formulas.values()
    ):
        raise UnsupportedByData(f"The values fixed in '{model.text}' make these data impossible.")
    return structure
