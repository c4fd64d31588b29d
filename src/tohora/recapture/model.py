"""Models as they are written in the literature, such as `cjs phi(sex) p(t)`.

This module imports nothing heavy, so that the config can check a model's spelling.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from tohora.errors import UserError

# Each family's possible sets of rates. Seniority alone has other data than the rest of Pradel's
# models, so it is a family of its own when models are compared.
_FORMS = {
    "cjs": ["phi p", "phi p share"],
    "multistate": ["phi p psi"],
    "burnham": ["phi p r fidelity"],
    "pradel": ["phi p lambda", "phi p seniority", "phi p f"],
    "seniority": ["seniority p"],
    "popan": [
        f"phi p {entry}{tau}" for entry in ("pent", "lambda") for tau in ("", " tau", " tau1 tau2")
    ],
    "closed": ["p"],
    "robust": ["phi p", "phi p gamma", "phi p gamma_double_prime gamma_prime"],
}
_EXAMPLES = {
    "cjs": "cjs phi(.) p(t)",
    "multistate": "multistate phi(state) p(state) psi(state)",
    "burnham": "burnham phi(.) p(.) r(.) fidelity(.)",
    "pradel": "pradel phi(.) p(t) lambda(.)",
    "seniority": "pradel seniority(.) p(t)",
    "popan": "popan phi(.) p(t) lambda(.)",
    "closed": "closed p(t)",
    "robust": "robust phi(.) p(t) gamma(.)",
}
_SPELLINGS = {
    "φ": "phi",
    "s": "phi",
    "ψ": "psi",
    "π": "share",
    "pi": "share",
    "λ": "lambda",
    "γ": "gamma",
    "τ": "tau",
    "τ1": "tau1",
    "τ2": "tau2",
    "b": "pent",
    **{f"{gamma}{mark}": "gamma_prime" for gamma in ("gamma", "γ") for mark in ("'", "′")},
    **{f"{g}{mark}": "gamma_double_prime" for g in ("gamma", "γ") for mark in ("''", '"', "″")},
}
_RATE = re.compile(r"""[\s,]*([\w'"′″]+)\s*\(([^()]*)\)[\s,]*""")
_TIED = re.compile(r"(?:[^\W\d]+_?)?(\d+)")
_MOVE = re.compile(r"([^>=]+?)\s*>\s*([^>=]+?)\s*=\s*0(?:\.0*)?")
UNBOUNDED_RATES = ("lambda", "f", "pent")
# The families that take each animal's first sighting as given.
CONDITIONAL = ("cjs", "multistate", "burnham")
# The columns of the clean sightings that can be states as they are.
CLEAN_STATES = ("location", "calf", "age_class")
# Terms with a meaning of their own, which no covariate can be named.
TERMS = ("t", "T", "tsm", "group", "g", "survey", "state", "from", "to", "mix")


ONWARD = "next "
"""Before a yearly covariate's name, for its value in the interval that follows each occasion."""


@dataclass(frozen=True)
class Formula:
    """How one rate varies: a sum of products of terms, with occasions tied, or a fixed value.

    `barred` are the moves that are fixed at 0, as (from, to).
    """

    products: tuple[tuple[str, ...], ...] = ()
    ties: tuple[tuple[str, ...], ...] = ()
    fixed: float | None = None
    barred: tuple[tuple[str, str], ...] = ()

    @property
    def terms(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(term for product in self.products for term in product))


_CLOSED = [
    Formula(tuple((term,) for term in terms.split()))
    for terms in ("", "t", "mix", "t mix", "mix t")
]


@dataclass(frozen=True)
class Model:
    """A family with a formula for each of its rates. `text` is how the user wrote it."""

    text: str
    family: str
    formulas: Mapping[str, Formula]

    def uses(self, term: str) -> bool:
        return any(term in formula.terms for formula in self.formulas.values())

    @property
    def has_tau(self) -> bool:
        return "tau" in self.formulas or "tau1" in self.formulas


def parse_model(text: str) -> Model:
    """Read a model, or say what is wrong with it."""
    text = " ".join(text.split())
    word, _, rest = text.partition(" ")
    family = word.lower()
    if family not in _FORMS:
        raise UserError(
            f"The model '{text}' does not start with a family.",
            "Start with cjs, multistate, burnham, pradel, popan, robust or closed, as in "
            "'cjs phi(.) p(t)'.",
        )
    remedy = f"Write it like '{_EXAMPLES[family]}'."
    if _RATE.sub("", rest):
        raise UserError(f"'{_RATE.sub('', rest)}' in the model '{text}' is not a rate.", remedy)
    formulas: dict[str, Formula] = {}
    for written, inside in _RATE.findall(rest):
        rate = _SPELLINGS.get(written.lower(), written.lower())
        if rate == "gamma" and family in ("pradel", "seniority"):
            rate = "seniority"
        if rate == "f" and family == "burnham":
            rate = "fidelity"
        if rate in formulas:
            raise UserError(f"The model '{text}' gives {rate} twice.", remedy)
        formulas[rate] = _formula(rate, inside, text)
    if family == "pradel" and set(formulas) == {"seniority", "p"}:
        family = "seniority"
    if family == "closed" and (p := formulas.get("p")) and p not in _CLOSED:
        raise UserError(
            f"The model '{text}' is no closed model that tohora has.",
            "Write p(.), p(t), p(mix) or p(t+mix).",
        )
    mixed = [rate for rate, formula in formulas.items() if "mix" in formula.terms]
    if mixed and family == "cjs":
        if formulas.setdefault("share", Formula()).fixed is not None:
            raise UserError(f"The model '{text}' fixes a mixture's share.", "Write share(.).")
    elif "share" in formulas and not mixed:
        raise UserError(f"The model '{text}' has a share, but no mixture.", "Write p(mix).")
    for form in _FORMS[family]:
        if set(form.split()) == set(formulas):
            return Model(text, family, {rate: formulas[rate] for rate in form.split()})
    forms = "; ".join(form.replace(" ", ", ") for form in _FORMS[family])
    raise UserError(f"The model '{text}' needs one of these sets of rates: {forms}.", remedy)


def _formula(rate: str, inside: str, text: str) -> Formula:
    body, *constraints = (part.strip() for part in inside.split(","))
    where = f"{rate}({inside}) in the model '{text}'"
    # Four digits are a season, to be singled out; any other number fixes the rate.
    if re.fullmatch(r"\d*\.\d+|\d{1,3}\.?", body) and not constraints:
        if float(body) > 1 and rate not in UNBOUNDED_RATES:
            raise UserError(
                f"{where} fixes a probability above 1.",
                f"To single out an occasion, write its season, as in {rate}(1998), "
                f"or its number, as in {rate}(t4).",
            )
        if float(body) and rate == "psi":
            raise UserError(
                f"{where} fixes every move at one value.",
                "A move can be fixed only at 0, as in psi(state, A>B=0).",
            )
        return Formula(fixed=float(body))
    if ">" in body:  # The moves that are not named are free.
        body, constraints = "state", [body, *constraints]
    products = tuple(tuple(t.strip() for t in product.split("*")) for product in body.split("+"))
    if body in (".", "·"):
        products = ()
    if not all(re.fullmatch(r"\w+", term) for product in products for term in product):
        raise UserError(
            f"{where} cannot be read.", "Write a dot, a number, or terms joined by + and *."
        )
    ties, barred = [], []
    for constraint in constraints:
        if ">" in constraint:
            if rate != "psi" or not (move := _MOVE.fullmatch(constraint)):
                raise UserError(
                    f"'{constraint}' in {where} does not fix a move at 0.",
                    "Write it like psi(state, A>B=0).",
                )
            barred.append((move[1], move[2]))
            continue
        sides = [_TIED.fullmatch(side.strip()) for side in constraint.split("=")]
        if len(sides) < 2 or not all(sides) or not any("t" in product for product in products):
            raise UserError(
                f"'{constraint}' in {where} does not tie occasions of the term t.",
                f"Write {rate}(t, 1=2), with the occasions' numbers or their seasons.",
            )
        ties.append(tuple(side[1] for side in sides if side))
    return Formula(products, tuple(ties), barred=tuple(barred))
