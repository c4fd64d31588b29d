"""What the number counts: the corrections for unmarked animals, two sides, grades and a backlog."""

from tohora.answer.ladder import ABUNDANCE
from tohora.answer.report.identification import backlog, quality
from tohora.answer.report.view import View
from tohora.report.blocks import Bullets, Section
from tohora.report.formats import whole_percent
from tohora.report.results import Results
from tohora.report.text import code, join_words, strong

ORDER, TITLE, STAGE = 3, "What the number counts", ""

_BASES = {
    "photographs": "the photographs that are graded for distinctiveness, less any poor ones",
    "groups": "the counts of groups",
    "config": "the config",
}


def _marks(view: View) -> str:
    if not (marked := view.ids.marked_basis):
        return (
            f"{strong('Nothing says how many animals are unmarked.')} Rows for them with a column "
            f"Distinctiveness would, and so would {code('identification.marked_share')}."
        ) * view.counts_only_marked
    share = view.results.with_limits("sightings.marked_share", style=whole_percent)
    whose = "all the animals" if view.ids.of_calves_too else "the animals older than a calf"
    grades = [f"“{it}”" for it in view.ids.unmarked if it != "unmarked" and marked == "photographs"]
    return (
        f"{strong('Some animals are unmarked.')} Of {whose}, {share} are marked, by "
        f"{_BASES[marked]}. "
        + f"Animals graded {join_words(grades, 'or')} mostly have no ID, so count as unmarked. "
        * bool(grades)
        + "The answer takes the unmarked to be met as often as the marked, and its range holds "
        "the doubt about their share."
    )


def _sides(view: View) -> str:
    return (
        f"{strong('An animal has two IDs')} until both its sides are seen together. The left "
        "sides and the right sides are each a study of the same animals, and the answer is their "
        "average. A side with far fewer records than the other is left out. The calving intervals "
        "and capture-recapture use the side with more."
    ) * bool(view.ids.sides_apart)


def _grades(view: View) -> str:
    text, differs = quality(view)
    if not text:
        return ""
    grades = join_words([f"“{grade}”" for grade in view.ids.poor], "or")
    verdict = "So they change the answer." if differs else "So they hardly change the answer."
    return (
        f"{text} {verdict} Those are the ones graded {grades}, and "
        f"{code('identification.poor_quality')} can name other grades. They are left out where too "
        "many are the only photograph of their ID, as happens when a match is missed."
    )


def build(results: Results) -> Section | None:
    """None where the catalogue needs no correction."""
    view = View(results)
    if not (view.ids and view.method(ABUNDANCE)):
        return None
    items = [text for write in (_marks, _sides, backlog, _grades) if (text := write(view))]
    return Section([Bullets(items)]) if items else None
