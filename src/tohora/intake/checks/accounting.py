"""Accounting: each row is kept, merged, filtered or rejected, and each unread file is named."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from tohora.intake.cells.coded import row_keys
from tohora.intake.checks.filters import Rule
from tohora.intake.findings import Doubt, Findings, Note
from tohora.intake.tables import ACCOUNTING, OUTCOMES
from tohora.tables.store import conform


def account(
    records: pd.DataFrame, rules: Sequence[Rule], set_aside: pd.DataFrame, sheets: pd.DataFrame
) -> pd.DataFrame:
    """Count the rows by their fate, and check the sums against the rows that were read.

    A row with several records is kept if any is, and otherwise goes to the rule that took its last.
    """
    survived = np.full(len(records), len(rules))
    for index in reversed(range(len(rules))):
        survived[rules[index].fails] = index
    places = records[["file", "sheet", "row"]].assign(survived=survived)
    best_first = np.argsort(-survived, kind="stable")
    rows = places.take(best_first)[
        ~pd.Index(row_keys(places, ["file", "sheet", "row"])[best_first]).duplicated()
    ]
    counts = rows.groupby(["file", "sheet", "survived"], observed=True).size()
    fates = [(rule.outcome, rule.name) for rule in rules] + [("kept", "")]
    counted = [
        (file, sheet, *fates[index], count)
        for (file, sheet, index), count in zip(counts.index, counts, strict=True)
    ]
    counted += set_aside.itertuples(index=False, name=None)
    counted.sort(key=lambda row: (row[0], row[1], OUTCOMES.index(row[2]), row[3]))
    table = conform(ACCOUNTING, pd.DataFrame(counted, columns=list(ACCOUNTING.columns)))

    read = sheets[sheets["rows"] > 0].set_index(["file", "sheet"])["rows"]
    if table.groupby(["file", "sheet"])["rows"].sum().to_dict() != read.to_dict():
        raise AssertionError("The row accounting does not add up to the rows that were read.")
    return table


def report_unread(files: Mapping[str, str], findings: Findings) -> None:
    """Name each file that nothing reads. One that is nearly named as a table is a warning."""
    others = []
    for file, name in files.items():
        if name:
            remedy = f"If it is meant to be read, make it {name}."
            findings.add(Doubt.UNREAD, "No stage reads this file.", remedy, file=file)
        else:
            others.append(file)
    findings.add(
        Note.UNUSED,
        "No stage reads this file.",
        "Nothing, unless it holds sightings. Those go in data/sightings/, as a table.",
        file=np.array(others, dtype=object),
        row=np.full(len(others), None),
    )
