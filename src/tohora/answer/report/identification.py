"""What the reader must know of the catalogue's IDs: a backlog, poor photographs and no marks."""

from collections.abc import Iterator

from tohora.answer.ladder import ABUNDANCE
from tohora.answer.report.explanations import IN_GROWTH, IN_NUMBERS
from tohora.answer.report.view import View
from tohora.report.formats import signed, whole
from tohora.report.text import join_words, strong
from tohora.summaries import ValidationSummary
from tohora.tables.sightings import SEASONS


def backlog(view: View) -> str:
    """Which seasons are not fully matched, and what the answer does about it, or ""."""
    last, waiting = (
        view.ids.last_matched,
        view.results.summary(ValidationSummary).unmatched_seasons,
    )
    surveyed = view.results.table(SEASONS).query("surveyed")["season"].tolist()
    if not (
        seasons := [it for it in surveyed if last and it > last and it not in waiting] + waiting
    ):
        return ""
    whose, years = "new animals" if last else "animals", join_words(map(str, seasons))
    text = f"{strong('Matching is behind')}: the {whose} of {years} have no IDs yet. "
    if last and view.method(ABUNDANCE) == "population":
        return text + (
            "Their number is estimated from the usual births and arrivals. Matching their "
            "photographs to the catalogue would narrow the range."
        )
    return text + f"So the answer stops at {last or max(set(surveyed) - set(waiting))}."


def quality(view: View) -> tuple[str, bool]:
    """What the other choice about poor photographs gives, or "", and whether that is far off."""
    results, key = view.results, f"{view.method(ABUNDANCE)}.other_quality_"
    if not results.measured(f"{key}abundance"):
        return "", False
    number, growth = (f"{key}{it}" for it in ("abundance", "trend"))
    total = results.estimate("answer.abundance")
    # Fewer records alone move a number by a part of its error.
    least = max(IN_NUMBERS * total.estimate, total.se or 0)
    differs = abs(results.value(number) - total.estimate) > least
    text = f"the number would be {results.number(number, style=whole)}"
    if results.has(growth) and view.method() == "population":
        differs |= abs(results.value(growth) - results.value("answer.growth", "study")) > IN_GROWTH
        text += f" and the change {results.number(growth, style=signed)} a year"
    if view.ids.without_poor:
        return (
            f"The estimate {strong('leaves out the poor photographs')}. With them, {text}.",
            differs,
        )
    return f"The estimate {strong('uses the poor photographs')} too. Without them, {text}.", differs


def of_identification(view: View) -> Iterator[str]:
    """Caveats, the most serious first."""
    if text := backlog(view):
        yield text
    if view.method(ABUNDANCE) and view.counts_only_marked:
        yield (
            f"The number is of {strong('marked animals only')}, and the population may be much "
            "larger. Recording the unmarked animals in the photographs, or in each group, would "
            "give the total."
        )
    text, differs = quality(view)
    if differs:
        yield text
