"""What the records cannot tell apart, and what fieldwork would."""

from collections.abc import Iterator

import pandas as pd

from tohora.answer.report.view import View
from tohora.population.tables import MODELS
from tohora.report.formats import signed, whole, whole_percent
from tohora.report.text import join_words, strong

# Each part as a clause, and the fieldwork that would show whether it is so.
_PARTS = {
    "visitors": (
        "some animals only pass through",
        "Checking the photographs of the animals seen once, and more survey days in each season,",
    ),
    "newcomers": (
        "older animals join or change their marks",
        "Matching against neighbouring catalogues, or a second mark such as a genetic one,",
    ),
    "away": (
        "some animals stay away for years",
        "Matching against neighbouring catalogues, or surveying beyond the usual area,",
    ),
    "seldom": (
        "some animals are seldom seen",
        "More survey days, or surveying the edges of the area,",
    ),
}
# Two explanations are worth telling when they differ by this share in numbers, or this much in λ.
IN_NUMBERS, IN_GROWTH = 0.04, 0.004


def explanations(view: View) -> Iterator[str]:
    """Caveats, the most serious first."""
    yield from _bursts(view)
    undecided, sentence = _rival(view)
    if sentence:
        yield sentence
    if view.has_part("newcomers") and undecided != "newcomers":
        share = view.results.number(
            "population.newcomers", style=lambda share: whole_percent(max(share, 0.01))
        )
        some = f"about {share}" if view.results.measured("population.newcomers") else "some"
        yield (
            f"Each year {some} of the animals are {strong('newcomers')}: immigrants, or "
            "known animals whose marks have changed. The numbers and their trend hold either way, "
            f"but survival is only a lower limit. {_PARTS['newcomers'][1]} would tell which."
        )


def _bursts(view: View) -> Iterator[str]:
    if view.rung != 1:
        return
    if years := view.bursts("either"):
        key = f"population.{view.scope.named('trend')}_if_immigrants"
        rate = view.results.number(key, "study", signed)
        yield (
            f"{strong('Many new animals appeared')} in {join_words(map(str, years))}. The trend "
            "assumes that the survey widened then. If they were immigrants instead, the change is "
            f"{rate} a year. The trend's range covers both, and the team's log of where it "
            "surveyed would settle it."
        )
    if years := view.bursts("wider"):
        yield (
            f"{strong('The survey widened')} in {join_words(map(str, years))}. The trend leaves "
            "out the animals that this brought in, and the earlier numbers are scaled up to match."
        )


def _rival(view: View) -> tuple[str, str]:
    """The undecided part that matters most, by the best models with it and without, in words."""
    models, found = view.results.table(MODELS), []
    parts = models["parts"].str.split("+")
    # A burst has a sentence of its own, so the two must not differ in one.
    bursts = models["parts"].str.findall(r"burst_\d+").str.join("+")
    for part in _PARTS:
        has = parts.map(lambda own, part=part: part in own)
        for _, alike in models.groupby(bursts, sort=False):
            having, lacking = alike[has[alike.index]], alike[~has[alike.index]]
            if len(having) and len(lacking):
                one, other = having.iloc[0], lacking.iloc[0]
                found.append(
                    (*_difference(one, other, view.rung == 1), part, one["parts"], other["parts"])
                )
                break
    if not found or max(found)[0] < 1:
        return "", ""
    _, in_numbers, part, *labels = max(found)
    key, style = ("abundance", whole) if in_numbers else ("trend", signed)
    if_so, if_not = (view.results.number(f"population.model_{key}", it, style) for it in labels)
    what = (
        f"there are about {if_so} {view.scope.noun}"
        if in_numbers
        else f"the change is {if_so} a year"
    )
    clause, remedy = _PARTS[part]
    return part, (
        f"The records cannot tell {strong(f'whether {clause}')}. If so, {what}, and if not, "
        f"{if_not}. The ranges cover both. {remedy} would settle it."
    )


def _difference(
    one: "pd.Series[float]", other: "pd.Series[float]", has_trend: bool
) -> tuple[float, bool]:
    """How far two models differ, where 1 is worth telling, and whether that is in their numbers."""
    numbers = abs(one["abundance"] / other["abundance"] - 1) / IN_NUMBERS
    growth = abs(one["trend"] - other["trend"]) / IN_GROWTH * has_trend
    return max(numbers, growth), numbers >= growth
