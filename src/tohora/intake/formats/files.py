"""Open a file of any supported format, which is told by its content and not by its name."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from tohora.errors import UserError
from tohora.intake.formats import workbook
from tohora.intake.formats.delimited import read_delimited
from tohora.intake.formats.sheet import Sheet, check_size
from tohora.intake.formats.text import as_utf8
from tohora.intake.settings import Limits

_EMPTY = UserError("It is empty.", "Export it again, or remove it.")
_DEFAULT_LIMITS = Limits()


@contextmanager
def _opening(path: Path, limits: Limits) -> Iterator[None]:
    try:
        if path.is_dir():
            raise UserError("This is a folder.", "Name one file in it.")
        if not path.is_file():
            raise UserError("There is no such file.", "Check its name and its folder.")
        check_size(limits, size=path.stat().st_size)
        yield
    except OSError as error:
        raise UserError(
            f"It cannot be opened ({error.strerror}).",
            "Close it in other programs, and check that you may read it.",
        ) from None


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    try:
        yield
    except UserError as error:
        raise UserError(f"{path.as_posix()}: {error.problem}", error.remedy) from None


def open_sheets(path: Path, limits: Limits, code_page: str | None = None) -> list[Sheet]:
    """The file's sheets. An error says what is wrong with the file, without naming it."""
    with _opening(path, limits):
        with path.open("rb") as file:
            start = file.read(32)
        if start.startswith(workbook.ZIP_MARK):
            sheets = workbook.read_zipped_workbook(path, limits)
        elif start.startswith(workbook.OLE_MARK):
            sheets = workbook.read_old_workbook(path, limits)
        elif start[4:].startswith((b"Standard Jet DB", b"Standard ACE DB")):
            sheets = workbook.read_access(path, limits)
        else:
            sheets = [read_delimited(as_utf8(path.read_bytes(), code_page), limits)]
    if not any(cell.strip() for sheet in sheets for column in sheet.columns for cell in column):
        raise _EMPTY
    return sheets


def read_sheets(path: Path) -> list[Sheet]:
    """The cells of a workbook, database or text table, as text."""
    with _naming(path):
        return open_sheets(path, _DEFAULT_LIMITS)


def is_workbook(path: Path) -> bool:
    """Whether it starts as a workbook does."""
    if not path.is_file():
        return False
    with _naming(path), _opening(path, _DEFAULT_LIMITS), path.open("rb") as file:
        return file.read(32).startswith((workbook.ZIP_MARK, workbook.OLE_MARK))


def read_text(path: Path, most: int = -1) -> str:
    """The text in any common encoding, with Unix line ends, of a file or its first `most` bytes."""
    with _naming(path), _opening(path, _DEFAULT_LIMITS), path.open("rb") as file:
        text = as_utf8(file.read(most)).utf8.decode()
        if not text.strip():
            raise _EMPTY
        return text
