"""Excel and OpenDocument workbooks, and Access databases."""

import marshal
import re
import subprocess
import sys
import zipfile
from dataclasses import dataclass, field
from importlib.util import find_spec
from pathlib import Path
from typing import Any, Literal

import numpy as np

from tohora.errors import UserError
from tohora.intake.formats import unpack
from tohora.intake.formats.looks import Looks, adds_to_numbers, as_shown
from tohora.intake.formats.looks_ods import read_ods_looks
from tohora.intake.formats.looks_xlsx import read_looks, sheet_parts, telling_styles
from tohora.intake.formats.sheet import Sheet, check_length, check_size
from tohora.intake.settings import Limits

ZIP_MARK = b"PK\x03\x04"
OLE_MARK = b"\xd0\xcf\x11\xe0"

_STATES_1904 = re.compile(rb"""date1904=["'](1|true)|null-date[^>]*["']1904-""")
# In .xls, the DATEMODE record, which follows the start of the workbook's stream.
_XLS_DATE_MODE = re.compile(rb"\x09\x08..\x00[\x05\x06]\x05\x00.*?\x22\x00\x02\x00(.)\x00", re.S)
_ENCRYPTED = UserError(
    "It is protected by a password.", "Open it, remove the password, and save it again."
)
_BINARY = UserError(
    "It is a binary workbook (.xlsb), in which a cell with an error would pass for a blank.",
    "Open it in Excel and save it as .xlsx.",
)


@dataclass
class _Container:
    """What is known of a file before its cells are unpacked."""

    kind: str
    size: int
    date_system: Literal[1900, 1904]
    looks: dict[str, Looks] = field(default_factory=dict)


def _damaged(detail: str) -> UserError:
    return UserError(
        f"It is damaged, or is not a workbook or database ({detail[:120]}).",
        "Open it in the program that made it and save it again, or export it afresh.",
    )


def _inspect_zip(path: Path, limits: Limits) -> _Container:
    """Look over a zipped workbook, reading every part to its end so that its checksum is tested.

    Calamine stops at the last cell, before the checksum that would show a changed digit.
    """
    try:
        with zipfile.ZipFile(path) as archive:
            found = _Container("xlsx", sum(part.file_size for part in archive.infolist()), 1900)
            check_size(limits, size=found.size)
            sheet_names, styles = sheet_parts(archive), telling_styles(archive)
            for name in archive.namelist():
                data = archive.read(name)
                if name == "META-INF/manifest.xml" and b"encryption-data" in data:
                    raise _ENCRYPTED
                if name in ("xl/workbook.xml", "content.xml") and _STATES_1904.search(
                    data[: 10**6]
                ):
                    found.date_system = 1904
                if name == "content.xml":
                    found.kind, found.looks = "ods", read_ods_looks(data)
                elif name == "xl/workbook.bin":
                    raise _BINARY
                elif name in sheet_names:
                    found.looks[sheet_names[name]] = read_looks(data, styles)
    except UserError:
        raise
    except Exception as error:  # Damage surfaces as a dozen types from zipfile and zlib.
        detail = "a part fails its checksum" if "CRC" in str(error) else "cut short or scrambled"
        raise _damaged(detail) from error
    return found


def _unpack(
    kind: str, path: Path, size: int, limits: Limits
) -> list[tuple[str, list[unpack.Packed], bool, list[unpack.Styled]]]:
    bounds = (1_500_000_000 + 30 * size, limits.rows, limits.columns, limits.cells)
    command = [sys.executable, "-P", unpack.__file__, kind, str(path), *map(str, bounds)]
    try:
        done = subprocess.run(command, capture_output=True, timeout=30 + size / 1e5, check=False)
    except subprocess.TimeoutExpired:
        raise _damaged("reading it does not end") from None
    result: Any
    outcome, result = ("MemoryError", "") if done.returncode else marshal.loads(done.stdout)
    if outcome == "MemoryError" or (outcome == "CalamineError" and "Cell limit" in result):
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


def _sheets(path: Path, container: _Container, limits: Limits) -> list[Sheet]:
    kind = container.kind
    sheets = []
    for name, packed, hidden, styled in _unpack(kind, path, container.size, limits):
        columns = [
            np.array(texts, dtype=object)[np.frombuffer(codes, np.intc)] for texts, codes in packed
        ]
        for at, (texts, _) in enumerate(packed):
            check_length(texts, columns[at], at, limits)
        looks = container.looks.get(name, Looks())
        for row, at, code, is_struck in styled:
            looks.struck[at] += [row] * is_struck
            if adds_to_numbers(code) and (shown := as_shown(columns[at][row], code)):
                looks.shown[at][row] = shown
        for rows, across, text in looks.errors:
            for column in columns[across]:
                column[rows] = text
        described = "Access database" if kind == "access" else f"{kind} workbook"
        sheets.append(
            Sheet(
                name,
                described,
                columns,
                date_system=container.date_system,
                hidden=hidden,
                looks=looks,
            )
        )
    return sheets


def read_zipped_workbook(path: Path, limits: Limits) -> list[Sheet]:
    """The sheets of an .xlsx, .xlsm or .ods file."""
    return _sheets(path, _inspect_zip(path, limits), limits)


def read_old_workbook(path: Path, limits: Limits) -> list[Sheet]:
    """The sheets of an .xls file. An encrypted .xlsx comes in the same container."""
    data = path.read_bytes()
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise _ENCRYPTED
    mode = _XLS_DATE_MODE.search(data)
    counts_from_1904 = mode and mode[1] == b"\x01"
    return _sheets(path, _Container("xls", len(data), 1904 if counts_from_1904 else 1900), limits)


def read_access(path: Path, limits: Limits) -> list[Sheet]:
    """The tables of an .accdb or .mdb file, each with its field names as row 1."""
    if find_spec("pyopenvba") is None:
        raise UserError(
            "Reading an Access database needs an optional package.",
            "Install it with `pip install pyopenvba`, or export the table to Excel from Access.",
        )
    return _sheets(path, _Container("access", path.stat().st_size, 1900), limits)
