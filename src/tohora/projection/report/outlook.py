"""What lies ahead at the population model's rates. It is never surer than the trend."""

from tohora.matrix.report.periods import Period, periods
from tohora.population.report.view import ModelView
from tohora.population.vital_rates import SINCE_TURN
from tohora.projection.future import group_of
from tohora.report.blocks import Finding
from tohora.report.formats import chance, whole
from tohora.report.results import Results

# The chances of decline beyond which a direction is stated outright, and as probable.
_SURE, _PROBABLE = 0.025, 1 / 3
# An upper limit of so many times the middle outcome says only that the rates are unknown.
_WILD = 10
_HEADLINES = {
    -2: "Numbers will fall",
    -1: "Numbers will probably fall",
    1: "Numbers will probably rise",
    2: "Numbers will rise",
}
_SIGNS = {"up": 1, "down": -1}


def _key(results: Results) -> str:
    return f"projection.{group_of(ModelView(results).scope)}"


def is_measured(results: Results) -> bool:
    """Whether the records measure the rates of growth that are projected."""
    return all(results.measured(_key(results), it.name) for it in futures(results))


def all_periods(results: Results) -> list[Period]:
    """The whole study, any recent years, and any years since a turn in the trend."""
    turn = ModelView(results).verdict.turn
    return periods(results) + [Period(SINCE_TURN, f"the years since {turn}")] * bool(turn)


def _direction(results: Results, period: Period) -> int:
    """A key of `_HEADLINES`, or 0."""
    decline = results.value(f"{_key(results)}_decline", period.name)
    return sum((decline < edge) - (decline > 1 - edge) for edge in (_SURE, _PROBABLE))


def _disagree(results: Results, both: list[Period]) -> bool:
    """Whether the directions differ, or the median of one lies outside the other's range."""
    one, other = (results.estimate(_key(results), period.name) for period in both)
    apart = not all(
        (a.lower or 0) <= b.estimate <= (a.upper or 0) for a, b in ((one, other), (other, one))
    )
    return apart or _direction(results, both[0]) * _direction(results, both[1]) < 0


def futures(results: Results) -> list[Period]:
    """The one or two periods whose futures are told, the later first."""
    found, verdict = all_periods(results), ModelView(results).verdict
    if len(found) > 1 and (
        verdict.turn or verdict.study != verdict.now or _disagree(results, found)
    ):
        return found[:-3:-1]
    return found[:1]


def what_lies_ahead(results: Results, year: int) -> Finding:
    """The finding on the catalogue's own animals in that last year."""
    view, key = ModelView(results), _key(results)
    lead, *others = futures(results)
    way = _direction(results, lead)
    is_shown = way * _SIGNS.get(view.verdict.now, 0) > 0

    def number(period: Period, unit: str = "") -> str:
        words = results.about if is_shown else results.between
        return words(key, period.name, whole, unit)

    provisos = ["newcomers keep joining"] * bool(results.value("population.newcomers"))
    provisos += ["food and space do not run short"] * (way > 0)
    provided = "".join(f", and {each}" for each in provisos[-1:])
    provided = "".join(f", {each}" for each in provisos[:-1]) + provided
    detail = (
        f"If {lead.repeating} repeat{provided}, there will be {number(lead, view.scope.noun)} in "
        f"{year}" + "".join(f", and if {it.repeating} do, {number(it)}" for it in others) + "."
    )
    found = [results.estimate(key, it.name) for it in (lead, *others)]
    if not is_shown and any((it.upper or 0) > _WILD * max(it.estimate, 1) for it in found):
        detail = f"The range for {year} is too wide to be of use."
    if view.verdict.turn:
        headline = f"The future depends on whether it is like {lead.years}, or {others[0].years}."
    elif not is_shown:
        headline = "The records do not show whether numbers will rise or fall."
    elif others:
        headline = f"{_HEADLINES[way]} if {lead.years} repeat."
    else:
        headline = f"{_HEADLINES[way]} if nothing changes."
        decline = results.number(f"{key}_decline", lead.name, chance)
        detail += f" The chance of fewer than today is {decline}."
    return Finding(headline, detail, rank=4)
