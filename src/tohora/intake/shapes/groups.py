"""One row a group, with a list of its animals."""

import re

import numpy as np
import pandas as pd

from tohora.arrays import Bools
from tohora.intake.cells.coded import among, join, overwrite, split, trim, unpack
from tohora.intake.cells.words import NO_ID, code_key, plain
from tohora.intake.findings import Doubt
from tohora.intake.layout.source import UNMARKED, Source

_CALF = re.compile(r"(her |a |1 |new )?(calf|cria|cría|yoy)", re.I)
_OTHERS = re.compile(r"\d+ ?(unid|unk|unm|other|more|new|calves).*", re.I)
_REMARK = re.compile(r"\s*(\(.*\)|[*†]+)$")
_OF_ONE_ANIMAL = ("calf", "calf_id", "age_class", "sex", "mother")


def members(source: Source, parts: list[str]) -> list[str]:
    """The parts of a list that are certain IDs."""
    unmatched = [*map(code_key, source.settings.codes.no_id)]
    names = [plain(_REMARK.sub("", part)) for part in parts if "?" not in part]
    return [
        name
        for name in names
        if code_key(name) not in NO_ID
        and code_key(name) not in unmatched
        and not (_CALF.fullmatch(name) or _OTHERS.fullmatch(name))
    ]


def group_rows(source: Source) -> Bools:
    """The rows that list several animals."""
    if not source.id_lists:
        return np.zeros(len(source.rows), dtype=bool)
    return among(source.cells("individual"), *source.id_lists)


def split_groups(source: Source, records: pd.DataFrame) -> pd.DataFrame:
    """A record for each animal of a group. What the row says of one of them is given to none."""
    if not source.id_lists:
        return records
    positions = np.searchsorted(source.rows, records["row"].to_numpy() - 1)
    cells, labels = split(source.cells("individual"))
    lists = [source.id_lists.get(label, []) for label in labels]
    groups = [members(source, parts) for parts in lists]
    own = cells[positions]
    is_list = np.array([bool(parts) for parts in lists])[own]
    with_calf = np.array([any(map(_CALF.fullmatch, parts)) for parts in lists])[own]
    remarked = np.array([any(map(_REMARK.search, parts)) for parts in lists])[own]
    doubted = np.array([any("?" in part for part in parts) for parts in lists])[own]
    others = np.array([sum(not _CALF.fullmatch(part) for part in parts) > 1 for parts in lists])[
        own
    ]

    records = records.assign(calf=overwrite(records["calf"], with_calf, "yes"))
    lost = others & (remarked | among(records["calf"], "yes") | among(records["age_class"], "calf"))
    for kind, rows, problem, remedy in (
        (
            Doubt.GROUP,
            lost,
            "The row does not say in a known way whose the calf or remark is, so it is not used.",
            "Give the mother a row of her own, or record her calf in data/corrections.csv.",
        ),
        (Doubt.DOUBTFUL_ID, doubted, "An ID in doubt is left out.", "If sure, remove the mark."),
    ):
        chosen = np.isin(np.arange(len(source.rows)), positions[rows])
        source.report_cells(kind, chosen, "individual", problem, remedy)
    without = others & among(records["calf"], "no", UNMARKED)
    records = records.assign(
        **{
            name: overwrite(records[name], others & ~(without & (name == "calf")), "")
            for name in _OF_ONE_ANIMAL
        }
    )

    # A row of one animal keeps its own ID, whatever stands in for its list.
    groups = [group if parts else [""] for group, parts in zip(groups, lists, strict=True)]
    which, places = unpack(own, groups, np.ones(len(own), dtype=bool))
    names = [name for group in groups for name in group]
    records = records.take(which).reset_index(drop=True)
    ids = overwrite(records["individual"], is_list[which], join(places, names))
    return records.assign(individual=trim(ids))
