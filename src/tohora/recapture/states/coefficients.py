"""The coefficients of a model with individual covariates, in the covariates' own units.

The fit uses standardised covariates. Both designs span the same rates, so each coefficient is a
linear function of the fitted ones.
"""

from collections.abc import Iterator, Mapping
from itertools import product

import numpy as np

from tohora.arrays import Floats
from tohora.estimate import Z_95, Estimate
from tohora.recapture.estimates import Level
from tohora.recapture.families.cells import Cells
from tohora.recapture.fitted import FittedModel
from tohora.recapture.inference.intervals import Labelled
from tohora.recapture.model import ONWARD
from tohora.recapture.states.moves import Moves

INTERCEPT = "intercept"
# A linear predictor beyond this gives a probability within 1e-5 of 0 or 1.
_BOUNDARY = 11.5


def estimate_coefficients(fitted: FittedModel, c_hat: float = 1.0) -> list[Level]:
    """Each rate's terms on the logit scale, as levels. Only those with covariates have any.

    As in MARK, the last level of a factor is the one that the others are compared with.
    """
    data, fit, found = fitted.data, fitted.fit, []
    spreads = {name: data.spread_of(name) for name in data.covariates if fitted.model.uses(name)}
    yearly = {it.removeprefix(ONWARD) for it in data.occasions.covariates if it.startswith(ONWARD)}
    for name, place in fitted.structure.places.items():
        terms = fitted.model.formulas[name].terms if name in fitted.model.formulas else ()
        if not (
            spreads or (yearly & {*terms} and fitted.structure.designs[name].link != "identity")
        ):
            continue
        # A rate on a boundary has no finite logit, nor has any coefficient that it rests on.
        design, point = fitted.structure.designs[name], fit.point[place]
        matrices = np.vstack([design.matrix, *design.slopes.values()])
        finite = matrices[np.abs(matrices @ point) < _BOUNDARY]
        settled = np.linalg.pinv(finite) @ finite
        for term, own in _terms(fitted, name, spreads):
            row = np.zeros(fit.point.size)
            row[place] = own
            value, se = float(row @ fit.point), float(fit.standard_errors(row, c_hat))
            if not fit.estimable(row):
                found.append(Level(name, term, "confounded", None))
            elif np.linalg.norm(own - settled @ own) > 1e-6 * np.linalg.norm(own):
                found.append(Level(name, term, "boundary", Estimate(value)))
            else:
                wald = Labelled(value, se, value - Z_95 * se, value + Z_95 * se)
                found.append(Level(name, term, "estimated", wald))
    return found


def _terms(
    fitted: FittedModel, name: str, spreads: Mapping[str, tuple[float, float]]
) -> Iterator[tuple[str, Floats]]:
    """Each coefficient's name, and its weights on the rate's parameters."""
    design, formula = fitted.structure.designs[name], fitted.model.formulas[name]
    if not design.parameters:
        return
    free = Moves.of(formula, fitted.data.states).free if name == "psi" else None
    blocks = Cells(name, formula, fitted.data, design.occasions, free).blocks(standardised=False)
    parts = {covariates: np.zeros_like(design.matrix) for covariates in blocks}
    for covariates, matrix in {(): design.matrix, **design.slopes}.items():
        # Multiply out the product of (x − mean) / SD: each factor gives its x or its constant.
        choices = [
            [((each,), 1 / spreads[each][1]), ((), -spreads[each][0] / spreads[each][1])]
            for each in covariates
        ]
        for chosen in product(*choices):
            kept = sum((names for names, _ in chosen), ())
            parts[kept] += matrix * np.prod([factor for _, factor in chosen])
    for covariates, (names, matrix) in blocks.items():
        for column, row in zip(names, np.linalg.lstsq(matrix, parts[covariates])[0], strict=True):
            yield "*".join(filter(None, (column, *covariates))) or INTERCEPT, row
