"""Writing answers both as a table and as estimates."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from math import isfinite

import pandas as pd

from tohora.estimate import Basis
from tohora.management.answers import Answer
from tohora.tables.table import Table
from tohora.workflow.job import Job


def write_answers(
    job: Job,
    table: Table,
    answers: Iterable[Answer],
    topic: str = "",
    bases: Mapping[str, Basis] | None = None,
) -> None:
    """Keys start with `topic`, or else the stage's name. `bases` gives some measures their own.

    "Never" is an empty cell, and is no estimate.
    """
    rows = []
    for measure, variant, value, unit in answers:
        best, lower, upper = (
            number if number is not None and isfinite(number) else None
            for number in (value.estimate, value.lower, value.upper)
        )
        rows.append((measure, variant, best, lower, upper, unit))
        if best is not None:
            finite = replace(value, lower=lower, upper=upper)
            key = f"{topic or job.given.script}.{measure}"
            basis = (bases or {}).get(measure)
            job.report(key, finite, variant, unit=unit, source=table, basis=basis)
    job.write(table, pd.DataFrame(rows, columns=list(table.columns)))
