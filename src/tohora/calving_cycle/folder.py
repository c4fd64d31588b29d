"""Which file is which in data/calving_cycle/.

This imports nothing heavy, so that a study without such files is soon skipped.
"""

from pathlib import Path

from tohora.errors import UserError
from tohora.intake.folder import one_each, tables_under

CALVING_CYCLE = "data/calving_cycle"
_CALVING_TABLES = ("calvings", "pairs", "ages", "counts")


def find_calving_tables(study: Path) -> dict[str, Path]:
    """The files whose names end in calvings, pairs, ages or counts, by that word."""
    named = []
    for path in tables_under(study / CALVING_CYCLE):
        kinds = [kind for kind in _CALVING_TABLES if path.stem.lower().endswith(kind)]
        if not kinds:
            raise UserError(
                f"{path.as_posix()}: Its name does not say which table it is.",
                "Name it calvings, pairs, first-calving-ages or counts, or move it elsewhere.",
            )
        named.append((kinds[0], path))
    files = one_each(named)
    missing = [kind for kind in ("calvings", "pairs") if kind not in files]
    if missing and files.keys() - {"counts"}:
        raise UserError(
            f"{CALVING_CYCLE} has no table of {' or of '.join(missing)}.",
            "Add calvings.csv and pairs.csv, or remove the other tables to use the sightings.",
        )
    return files
