"""Rows that say the same as an earlier row, in the same file or another."""

import re
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from tohora.arrays import Bools, Ints
from tohora.intake.cells.coded import among, per_value, repeats, row_keys
from tohora.intake.cells.words import MISSING, counted, header_key
from tohora.intake.checks.places import in_own_files
from tohora.intake.findings import Doubt, Findings, place_of
from tohora.intake.layout.source import Source
from tohora.intake.tables import FIELDS
from tohora.tables.sightings import POSITION

PLACE = ("file", "sheet", "row", "column")
CONTENT = tuple(name for name in FIELDS if name not in (*PLACE, *POSITION, "species"))
_NO_SECONDS = re.compile(r"^0(?=\d:)|(?<=:\d\d):00(\.0+)?$")


def _cell_hash(cell: str) -> int:
    """Only equality matters here, so Python's hash, which differs between runs, will do."""
    text = cell.strip().lower().replace(",", ".").removesuffix(".0")
    return 0 if text in MISSING else hash(text)


def _time_hash(time: str) -> int:
    text = _NO_SECONDS.sub("", time.strip())
    return 0 if text == "0:00" else _cell_hash(text)


def other_columns(source: Source) -> dict[int, str]:
    """The columns whose cells are in no record, with the keys of their headers."""
    roles = source.layout.roles()
    apart = (None, "calf_id", "cause", "group_size", "marked_count", "unmarked_count", *POSITION)
    headers = enumerate(source.layout.headers)
    return {at: header_key(header) for at, header in headers if roles.get(at) in apart}


def other_cells(source: Source, rows: Ints, columns: Mapping[int, str]) -> Ints:
    """A hash of what these rows hold beside the record: the time of day and these columns."""
    total = np.zeros(len(rows), dtype=np.int64)
    for at, key in columns.items():
        hashes = per_value(source.sheet.columns[at][rows - 1], _cell_hash, np.int64)
        total += hashes * (hash(key) | 1)
    if source.times is not None:
        total += per_value(
            source.times[np.searchsorted(source.rows, rows - 1)], _time_hash, np.int64
        )
    return total


def _originals(records: pd.DataFrame, sources: Sequence[Source]) -> Ints:
    """For each record, the position of the first that is the same."""
    keys = row_keys(records, [*CONTENT, "species"])
    ordered = np.sort(keys)
    shared = ordered[1:][ordered[1:] == ordered[:-1]]
    alike = np.flatnonzero(pd.Index(keys).isin(shared))
    details = records["detail"].to_numpy()[alike]
    whole_row = among(records["column"], "")[alike]
    of_source = records["source"].to_numpy()[alike]
    rows = records["row"].to_numpy()[alike]
    for index in np.unique(of_source[whole_row]):
        chosen = whole_row & (of_source == index)
        details[chosen] = other_cells(sources[index], rows[chosen], other_columns(sources[index]))
    groups = pd.factorize(keys[alike])[0] * (len(alike) + 1) + pd.factorize(details)[0]
    _, first, inverse = np.unique(groups, return_index=True, return_inverse=True)
    originals = np.arange(len(records))
    originals[alike] = alike[first[inverse]]
    return originals


def _defer_implied(records: pd.DataFrame, originals: Ints) -> None:
    """Point a first sighting or a listed calving at any record that already shows it."""
    implied = records["implied"].to_numpy()
    if not implied.any():
        return
    seasons = row_keys(records, ["individual", "season"])
    calving = among(records["calf"], "yes")
    standing = originals == np.arange(len(records))
    for concerned, deferring in (
        (calving, implied & calving),
        (standing | implied, implied & ~calving),
    ):
        pool = np.flatnonzero(concerned & (standing | implied))
        # Among equals, the choice must not depend on the order of the rows.
        rank = np.lexsort((row_keys(records, CONTENT)[pool], ~calving[pool], implied[pool]))
        pool = pool[rank]
        _, first, inverse = np.unique(seasons[pool], return_index=True, return_inverse=True)
        originals[pool[deferring[pool]]] = pool[first[inverse]][deferring[pool]]


def _report(
    records: pd.DataFrame,
    originals: Ints,
    merged: Ints,
    sources: Sequence[Source],
    findings: Findings,
) -> None:
    """Report merged rows, each by one of its records; a wholly repeated sheet only once."""
    of_source = records["source"].to_numpy()
    own = np.unique(of_source[originals == np.arange(len(records))])
    repeated = ~np.isin(of_source[merged], own)
    for index, count in zip(
        *np.unique(of_source[merged[repeated]], return_counts=True), strict=True
    ):
        at = merged[of_source[merged] == index][0]
        copy, original = records.iloc[at], records.iloc[originals[at]]
        findings.add(
            Doubt.REPEATED_FILE,
            f"Every row ({counted(int(count), 'row')}) is also in another file or sheet, such as "
            f"{place_of(original['file'], original['sheet'])}. Each is counted once.",
            "Remove the copy.",
            file=copy["file"],
            sheet=copy["sheet"],
        )
    single = merged[~repeated]
    first, own_place = (
        in_own_files(records[["file", "sheet", "row"]].take(it), sources).to_numpy()
        for it in (originals[single], single)
    )
    nearby = (first[:, :2] == own_place[:, :2]).all(axis=1)
    problems = [
        f"It repeats {f'row {row}' if near else place_of(file, sheet, row)}, and is counted once."
        for near, (file, sheet, row) in zip(nearby, first, strict=True)
    ]
    findings.add_records(
        Doubt.DUPLICATE,
        records.take(single).assign(column=""),
        np.array(problems, dtype=object),
        "Nothing, unless the row was meant to be a different sighting.",
        field="individual",
    )


def merge_duplicates(
    records: pd.DataFrame, sources: Sequence[Source], findings: Findings
) -> tuple[Bools, Ints]:
    """Which records to keep, and the position of a record of each row that is left without one.

    Rows are duplicates only if every cell agrees, in the unused columns too: two photographs of one
    whale on one day are two records.
    """
    originals = _originals(records, sources)
    _defer_implied(records, originals)
    keep = originals == np.arange(len(records))
    if keep.all():
        return keep, np.flatnonzero(~keep)
    rows = row_keys(records, ["source", "row"])
    merged = np.flatnonzero(~keep)
    merged = merged[~np.isin(rows[merged], rows[keep])]
    merged = merged[~repeats(rows[merged])]
    _report(records, originals, merged, sources, findings)
    return keep, merged


def thin_like_records(unidentified: pd.DataFrame, of_source: Ints, keep: Bools) -> pd.DataFrame:
    """Weigh the animals with no ID by the share of their sheet's records that are no duplicates.

    Two rows with no ID cannot be told from one row twice, and counting them all beside the
    identified animals' distinct rows would make too many of the animals unmarked.
    """
    shares = pd.Series(keep).groupby(of_source).mean().reindex(unidentified["source"], fill_value=1)
    weights = np.where(unidentified["in_group"], shares > 0, shares)
    return unidentified.assign(animals=unidentified["animals"] * weights)[weights > 0]
