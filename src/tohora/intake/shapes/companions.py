"""Further columns of IDs, which name the animals that were seen with the row's own."""

import re
from collections import Counter
from itertools import count, takewhile

import numpy as np
import pandas as pd

from tohora.intake.cells.coded import among, join, recode, repeats, row_keys, split, stack, unpack
from tohora.intake.cells.words import MISSING, NO_ID, code_key, counted, listed
from tohora.intake.findings import Error
from tohora.intake.layout.id_lists import listed_ids
from tohora.intake.layout.source import Source
from tohora.intake.questions import Question
from tohora.intake.shapes.groups import members
from tohora.intake.values.timing import Timing

_OF_COMPANY = re.compile(
    r"^$|assoc|compan|escort|seen with|^other|^(id|whale|animal|ind\w*)\W*\d", re.I
)
_OF_KIN_OR_MATCHES = re.compile(
    r"cal[fv]|moth|mom|mum|fath|sire|dam\b|offspr|sib|match|old|prev|former|alias|alt|temp|dupl",
    re.I,
)
_MOSTLY, _NEARLY_ALL = 0.6, 0.9
_FEWEST, _LARGEST_GROUP = 3, 20
_OF_THE_GROUP = ("location", "latitude", "longitude", "species")


def _records(
    source: Source, at: int, timing: Timing, fields: dict[str, pd.Categorical]
) -> pd.DataFrame:
    codes, labels = split(source.column(at))
    groups = [members(source, listed_ids(label)) for label in labels]
    positions, places = unpack(codes, groups, source.usable)
    names = [name for group in groups for name in group]
    return source.records(
        positions,
        timing.seasons[positions],
        copy=0,
        date=timing.dates,
        column=source.text("", at),
        **{name: fields[name] for name in _OF_THE_GROUP},
    ).assign(individual=join(places, names))


def _beyond(own: pd.DataFrame, found: pd.DataFrame, *times: str) -> pd.DataFrame:
    """The found records, once each, of animals that have no row of their `own` at that time."""
    both = stack([it[["individual", *times]] for it in (own, found)])
    both["individual"] = recode(both["individual"], code_key)
    return found[~repeats(row_keys(both, ["individual", *times]))[len(own) :]]


def _written_alike(keys: set[str], ids: set[str]) -> set[str]:
    """The keys that are IDs, or differ from one only in their digits."""
    forms = {re.sub(r"\d", "9", it) for it in ids}
    return {it for it in keys if re.sub(r"\d", "9", it) in forms and (it in ids or len(it) > 2)}


def find_run_on_ids(source: Source) -> None:
    """Read the nameless columns after the ID as its companions, if a group's IDs run on there.

    They do if each column is filled only where the one before is, and animals change columns.
    """
    layout, own = source.layout, source.layout.fields.get("individual")
    if own is None or not layout.is_dated:
        return
    unused = layout.unused()
    after = takewhile(lambda at: at in unused and not layout.headers[at], count(own + 1))
    columns = [at for at in after if not source.is_empty(at)]
    if len(columns) < 2:
        return
    cells = [recode(source.column(at), code_key) for at in (own, *columns)]
    filled = np.array([~among(it, *MISSING) for it in cells])
    first, *later = ({*it.categories} - NO_ID for it in cells)
    places = Counter(key for keys in (first, *later) for key in keys)
    moving = {key for key, times in places.items() if times > 1}
    is_ragged = (filled[1:] <= filled[:-1]).all() and not filled.all()
    alike = _written_alike(set(places), first) | moving
    if is_ragged and first & moving and len(alike) >= _MOSTLY * len(places):
        layout.companions += columns
        source.note("the IDs of a group run on into the columns without a header")


def _holds_ids(source: Source, at: int, own: pd.DataFrame) -> bool:
    """Whether most entries are animals of the ID column. Numbers may be so by chance."""
    header, sample = source.layout.headers[at], source.glance(at)
    if _OF_KIN_OR_MATCHES.search(header):
        return False
    company = bool(_OF_COMPANY.search(header))
    if not company and not any(mark.isalpha() for cell in sample[:20] for mark in cell):
        return False
    keys = {code_key(name) for cell in sample for name in listed_ids(cell)} - NO_ID
    if len(keys) < (1 if company else _FEWEST):
        return False
    ids = {*map(code_key, own["individual"].cat.categories.tolist())}
    known = _written_alike(keys, ids) if company else keys & ids
    counts = all(it.isdecimal() and (not company or int(it) < _LARGEST_GROUP) for it in known)
    return len(known) >= _MOSTLY * len(keys) and not counts


def _changes_company(source: Source, at: int) -> bool:
    """A father is the same on all of an animal's rows. A place is never blank, as company is."""
    if _OF_COMPANY.search(source.layout.headers[at]):
        return True
    filled = ~among(source.column(at), "") & source.usable
    cells = pd.Series(source.column(at).codes[filled])
    variety = cells.groupby(source.cells("individual").codes[filled]).agg(["size", "nunique"])
    varies = variety["nunique"][variety["size"] > 1] > 1
    return bool(2 * varies.sum() > len(varies) and filled.mean() < _NEARLY_ALL)


def read_companions(
    source: Source, timing: Timing, fields: dict[str, pd.Categorical], own: pd.DataFrame
) -> pd.DataFrame:
    """The records in such columns. Asks about any that would add to the rows' `own`."""
    layout = source.layout
    open_columns = [
        at for at in layout.unused() if _holds_ids(source, at, own) and _changes_company(source, at)
    ]
    if open_columns:
        found = stack([_records(source, at, timing, fields) for at in open_columns])
        if len(new := _beyond(own, found, "season")):
            headers = [source.text("", at) for at in open_columns]
            question = Question(
                "Were the animals in these cells seen too?",
                [
                    source.option("Yes, with the row's own.", columns={"companions": headers}),
                    source.option("No, leave them unread.", columns={"ignore": headers}),
                ],
                suggested=0,
            )
            problem = (
                f"The IDs under {listed(headers)} would add {counted(len(new), 'sighting')} "
                "of an animal in a season."
            )
            rows = np.isin(source.rows + 1, found["row"][among(found["column"], headers[0])])
            source.ask(Error.READING, rows, open_columns[0], problem, question)
    named = [_records(source, at, timing, fields) for at in layout.companions]
    return _beyond(own, stack(named), "season", "date") if named else own[:0]
