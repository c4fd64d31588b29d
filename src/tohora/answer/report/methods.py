"""Sentences for the assessment's methods paragraph: only what gave this run's answer."""

from typing import NamedTuple

from tohora.answer.ladder import ABUNDANCE, GROWTH, INTERVAL, SURVIVAL, Key
from tohora.answer.report.view import View
from tohora.matrix.report.periods import on_fitted_rates
from tohora.population.tables import MODELS
from tohora.projection.settings import Projection
from tohora.report import references
from tohora.report.text import counted, join_words
from tohora.summaries import ClosedSummary


class Method(NamedTuple):
    """A sentence or two, and the works that they cite."""

    text: str = ""
    works: tuple[str, ...] = ()


_QUANTITIES = {
    ABUNDANCE: "abundance",
    GROWTH: "trend",
    SURVIVAL: "survival",
    INTERVAL: "the calving interval",
}
_MODEL_PARTS = {
    "visitors": Method("transients"),
    "newcomers": Method("immigration or changed marks"),
    "away": Method("temporary emigration (Kendall et al. 1997)", (references.KENDALL,)),
    "seldom": Method("heterogeneous detection (Pledger 2000)", (references.PLEDGER,)),
}
_RECORDS = {
    "births": "known years of birth",
    "deaths": "known deaths",
    "calf_counts": "yearly counts of calves",
}
_RECAPTURE_MODELS = {
    ABUNDANCE: "POPAN models for abundance (as in Carroll et al. 2013)",
    GROWTH: "Pradel models for trend",
    SURVIVAL: "Cormack-Jolly-Seber models for apparent survival",
}
OF_SECTIONS = {
    "perturbation": Method(
        "The rates were ranked by their elasticities (Caswell 2001).", (references.CASWELL,)
    ),
    "whaling": Method(
        "The population's history under whaling was reconstructed with an age-structured, "
        "density-dependent model (Brandão & Butterworth 2011).",
        (references.BRANDAO,),
    ),
    "intervals": Method(
        "The calving interval is the mean time between a female's successive recorded calves."
    ),
}
"""For a finding that is taken from the section of this slug."""


def of_answer(view: View, *parts: Key) -> Method:
    """How these parts of the answer were estimated. A method is told once, with its first."""
    first = {
        view.method(part): part for part in reversed(_QUANTITIES) if view.method(part)
    }.values()
    found = [_describe(view, view.method(part)) for part in parts if part in first]
    if ABUNDANCE in parts and view.results.has("answer.marked"):
        found.append(_unmarked(view))
    return Method(
        " ".join(each.text for each in found), tuple(it for each in found for it in each.works)
    )


def of_projection(view: View) -> Method:
    """How the outlook was made."""
    settings = view.results.config.part(Projection)
    runs = f"{settings.runs:,} stochastic projections over {counted(settings.years, 'year')}"
    if on_fitted_rates(view.results):
        return Method(
            f"The outlook is from {runs}, which resampled the study's years and had no "
            "density dependence."
        )
    if view.method() == "matrix":
        return Method(f"The outlook is the range of {runs}, with no density dependence.")
    return Method(
        f"The outlook is the range of {runs}, from a stage-structured matrix of females with no "
        "density dependence (Caswell 2001).",
        (references.CASWELL,),
    )


def _describe(view: View, method: str) -> Method:
    given = [part for part in _QUANTITIES if view.method(part) == method]
    subject = join_words(_QUANTITIES[part] for part in given).capitalize()
    subject += " were" if len(given) > 1 else " was"
    if method == "census":
        return Method(f"{subject} taken from a catalogue that was treated as a complete census.")
    if method == "count":
        return Method(f"{subject} taken from the catalogue's known deaths.")
    if method == "population":
        return _population_model(view, subject)
    if method == "closed":
        joined = ", and with seasons linked by survival and recruitment"
        return Method(
            f"{subject} estimated by closed-population capture-recapture (Otis et al. 1978), "
            "averaged over levels of individual heterogeneity in detection"
            f"{joined * (view.results.summary(ClosedSummary).seasons > 1)}.",
            (references.OTIS,),
        )
    if method == "recapture":
        models = join_words(_RECAPTURE_MODELS[part] for part in given)
        works = (references.CARROLL,) * (ABUNDANCE in given)
        return Method(f"Open-population capture-recapture was used, with {models}.", works)
    if method == "calving_cycle":
        return Method(
            f"{subject} estimated from the years between each female's calves, with a model that "
            "allows for missed calvings (Best et al. 2001).",
            (references.BEST,),
        )
    if method == "matrix":
        return Method(
            "Growth is the dominant eigenvalue of a stage-structured matrix of females (Caswell "
            "2001). Its range comes from the uncertainty of the vital rates that were put in.",
            (references.CASWELL,),
        )
    return OF_SECTIONS["intervals"]


def _population_model(view: View, subject: str) -> Method:
    parts = [each for name, each in _MODEL_PARTS.items() if view.has_part(name)]
    if view.uses("calvings"):
        parts.insert(
            0, Method("female reproductive states (Cooke et al. 2001)", (references.COOKE,))
        )
    text = (
        f"{subject} estimated from the sighting histories with one open-population, hidden Markov "
        "capture-recapture model (Pradel 2005; Pace et al. 2017)."
    )
    if view.bursts("wider", "either"):
        parts.append(Method("a widening of the survey"))
    if view.model.homes > 1:
        parts.append(Method("each animal's home area and the effort there"))
    if parts:
        text += f" It allowed for {join_words(each.text for each in parts)}."
    if records := [words for kind, words in _RECORDS.items() if view.uses(kind)]:
        text += f" It also used {join_words(records)}."
    if len(view.results.table(MODELS)) > 1:
        text += " Results were averaged over the best-supported forms of the model."
    if view.results.value("population.c_hat") > 1:
        c_hat = view.results.number("population.c_hat", style=".1f")
        text += f" Variances were multiplied by {c_hat} for lack of fit."
    if view.results.has(key := "population.design_effect"):
        text += f" Variances were multiplied by {view.results.number(key, style='.1f')} for groups."
    works = (references.PRADEL, references.PACE, *(it for each in parts for it in each.works))
    return Method(text, works)


def _unmarked(view: View) -> Method:
    if view.method(ABUNDANCE) in ("population", "census"):
        return Method("Unmarked animals were added from their recorded share.")
    return Method(
        "The number of marked animals was divided by their share of all the animals (Wilson et al. "
        "1999).",
        (references.WILSON,),
    )
