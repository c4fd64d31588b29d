"""A text file as UTF-8 with Unix line ends."""

import re
from dataclasses import dataclass

from tohora.decoding import decode
from tohora.errors import UserError

# Access and Excel write vertical tabs and form feeds for line breaks in a cell.
_CONTROLS = bytes([*range(9), *range(14, 32)])
_RESAVE = 'Export it again; in Excel, choose "CSV UTF-8" or "Excel Workbook".'


@dataclass(frozen=True)
class Decoded:
    """A file's text, and the encoding that it had. That is `guessed` if nothing stated it."""

    utf8: bytes
    encoding: str
    guessed: bool


def as_utf8(data: bytes, code_page: str | None = None) -> Decoded:
    """`code_page` is used only if the file is not Unicode. Binary data are refused."""
    if (decoded := decode(data, code_page)) is None:
        raise UserError(
            f"It is damaged, or is not text in UTF-8, UTF-16 or {code_page or 'Windows-1252'}.",
            f"{_RESAVE} Or name its code page under intake.encoding in the config.",
        )
    text, encoding = decoded
    utf8 = text.encode()
    if b"\r" in utf8:
        utf8 = utf8.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    utf8 = utf8.removesuffix(b"\x1a")  # DOS programs end a file with this.
    if controls := len(utf8) - len(utf8.translate(None, _CONTROLS)):
        # A few in pasted remarks do no harm. One in an ID or a code is caught there.
        if b"\0" in utf8 or controls > 2 + len(utf8) / 1000:
            first = min(at for control in _CONTROLS if (at := utf8.find(control)) >= 0)
            line = utf8.count(b"\n", 0, first) + 1
            raise UserError(f"It is damaged: line {line} holds bytes that are not text.", _RESAVE)
        utf8 = re.sub(b"[%b]" % _CONTROLS, "\N{REPLACEMENT CHARACTER}".encode(), utf8)
    guessed = not encoding.startswith("utf") and code_page is None
    return Decoded(utf8, encoding.replace("utf_", "utf-"), guessed)
