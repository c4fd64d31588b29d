"""One animal's story in a finished run, as lines of text."""

import re
from collections.abc import Iterator
from difflib import get_close_matches
from pathlib import Path

import pandas as pd
from tabulate import tabulate

from tohora.animals.tables import RECHECK, STORIES, TIMELINES
from tohora.audit.revisions import merges_in
from tohora.errors import UserError
from tohora.intake.cells.words import code_key
from tohora.intake.tables import CORRECTIONS
from tohora.report.formats import chance
from tohora.tables.store import read_table
from tohora.workflow.layout import RESULTS

_LABELS = {
    "birth": "Born",
    "death": "Died",
    "alive": "Chance that it is alive",
    "calves_next": "Chance of a calf next season",
    "source": "In the catalogue",
}


def _unpadded(key: str) -> str:
    return re.sub(r"(?<!\d)0+(?=\d)", "", key)


def _find(typed: str, names: list[str], merges: dict[str, str]) -> str:
    if not names:
        raise UserError("This run has no table of the animals.", "Add sightings, and run it again.")
    known = {code_key(it): it for it in names} | {code_key(old): it for old, it in merges.items()}
    if (name := typed if typed in names else known.get(code_key(typed))) in names:
        return str(name)
    padded = [it for it in known if _unpadded(it) == _unpadded(code_key(typed))]
    near = dict.fromkeys(
        known[it] for it in padded or get_close_matches(code_key(typed), known, 3, 0.5)
    )
    remedy = (
        f"Did you mean {' or '.join(near)}?" if near else "The IDs are in results/animals.html."
    )
    raise UserError(f"This run has no animal {typed}.", remedy)


def tell(study: Path, typed: str) -> Iterator[str]:
    """An ID that was merged leads to the one that was kept."""
    stories, seasons, recheck, corrections = (
        read_table(it, study / RESULTS / it.path)
        for it in (STORIES, TIMELINES, RECHECK, CORRECTIONS)
    )
    merges = merges_in(corrections, stories["individual"])
    name = _find(typed, stories["individual"].tolist(), merges)
    (story,) = stories[stories["individual"] == name].to_dict("records")
    for key in ("alive", "calves_next"):
        story[key] = (
            chance(story[key]) if 0 < story[key] < 1 else {0: "0 %", 1: "100 %"}.get(story[key])
        )
    if story["sex"] == "male":
        story["calves_next"] = None
    kin = stories["individual"][stories["individual"] != name]
    story["known_calves"] = ", ".join(kin[stories["mother"] == name])
    story["of_the_same_mother"] = ", ".join(
        kin[(stories["mother"] == story["mother"]) & (stories["mother"] != "")]
    )
    story["merged_from"] = ", ".join(old for old, kept in merges.items() if kept == name)
    yield story.pop("individual")
    for column, value in story.items():
        label = _LABELS.get(str(column)) or str(column).replace("_", " ").capitalize()
        if not pd.isna(value) and value != "":
            yield f"  {label}: {value}"
    for row in recheck[recheck["individual"] == name].to_dict("records"):
        yield f"  To recheck: {row['reason']} See {row['source']}."
    own = seasons[seasons["individual"] == name].drop(columns="individual")
    own = own.assign(with_calf=own["with_calf"].map({True: "yes", False: ""}))
    own = own.astype("string").fillna("")
    if len(own):
        headers = ["Season", "Days", "Calf", "Places", "Rows"]
        yield "\n" + tabulate(own.to_numpy().tolist(), headers, "plain", disable_numparse=True)
