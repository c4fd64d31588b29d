"""Running a study again from its inputs alone, to compare the numbers."""

import csv
import math
import shutil
from collections.abc import Iterator
from pathlib import Path

from tohora.audit.archive import INPUTS
from tohora.hashes import files_in
from tohora.workflow.layout import RESULTS

_NUMBERS = ("estimate", "se", "lower", "upper", "n")
# Another processor or library version rounds differently, and an optimiser then stops elsewhere.
RELATIVE_TOLERANCE = 1e-6


def copy_inputs(study: Path, scratch: Path) -> None:
    """Put the study's config and data, and nothing else, in `scratch`."""
    for file in (file for name in INPUTS for file in files_in(study, name)):
        (scratch / file).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(study / file, scratch / file)


def read_numbers(study: Path) -> dict[str, dict[str, str]]:
    """The estimates by key and variant, less those that compare with an earlier archive."""
    with (study / RESULTS / "estimates.csv").open(encoding="utf-8", newline="") as file:
        rows = [row for row in csv.DictReader(file) if not row["key"].startswith("change.")]
    return {f"{row['key']} {row['variant']}".strip(): row for row in rows}


def _agree(old: str, new: str) -> bool:
    if not old or not new:
        return old == new
    return math.isclose(float(old), float(new), rel_tol=RELATIVE_TOLERANCE, abs_tol=1e-12)


def disagreements(study: Path, scratch: Path) -> Iterator[str]:
    """Each stored number that the new run does not give. A newer tohora may add others."""
    recomputed = read_numbers(scratch)
    for name, old in read_numbers(study).items():
        if name not in recomputed:
            yield f"{name}: not made by the new run"
            continue
        for column in _NUMBERS:
            if not _agree(old[column], new := recomputed[name][column]):
                yield f"{name}: {column} was {old[column] or 'empty'}, recomputed {new or 'empty'}"
