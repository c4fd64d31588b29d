"""Which files of a study are its data. The Snakefile imports this, so it stays light."""

import os
from collections.abc import Iterable
from pathlib import Path

from tohora.errors import UserError
from tohora.hashes import as_listed

EXPORTS = "data/sightings"
# The tables in data/ that are read with the exports.
BESIDE_EXPORTS = ("catalogue", "catalog", "calves")
TEXT_SUFFIXES = (".csv", ".tsv", ".txt", ".tab")
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods")
ACCESS_SUFFIXES = (".accdb", ".mdb")
SUFFIXES = (*WORKBOOK_SUFFIXES, *TEXT_SUFFIXES, *ACCESS_SUFFIXES)

# Lock files, system files, documents and photographs, which lie beside the data.
_BYSTANDER_STARTS = (".", "~$", "__macosx")
_BYSTANDER_ENDS = (
    *("thumbs.db", "desktop.ini", ".laccdb", ".ldb", ".tmp", "~", ":zone.identifier"),
    *(".md", ".pdf", ".doc", ".docx", ".rtf", ".jpg", ".jpeg", ".png", ".tif", ".tiff"),
)


def _is_bystander(name: str) -> bool:
    return name.lower().startswith(_BYSTANDER_STARTS) or name.lower().endswith(_BYSTANDER_ENDS)


def files_under(folder: Path) -> list[Path]:
    """The files in a folder and its subfolders that may hold data, in order of name."""
    found: list[Path] = []
    visited: set[Path] = set()
    for parent, subfolders, names in os.walk(folder, followlinks=True):
        place = Path(parent).resolve()
        if place in visited:
            subfolders.clear()
            continue
        visited.add(place)
        subfolders[:] = sorted(name for name in subfolders if not _is_bystander(name))
        found += [Path(parent, name) for name in names if not _is_bystander(name)]
    return sorted(found, key=Path.as_posix)


def find_exports(study: Path) -> dict[str, Path]:
    """The study's exports, catalogue and calf counts, by their paths from the study folder."""
    paths = [path for name in as_listed(study, EXPORTS) for path in files_under(study / name)]
    paths += filter(None, (find_side_file(study, stem) for stem in BESIDE_EXPORTS))
    return {path.relative_to(study).as_posix(): path for path in paths}


def side_file_names(*stems: str) -> list[str]:
    """The paths that a study's data/STEM.csv may have, in that format or another."""
    suffixes = (".csv", ".tsv", ".txt", ".xlsx", ".xls", ".ods")
    return [f"data/{stem}{suffix}" for stem in stems for suffix in suffixes]


def find_side_file(study: Path, stem: str) -> Path | None:
    """The study's data/STEM.csv, or the same table in another format, if there is one."""
    found = sorted(
        path
        for path in (study / "data").glob("*.*")
        if path.name.lower().partition(".")[0] == stem and path.suffix.lower() in SUFFIXES
    )
    if len(found) > 1:
        raise UserError(
            f"data/{found[0].name} and data/{found[1].name} both give the {stem}.",
            "Keep one of them.",
        )
    if found and f"data/{found[0].name.lower()}" not in side_file_names(stem):
        raise UserError(
            f"data/{found[0].name} is not read under that name.",
            f"Call it {stem}.csv or {stem}.xlsx.",
        )
    return found[0] if found else None


def tables_under(folder: Path) -> list[Path]:
    """The files in a folder of ready-made tables, less its README."""
    return [path for path in files_under(folder) if path.stem.lower() != "readme"]


def one_each(named: Iterable[tuple[str, Path]]) -> dict[str, Path]:
    """The files by the table that each gives. Two for one table are an error."""
    files: dict[str, Path] = {}
    for name, path in named:
        if files.setdefault(name, path) != path:
            raise UserError(
                f"{files[name].as_posix()} and {path.as_posix()} both give the table {name}.",
                "Keep one of them.",
            )
    return files
