"""Which file is which in data/recapture/, data/calving_cycle/ and data/growth_limits/.

This imports nothing heavy, so that a study without such files is soon skipped.
"""

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from tohora.errors import UserError
from tohora.intake.folder import files_under

if TYPE_CHECKING:
    from tohora.recapture.settings import Recapture

RECAPTURE = "data/recapture"
CALVING_CYCLE = "data/calving_cycle"
GROWTH_LIMITS = "data/growth_limits"

_CALVING_TABLES = ("calvings", "pairs", "ages", "counts")


def find_recapture_files(
    study: Path, settings: "Recapture", histories: Iterable[str] = ()
) -> list[Path]:
    """The ready-made histories and m-arrays, which must include any that the config names.

    `histories` are those that lie among the exports.
    """
    paths = _tables(study / RECAPTURE) + [study / name for name in histories]
    names = [path.name for path in paths]
    for name in [*settings.files, *filter(None, [settings.headline])]:
        if name not in names:
            raise UserError(
                f"The config's recapture section names {name}, which is not in {RECAPTURE}.",
                f"The files there are: {', '.join(names) or 'none'}.",
            )
    return paths


def find_calving_tables(study: Path) -> dict[str, Path]:
    """The files whose names end in calvings, pairs, ages or counts, by that word."""
    named = []
    for path in _tables(study / CALVING_CYCLE):
        kinds = [kind for kind in _CALVING_TABLES if path.stem.lower().endswith(kind)]
        if not kinds:
            raise UserError(
                f"{path.as_posix()}: Its name does not say which table it is.",
                "Name it calvings, pairs, first-calving-ages or counts, or move it elsewhere.",
            )
        named.append((kinds[0], path))
    files = _one_each(named)
    missing = [kind for kind in ("calvings", "pairs") if kind not in files]
    if missing and files.keys() - {"counts"}:
        raise UserError(
            f"{CALVING_CYCLE} has no table of {' or of '.join(missing)}.",
            "Add calvings.csv and pairs.csv, or remove the other tables to use the sightings.",
        )
    return files


def find_catch_tables(study: Path) -> tuple[dict[str, Path], Path | None]:
    """Each catch series by its file's name, and the file whose name ends in variants."""
    files = _one_each(
        ("variants" if path.stem.lower().endswith("variants") else path.stem, path)
        for path in _tables(study / GROWTH_LIMITS)
    )
    variants = files.pop("variants", None)
    return files, variants


def _tables(folder: Path) -> list[Path]:
    return [path for path in files_under(folder) if path.stem.lower() != "readme"]


def _one_each(named: Iterable[tuple[str, Path]]) -> dict[str, Path]:
    files: dict[str, Path] = {}
    for name, path in named:
        if files.setdefault(name, path) != path:
            raise UserError(
                f"{files[name].as_posix()} and {path.as_posix()} both give the table {name}.",
                "Keep one of them.",
            )
    return files
