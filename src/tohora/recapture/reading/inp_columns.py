"""What the numbers of a MARK file are: groups or covariates."""

from pathlib import Path
from typing import Any

import numpy as np

from tohora.arrays import Floats
from tohora.errors import UserError
from tohora.intake.cells.words import counted
from tohora.intake.questions import Option, Question, Unsettled
from tohora.recapture.reading.inp_remarks import Remarks
from tohora.recapture.reading.marks import Codes

# Covariates come with one animal a record, or nearly so.
_MOSTLY = 0.6


def for_histories(path: Path, words: str, **settings: Any) -> Option:
    """An answer that gives these settings to a file in data/recapture."""
    return Option(words, {"recapture": {"files": {path.name: settings}}})


def _stated_groups(numbers: Floats, remarks: Remarks) -> int:
    total = int(numbers.shape[1])
    named = len(remarks.names)
    if 0 < remarks.groups <= total:
        return remarks.groups
    if 0 < remarks.covariates < total:
        return total - remarks.covariates
    if 0 < len(remarks.covariate_names) < total:
        return total - len(remarks.covariate_names)
    if 0 < named <= total and (named == total or numbers[:, :named].any(axis=1).all()):
        return named
    return 0


def count_groups(
    path: Path, codes: Codes, numbers: Floats, remarks: Remarks, named: int, examples: list[str]
) -> int:
    """How many of the numbers in each record count animals. The rest are covariates."""
    total = int(numbers.shape[1])
    if named > total:
        raise UserError(
            f"{path.as_posix()}: {counted(named, 'group')} named, but each record has "
            f"{counted(total, 'number')}.",
            "Name each group once, in the order of the columns.",
        )
    if stated := named or _stated_groups(numbers, remarks):
        return stated
    animals = np.cumsum(np.abs(numbers), axis=1)
    # The groups reach at least as far as it takes for every record to have an animal.
    fewest = int((animals[animals[:, -1] > 0] > 0).all(axis=0).argmax()) + 1
    while fewest < total and not numbers[:, fewest].any():
        fewest += 1
    if fewest == total or (numbers[:, fewest] % 1).any():
        return fewest
    repeated = len(np.unique(codes, axis=0)) < len(codes)
    fractions = (numbers % 1).any(axis=0)
    if not (repeated or fractions.any() or (animals[:, fewest - 1] == 1).mean() >= _MOSTLY):
        return total
    most = int(fractions.argmax()) if fractions.any() else total
    options = [
        for_histories(
            path,
            f"{counted(width, 'group')} and {counted(total - width, 'covariate')}: "
            f"{animals[:, width - 1].sum():,.0f} animals.",
            groups=[str(n + 1) for n in range(width)] if width > 1 else ["all"],
        )
        for width in range(fewest, most + 1)
    ]
    raise Unsettled(
        f"{path.as_posix()}: The numbers after the first {fewest} in each record could be further "
        "groups or covariates.",
        Question("Which of the numbers count animals?", options, 0, examples),
        "Name the groups, as with --groups all or in a comment such as /* group 1 = females */.",
    )


def count_groups_beside(
    path: Path, codes: Codes, numbers: Floats, remarks: Remarks, named: int, covariates: int
) -> int:
    """As `count_groups`, where the user has named the covariates. They must all be named."""
    total = int(numbers.shape[1])
    width = named or _stated_groups(numbers, remarks)
    if not width and covariates < total:
        width = count_groups(path, codes, numbers[:, : total - covariates], remarks, 0, [])
    if not width or width + covariates != total:
        raise UserError(
            f"{path.as_posix()}: {counted(covariates, 'covariate')} named, but each record has "
            f"{counted(total, 'number')}, with {counted(width or 1, 'group')}.",
            "Name every covariate, in the order of the columns, even those that no model uses.",
        )
    return width
