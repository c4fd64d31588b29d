"""Excel and OpenDocument workbooks, and Access databases."""

import marshal
import re
import subprocess
import sys
import zipfile
from importlib.util import find_spec
from pathlib import Path
from typing import Any, Literal

import numpy as np

from tohora.config.intake import Limits
from tohora.errors import UserError
from tohora.intake.formats import unpack
from tohora.intake.formats.sheet import Sheet, check_size

ZIP_MARK = b"PK\x03\x04"
OLE_MARK = b"\xd0\xcf\x11\xe0"

_STATES_1904 = re.compile(rb"""date1904=["'](1|true)|null-date[^>]*["']1904-""")
# In .xls, the DATEMODE record, which follows the start of the workbook's stream.
_XLS_DATE_MODE = re.compile(rb"\x09\x08..\x00[\x05\x06]\x05\x00.*?\x22\x00\x02\x00(.)\x00", re.S)
_ENCRYPTED = UserError(
    "It is protected by a password.", "Open it, remove the password, and save it again."
)


def _damaged(detail: str) -> UserError:
    return UserError(
        f"It is damaged, or is not a workbook or database ({detail[:120]}).",
        "Open it in the program that made it and save it again, or export it afresh.",
    )


def _inspect_zip(path: Path, limits: Limits) -> tuple[str, int, Literal[1900, 1904] | None]:
    """The format, unpacked size and date system of a zipped workbook, with its checksums tested."""
    try:
        with zipfile.ZipFile(path) as archive:
            size = sum(member.file_size for member in archive.infolist())
            check_size(limits, size=size)
            names = archive.namelist()
            if "META-INF/manifest.xml" in names and b"encryption-data" in archive.read(
                "META-INF/manifest.xml"
            ):
                raise _ENCRYPTED
            # Calamine stops at the last cell, before the checksum that would show a changed digit.
            if broken := archive.testzip():
                raise _damaged(f"its part {broken} fails its checksum")
            for kind, part in (("xlsx", "xl/workbook.xml"), ("ods", "content.xml")):
                if part in names:
                    with archive.open(part) as settings:
                        states_1904 = _STATES_1904.search(settings.read(1_000_000))
                    return kind, size, 1904 if states_1904 else 1900
    except UserError:
        raise
    except Exception as error:  # Damage surfaces as a dozen types from zipfile and zlib.
        raise _damaged("it is cut short or scrambled") from error
    return "xlsb" if "xl/workbook.bin" in names else "xlsx", size, None


def _unpack(
    kind: str, path: Path, size: int, limits: Limits
) -> list[tuple[str, list[unpack.Packed]]]:
    bounds = (1_500_000_000 + 30 * size, limits.rows, limits.columns, limits.cells)
    command = [sys.executable, "-P", unpack.__file__, kind, str(path), *map(str, bounds)]
    try:
        done = subprocess.run(command, capture_output=True, timeout=30 + size / 1e5, check=False)
    except subprocess.TimeoutExpired:
        raise _damaged("reading it does not end") from None
    result: Any
    outcome, result = ("MemoryError", "") if done.returncode else marshal.loads(done.stdout)
    if outcome == "MemoryError":
        raise UserError(
            "It is damaged, or a stray cell far from the table makes a sheet too large to read.",
            "In Excel, Ctrl+End shows the last cell. Copy the table alone into a new workbook.",
        )
    if outcome == "too large":
        check_size(limits, rows=result[0], columns=result[1])
    if outcome == "PasswordError":
        raise _ENCRYPTED
    if outcome != "sheets":
        raise _damaged(result or outcome)
    return list(result)


def _sheets(
    kind: str, path: Path, size: int, limits: Limits, date_system: Literal[1900, 1904] | None
) -> list[Sheet]:
    return [
        Sheet(
            name,
            "Access database" if kind == "access" else f"{kind} workbook",
            [np.array(texts, dtype=object)[np.frombuffer(codes, np.intc)] for texts, codes in grid],
            date_system=date_system,
        )
        for name, grid in _unpack(kind, path, size, limits)
    ]


def read_zipped_workbook(path: Path, limits: Limits) -> list[Sheet]:
    """The sheets of an .xlsx, .xlsm, .xlsb or .ods file."""
    kind, size, date_system = _inspect_zip(path, limits)
    return _sheets(kind, path, size, limits, date_system)


def read_old_workbook(path: Path, limits: Limits) -> list[Sheet]:
    """The sheets of an .xls file. An encrypted .xlsx comes in the same container."""
    data = path.read_bytes()
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise _ENCRYPTED
    mode = _XLS_DATE_MODE.search(data)
    return _sheets("xls", path, len(data), limits, 1904 if mode and mode[1] == b"\x01" else 1900)


def read_access(path: Path, limits: Limits) -> list[Sheet]:
    """The tables of an .accdb or .mdb file, each with its field names as row 1."""
    if find_spec("pyopenvba") is None:
        raise UserError(
            "Reading an Access database needs an optional package.",
            "Install it with `pip install pyopenvba`, or export the table to Excel from Access.",
        )
    return _sheets("access", path, path.stat().st_size, limits, 1900)
