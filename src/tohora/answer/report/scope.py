"""The assessment's opening line: which animals it is about."""

from tohora.answer.ladder import ABUNDANCE
from tohora.answer.report.view import View
from tohora.report.blocks import Contribution
from tohora.summaries import ClosedSummary, RecaptureSummary
from tohora.tables.sightings import SEASONS


def what_is_counted(view: View) -> Contribution | None:
    """None where the study has no records of animals."""
    method = view.method(ABUNDANCE)
    if method == "census":
        return Contribution("Every animal whose birth or arrival is in the catalogue")
    if method == "closed" and view.results.summary(ClosedSummary).seasons == 1:
        return Contribution(
            "The animals that came to the surveyed area",
            "Any that were elsewhere for the whole season are left out.",
        )
    if "recapture" in (method, view.method()):
        data = view.results.summary(RecaptureSummary).data_sets[0]
        if data.label:
            return Contribution(
                f"The animals in the set of records named “{data.name}”",
                "Others of their kind that the surveys missed are allowed for.",
            )
    if method or view.method() == "recapture":
        is_part = not view.scope.is_whole and view.scope.stage != "mothers"
        unmarked = view.results.has("answer.marked") or view.counts_only_marked
        return Contribution(
            f"The {view.scope.noun} that use the surveyed area",
            f"Any that never come there{'' if unmarked else ', or cannot be told apart,'} are "
            f"left out.{' The catalogue holds no other kind of animal.' * is_part}",
        )
    if view.method() == "calving_cycle":
        return Contribution("The mothers that bring their calves to the surveyed area")
    return _the_records(view) if view.results.has("sightings.individuals") else None


def _the_records(view: View) -> Contribution:
    results, key = view.results, "sightings.individuals"
    seasons = results.table(SEASONS).query("surveyed")["season"]
    first, last = seasons.min(), seasons.max()
    when = f"from {first} to {last}" if last > first else f"in {first}"
    noun = "animal" if results.value(key) == 1 else "animals"
    return Contribution(
        f"The records are of {results.number(key, style=',.0f')} {noun}, identified {when}"
    )
