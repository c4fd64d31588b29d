"""The cells of an .xlsx file that hold an error or an uncalculated formula.

Calamine gives both as blank, which in a season matrix would read as "not seen".
"""

import re
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree

# Stands for a formula that no spreadsheet has calculated yet, as in a file written by a script.
UNCALCULATED = "#FORMULA!"

_FORMULA = rb"<f\b[^>]*(?:/>|>[^<]*</f>)"
_CELL = re.compile(
    rb'<c r="([A-Z]{1,3})(\d{1,7})"(?: s="\d+")?'
    rb'(?: t="e"[^>]*>(?:%b)?<v>([^<]*)</v>|>%b(?:<v ?/>|<v></v>)?</c>)' % (_FORMULA, _FORMULA)
)


def sheet_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    """The name of each worksheet, by the path of its part in the archive."""
    try:
        workbook = ElementTree.fromstring(archive.read("xl/workbook.xml"))
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    except (KeyError, ElementTree.ParseError):
        return {}
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    return {
        "xl/" + targets.get(link, "").removeprefix("/xl/"): sheet.get("name", "")
        for sheet in workbook.iterfind("{*}sheets/{*}sheet")
        for attribute, link in sheet.items()
        if attribute.endswith("}id")
    }


def error_cells(xml: bytes) -> Iterator[tuple[int, int, str]]:
    """The row and column, from 0, and the text of each such cell in a worksheet's XML."""
    if b"</f>" not in xml and b't="e"' not in xml:
        return
    for letters, row, error in _CELL.findall(xml):
        column = 0
        for letter in letters:
            column = 26 * column + letter - ord("A") + 1
        yield int(row) - 1, column - 1, error.decode(errors="replace") or UNCALCULATED
