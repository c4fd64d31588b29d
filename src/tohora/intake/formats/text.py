"""Bytes to text, whichever way the file was saved."""

import codecs
import re
from dataclasses import dataclass

from tohora.errors import UserError

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_CODE_PAGES = [f"cp{page}" for page in (1252, 1250, 1251, 1253, 1254, 1257, 932, 936, 949, 950)]
_NOT_WESTERN = re.compile(rb"[\x80-\xff]{4}|[\x81\x8d\x8f\x90\x9d]")
# Access and Excel write vertical tabs and form feeds for line breaks in a cell.
_CONTROLS = bytes([*range(9), *range(14, 32)])
_STRAY = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
_SAMPLE = 65_536
_RESAVE = 'Export it again; in Excel, choose "CSV UTF-8" or "Excel Workbook".'


@dataclass(frozen=True)
class Decoded:
    """A file's text as UTF-8 with Unix line ends, and the encoding that it had."""

    utf8: bytes
    encoding: str
    guessed: bool


def _unicode_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    start = data[:2000]
    for encoding, high, low in (("utf-16-le", 1, 0), ("utf-16-be", 0, 1)):
        if start[high::2].count(0) > len(start) / 4 > 10 * start[low::2].count(0):
            return encoding
    try:
        if not data.isascii():
            data.decode("utf-8")
    except UnicodeDecodeError:
        return None
    return "utf-8"


def _is_mostly_utf8(data: bytes) -> bool:
    """Whether it is UTF-8 but for a few bytes, as when old rows were pasted in."""
    beyond_ascii = re.findall(r"[^\0-\x7f]", data[:_SAMPLE].decode(errors="replace"))
    stray = beyond_ascii.count("\N{REPLACEMENT CHARACTER}")
    return len(beyond_ascii) > 3 * stray


def _code_page(data: bytes) -> str:
    """Western European unless the bytes speak against it: detection errs on a few accents."""
    foreign = _NOT_WESTERN.search(data)
    if not foreign:
        return "cp1252"
    from charset_normalizer import from_bytes

    start = data.rfind(b"\n", 0, foreign.start()) + 1
    sample = data[start : start + _SAMPLE].rsplit(b"\n", 1)[0]
    best = from_bytes(sample, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"


def decode(data: bytes, code_page: str | None = None) -> Decoded:
    """Decode a text file. `code_page` is used only if the file is not Unicode."""
    unicode = _unicode_encoding(data)
    if unicode is None and _is_mostly_utf8(data):
        data, unicode = data.decode(errors="surrogateescape").translate(_STRAY).encode(), "utf-8"
    stated = unicode or code_page
    encoding = stated or _code_page(data)
    try:
        utf8 = data if encoding == "utf-8" else data.decode(encoding).encode("utf-8")
    except UnicodeError:
        raise UserError(
            f"It is damaged, or is not text in the {encoding} encoding.",
            f"{_RESAVE} Or name its code page under intake.encoding in the config.",
        ) from None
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
    return Decoded(utf8, encoding.removesuffix("-sig"), guessed=stated is None)
