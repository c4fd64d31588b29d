"""Saving a workbook so that the same cells always give the same bytes."""

from datetime import datetime
from io import BytesIO
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from openpyxl import Workbook
from openpyxl.writer.excel import ExcelWriter

_NO_TIME = datetime(1980, 1, 1)


def save_workbook(workbook: Workbook, path: Path) -> None:
    """Save without the clock, which openpyxl puts in the properties and on each zip member."""
    workbook.properties.creator = "tohora"
    workbook.properties.created = workbook.properties.modified = _NO_TIME
    dated = BytesIO()
    ExcelWriter(workbook, ZipFile(dated, "w")).save()
    with ZipFile(dated) as source, ZipFile(path, "w") as target:
        for name in source.namelist():
            member = ZipInfo(name)
            member.create_system = 0
            target.writestr(member, source.read(name), ZIP_DEFLATED)
