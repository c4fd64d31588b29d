"""Many small files with one header, read as one table. Each sheet has a cost, however short."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import PurePosixPath

import numpy as np

from tohora.intake.formats.sheet import Sheet
from tohora.intake.layout import headers
from tohora.intake.layout.header_row import TIME_FIELDS
from tohora.intake.settings import Intake
from tohora.intake.sheet_settings import settings_for

MANY_FILES = 30
_SMALL = 5_000


@dataclass(frozen=True)
class Batch:
    """The files, and one `sheet` with the first one's header and the other rows of all."""

    files: list[str]
    sheet: Sheet


def _likeness(file: str, sheets: Sequence[Sheet], intake: Intake) -> object:
    """All that could make its rows be read in another way. None if it is no plain small table."""
    sheet, looks = sheets[0], sheets[0].looks
    if len(sheets) > 1 or not 1 < sheet.height <= _SMALL:
        return None
    names = sheet.row(0)
    fields = {it[0] for it in map(headers.known_field, names) if it}
    settings = settings_for(intake, file, sheet.name)
    fields |= {name for name, stated in settings.columns if stated}
    is_odd = sheet.hidden or sheet.cut_short or looks.shown or looks.struck or not settings.header
    if is_odd or "individual" not in fields or not fields & set(TIME_FIELDS):
        return None
    stem = PurePosixPath(file).stem
    return (
        *(*names, sheet.name, sheet.format, sheet.date_system, headers.season_within(stem)),
        *(str(PurePosixPath(file).parent) == "data", settings.model_dump_json(exclude={"file"})),
    )


def find_batches(opened: Mapping[str, Sequence[Sheet]], intake: Intake) -> list[Batch]:
    """The groups of files that are alike, where there are many files."""
    alike: dict[object, list[str]] = {}
    for file, sheets in opened.items() if len(opened) > MANY_FILES else ():
        if likeness := _likeness(file, sheets, intake):
            alike.setdefault(likeness, []).append(file)
    batches = []
    for files in (it for it in alike.values() if len(it) > 1):
        first, *others = sheets = [opened[file][0] for file in files]
        columns = [
            np.concatenate([column, *(it.columns[at][1:] for it in others)])
            for at, column in enumerate(first.columns)
        ]
        starts = np.cumsum([0, *(it.height - 1 for it in sheets[:-1])]).tolist()
        parts = dict(zip(files, starts, strict=True))
        batches.append(Batch(files, replace(first, columns=columns, parts=parts, _coded={})))
    return batches
