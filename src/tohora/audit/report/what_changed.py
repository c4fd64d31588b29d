"""The assessment's few lines on what has changed since the last frozen season."""

from tohora.answer.report.view import View
from tohora.audit import tables
from tohora.report.blocks import Contribution
from tohora.report.formats import signed, whole
from tohora.report.results import Results
from tohora.report.text import join_words, plain, supposing
from tohora.summaries import ChangesSummary

_BEFORE = "change.before"


def what_changed(results: Results) -> Contribution:
    """The number and the trend, then and now, and what is new in the records."""
    view = View(results)
    clauses = ["no estimate has changed"]
    if results.table(tables.ESTIMATES)["changed"].any():
        measured = [_number(view), _growth(view) * (view.rung != 3)]
        clauses = [*filter(None, measured)] or ["the results have changed"]
    sentences = [f"{clause[0].upper()}{clause[1:]}." for clause in clauses[1:]]
    if view.rung == 3 and (implied := _growth(view)):
        sentences.append(supposing("the given rates hold", f"{implied}."))
    sentences += filter(None, [_revised(view), _records(results), _method(view)])
    name = results.summary(ChangesSummary).since
    return Contribution(f"Since the assessment named “{name}”, {clauses[0]}", " ".join(sentences))


def _number(view: View) -> str:
    results = view.results
    name, whom = view.number_key.removeprefix("answer."), view.animals
    if not results.has(_BEFORE, name) or not results.measured(f"answer.{name}"):
        return ""
    if results.estimate(f"answer.{name}").is_vague:
        return ""
    then, now = results.number(_BEFORE, name, whole), results.number(f"answer.{name}", style=whole)
    if plain(then) == plain(now):
        return f"the estimate has stayed at {now} {whom}"
    if _earlier_season(results):
        then += f" {whom} in {results.number(_BEFORE, 'season', '.0f')}"
        now += f" in {results.number('answer.season', style='.0f')}"
    else:
        now += f" {whom}"
    return f"the estimate has gone from {then} to {now}"


def _earlier_season(results: Results) -> str:
    """The season that the earlier number was for, or "" if that is unknown or still the last."""
    if not (results.has(_BEFORE, "season") and results.has("answer.season")):
        return ""
    season = results.value(_BEFORE, "season")
    return f"{season:.0f}" * (season != results.value("answer.season"))


def _revised(view: View) -> str:
    """New records change the past too, so the two estimates differ by more than the animals did."""
    results, season = view.results, _earlier_season(view.results)
    name = view.series_key.removeprefix("population.")
    if view.rung != 1 or not (results.has(view.series_key, season) and results.has(_BEFORE, name)):
        return ""
    now = results.number(view.series_key, season, whole)
    if not season or plain(now) == whole(results.value(_BEFORE, name)):
        return ""
    return f"The number for {season} has itself been revised, to {now}."


def _growth(view: View) -> str:
    results, name = view.results, view.growth_key.removeprefix("answer.")
    if not (results.has(_BEFORE, name) and results.has(f"answer.{name}", "study")):
        return ""
    then, now = (
        results.number(_BEFORE, name, signed),
        results.number(f"answer.{name}", "study", signed),
    )
    subject = "growth" if view.rung == 3 else "the trend over the study"
    change = f"stayed at {now}" if plain(then) == plain(now) else f"gone from {then} to {now}"
    return f"{subject} has {change} a year"


def _records(results: Results) -> str:
    def count(name: str, one: str, many: str) -> str:
        key = f"change.{name}"
        text = f"{results.number(key, style=',.0f')} {one if results.value(key) == 1 else many}"
        return text * bool(results.value(key))

    new = [
        count("new_whales", "new animal", "new animals"),
        count("new_calvings", "calf", "calves"),
    ]
    sentences = [f"New seasons brought {join_words(filter(None, new))}."] * any(new)
    if revised := count("revised_whales", "animal", "animals"):
        sentences.append(f"Past records were revised for {revised}.")
    return " ".join(sentences)


def _method(view: View) -> str:
    results = view.results
    if results.has(_BEFORE, "rung") and results.value(_BEFORE, "rung") != view.rung:
        return "The method is not the same as before, which may explain any difference."
    if {"config", "code"} & set(results.table(tables.SETUP)["kind"]):
        return "The settings or the software have been changed."
    return ""
