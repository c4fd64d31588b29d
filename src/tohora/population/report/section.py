"""The population model: what it used, what it found, and how well it fits."""

from collections.abc import Sequence
from functools import partial
from math import isnan

from tohora.population import tables
from tohora.population.checks import CHECKED
from tohora.population.report import text_tables
from tohora.population.report.figures import draw_checks, draw_rates
from tohora.population.report.view import ModelView
from tohora.recapture.checks.gof import SIGNIFICANCE
from tohora.recapture.tables import FIT_TESTS, FROM_SIGHTINGS
from tohora.report.blocks import Block, Bullets, Callout, Figure, Heading, Section
from tohora.report.formats import percent, whole_percent
from tohora.report.results import Results
from tohora.report.text import counted, join_words, strong
from tohora.summaries import PopulationSummary

ORDER, TITLE, STAGE = 3, "The population model", "population"

_RECORDS = {
    "calvings": ("calving", ""),
    "sexes": ("known sex", "known sexes"),
    "births": ("year of birth", "years of birth"),
    "deaths": ("known death", ""),
    "known_before": ("animal known before the study", "animals known before the study"),
    "calf_counts": ("yearly count of calves", "yearly counts of calves"),
}
_PARTS = {
    "visitors": (
        "pass through once, or are photographs whose match was missed",
        "They are {} of the animals in the area, and are not counted.",
    ),
    "newcomers": (
        "are older animals that births cannot explain: immigrants, or known animals whose marks "
        "have changed",
        "They add {} a year.",
    ),
    "away": (
        "are spells of years that animals spend elsewhere",
        "At any time {} of the animals are away, and they are counted.",
    ),
    "seldom": (
        "belong to the population, but are seldom seen",
        "They are {} of the animals, and are counted.",
    ),
}
_LEFT_OUT = {
    "never_seen": "listed in the catalogue but never seen alive",
    "stray": "seen only before the surveys began",
    "backlog": "first seen in the seasons that are not fully matched",
    "against_design": "unlike the rest of a catalogue that is meant for mothers or for females",
}


def build(results: Results) -> Section:
    """The section. A model that is not trusted shows only why."""
    view, summary = ModelView(results), results.summary(PopulationSummary)
    if summary.standing == "unfit":
        warning = Callout(f"{summary.distrust} So it gives no answer.")
        return Section([warning, _opening(view), *_checks(view)])
    blocks: list[Block] = [_opening(view), text_tables.results_table(view)]
    blocks += text_tables.not_measured(view)
    if summary.standing == "uninformed":
        blocks.insert(0, Callout(f"{summary.distrust} So no number is given by season."))
    else:
        blocks += [text_tables.numbers_table(view), *_rates(view)]
    if summary.uses:
        blocks += [*_parts(view), *_checks(view), *_priors(view)]
    return Section(blocks)


def _opening(view: ModelView) -> str:
    if view.model.standing == "census":
        return (
            "The catalogue lists every birth and death, so numbers and their growth are counted. "
            "An animal counts from its year of birth, and no longer in its year of death. The "
            "ranges of the rates show how far luck in so many lives could have moved them."
        )
    records = [
        counted(view.uses(kind), *nouns) for kind, nouns in _RECORDS.items() if view.uses(kind)
    ]
    return (
        f"One model follows the lives of {counted(view.uses('animals'), 'animal')}, from "
        f"{join_words([counted(view.uses('sightings'), 'yearly sighting'), *records])}. It allows "
        "for animals and calves that were missed, for shy and bold animals, and for a chance of "
        "being seen that is different every season, so more effort is not read as growth."
        f"{_repeats(view)}{_left_out(view)}"
    )


def _repeats(view: ModelView) -> str:
    if not view.uses("repeats"):
        return ""
    return (
        " The days on which an animal was seen within a season show how easy it is to find, and "
        "how closely that season was watched."
    )


def _left_out(view: ModelView) -> str:
    key = "population.left_out"
    groups = [
        f"{view.results.number(key, reason, ',.0f')} {_LEFT_OUT[reason]}"
        for reason in view.results.variants(key)
    ]
    return f" Some animals are left out of the fit: {join_words(groups)}." if groups else ""


def _rates(view: ModelView) -> list[Block]:
    who = "Mothers that had a calf" if view.uses("calvings") else "Calves, against adult females"
    series = {
        "survival": (f"Survival of {view.adults}", view.series("population.adult_survival")),
        "calving": (who, view.series("population.calving_rate")),
    }
    if not (rates := dict(it for it in series.values() if it[1])):
        return []
    names = join_words(name for name, (_, own) in series.items() if own)
    figure = Figure(
        "population_rates",
        f"{names.capitalize()} in the year up to each season, with 95 % ranges. A year stands out "
        "only as far as the records bear it out, so a flat line means no clear sign of change.",
        f"Lines with bands, by season: {names}.",
        partial(draw_rates, rates),
        height=0.6 + 1.7 * len(rates),
    )
    return [figure]


def _parts(view: ModelView) -> list[Block]:
    if view.model.standing == "census":
        return []
    results, items = view.results, []
    for row in results.table(tables.PARTS).to_dict("records"):
        what, size = _PARTS[row["part"]]
        text = f"{strong(text_tables.PART_NAMES[row['part']])} {what}. "
        if isnan(row["evidence"]):
            text += f"The config {'puts them in' if row['used'] else 'leaves them out'}."
        elif 0 < round(row["weight"], 6) < 1:
            text += f"The explanations with them have {whole_percent(row['weight'])} of the weight."
        else:
            text += f"The records {'show them' if row['used'] else 'do not call for them'}."
        if row["used"] and results.measured(f"population.{row['part']}"):
            text += " " + size.format(
                results.with_limits(f"population.{row['part']}", style=percent)
            )
        items.append(text)
    items += [
        f"{strong(f'In {year}')} numbers rose at one stroke. In the best explanation with that "
        "rise, it adds "
        f"{results.with_limits('population.burst', year, whole_percent)}."
        for year in results.variants("population.burst")
    ]
    several = len(results.variants("population.model_weight")) > 1
    return [
        Heading("What else could explain the records"),
        Bullets(items),
        *([text_tables.models_table(view)] if several else []),
    ]


def verdict(poor: Sequence[str], failed_tests: Sequence[str]) -> str:
    """What the checks show. It claims no more than that, least of all beside a failed test."""
    if poor:
        return f"The model does not reproduce {join_words(CHECKED[name] for name in poor)}."
    if not failed_tests:
        return "These checks found no large misfit."
    tests = f"{'Tests' if len(failed_tests) > 1 else 'Test'} {join_words(failed_tests)}"
    return (
        f"{tests} of capture-recapture failed, so animals are not all alike in how they are seen. "
        "This model allows for that, and these checks found no large misfit, but a small one may "
        "remain."
    )


def _failed_tests(view: ModelView) -> list[str]:
    """The capture-recapture section's tests of its own, simpler model of the same sightings."""
    tests = view.results.table(FIT_TESTS)
    totals = tests[(tests["data"] == FROM_SIGHTINGS) & (tests["occasion"] == "all")]
    return sorted(totals["test"][totals["p"] < SIGNIFICANCE])


def _checks(view: ModelView) -> list[Block]:
    checks = view.results.table(tables.CHECKS)
    if checks.empty:
        return []
    poor = view.results.table(tables.VERDICTS).query("verdict != 'passed'")["check"]
    figure = Figure(
        "population_checks",
        f"{verdict(list(poor), _failed_tests(view))} Dots are what was seen, and each bar holds "
        "95 % of studies simulated from the model. A few diamonds outside are expected by chance.",
        "Observed counts as dots on the range of simulated studies, one panel a check.",
        partial(draw_checks, checks),
        height=2.2 * -(-checks["check"].nunique() // 2),
    )
    blocks: list[Block] = [Heading("Does it fit?"), figure, text_tables.verdicts_table(view)]
    if view.results.value("population.c_hat") > 1 and view.model.standing != "unfit":
        c_hat = view.results.number("population.c_hat")
        blocks.append(
            f"The records stray from the model by {c_hat} times the variance that chance would "
            "give. Every variance is multiplied by that ĉ, so the ranges allow for the misfit."
        )
    return blocks


def _priors(view: ModelView) -> list[Block]:
    biology = view.results.biology
    centre = "They are wide ones for any whale or dolphin, since "
    centre += "this species has no preset." if biology.name else "the study names no species."
    if biology.preset:
        centre = f"They are centred on the {biology.name} ({biology.source})."
    text = f"Weak priors hold what the records cannot. {centre}"
    if view.results.has(key := "population.recorded_first_calving"):
        text += (
            f" The catalogue gives the years of birth and of first calving for "
            f"{counted(view.results.estimate(key).n or 0, 'female')}, whose mean age was then "
            f"{view.results.number(key, style='.1f')}. The model does not use that age, since a "
            "missed first calf makes it too high, and females yet to calve make it too low."
        )
    return [Heading("What it assumes"), text, text_tables.priors_table(view)]
