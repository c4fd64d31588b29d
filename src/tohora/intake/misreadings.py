"""Signs that a study is being misread, although each record is sound on its own."""

import numpy as np
import pandas as pd

from tohora.intake.coded import among, per_value, repeats, row_keys
from tohora.intake.findings import Doubt, Findings

# Fewer records than this may well hold no resighting.
_ENOUGH_FOR_RESIGHTINGS = 30
_BUSY_MONTH = 0.1
# With this share of numbered IDs, a catalogue is taken to number its animals.
_NUMBERED = 0.8


def check_study(sightings: pd.DataFrame, start_month: int, findings: Findings) -> None:
    """Warn of each sign. Nothing is changed."""
    _check_resightings(sightings, findings)
    _check_wordy_ids(sightings, findings)
    _check_files_agree(sightings, findings)
    _check_season_start(sightings, start_month, findings)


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


def _check_resightings(sightings: pd.DataFrame, findings: Findings) -> None:
    if len(sightings) >= _ENOUGH_FOR_RESIGHTINGS and sightings["individual"].is_unique:
        findings.add_records(
            Doubt.NO_RESIGHTINGS,
            sightings.iloc[:1],
            "No ID occurs twice. The column may number the records and not the animals.",
            "If another column holds the catalogue IDs, name it under intake.columns.individual.",
            field="individual",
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
