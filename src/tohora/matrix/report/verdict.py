"""The matrix model's own finding, and what could overturn it."""

import pandas as pd

from tohora.estimate import Estimate
from tohora.matrix.job.lenders import other_lender
from tohora.matrix.report.names import NAMES
from tohora.matrix.settings.section import Matrix
from tohora.report.blocks import Finding
from tohora.report.formats import signed
from tohora.report.results import Results
from tohora.report.text import code, join_words, strong, supposing
from tohora.report.trend import trend

_LAMBDA = "matrix.lambda"
# Growth that was measured and not calculated, the most direct first.
_MEASURED = {"pradel": "capture-recapture", "calving_cycle": "the trend in calvings"}
# The study's own estimates of adult survival, and the setting that puts each in the matrix.
_OWN_SURVIVAL = {
    ("recapture.survival", ""): "matrix.adult_survival: {key: recapture.survival}",
    ("calving_cycle.survival", "trend"): "matrix.rates_from: calving_cycle",
}


def _borrowed(parameters: pd.DataFrame) -> list[str]:
    return list(parameters.query("borrowed")["parameter"])


def _below(first: Estimate, second: Estimate) -> bool:
    """Whether the whole of one interval is under the other."""
    return first.upper is not None and second.lower is not None and first.upper < second.lower


def finding(results: Results) -> Finding:
    """The direction of growth, and any measured growth whose interval excludes it."""
    cycle = results.config.part(Matrix).cycle
    model = results.estimate(_LAMBDA, cycle)
    headline = f"The population would be {trend(model)}"
    if results.measured(_LAMBDA, cycle):
        headline = f"These rates would imply that the population is {trend(model)}"
    detail = (
        "The rates give a change of "
        f"{results.with_limits(_LAMBDA, cycle, signed, 'a year')}, or λ = "
        f"{results.number(_LAMBDA, cycle, '.3f')}. This is calculated, not counted"
    )
    key = "growth_limits.lambda"
    if method := next((name for name in _MEASURED if results.has(key, name)), None):
        measured = results.estimate(key, method)
        detail += f"; {_MEASURED[method]} gives {results.with_limits(key, method, signed)}"
        opposite = {trend(model), trend(measured)} == {"growing", "declining"}
        if opposite or _below(measured, model) or _below(model, measured):
            headline += ", but the sightings " + (
                "say the opposite" if opposite else "give another rate"
            )
    return Finding(f"{headline}.", f"{detail}.", rank=10)


def caveats(results: Results, parameters: pd.DataFrame) -> list[str]:
    """What is borrowed, and the cost of the published life cycle."""
    found = []
    if borrowed := _borrowed(parameters):
        lender = "other populations"
        species = results.biology.name
        if species and (another := other_lender(parameters, species)):
            lender = f"{strong('another species')}, the {another}"
        text = (
            f"The model's {join_words(NAMES[name] for name in borrowed)} "
            f"{'is' if len(borrowed) == 1 else 'are'} {strong('borrowed')} from {lender}, not "
            "measured in this study."
        )
        own = next((each for each in _OWN_SURVIVAL if results.has(*each)), None)
        if own and "adult_survival" in borrowed:
            used = results.number("matrix.parameter", "adult_survival", ".3f")
            text += " " + supposing(
                f"you would use the {results.with_limits(*own, '.3f')} that these sightings give "
                f"for adult survival, and not {used}",
                f"set {code(_OWN_SURVIVAL[own])}.",
            )
        found.append(text)
    if results.config.part(Matrix).cycle == "published":
        found.append(
            "The published life cycle used here delays the first calf by two years. "
            + supposing(
                "there is no such delay",
                f"the yearly change is {results.number(_LAMBDA, 'age_consistent', signed)}, not "
                f"{results.number(_LAMBDA, 'published', signed)}.",
            )
        )
    return found
