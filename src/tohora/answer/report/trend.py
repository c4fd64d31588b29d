"""The second finding: which way, overall and lately."""

from collections.abc import Mapping

from tohora.answer.report.view import View
from tohora.direction import Direction, direction, limits
from tohora.estimate import Estimate
from tohora.population.adequacy import FEWEST_FOR_A_RATE
from tohora.population.trajectory import Trajectory
from tohora.population.verdict import Trend
from tohora.report.blocks import Finding
from tohora.report.formats import signed, whole
from tohora.report.text import join_words, supposing
from tohora.report.trend import IS
from tohora.summaries import AnswerSummary, ClosedSummary
from tohora.tables.sightings import SIGHTINGS

_GROWTH = "answer.growth"
_WENT = {"up": "rose", "down": "fell"}
_NOW = {"up": "are now rising", "down": "are now falling", "steady": "have levelled off"}
_WAS = {"up": "grew", "down": "declined", "steady": "held about steady"}
_FEW = {2: "Two", 3: "Three", 4: "Four"}
_MOST_LEGS = 3
# In a study of no more seasons than this, the last 10 years are the whole of it.
_LONG = 11


def which_way(view: View) -> Finding:
    """The finding for the answer's rung."""
    if view.method() == "closed":
        return _over_few_seasons(view)
    if view.rung == 4:
        return Finding("These data cannot say whether the population is growing", _why_not(view), 2)
    if view.rung == 1:
        return _by_numbers(view)
    results = view.results
    way, rate = direction(results.estimate(_GROWTH, "study")), _rate(view, "study")
    if view.rung == 3:
        implied = {"up": "growth", "down": "decline", "steady": "a steady population"}
        return Finding(
            "These data cannot measure the trend, but the given rates of survival and calving "
            f"would imply {implied.get(way, 'neither clear growth nor clear decline')}",
            supposing("those rates hold", f"numbers change by {rate}."),
            2,
        )
    if view.method() == "calving_cycle":
        subject, basis = "The number of calvings", "allowing for calves that were missed"
    else:
        subject, basis = "The sighted population", "counting animals that moved in or out"
    return Finding(_state(subject, way), f"It changed by {rate}, {basis}.", 2)


def _over_few_seasons(view: View) -> Finding:
    """Who happens to come in a year changes a short series as much as births and deaths do."""
    results, key = view.results, "closed.alive"
    first, *_, last = results.variants(key)
    stops = [
        results.number(key, it, whole) + f" in {it}" * view.results.summary(ClosedSummary).dated
        for it in (first, last)
    ]
    way = direction(results.estimate(_GROWTH, "study"))
    verdict = "The change is within the error of the counts."
    headline = (
        f"{_FEW[view.results.summary(ClosedSummary).seasons]} seasons are too few to show a trend"
    )
    if way in _WENT:
        verdict = "That is beyond the error of the counts, but animals may only have moved."
        headline = f"Numbers {_WENT[way]}, but {headline.lower()}"
    rate = _rate(view, "study")
    return Finding(headline, f"Numbers went from {' to '.join(stops)}, or {rate}. {verdict}", 2)


def _rate(view: View, variant: str, key: str = _GROWTH, unit: str = "a year") -> str:
    return view.results.with_limits(key, variant, signed, unit)


def _state(subject: str, way: Direction) -> str:
    if way == "unknown":
        return f"It is not clear whether {subject[0].lower()}{subject[1:]} is growing or declining"
    return f"{subject} is {IS[way]}"


def _overall_and_lately(view: View, subject: str, key: str) -> str:
    """Where the last ten years clearly go another way than the whole study, say both."""
    results = view.results
    overall = direction(results.estimate(key, "study"))
    if not results.has(key, "last_10"):
        return _state(subject, overall)
    lately = direction(results.estimate(key, "last_10"))
    if lately == overall:
        return _state(subject, overall)
    if lately == "unknown":
        return f"{subject} {_WAS[overall]} over the study, but its recent trend is not clear"
    if overall == "unknown":
        return f"{subject} has lately been {IS[lately]}"
    return f"{subject} has lately been {IS[lately]}, though it {_WAS[overall]} overall"


def _by_numbers(view: View) -> Finding:
    """Every number here is of one series: that of the animals which the catalogue holds."""
    results, scope, growth = view.results, view.scope, view.growth_key
    trend = Trend.of(results.estimates, scope)
    key, series, trajectory, simple = trend.key, trend.series, trend.trajectory, not trend.has_story
    seasons = list(series)
    turns = [0] if simple else trajectory.turns[-_MOST_LEGS - 1 :] or [trajectory.since]
    stops = [
        f"{results.number(key, str(seasons[at]), whole)} in {seasons[at]}"
        for at in dict.fromkeys([*turns, len(seasons) - 1])
    ]
    subject = "Numbers" if scope.is_whole else f"Numbers of {scope.noun}"
    story = f"{subject} went from {stops[0]} to {join_words(stops[1:], 'and then')}"
    if widened := view.bursts("wider", "either"):
        story += f", allowing for a wider survey from {join_words(map(str, widened))}"
    rates = [f"{_rate(view, 'study', growth)} over the study"]
    if not simple:
        # Three ranges would bury the story, so only the latest rate has one.
        latest, since = str(seasons[trend.latest]), f"population.{scope.named('trend')}"
        rates = [f"{results.number(growth, 'study', signed)} a year over the study"]
        rates.append(f"{_rate(view, latest, since)} since {latest}")
    elif results.has(growth, "last_10") and len(seasons) > _LONG:
        rates.append(f"{_rate(view, 'last_10', growth, '')} over the last 10 years")
    detail = f"{story}. " * (not results.estimate(key, str(seasons[-1])).is_vague)
    detail += f"The change was {', and '.join(rates)}."
    if view.found_none:
        were = {"up": "were rising", "down": "were falling"}.get(
            trend.verdict.now, "had no clear trend"
        )
        return Finding(f"{subject} {were} in {seasons[-1]}, when the last were seen", detail, 2)
    if simple:
        whose = "The population" if scope.is_whole else f"The number of {scope.noun}"
        return Finding(_overall_and_lately(view, whose, growth), detail, 2)
    if peak := _peak_not_regained(trajectory, series):
        return Finding(f"{subject} {_NOW['up']}, but are still below their {peak} peak", detail, 2)
    return Finding(_story(subject, trajectory, seasons), detail, 2)


def _peak_not_regained(trajectory: Trajectory, series: Mapping[int, Estimate]) -> int | None:
    """The season of the peak, where numbers rose, fell, and are rising but clearly short of it."""
    seasons, legs = list(series), list(trajectory.legs)
    if trajectory.lately is None and trajectory.turns[-1] == len(seasons) - 1:
        rising = legs.pop() == "up"
    else:
        rising = trajectory.lately == "up"
    if not rising or legs[-2:] != ["up", "down"]:
        return None
    peak = seasons[trajectory.turns[len(legs) - 1]]
    return peak if limits(series[seasons[-1]])[1] < limits(series[peak])[0] else None


def _story(subject: str, trajectory: Trajectory, seasons: list[int]) -> str:
    """The latest leg comes first, since it matters most."""
    legs = [_WENT[leg] for leg in trajectory.legs[-_MOST_LEGS:]]
    if trajectory.lately == "unknown":
        now = f"may now be {'falling' if trajectory.legs[-1] == 'up' else 'rising'}"
    elif trajectory.lately:
        now = _NOW[trajectory.lately]
    elif (end := seasons[trajectory.turns[-1]]) == seasons[-1]:
        now = _NOW[trajectory.legs[-1]]
        legs.pop()
    else:
        now = f"have not clearly changed since {end}"
    return f"{subject} {now}" + (f", after they {' and then '.join(legs[-2:])}" if legs else "")


def _why_not(view: View) -> str:
    results = view.results
    if view.model.standing == "census":
        most = max(each.estimate for each in view.series("population.abundance").values())
        return (
            f"The census never held more than {most:.0f} animals. Under {FEWEST_FOR_A_RATE} are "
            "too few for a rate of growth or a chance of decline."
        )
    if results.summary(AnswerSummary).too_few:
        animals = results.number("sightings.individuals", style=",.0f")
        seen = results.table(SIGHTINGS).groupby("season")["individual"].nunique()
        ends = join_words(f"{seen[season]} in {season}" for season in seen.index[[0, -1]].unique())
        return (
            f"Only {animals} animals were identified, {ends}. Under {FEWEST_FOR_A_RATE} are too "
            "few for a rate of growth or a chance of decline."
        )
    if view.results.summary(ClosedSummary).few_return:
        return "Few animals came back, so a change in numbers may only be one in who passed by."
    if view.results.summary(ClosedSummary).seasons == 1:
        return "That takes more seasons. A second would give the change in numbers."
    if results.summary(AnswerSummary).transients and not results.ran("population"):
        return "Many animals only pass through, which the methods for these data would misread."
    if not results.ran("validate"):
        return "The study holds no sightings, and none of its tables measures growth."
    # Any remedy that the reason goes on to give is in the section on the answer.
    return view.why_no_model.split(". ")[0].rstrip(".") + "."
