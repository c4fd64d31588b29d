"""The tables of the population model."""

from collections.abc import Callable, Iterator
from math import exp

from tohora.estimate import Z_95
from tohora.population import tables
from tohora.population.report.figures import CHECK_TITLES
from tohora.population.report.view import ModelView
from tohora.report.blocks import TextTable
from tohora.report.formats import Format, percent, signed, whole, whole_percent, write
from tohora.report.text import code, lowered

_RESULTS: list[tuple[str, str, str, Format]] = [
    ("trend", "study", "Change in numbers a year, whole study", signed),
    ("trend", "last_10", "Change in numbers a year, last 10 years", signed),
    ("trend", "last_5", "Change in numbers a year, last 5 years", signed),
    ("lambda", "study", "Growth that births and deaths alone imply, whole study", signed),
    ("lambda", "recent", "The same at recent rates", signed),
    ("survival", "calf", "Survival of calves", percent),
    ("survival", "juvenile", "Survival at ages 1 to 4", percent),
    ("survival", "adult", "Survival of {adults}", percent),
    ("survival", "male", "Survival of adult males", percent),
    ("calving_interval", "", "Years between calves, missed ones included", ".2f"),
    ("age_at_first_calving", "", "Age at first calving", ".1f"),
    ("deaths", "study", "Deaths a year, whole study", ".1f"),
    ("deaths_not_found", "study", "… of which not listed as dead in the catalogue", ".1f"),
    ("deaths", "last_10", "Deaths a year, last 10 years", ".1f"),
    ("deaths_not_found", "last_10", "… of which not listed as dead in the catalogue", ".1f"),
]
_NUMBERS = {
    "abundance": "All",
    "present": "Not away",
    "adults": "Adults",
    "females": "Females",
    "males": "Males",
    "mothers": "Mothers",
    "calves": "Calves",
}
PART_NAMES = {
    "visitors": "Visitors",
    "newcomers": "Newcomers",
    "away": "Absences",
    "seldom": "Rare guests",
}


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


def _results(view: ModelView) -> Iterator[tuple[str, str, str, Format]]:
    """The key, variant, label and style of each main result that the model has."""
    scope, last = view.scope, str(view.seasons[-1])
    yield f"population.{scope.group}", last, f"{scope.noun.capitalize()} alive in {last}", whole
    for name, variant, label, style in _RESULTS:
        key = f"population.{scope.named(name) if name == 'trend' else name}"
        adults = "adult females" if view.model.shown.males else view.adults
        if view.results.has(key, variant) and (name != "deaths_not_found" or view.uses("deaths")):
            yield key, variant, label.format(adults=adults), style


def not_measured(view: ModelView) -> list[str]:
    """A sentence on the main results that the model only filled in, if there are any."""
    names = [
        lowered(label.partition(",")[0])
        for key, variant, label, _ in _results(view)
        if not view.results.measured(key, variant)
        and variant not in ("recent", "last_10", "last_5")
        if not label.startswith("…")
    ]
    if not names:
        return []
    return [
        f"The records do not measure these, so they are not shown: {'; '.join(names)}. The model "
        f"fills them in from its priors, and {code('estimates.csv')} marks them as assumed."
    ]


def results_table(view: ModelView) -> TextTable:
    """The main results that the records measure."""
    results = view.results
    rows = [
        (label, results.with_limits(key, variant, style))
        for key, variant, label, style in _results(view)
        if results.measured(key, variant)
    ]
    caption = "The results, with their 95 % ranges."
    if view.model.standing == "trusted" and results.value("population.newcomers"):
        caption += (
            " An animal that leaves or changes its marks counts as dead, so each survival is a "
            "lower limit, and the deaths are an upper one."
        )
    return TextTable(caption, ["Result", "Estimate"], rows)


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
    labels = results.variants("population.model_weight")
    columns = {
        header: (f"population.model_{name}", style)
        for header, name, style in [
            ("Weight", "weight", whole_percent),
            (view.scope.noun.capitalize(), "abundance", whole),
            ("Change a year", "trend", signed),
            ("Survival", "survival", percent),
        ]
        if results.measured(f"population.model_{name}", labels[0])
    }
    rows = [
        (_describe(it), *(results.with_limits(key, it, style) for key, style in columns.values()))
        for it in labels
    ]
    caption = (
        "The explanations that the records leave open. The answer is their mean by weight, and "
        "its ranges reach over theirs."
    )
    return TextTable(caption, ["With", *columns], rows)


def numbers_table(view: ModelView) -> TextTable:
    """Each season's numbers, of the kinds of animal that the records measure."""
    scope, caption = view.scope, "The numbers alive in each season."
    headers = _NUMBERS | ({} if scope.is_whole else {scope.group: scope.noun.capitalize()})
    comparable = f"comparable_{scope.group}"
    if view.series(f"population.{comparable}"):
        headers = {comparable: "For the trend", **headers}
        caption += (
            " The trend and the assessment use the first column, which is scaled up as if the "
            "survey had always been as wide. The others are of the animals then within its reach."
        )
    names = [name for name in headers if view.series(f"population.{name}")]
    rows = [
        (
            str(season),
            *(view.results.with_limits(f"population.{n}", str(season), whole) for n in names),
        )
        for season in view.seasons
    ]
    caption += " Mothers have had a calf." * ("mothers" in names)
    return TextTable(caption, ["Season", *map(headers.__getitem__, names)], rows, folded=True)


def priors_table(view: ModelView) -> TextTable:
    """What was assumed before any record was read."""
    rows = []
    for row in view.results.table(tables.PARAMETERS).to_dict("records"):
        if row["parameter"] in _PRIORS:
            label, style = _PRIORS[row["parameter"]]
            ends = (style(row["prior_mean"] + side * Z_95 * row["prior_sd"]) for side in (-1, 1))
            rows.append((label, style(row["prior_mean"]), " to ".join(ends)))
    caption = (
        f"The priors of the animals' rates. Every other is in results/{tables.PARAMETERS.path}."
    )
    return TextTable(caption, ["Rate", "Prior", "Its 95 % range"], rows, folded=True)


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
