"""The tables of the population model."""

from collections.abc import Callable
from math import exp

from tohora.estimate import Z_95
from tohora.population import tables
from tohora.population.report.figures import CHECK_TITLES
from tohora.population.report.view import ModelView
from tohora.population.uncertainty import MOSTLY
from tohora.report.blocks import TextTable
from tohora.report.formats import Format, percent, signed, whole, whole_percent, write
from tohora.report.text import strong

_RESULTS: list[tuple[str, str, str, Format]] = [
    ("trend", "study", "Change in numbers a year, whole study", signed),
    ("trend", "last_10", "… last 10 years", signed),
    ("trend", "last_5", "… last 5 years", signed),
    ("lambda", "study", "Growth that births and deaths alone imply, whole study", signed),
    ("lambda", "recent", "… at recent rates", signed),
    ("survival", "calf", "Survival of calves", percent),
    ("survival", "juvenile", "Survival at ages 1 to 4", percent),
    ("survival", "adult", "Survival of adult females", percent),
    ("survival", "male", "Survival of adult males", percent),
    ("calving_interval", "", "Years between calves, missed ones included", ".2f"),
    ("age_at_first_calving", "", "Age at first calving", ".1f"),
    ("deaths", "study", "Deaths a year, whole study", ".1f"),
    ("deaths_not_found", "study", "… of which never found", ".1f"),
    ("deaths", "last_10", "Deaths a year, last 10 years", ".1f"),
    ("deaths_not_found", "last_10", "… of which never found", ".1f"),
]
_NUMBERS = {
    "abundance": "All",
    "present": "Not away",
    "adults": "Adults",
    "females": "Females",
    "mothers": "Mothers",
    "calves": "Calves",
}
PART_NAMES = {
    "visitors": "Visitors",
    "newcomers": "Newcomers",
    "away": "Absences",
    "seldom": "Rare guests",
}
# The record without which a survival is not measured.
_NEEDS = {"male": "sexes", "calf": "births", "juvenile": "births"}


def _probability(logit: float) -> str:
    return percent(1 / (1 + exp(-logit)))


def _times(log: float) -> str:
    return f"× {exp(log):.2f}"


# The priors that bear on the animals' lives. The rest are about the survey, and are wide.
_PRIORS: dict[str, tuple[str, Callable[[float], str]]] = {
    "adult_survival": ("Adult survival, in a usual year", _probability),
    "calf_survival": ("Calf survival", _probability),
    "juvenile_survival": ("Odds of surviving at ages 1 to 4, against an adult's", _times),
    "male_survival": ("Odds of a male surviving, against a female's", _times),
    "births": ("Adult females with a calf each year", _probability),
    "calving": ("Usual chance of a calf, for a mother who is able to", _probability),
    "first_calf": ("Chance of a first calf, once of age", _probability),
    "kappa": ("Calves that enter, for each one expected", _times),
}


def results_table(view: ModelView) -> TextTable:
    """The main results, each marked where it mostly comes from its prior."""
    results = view.results
    shares = results.table(tables.MODEL).set_index(["name", "variant"])["prior_share"].to_dict()
    rows = [
        (
            label,
            results.with_limits(f"population.{name}", variant, style),
            strong("Mostly the prior") if shares[name, variant] > MOSTLY else "The records",
        )
        for name, variant, label, style in _RESULTS
        if (name, variant) in shares and (variant not in _NEEDS or view.uses(_NEEDS[variant]))
    ]
    caption = "The results, with their 95 % ranges."
    if view.facts("population")["standing"] == "trusted" and results.value("population.newcomers"):
        caption += (
            " An animal that leaves or changes its marks counts as dead, so each survival is a "
            "lower limit, and the deaths are an upper one."
        )
    return TextTable(caption, ["Result", "Estimate", "Comes from"], rows)


def _describe(label: str) -> str:
    """A model in words, from its parts joined by +."""
    if label == "none":
        return "None of these"
    parts = (
        PART_NAMES.get(it, f"a burst in {it.removeprefix('burst_')}") for it in label.split("+")
    )
    return ", ".join(parts).capitalize()


def models_table(view: ModelView) -> TextTable:
    """What each explanation of the records would give by itself."""
    results = view.results
    rows = [
        (
            _describe(label),
            results.number("population.model_weight", label, whole_percent),
            results.with_limits("population.model_abundance", label, whole),
            results.with_limits("population.model_trend", label, signed),
            results.with_limits("population.model_survival", label, percent),
        )
        for label in results.variants("population.model_weight")
    ]
    caption = (
        "The explanations that the records leave open. The answer is their mean by weight, and "
        "its ranges reach over theirs."
    )
    return TextTable(caption, ["With", "Weight", "Animals", "Change a year", "Survival"], rows)


def numbers_table(view: ModelView) -> TextTable:
    """Each season's numbers."""
    names = [name for name in _NUMBERS if view.series(f"population.{name}")]
    rows = [
        (
            str(season),
            *(view.results.with_limits(f"population.{n}", str(season), whole) for n in names),
        )
        for season in view.series("population.abundance")
    ]
    header = ["Season", *(_NUMBERS[name] for name in names)]
    return TextTable(
        "The numbers alive in each season. Mothers have had a calf.", header, rows, folded=True
    )


def priors_table(view: ModelView) -> TextTable:
    """What was assumed before any record was read."""
    rows = []
    for row in view.results.table(tables.PARAMETERS).to_dict("records"):
        if row["parameter"] in _PRIORS:
            label, style = _PRIORS[row["parameter"]]
            ends = (style(row["prior_mean"] + side * Z_95 * row["prior_sd"]) for side in (-1, 1))
            rows.append(
                (label, style(row["prior_mean"]), " to ".join(ends), style(row["estimate"]))
            )
    caption = (
        f"The priors of the animals' rates. Every other is in results/{tables.PARAMETERS.path}."
    )
    return TextTable(caption, ["Rate", "Prior", "Its 95 % range", "Fitted"], rows, folded=True)


def verdicts_table(view: ModelView) -> TextTable:
    """Each check as a whole."""
    rows = [
        (
            CHECK_TITLES[row["check"]],
            whole_percent(row["misplaced"]),
            write(row["p"]),
            row["verdict"].capitalize(),
        )
        for row in view.results.table(tables.VERDICTS).to_dict("records")
    ]
    header = ["Check", "Records misplaced beyond chance", "p", "Verdict"]
    return TextTable(
        "A check is poor or failed only where the gap is both large and unlikely.",
        header,
        rows,
        folded=True,
    )
