"""The rung that the answer stands on, what would reach the next, and every other estimate."""

from tohora.answer.ladder import ABUNDANCE
from tohora.answer.report.others import other_estimates
from tohora.answer.report.view import METHODS, View
from tohora.identification.assessment import FEWEST_SEASONS
from tohora.population.adequacy import FEWEST_ANIMALS
from tohora.report.blocks import Block, Section
from tohora.report.results import Results
from tohora.report.text import backticks_as_code, code, join_words, strong
from tohora.summaries import AnswerSummary

ORDER, TITLE, STAGE = 2, "How the answer was reached", "answer"

_LADDER = (
    "The answer comes from the highest of four rungs that the data bear: (1) one model of the "
    "whole life of every catalogued animal, (2) closed models, capture-recapture or the calving "
    "cycle, (3) what given rates would imply, and (4) no figure for growth."
)
_FOR_THE_MODEL = (
    "Rung 1 needs the sightings of every animal identified, whether or not it was seen again: at "
    f"least {FEWEST_ANIMALS} animals over {FEWEST_SEASONS} seasons, with many resighted."
)
_WOULD_SHARPEN = {
    "calvings": "which females had a calf",
    "sexes": "sexes",
    "births": "years of birth",
    "deaths": "animals found dead",
    "calf_counts": "yearly counts of calves",
}


def build(results: Results) -> Section:
    """The section."""
    view = View(results)
    method = METHODS[view.method()] if view.rung < 4 else "with no figure for growth"
    blocks: list[Block] = [f"{strong(f'This study is on rung {view.rung}, {method}.')} {_LADDER}"]
    if view.rung == 4 and view.method(ABUNDANCE):
        blocks.append(f"The number of animals is from {METHODS[view.method(ABUNDANCE)]}.")
    if view.method() == "population":
        if missing := [words for kind, words in _WOULD_SHARPEN.items() if not view.uses(kind)]:
            blocks.append(
                f"No rung is higher. Records of {join_words(missing)} would sharpen the answer."
            )
    elif view.rung > 1:
        blocks.append(f"{backticks_as_code(view.why_no_model)} {_next_rung(view)}")
    if text_table := other_estimates(view):
        blocks.append(text_table)
    return Section(blocks)


def _next_rung(view: View) -> str:
    standing = view.model.standing
    text = {
        "uninformed": "More seasons, or more effort in each, would reach rung 1.",
        "unfit": "Finding the cause, such as two populations in one catalogue, would reach rung 1.",
    }.get(str(standing), _FOR_THE_MODEL)
    if view.results.ran("population"):
        text += " The simpler methods assume more, so they do not answer from these sightings."
    if view.method(ABUNDANCE) in ("closed", "population"):
        return text
    if view.rung >= 3:
        text += " Rung 2 needs an m-array of resightings, or counts of calvings and of their pairs."
    if view.results.summary(AnswerSummary).rates_belong is False and view.rung == 4:
        text += (
            f" Rung 3 needs this species' own rates under {code('matrix')} in the config or, for "
            f"southern right whales, {code('species.name')}."
        )
    return text
