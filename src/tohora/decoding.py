"""Bytes to text, for every file that a user saves."""

from charset_normalizer import from_bytes

_UNICODE = ("utf_8", "utf_16", "utf_32")


def decode(data: bytes, code_page: str | None = None) -> tuple[str, str] | None:
    """The text and its encoding, or None if it is not Unicode or `code_page`.

    The default code page is Windows-1252. Left to choose among more, the library often errs on a
    few accents. It judges text as prose, which a table is not, so Unicode comes first if it fits.
    """
    allowed = [*_UNICODE, code_page or "cp1252"]
    fitting = from_bytes(data, threshold=100, cp_isolation=allowed, preemptive_behaviour=False)
    best = min(fitting, key=lambda match: match.encoding not in _UNICODE, default=None)
    return None if best is None else (str(best).removeprefix("\ufeff"), best.encoding)
