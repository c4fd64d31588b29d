"""Whether a model suits a data set: its terms, and what the histories hold."""

import re
from dataclasses import replace

from tohora.errors import UnsupportedByData, UserError
from tohora.recapture.encounters import Encounters
from tohora.recapture.model import CONDITIONAL, ONWARD, TERMS, Model

ALL_TRAITS = ("group", "g")
# Terms that only some rates can have, with the rates of each family that can.
_SPECIAL_TERMS: dict[str, dict[str, tuple[str, ...]]] = {
    "tsm": {
        "cjs": ("phi", "p"),
        "multistate": ("phi", "p", "psi"),
        "burnham": ("phi", "p", "r", "fidelity"),
        "robust": ("phi",),
    },
    "survey": {"robust": ("p",)},
    "state": {"multistate": ("phi", "p", "psi")},
    "from": {"multistate": ("psi",)},
    "to": {"multistate": ("psi",)},
    "mix": {"cjs": ("phi", "p")},
}


def is_occasion(term: str) -> bool:
    """Whether a term singles out a season, such as 1998, or an occasion, such as t4."""
    return re.fullmatch(r"\d{4}|t\d+", term) is not None


def spelt_as_in(model: Model, data: Encounters) -> Encounters:
    """The data, with each covariate named as the model names it, in any case, with or without _."""

    def key(name: str) -> str:
        return name.casefold().replace("_", "")

    terms = {term for formula in model.formulas.values() for term in formula.terms}
    spelt = {key(term): term for term in sorted(terms - {*TERMS, *data.covariates, *data.traits})}
    names = {name: spelt.get(key(name), name) for name in data.covariates if name not in terms}
    if all(old == new for old, new in names.items()):
        return data
    return data.changed(
        lambda each: replace(
            each, covariates={names.get(n, n): v for n, v in each.covariates.items()}
        )
    )


def check_terms(model: Model, data: Encounters) -> None:
    """Raise `UserError` for a term that the data lack, or that its rate cannot have."""
    known = ["t", "T", "tsm", "group", *data.traits, *data.occasions.covariates, *data.covariates]
    known = [it for it in known if not it.startswith(ONWARD)]
    for rate, formula in model.formulas.items():
        for term in formula.terms:
            if term in data.covariates and model.family not in CONDITIONAL:
                raise UserError(
                    f"The individual covariate {term} cannot be used in '{model.text}', because "
                    "it is unknown for the animals that were never seen.",
                    f"It is for the families {', '.join(CONDITIONAL)}.",
                )
            if term == "mix" and term in data.traits:
                raise UserError(
                    f"The term mix in '{model.text}' is both a mixture and a column of the file.",
                    "Rename the column.",
                )
            if term in (*data.traits, *ALL_TRAITS) or is_occasion(term):
                continue
            if term in _SPECIAL_TERMS:
                _check_special(term, rate, model)
            elif term not in known:
                raise UserError(
                    f"These data have no term '{term}', which the model '{model.text}' uses.",
                    f"Use {', '.join(dict.fromkeys(known))}, a season such as 1998, or an "
                    "occasion such as t4. Name the covariates of an .inp with --covariates.",
                )


def _check_special(term: str, rate: str, model: Model) -> None:
    families = _SPECIAL_TERMS[term]
    if rate not in families.get(model.family, ()):
        allowed = "; ".join(f"{', '.join(rates)} of {name}" for name, rates in families.items())
        raise UserError(
            f"The term {term} cannot be used for {rate} in '{model.text}'.", f"It is for {allowed}."
        )


def misfit(model: Model, data: Encounters) -> str:
    """Why the model's family cannot serve these histories, or "" if it can."""
    if model.family == "multistate" and not data.states:
        return "A multistate model needs sightings in two or more states."
    if model.family == "burnham" and not data.has_dead:
        return "Burnham's model needs histories with a live and a dead mark for each occasion."
    if model.family in CONDITIONAL:
        return ""
    if data.live().has_dots:
        return (
            "Dots mark occasions on which only some animals could be seen. Only the families "
            f"{', '.join(CONDITIONAL)} allow for that."
        )
    if data.losses and "pent" not in model.formulas:
        return (
            f"Some animals were lost on capture. Only the families {', '.join(CONDITIONAL)}, and "
            "popan with pent, allow for that."
        )
    return ""


def check_family(model: Model, data: Encounters) -> None:
    """Raise `UnsupportedByData` for a `misfit`."""
    if reason := misfit(model, data):
        raise UnsupportedByData(reason)
