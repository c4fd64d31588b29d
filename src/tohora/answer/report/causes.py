"""The third finding: why, in survival and calving."""

from collections.abc import Mapping
from dataclasses import replace

from tohora.answer.ladder import INTERVAL, SURVIVAL
from tohora.answer.report.view import View
from tohora.direction import Direction, limits
from tohora.population.vital_rates import AT_ADULT_RATE, SINCE_TURN
from tohora.report.blocks import Contribution, Finding
from tohora.report.formats import percent, whole, whole_percent
from tohora.report.text import join_words, plain, supposing
from tohora.summaries import AnswerSummary

_SURVIVAL, _INTERVAL = "answer.survival", "answer.calving_interval"
_RATES = {"population.adult_survival": "survival", "population.calving_rate": "calving"}


def _change(view: View, key: str) -> Direction:
    """Whether the recent rate is clearly unlike the earlier one."""
    if view.rung != 1 or not view.results.measured(f"{key}_ratio"):
        return "unknown"
    lower, upper = limits(view.results.estimate(f"{key}_ratio"))
    return "up" if lower > 1 else "down" if upper < 1 else "unknown"


def _at_least(view: View) -> str:
    """Where animals join, others leave or change their marks, and so are taken for dead."""
    return "at least " * view.has_part("newcomers")


def why(view: View) -> Finding | None:
    """The rates, with the deaths that they come to."""
    found = survival_and_calving(view)
    return found and replace(found, detail=f"{found.detail} {deaths(view)}".rstrip())


def survival_and_calving(view: View) -> Finding | None:
    """The rates, or how they have changed if they clearly have."""
    results, heads, details = view.results, [], []
    who = view.adults
    if method := view.method(SURVIVAL):
        who = {"closed": "animals", "recapture": "animals", "calving_cycle": "mothers"}.get(
            method, who
        )
        share = _at_least(view) + results.number(_SURVIVAL, style=percent)
        heads.append(f"{share} of {who} survive each year")
        details.append(results.limits(_SURVIVAL, style=percent))
    if method := view.method(INTERVAL):
        years = results.number(_INTERVAL, style=".1f")
        seen = method == "intervals"
        heads.append(
            f"a mother was seen with a new calf every {years} years"
            if seen
            else f"a mother calves every {years} years"
        )
        details.append(f"{results.limits(_INTERVAL, style='.1f')} years")
        details[-1] += ", with no allowance for calves that were missed" * seen
    if not heads:
        return None
    headline, detail = (
        ", and ".join(heads),
        f"The {'ranges are' if len(details) > 1 else 'range is'} {', and '.join(details)}",
    )
    changes = {key: way for key in _RATES if (way := _change(view, key)) != "unknown"}
    if changes:
        headline, detail = _changed(view, changes, who)
    detail = f"{detail[0].upper()}{detail[1:]}."
    if changes and view.verdict.turn:
        headline += f" over the last {view.model.recent_years} years as a whole"
        detail += _since_turn(view)
    if view.results.summary(AnswerSummary).calves_elsewhere:
        detail += " Few mothers are seen with a calf: they calve seldom, or keep their calves away."
    return Finding(headline[0].upper() + headline[1:], detail, 3)


def _changed(view: View, changes: Mapping[str, Direction], who: str) -> tuple[str, str]:
    results = view.results
    moves = []
    for way, verb in (("down", "fallen"), ("up", "risen")):
        if rates := [_RATES[key] for key in changes if changes[key] == way]:
            moves.append(f"{join_words(rates)} {'have' if len(rates) > 1 else 'has'} {verb}")

    def now_and_then(key: str, words: str) -> str:
        style = percent if "survival" in key else whole_percent
        recent, earlier = (results.number(key, when, style) for when in ("recent", "earlier"))
        recent = _at_least(view) * ("survival" in key) + recent
        return f"{recent} {words}" + (f" ({earlier} before)" if key in changes else "")

    survival, calving = _RATES
    years = view.model.recent_years
    detail = f"in the last {years} years, {now_and_then(survival, f'of {who} survived each year')}"
    if view.uses("calvings") or calving in changes:
        whose = "of mothers" if view.uses("calvings") else "of adult females"
        detail += f", and {now_and_then(calving, f'{whose} had a calf')}"
    return " and ".join(moves), detail


def _since_turn(view: View) -> str:
    """The rates of the last few years, in which the trend has been another."""
    rates = [
        f"{name} has been {view.results.number(key, SINCE_TURN, style)}"
        for (key, name), style in zip(_RATES.items(), (percent, whole_percent), strict=True)
        if view.results.measured(key, SINCE_TURN)
    ]
    return f" Since {view.verdict.turn}, {' and '.join(rates)}." * bool(rates)


def deaths(view: View) -> str:
    """A sentence on how many die each year, or "" if the records do not measure that."""
    results, key = view.results, "population.deaths"
    variant = "last_10" if results.has(key, "last_10") else "study"
    if view.rung != 1 or not results.measured(key, variant) or results.value(key, variant) < 1:
        return ""
    amount = f"about {results.number(key, variant, whole)}"
    if results.estimate(key, variant).is_vague:
        amount = results.between(key, variant, whole)
    text = (
        f"In the last 10 years, {amount}"
        if variant == "last_10"
        else amount[0].upper() + amount[1:]
    )
    text += " animals died"
    text += (
        ", left or changed their marks each year" if view.has_part("newcomers") else " each year"
    )
    if view.uses("deaths") and view.method() != "census" and not view.has_part("newcomers"):
        missed = results.number(f"{key}_not_found", variant, whole)
        text += (
            ", and nearly all were found"
            if plain(missed) == "0"
            else f", and {missed} of them were never found"
        )
    return text + "."


def deaths_if_like_adults(view: View) -> Contribution | None:
    """In place of the deaths, where the records show nothing of the young."""
    results, key = view.results, f"population.{AT_ADULT_RATE}"
    variant = "last_10" if results.has(key, "last_10") else "study"
    if not (view.rung == 1 and view.scope.is_whole and view.method(SURVIVAL) == "population"):
        return None
    if (
        results.measured("population.deaths", variant)
        or view.model.shown.births
        or view.model.shown.ages
    ):
        return None
    lost = "die, leave or change their marks" if view.has_part("newcomers") else "die"
    number = results.about(key, variant, whole, "animals")
    return Contribution(
        "The records do not show how many of the young die, and so give no total of deaths",
        supposing("the young survive as well as adults do", f"{number} {lost} each year."),
    )
