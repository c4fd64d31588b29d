"""Frozen seasons: zip files in a study's `frozen/` folder."""

import json
import re
import shutil
import zlib
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from zipfile import BadZipFile, ZipFile

from tohora.audit.migration import is_format_1, migrate
from tohora.config import CONFIG_FILE
from tohora.errors import UserError
from tohora.hashes import files_in, hash_value
from tohora.workflow.layout import RESULTS

FORMAT_VERSION = 2
FROZEN = "frozen"
# The archive's own description: its format, name, time and state.
LABEL = "frozen.json"
# What a user owns in a study. With the code, these decide every estimate.
INPUTS = (CONFIG_FILE, "data")
NAME = re.compile(r"\w[\w.-]{0,79}")

_DAMAGED = (
    BadZipFile,
    zlib.error,
    EOFError,
    KeyError,
    TypeError,
    ValueError,
    RuntimeError,
    OSError,
)


def state_of(inputs: Mapping[str, str], code: str) -> str:
    """One hash for a study's own files and the code."""
    own = {path: digest for path, digest in inputs.items() if not path.startswith(f"{FROZEN}/")}
    return hash_value([own, code])


@contextmanager
def _reading(path: Path) -> Iterator[ZipFile]:
    try:
        with ZipFile(path) as archive:
            yield archive
    except _DAMAGED:
        raise UserError(
            f"{path} is not a frozen season, or is damaged.",
            f"Restore it from a copy. Keep nothing but frozen seasons in {FROZEN}/.",
        ) from None


def read_label(path: Path) -> dict[str, Any]:
    """An archive's description, if this version can read the archive."""
    with _reading(path) as archive:
        label: dict[str, Any] = json.loads(archive.read(LABEL))
        newer = label["format_version"] > FORMAT_VERSION
        if not newer and not {"name", "frozen", "state"} <= label.keys():
            raise KeyError(LABEL)
    if newer:
        raise UserError(
            f"{path} has format {label['format_version']}, from a newer tohora.",
            "Install that version.",
        )
    return label


@contextmanager
def unpacked(path: Path, only: Collection[str] | None = None) -> Iterator[Path]:
    """A temporary study folder with the archive's files in today's format, or `only` some."""
    read_label(path)
    with TemporaryDirectory(prefix="tohora-") as folder:
        with _reading(path) as archive:
            names = [n for n in archive.namelist() if only is None or n.startswith(tuple(only))]
            archive.extractall(folder, names)
        migrate(Path(folder))
        yield Path(folder)


@contextmanager
def opened(place: Path) -> Iterator[Path]:
    """The folder of a study, of an archive, or of the archive of that name in `./frozen`."""
    if place.is_dir() and is_format_1(place):
        with TemporaryDirectory(prefix="tohora-") as copy:
            for name in (*INPUTS, RESULTS, FROZEN, LABEL):
                for file in files_in(place, name):
                    Path(copy, file).parent.mkdir(parents=True, exist_ok=True)
                    shutil.copyfile(place / file, Path(copy, file))
            migrate(Path(copy))
            yield Path(copy)
        return
    if place.is_dir():
        yield place
        return
    archive = place if place.exists() else Path(FROZEN, f"{place}.zip")
    if not archive.exists():
        raise UserError(
            f"There is no study or frozen season {place}.",
            f"Name a study's folder, or an archive such as {FROZEN}/2025.zip.",
        )
    with unpacked(archive) as folder:
        yield folder


def is_unpacked(folder: Path) -> bool:
    """Whether a study folder came out of an archive."""
    return (folder / LABEL).is_file()


def has_archives(study: Path) -> bool:
    """Whether the study has frozen any season."""
    return any(_archives(study))


def _archives(study: Path) -> Iterator[Path]:
    return (path for path in sorted((study / FROZEN).glob("*.zip")) if NAME.fullmatch(path.stem))


def baseline(study: Path, since: str | None, state: str) -> list[str]:
    """The archive that the report compares with, if there is one.

    `latest` passes over an archive of the study's present `state`, so that freezing a season
    leaves its report as it was frozen.
    """
    if since is None:
        return []
    if since != "latest":
        if since not in (path.stem for path in _archives(study)):
            raise UserError(
                f"report.since names the season {since}, but there is no {FROZEN}/{since}.zip.",
                "Correct the name, or set it to `latest`.",
            )
        return [f"{FROZEN}/{since}.zip"]
    labels = {path.name: read_label(path) for path in _archives(study)}
    earlier = [(label["frozen"], name) for name, label in labels.items() if label["state"] != state]
    return [f"{FROZEN}/{max(earlier)[1]}"] if earlier else []
