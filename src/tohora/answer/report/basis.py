"""What the assessment rests on: its records in a sentence or two, and the recent years."""

import calendar
from collections import Counter
from functools import partial

from tohora.answer.report.view import View
from tohora.intake.tables import EFFORT, FILTERS
from tohora.report.blocks import Contribution, TextTable
from tohora.report.formats import whole
from tohora.report.text import counted, join_words
from tohora.summaries import ValidationSummary
from tohora.tables.sightings import SIGHTINGS

_MOST_PLACES, _LONGEST_PLACE, _RECENT = 5, 30, 5
# Months with under this share of the sightings do not lengthen the season that is told.
_STRAY = 0.005
_FILTERS = {"quality": "photographs graded {}", "side": "the {} side", "species": "{}"}


def _months(dates: list[str]) -> str:
    """The shortest run of months that holds them, which may pass New Year."""
    counts = Counter(int(it[5:7]) for it in dates)
    months = sorted(month for month, count in counts.items() if count >= _STRAY * len(dates))
    if len(months) == 12:
        return "in every month"
    gaps = [
        (month - before - 1) % 12
        for before, month in zip([months[-1], *months], months, strict=False)
    ]
    first, last = (calendar.month_name[months[gaps.index(max(gaps)) - it]] for it in (0, 1))
    mostly = "mostly " * (len(months) < len(counts))
    return f"{mostly}in {first}" if first == last else f"{mostly}from {first} to {last}"


def _places(names: list[str]) -> str:
    """From all the places, the most used first."""
    named, is_cut = join_words(names[:_MOST_PLACES]), len(names) > _MOST_PLACES
    if all(it.isdecimal() for it in names[:_MOST_PLACES]):
        named = f"{'those' if is_cut else counted(len(names), 'place')} coded {named}"
    return f"{len(names):,} places, chiefly {named}" if is_cut else named


def records_in_words(view: View) -> str:
    """The sightings and animals, with their seasons, months, places and filters."""
    results = view.results
    if not results.has("sightings.records") or results.summary(ValidationSummary).catalogue_only:
        return ""
    rows, number = results.table(SIGHTINGS), partial(results.number, style=",.0f")
    first, last = rows["season"].min(), rows["season"].max()
    when = (
        f"in {counted(rows['season'].nunique(), 'season')} from {first} to {last}"
        if last > first
        else f"in {first}"
    )
    animals = counted(int(results.value("sightings.individuals")), "animal")
    text = f"The {number('sightings.records')} sightings, of {animals}, were made {when}"
    if 2 * len(dates := [it for it in rows["date"].tolist() if it]) > len(rows):
        text += f", {_months(dates)}"
    places = rows["location"][rows["location"] != ""].astype(str).value_counts().sort_index()
    if names := [
        str(it)[:_LONGEST_PLACE] for it in places.sort_values(ascending=False, kind="stable").index
    ]:
        text += f". They come from {_places(names)}"
    rules = {
        row["rule"].removeprefix("filters."): row
        for row in results.table(FILTERS).to_dict("records")
    }
    kept = [
        words.format(rules[name]["setting"]) for name, words in _FILTERS.items() if name in rules
    ]
    if left_out := sum(row["records"] for row in rules.values()):
        text += f". The team's filters left out {counted(left_out, 'other record')}"
        text += f", and kept only {join_words(kept)}" * bool(kept)
    return text + "."


def recent_years(view: View) -> Contribution | None:
    """The last seasons' animals as seen and as estimated. None where there is no such series."""
    results = view.results
    if view.rung != 1 or not (seasons := [*view.series(view.comparable_key)][-_RECENT:]):
        return None
    counts = results.table(EFFORT).set_index("season").reindex(seasons, fill_value=0)
    columns = {"Seen": "individuals", "New": "new_individuals", "With a calf": "with_calf"}
    columns = {header: it for header, it in columns.items() if counts[it].any()}
    rows = [
        [
            str(season),
            *(
                f"{counts[it][season]:,}" if counts["surveyed"][season] else "–"
                for it in columns.values()
            ),
            results.with_limits(view.comparable_key, str(season), whole),
        ]
        for season in seasons
    ]
    table = TextTable(
        "The animals of the last seasons.", ["Season", *columns, "Estimated alive"], rows
    )
    seen = counted(int(counts["individuals"].iloc[-1]), "animal")
    headline = f"In {seasons[-1]} the team identified {seen}"
    less = ", and leaves out passing visitors" * view.has_part("visitors")
    return Contribution(headline, f"The estimate adds those that were missed{less}.", [table])
