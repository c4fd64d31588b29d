"""SHA-256 of files, folders and values."""

import hashlib
import json
import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from tohora.errors import UserError

# What Excel, LibreOffice, file managers and Python leave beside real files.
_LITTER_STARTS = ("~$", ".")
_LITTER = {"thumbs.db", "desktop.ini", "__macosx", "__pycache__"}


def _is_litter(name: str) -> bool:
    return name.startswith(_LITTER_STARTS) or name.lower() in _LITTER


def hash_value(value: Any) -> str:
    """The hash of anything that JSON can hold."""
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()


def hash_file(path: Path) -> str:
    """The hash of a file's bytes."""
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        raise UserError(
            f"{path} cannot be read: {error.strerror}.",
            "Close any program that has it open, and check that it is there and yours to read.",
        ) from None


def files_in(root: Path, name: str) -> Iterator[str]:
    """The file `name`, or every file in the folder `name`, relative to `root`. None if absent."""
    top = root / name
    if not top.is_dir():
        if top.is_file() or top.is_symlink():
            yield name
        return
    visited = set()
    for folder, folders, files in os.walk(top, followlinks=True):
        if (real := Path(folder).resolve()) in visited:
            folders.clear()
            continue
        visited.add(real)
        folders[:] = sorted(inner for inner in folders if not _is_litter(inner))
        within = Path(name) / Path(folder).relative_to(top)
        yield from ((within / file).as_posix() for file in files if not _is_litter(file))


def as_listed(study: Path, name: str) -> list[str]:
    """What data/ lists under this name in any case, so that all kinds of disk give the same."""
    folder, _, entry = name.partition("/")
    if folder != "data" or not entry or "/" in entry or not (study / folder).is_dir():
        return [name]
    listed = sorted(path.name for path in (study / folder).iterdir())
    return [f"{folder}/{it}" for it in listed if it.lower() == entry.lower()]


def hash_files(root: Path, names: Iterable[str]) -> dict[str, str]:
    """The hash of each file that `names` stand for, by its path from `root`, in order."""
    found = {file for name in names for it in as_listed(root, name) for file in files_in(root, it)}
    return {file: hash_file(root / file) for file in sorted(found)}
