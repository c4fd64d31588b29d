"""Two exports that cover the same days, with some IDs changed between them.

Ingest marks the records that only one of the two has. Validation, which knows the corrections,
counts a merged animal's repeated rows once, and asks about the rest.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

from tohora.arrays import Bools, Ints
from tohora.config.edit import combine
from tohora.intake.cells.coded import among, join, repeats, row_keys
from tohora.intake.cells.words import counted
from tohora.intake.checks.duplicates import other_cells, other_columns
from tohora.intake.checks.places import in_own_files
from tohora.intake.findings import Findings, place_of, weigh
from tohora.intake.layout.source import Source
from tohora.intake.questions import ANSWER, Option, Question
from tohora.intake.settings import Intake
from tohora.intake.sheet_settings import for_file, settings_for

_FEWEST_REPEATED = 5
# The share of their rows that two exports must have in common on the days of both. Two teams may
# well meet the same animals on one day, but never at the same positions and times.
_WITH_DETAILS, _BARE = 0.5, 0.8
# A day in more sheets than this is a season of surveys, and no revision.
_MOST_SHEETS = 12
_SHOWN = 6


def _sharing_days(sheets: Ints, days: Ints) -> Iterator[tuple[Ints, Ints]]:
    """For each two sheets with days in common, the positions of their records on those days."""
    shared = pd.DataFrame({"sheet": sheets, "day": days}).drop_duplicates()
    shared = shared[shared["day"].duplicated(keep=False)]
    if shared.empty:
        return
    common = defaultdict(list)
    by_day = shared.groupby("day")["sheet"].agg(list)
    for day, own in zip(by_day.index.tolist(), by_day, strict=True):
        for pair in combinations(sorted(own), 2) if len(own) <= _MOST_SHEETS else ():
            common[pair].append(day)
    rows = pd.Series(sheets).groupby(sheets).indices
    for pair, both in common.items():
        one, other = (np.asarray(rows[it])[np.isin(days[rows[it]], both)] for it in pair)
        if min(len(one), len(other)) >= _FEWEST_REPEATED:
            yield one, other


def _details(records: pd.DataFrame, sources: Sequence[Source], pair: Sequence[Ints]) -> Ints:
    """A hash of each record's other cells, in the columns that both sheets have."""
    own = [sources[records["source"].iloc[rows[0]]] for rows in pair]
    columns = [{} if it.layout.seasons else other_columns(it) for it in own]
    shared = {*columns[0].values()} & {*columns[1].values()}
    hashes = [
        other_cells(
            source, records["row"].to_numpy()[rows], {at: it[at] for at in it if it[at] in shared}
        )
        for source, rows, it in zip(own, pair, columns, strict=True)
    ]
    return np.concatenate(hashes)


def _compare(
    records: pd.DataFrame, sources: Sequence[Source], older: Ints, newer: Ints, days: Ints
) -> tuple[Ints, Bools] | None:
    """For the records of both: a number for all but the ID, and whether the other sheet lacks it.

    None unless one sheet mostly repeats the other.
    """
    both = np.concatenate([older, newer])
    is_old, ids = (
        np.arange(len(both)) < len(older),
        records["individual"].cat.codes.to_numpy()[both],
    )
    details = pd.factorize(_details(records, sources, (older, newer)))[0]
    for told, needed in ((details, _WITH_DETAILS), (details * 0, _BARE)):
        groups = pd.factorize(days[both] * len(both) + told)[0]
        if len(set(groups)) == len(set(days[both])):
            needed = _BARE
        keys = groups * (int(ids.max()) + 1) + ids
        matched = np.isin(keys, np.intersect1d(keys[is_old], keys[~is_old]))
        if min(matched[is_old].mean(), matched[~is_old].mean()) >= needed:
            return groups, ~matched
    return None


def mark_revisions(records: pd.DataFrame, sources: Sequence[Source]) -> pd.DataFrame:
    """The records, duplicates and all, with their `overlap` and `only_in`."""
    overlap, only_in = np.zeros((2, len(records)), dtype=np.int64)
    if len(sources) > 1 or sources[0].sheet.parts:
        places = in_own_files(records[["file", "sheet", "row"]], sources)
        sheets, days = row_keys(places, ["file", "sheet"]), row_keys(records, ["season", "date"])
        for pair in _sharing_days(sheets, days):
            older, newer = sorted(pair, key=lambda rows: days[sheets == sheets[rows[0]]].max())
            # A hidden sheet has a question of its own.
            hidden = any(sources[records["source"].iloc[rows[0]]].sheet.hidden for rows in pair)
            if not hidden and (compared := _compare(records, sources, older, newer, days)):
                groups, alone = compared
                both = np.concatenate([older, newer])
                # With three exports, a group keeps the number that it was first given.
                numbers = overlap.max() + 1 + np.arange(groups.max() + 1)
                known = overlap[both] > 0
                numbers[groups[known]] = overlap[both][known]
                overlap[both] = numbers[groups]
                only_in[newer[alone[len(older) :] & (only_in[newer] == 0)]] = 2
                only_in[older[alone[: len(older)]]] = 1
    return records.assign(overlap=overlap, only_in=join(only_in, ["", "older", "newer"]))


def _likely_merges(records: pd.DataFrame, old: pd.DataFrame, new: pd.DataFrame) -> dict[str, str]:
    """The IDs that the newer export lacks, and whose every row has one other ID there."""
    others = new.groupby("overlap")["individual"].agg(set)
    fitting = {
        str(name): set.intersection(*others[rows["overlap"]])
        for name, rows in old.groupby("individual", observed=True)
    }
    in_newer = {*records["individual"][among(records["file"], *new["file"])]}
    fitting = {name: its for name, its in fitting.items() if name not in in_newer}
    return {name: its.pop() for name, its in fitting.items() if len(its) == 1}


def _ask(records: pd.DataFrame, old: pd.DataFrame, new: pd.DataFrame, findings: Findings) -> None:
    merges = _likely_merges(records, old, new)

    def for_older(rows: pd.DataFrame, revised: bool) -> dict[str, Any]:
        config: dict[str, Any] = {}
        for file, sheet in rows[["file", "sheet"]].drop_duplicates().to_numpy():
            combine(config, for_file(file, sheet, revised=revised))
        return config

    options = [
        Option("Yes. Leave out the older rows that differ.", for_older(old, True)),
        Option("No, they are sightings of different animals.", for_older(old, False)),
    ]
    if merges:
        config = for_older(old[~among(old["individual"], *merges)], True)
        combine(config, {"intake": {"merged_ids": merges}})
        pairs = [f"{name} into {kept}" for name, kept in merges.items()]
        more = f", and {len(pairs) - _SHOWN:,} more" * (len(pairs) > _SHOWN)
        options.insert(0, Option(f"Yes. Merge {', '.join(pairs[:_SHOWN])}{more}.", config))
    animals = old["individual"].nunique()
    findings.add_records(
        weigh(animals, records["individual"].nunique()),
        old.iloc[:1],
        f"{place_of(*new[['file', 'sheet']].iloc[0])} repeats these days, but has other IDs on "
        f"{counted(len(old), 'row')} of {counted(animals, 'animal')}. They would count twice.",
        f"{ANSWER} A merge can also go in data/corrections.csv.",
        field="individual",
        question=Question("Have IDs been revised since the older export?", options, 0),
    )


def settle_revisions(records: pd.DataFrame, intake: Intake, findings: Findings) -> Bools:
    """The corrected records that a newer export replaces. Asks about others that it may replace."""
    is_old = among(records["only_in"], "older")
    if not is_old.any():
        return is_old
    keys = row_keys(records, ["overlap", "individual"])
    replaced = is_old & np.isin(keys, keys[~is_old])
    sheets, open_ = row_keys(records, ["file", "sheet"]), is_old.copy()
    for at in np.flatnonzero(is_old)[~repeats(sheets[is_old])]:
        own = sheets == sheets[at]
        stated = settings_for(intake, *records[["file", "sheet"]].iloc[at]).revised
        replaced |= own & is_old & bool(stated)
        open_ &= ~(own & (stated is not None))
    is_new = among(records["only_in"], "newer")
    old = records[open_ & ~replaced & records["overlap"].isin(records["overlap"][is_new])]
    new = records[is_new & records["overlap"].isin(old["overlap"]) & ~np.isin(keys, keys[is_old])]
    if len(new):
        old = old[old["overlap"].isin(new["overlap"])]
        _ask(records, old, new.astype({"individual": "str"}), findings)
    return replaced
