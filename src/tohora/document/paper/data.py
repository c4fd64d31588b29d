"""The numbers by season, and the histories for R and MARK."""

import re
from collections.abc import Iterable

import numpy as np
import pandas as pd

from tohora.animals.tables import STORIES, TIMELINES
from tohora.answer.ladder import ABUNDANCE
from tohora.answer.report.view import View
from tohora.estimate import Estimate
from tohora.management.removal import minimum_abundance
from tohora.recapture.tables import YEARLY
from tohora.report.results import Results
from tohora.summaries import RecaptureSummary
from tohora.tables.cells import text_cell
from tohora.tables.sightings import SEASONS, UNSURVEYED

_SEXES = ("female", "male", "unknown")


def _lines(lines: Iterable[str]) -> str:
    return "".join(f"{line}\n" for line in lines)


def _series(view: View) -> dict[str, Estimate]:
    results, method = view.results, view.method(ABUNDANCE)
    if method == "closed":
        return {it: results.estimate("closed.alive", it) for it in results.variants("closed.alive")}
    if method == "recapture":
        name, rows = results.summary(RecaptureSummary).data_sets[0].name, results.table(YEARLY)
        rows = rows[(rows["data"] == name) & (rows["result"] == "alive") & (rows["group"] == "")]
        records = rows.dropna(subset="estimate").assign(n=None).to_dict("records")
        return {str(row["season"]): Estimate.from_row(row) for row in records}
    return (
        {str(season): it for season, it in view.series(view.comparable_key).items()}
        if method
        else {}
    )


def abundance_csv(view: View) -> str:
    """The answer's own series, or "" if it has none."""
    rows = [
        [
            season,
            *(
                "" if x is None else repr(float(x))
                for x in (it.estimate, it.se, it.lower, it.upper, minimum_abundance(it))
            ),
            it.basis,
        ]
        for season, it in _series(view).items()
    ]
    return (
        _lines(["season,estimate,se,lower,upper,n_min,basis", *map(",".join, rows)]) if rows else ""
    )


def histories(results: Results) -> dict[str, str]:
    """By file name. An occasion is a surveyed season. A dot means no survey of the site."""
    animals = results.table(STORIES).query("seasons > 0").set_index("individual")
    if animals.empty:
        return {}
    seasons = results.table(SEASONS).query("surveyed")["season"].to_numpy()
    marks = np.full((len(animals), seasons.size), "0")
    for mark, rows in ((".", results.table(UNSURVEYED)), ("1", results.table(TIMELINES))):
        at = animals.index.get_indexer(pd.Index(rows["individual"].astype(str)))
        known = (at >= 0) & rows["season"].isin(seasons).to_numpy()
        marks[at[known], np.searchsorted(seasons, rows["season"][known])] = mark
    table, records = ["individual,ch,sex,area"], []
    areas = animals["areas"].str.partition("; ")[0]
    for name, row, sex, area in zip(
        animals.index, marks.tolist(), animals["sex"], areas, strict=True
    ):
        history, sex = "".join(row), sex or "unknown"
        table.append(f'{text_cell(name)},"{history}",{sex},{text_cell(area or "unknown")}')
        # MARK would end the comment at */, and the record at a semicolon.
        label = re.sub(r"[*;\s]", "_", name)
        records.append(f"/* {label} */ {history} {' '.join(str(int(sex == it)) for it in _SEXES)};")
    comments = [
        f"occasions = {seasons.size}",
        f"time intervals = {' '.join(map(str, np.diff(seasons)))}",
    ]
    comments += [
        f"first season = {seasons[0]}",
        *(f"group {at + 1} = {it}" for at, it in enumerate(_SEXES)),
    ]
    return {
        "histories.csv": _lines(table),
        "histories.inp": _lines([*(f"/* {it} */" for it in comments), *records]),
    }
