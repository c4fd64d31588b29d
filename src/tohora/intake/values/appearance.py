"""What a workbook shows beyond its values: number formats, strokes and hidden sheets."""

import numpy as np

from tohora.intake.cells.coded import join, overwrite, per_value, split
from tohora.intake.cells.words import counted, is_blank
from tohora.intake.findings import Doubt, weigh
from tohora.intake.layout.source import Source
from tohora.intake.questions import Question

ID_FIELDS = ("individual", "mother", "calf_id")
_WHOLE_ROW = ("individual", "date", "year", "season")


def show_ids(source: Source) -> None:
    """Read IDs that are numbers as their format shows them: 0001, or 91.10 beside 91.1."""
    for field in ID_FIELDS:
        at = source.layout.fields.get(field, -1)
        if not (shown := source.sheet.looks.shown.get(at)):
            continue
        values = source.sheet.columns[at]
        # Leading zeros part no two numbers, so a cell that has lost its format keeps its animal.
        padded = {values[row]: text for row, text in shown.items() if text.isdigit()}
        cells = [shown.get(row, values[row]) for row in source.rows.tolist()]
        cells = [
            padded.get(values[row], cell) if cell.isdigit() else cell
            for row, cell in zip(source.rows, cells, strict=True)
        ]
        source.rewrite(at, join(*split(np.array(cells, dtype=object))))
        example = next(iter(shown.values()))
        source.note(f'"{source.text(field)}" as its number format shows it, such as {example}')


def read_strokes(source: Source) -> None:
    """Name the struck-through rows and cells, or leave them out if the config says so."""
    choice, roles = source.settings.struck_out, source.layout.roles()
    struck = source.sheet.looks.struck
    if choice == "read" or not struck:
        return
    question = Question(
        "What is to be done with rows and cells that are struck through?",
        [
            source.option("Leave them out.", struck_out="skip"),
            source.option("Read them.", struck_out="read"),
        ],
        suggested=0,
    )
    named = ~source.usable
    for at in sorted(
        roles.keys() & struck.keys(), key=lambda at: (roles[at] not in _WHOLE_ROW, at)
    ):
        rows = np.isin(source.rows, struck[at]) & ~per_value(source.column(at), is_blank, bool)
        if choice is None:
            source.report_cells(
                weigh(int((rows & ~named).sum()), int(source.usable.sum()), Doubt.STRUCK),
                rows & ~named,
                at,
                "It is struck through, but is read like the rest.",
                "If it was withdrawn, delete it, or set struck_out: skip for this file.",
                question=question,
            )
            named |= rows
        elif roles[at] in _WHOLE_ROW:
            source.reject(rows, "struck through")
        else:
            source.rewrite(at, overwrite(source.column(at), rows, ""))


def report_hidden(source: Source, added: int, repeated: int, total: int) -> None:
    """Name a hidden sheet, with the rows that it repeats and the records that it adds to all."""
    if not source.sheet.hidden or source.sheet.name in source.settings.confirmed:
        return
    question = Question(
        "Is the hidden sheet to be read?",
        [
            source.option("No, it is an old copy.", skip=True),
            source.option("Yes.", confirmed=[source.sheet.name]),
        ],
        suggested=0,
    )
    source.report(
        weigh(added * bool(repeated), total, Doubt.HIDDEN),
        f"The sheet is hidden, but is read. It adds {counted(added, 'record')}, and repeats "
        f"{counted(repeated, 'row')} of other sheets.",
        "If it is an old copy, delete it, or give it skip: true under intake.files.",
        config=source.config(skip=True),
        question=question if added and repeated else None,
    )
