"""Signs that a study is being misread, although each record is sound on its own."""

import re
from collections.abc import Collection

import numpy as np
import pandas as pd

from tohora.intake.cells.coded import among, per_value, repeats, row_keys
from tohora.intake.cells.words import form_of, listed
from tohora.intake.findings import Doubt, Findings, weigh
from tohora.intake.questions import ANSWER, Option, Question

# Fewer than these may well hold no resighting and no calving.
_ENOUGH_RECORDS, _ENOUGH_ANIMALS = 30, 10
# An ID stands out against the most-seen animal after this many.
_MOST_LABELS, _BUSY_RATIO, _BUSY_RECORDS = 3, 4, 20
_BUSY_MONTH = 0.1
_ZEROS_AND_MARKS = re.compile(r"(?<!\d)0+(?=\d)|[^\w*†]|_")
# Each finding holds the whole question, so more pairs than this are only listed.
_MOST_PAIRS = 1000
# With this share of numbered IDs, a catalogue is taken to number its animals.
_NUMBERED = 0.8


def check_study(
    sightings: pd.DataFrame,
    columns: pd.DataFrame,
    start_month: int,
    findings: Findings,
    *,
    surveys: bool,
    confirmed: Collection[str],
) -> None:
    """Report each sign, at the column whose reading may be its cause. Nothing is changed.

    The `confirmed` IDs are known to be animals of their own.
    """
    if surveys:
        _check_resightings(sightings, columns, findings)
    _check_calvings(sightings, columns, findings)
    if not findings.has_errors():  # Another question may be about the same IDs.
        _check_lookalikes(sightings, confirmed, findings)
        _check_busy_ids(sightings, confirmed, findings)
    _check_wordy_ids(sightings, findings)
    _check_files_agree(sightings, findings)
    _check_season_start(sightings, start_month, findings)


def _check_calvings(sightings: pd.DataFrame, columns: pd.DataFrame, findings: Findings) -> None:
    marking = columns[columns["field"].isin(["calf", "calf_id", "role", "calving_year"])]
    marking = marking[~marking["empty"]]
    if marking.empty or len(sightings) < _ENOUGH_RECORDS:
        return
    calving = sightings["file"][among(sightings["calf"], "yes")].unique()
    sizes = sightings["file"].value_counts()
    for it in marking[~marking["file"].isin(calving)].drop_duplicates("file").to_dict("records"):
        if not len(calving) or sizes.get(it["file"], 0) >= _ENOUGH_RECORDS:
            findings.add(
                Doubt.NO_CALVINGS,
                f"This column is read as the {it['field']}, but the file gives no calving.",
                "If it should, check the column's codes under intake.codes, and whether calves "
                "are marked in another column, or by colour, which is not read.",
                file=it["file"],
                sheet=it["sheet"],
                column=it["header"],
            )


def _check_lookalikes(
    sightings: pd.DataFrame, confirmed: Collection[str], findings: Findings
) -> None:
    """W01 and W1 would be two animals."""
    names = sightings["individual"].cat.categories.tolist()
    earliest: dict[str, str] = {}
    pairs = ((it, earliest.setdefault(_ZEROS_AND_MARKS.sub("", it.casefold()), it)) for it in names)
    alike = {name: other for name, other in pairs if name != other and name not in confirmed}
    if not alike:
        return
    options = [
        Option("Yes, merge each pair.", {"intake": {"merged_ids": alike}}),
        Option("No, they are different animals.", {"intake": {"confirmed": [*alike]}}),
    ]
    rows = sightings[among(sightings["individual"], *alike)].drop_duplicates("individual")
    problem = (
        'This ID differs from "{}" only by zeros or punctuation, so one animal may count twice.'
    )
    findings.add_records(
        weigh(len(alike), len(names), Doubt.SIMILAR_IDS),
        rows,
        np.array([problem.format(alike[name]) for name in rows["individual"]], dtype=object),
        f"{ANSWER} A merge can also go in data/corrections.csv.",
        field="individual",
        question=Question("Are such IDs one animal?", options, 0)
        if len(alike) < _MOST_PAIRS
        else None,
    )


def _check_busy_ids(
    sightings: pd.DataFrame, confirmed: Collection[str], findings: Findings
) -> None:
    """All the unmatched photographs under one label would become one immortal whale."""
    counts = sightings["individual"].value_counts()
    if len(counts) < _ENOUGH_ANIMALS:
        return
    usual = counts.iloc[_MOST_LABELS]
    busy = counts[counts >= max(_BUSY_RECORDS, _BUSY_RATIO * usual)]
    for name, count in busy[~busy.index.isin(confirmed)].items():
        options = [
            Option("No, it marks the unmatched.", {"intake": {"codes": {"no_id": [name]}}}),
            Option("Yes.", {"intake": {"confirmed": [name]}}),
        ]
        # A name that is written like the others may well be a much-seen animal.
        is_odd = form_of(str(name)) not in map(form_of, counts.index[len(busy) :][:_ENOUGH_RECORDS])
        findings.add_records(
            weigh(count * is_odd, len(sightings), Doubt.BUSY_ID),
            sightings[among(sightings["individual"], str(name))].iloc[:1],
            f"It is read as one animal with {count:,} records. Few others have over {usual:,}.",
            "If it marks unmatched animals, or repeats the ID above, list it under "
            "intake.codes.no_id or write the IDs out.",
            field="individual",
            question=Question(f'Is "{name}" an animal?', options, 0) if is_odd else None,
        )


def _check_wordy_ids(sightings: pd.DataFrame, findings: Findings) -> None:
    """A remark such as "poor photo" in the ID column would become one much-seen whale."""
    names = sightings["individual"].cat.categories.tolist()
    wordy = [name for name in names if not any(map(str.isdigit, name))]
    if wordy and len(names) - len(wordy) >= _NUMBERED * len(names):
        findings.add_records(
            Doubt.WORDY_ID,
            sightings[among(sightings["individual"], *wordy)].drop_duplicates("individual"),
            "This ID has no number, unlike the others. All its rows are taken as one animal.",
            "If it is a remark and not a name, list it under intake.codes.no_id.",
            field="individual",
        )


def _check_files_agree(sightings: pd.DataFrame, findings: Findings) -> None:
    """An old export left beside its revision would keep a calf that was withdrawn."""
    if len(sightings["file"].cat.categories) < 2:
        return
    with_calf, without = among(sightings["calf"], "yes"), among(sightings["calf"], "no")
    in_file = row_keys(sightings, ["individual", "season", "file"])
    on_day = row_keys(sightings, ["individual", "season", "date"])
    denied = without & ~np.isin(in_file, in_file[with_calf])
    disputed = np.flatnonzero(with_calf & np.isin(on_day, on_day[denied]))
    if len(disputed):
        findings.add_records(
            Doubt.FILES_DISAGREE,
            sightings.take(disputed[~repeats(in_file[disputed])]),
            "Another file has the same sighting without a calf. The calving is counted.",
            "If that file is a revision of this one, remove this one. "
            "Otherwise settle it in data/corrections.csv.",
            field="calf",
        )


def _check_resightings(sightings: pd.DataFrame, columns: pd.DataFrame, findings: Findings) -> None:
    animals = len(sightings["individual"].cat.categories)
    if len(sightings) < _ENOUGH_RECORDS:
        return
    remedy = "If another column holds the catalogue IDs, name it under intake.columns.individual."
    if animals == len(sightings):
        problem = "No ID occurs twice. The column may number the records and not the animals."
    elif (
        animals >= _ENOUGH_ANIMALS
        and sightings["season"].min() < sightings["season"].max()
        and (~repeats(row_keys(sightings, ["individual", "season"]))).sum() == animals
    ):
        timing = columns["header"][columns["field"].isin(["date", "year", "season"])].unique()
        problem = "Every animal is seen in exactly one season. The IDs may start afresh each year"
        problem += (
            f", or {listed([*timing])} may be a date of the animal's own." if len(timing) else "."
        )
        remedy += " If another holds the dates of the sightings, name it under intake.columns.date."
    else:
        return
    findings.add_records(
        Doubt.NO_RESIGHTINGS, sightings.iloc[:1], problem, remedy, field="individual"
    )


def _check_season_start(sightings: pd.DataFrame, start_month: int, findings: Findings) -> None:
    months = per_value(sightings["date"], lambda date: int(date[5:7] or 0), np.int64)
    counts = np.bincount(months, minlength=13)[1:]
    busy = counts > _BUSY_MONTH * counts.sum()
    if busy[start_month - 1] and busy[start_month - 2] and not counts.all():
        quiet = int(np.flatnonzero(counts == 0)[-1]) + 1
        findings.add(
            Doubt.SPLIT_SEASON,
            f"Seasons start in month {start_month}, in the middle of the field work, "
            "so one calf may be counted in two seasons.",
            f"Set season.start_month to a month without sightings, such as {quiet}.",
            config={"season": {"start_month": quiet}},
        )
