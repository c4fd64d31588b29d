"""The cells of an .xlsx or .ods file that hold an error or an uncalculated formula.

Calamine gives both as blank, which in a season matrix would read as "not seen".
"""

import re
import zipfile
from collections.abc import Iterator
from typing import TypeAlias
from xml.etree import ElementTree

# Stands for a formula that no spreadsheet has calculated yet, as in a file written by a script.
UNCALCULATED = "#FORMULA!"

# The rows and the columns, from 0, of a block of such cells, and their text.
Block: TypeAlias = tuple[slice, slice, str]

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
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


def xlsx_errors(xml: bytes) -> Iterator[Block]:
    """Such cells in one worksheet's XML."""
    if b"</f>" not in xml and b't="e"' not in xml:
        return
    for letters, row, error in _CELL.findall(xml):
        column = 0
        for letter in letters:
            column = 26 * column + letter - ord("A") + 1
        text = error.decode(errors="replace") or UNCALCULATED
        yield slice(int(row) - 1, int(row)), slice(column - 1, column), text


def ods_errors(xml: bytes) -> dict[str, list[Block]]:
    """Such cells in an .ods file's content, by the name of their sheet."""
    if b":formula=" not in xml and b'value-type="error"' not in xml:
        return {}
    return {
        sheet.get(f"{_TABLE}name", ""): [
            (rows, columns, text)
            for rows, row in _spans(sheet.iter(f"{_TABLE}table-row"), "rows")
            for columns, cell in _spans(iter(row), "columns")
            if (text := _ods_error(cell))
        ]
        for sheet in ElementTree.fromstring(xml).iter(f"{_TABLE}table")
    }


def _spans(
    elements: Iterator[ElementTree.Element], axis: str
) -> Iterator[tuple[slice, ElementTree.Element]]:
    """One element stands for a run of equal rows or cells."""
    end = 0
    for element in elements:
        start, end = end, end + int(element.get(f"{_TABLE}number-{axis}-repeated", 1))
        yield slice(start, end), element


def _ods_error(cell: ElementTree.Element) -> str:
    types = [value for name, value in cell.items() if name.endswith("}value-type")]
    if "error" in types:
        return "".join(cell.itertext()).strip() or "#VALUE!"
    # A formula that gave empty text has no type either, but it has a paragraph.
    return UNCALCULATED if cell.get(f"{_TABLE}formula") and not (types or len(cell)) else ""
