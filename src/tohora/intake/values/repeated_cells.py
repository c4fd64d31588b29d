"""Cells that stand for the one above: ditto marks, and blanks under a value given once."""

import re

import numpy as np
import pandas as pd

from tohora.arrays import Bools
from tohora.intake.cells.coded import among, join, per_value, split
from tohora.intake.cells.words import NO_ID, code_key, counted, is_blank, tidy
from tohora.intake.findings import Doubt, Error, weigh
from tohora.intake.layout.source import Source
from tohora.intake.questions import Option, Question

_DITTO = re.compile(
    r"""[- ]*(["'”“„’〃″´`»«][- ]*)+|,,|\^+|[↑↓]|-(//|\|\||ii|do)-|同上|(do|id)\.|"""
    r"(ditt?o|dto|[ií]dem|ibid|same|(same as|as|see) above)\.?",
    re.I,
)
_PLACING = ("individual", "date", "year", "season")
_FEWEST_BLOCKS, _SAMPLE = 3, 3000
_FEWEST_MARKS = 0.3
_FEWEST_BLANKS = 0.15
_STARTS_ONE_BLOCK = 0.9


def _fill(source: Source, at: int, rows: Bools) -> None:
    """Give these rows the nearest cell above that is not one of them."""
    codes, labels = split(source.column(at))
    giving = np.where(~rows & source.usable, np.arange(len(codes)), -1)
    above = np.maximum.accumulate(giving)
    filled = np.where(above < 0, len(labels), codes[above].astype(np.int64))
    source.rewrite(at, join(np.where(rows, filled, codes), [*labels, ""]))


def _cells(source: Source, at: int, role: str) -> pd.Categorical:
    return source.days(at)[0] if role == "date" else source.column(at)


def _offer_to_fill(source: Source, at: int, role: str) -> None:
    """Where each value heads one block of blanks, the blanks are hardly chance."""
    sample = source.sheet.columns[at][source.rows[:: len(source.rows) // _SAMPLE + 1]]
    if sum(map(is_blank, sample)) < _FEWEST_BLANKS / 2 * len(sample):
        return
    cells = _cells(source, at, role)
    blank = per_value(cells, is_blank, bool)[source.usable]
    if blank.sum() < max(2, _FEWEST_BLANKS * len(blank)) or blank[0] or (~blank).sum() < 2:
        return
    heads = cells[source.usable][~blank]
    if len(heads.unique()) < _STARTS_ONE_BLOCK * len(heads):
        return
    header = source.text("", at)
    question = Question(
        "What does a blank cell in this column mean?",
        [
            source.option("The same as the cell above.", fill_down=[header]),
            source.option("Not known.", confirmed=[header]),
        ],
        suggested=0,
    )
    source.ask(
        weigh(int(blank.sum()), len(blank), Doubt.BLOCKS),
        source.usable,
        at,
        f"The column seems to be filled only on the first row of each block. "
        f"It is taken as not known in {counted(int(blank.sum()), 'row')}.",
        question,
        "To fill down, list the column under fill_down, as `tohora check` offers in a terminal.",
    )


def _weigh_own_ditto(source: Source, at: int, role: str) -> None:
    """Ask about a frequent entry that only ever fills the rows between values given once."""
    cells = _cells(source, at, role)
    codes = cells.codes[source.usable]
    counts = np.bincount(codes, minlength=1)
    top = int(counts.argmax())
    if not len(codes) or counts[top] < _FEWEST_MARKS * len(codes) or codes[0] == top:
        return
    mark, marked = tidy(cells.categories[top]), codes == top
    if not mark or any(map(str.isdigit, mark)) or mark in source.settings.confirmed:
        return
    blocks = (marked[1:] & ~marked[:-1]).sum()
    heads = np.count_nonzero(counts) - 1
    unmatched = code_key(mark) in NO_ID - {"-", "--", "."} or mark in source.settings.codes.no_id
    given_once = heads >= _STARTS_ONE_BLOCK * (~marked).sum()
    if unmatched or not given_once or blocks < max(_FEWEST_BLOCKS, heads / 2):
        return
    question = Question(
        f'What does "{mark}" mean in this column?',
        [
            Option("The same as the cell above.", {"intake": {"codes": {"ditto": [mark]}}}),
            source.option("It is no ditto mark.", confirmed=[mark]),
        ],
        suggested=0,
    )
    problem = f"It fills {counted(int(counts[top]), 'row')}, between entries that occur once."
    source.ask(Error.READING, (cells.codes == top) & source.usable, at, problem, question)


def read_dittos(source: Source, at: int, role: str) -> None:
    """Put the cell above in place of each ditto mark in a column."""
    configured = {*map(tidy, source.settings.codes.ditto)}
    dittos = [
        cell
        for cell in split(_cells(source, at, role))[1]
        if not cell[-1:].isdigit()
        and (_DITTO.fullmatch(cell.strip()) or (role in _PLACING and cell.strip() in configured))
    ]
    if dittos:
        _fill(source, at, among(source.column(at), *dittos))
        source.note(f'{dittos[0].strip()} under "{source.text("", at)}" is the cell above')


def fill_repeated_cells(source: Source) -> None:
    """Read ditto marks, and fill down where the config says so or offer to."""
    layout, settings = source.layout, source.settings
    for at, role in layout.roles().items():
        if at not in layout.seasons:
            read_dittos(source, at, role)
        if source.is_named(at, settings.fill_down):
            _fill(source, at, per_value(source.column(at), is_blank, bool))
            source.note(f'"{source.text("", at)}" is filled down (set in the config)')
        elif (
            role in _PLACING and not layout.seasons and not source.is_named(at, settings.confirmed)
        ):
            _offer_to_fill(source, at, role)
            _weigh_own_ditto(source, at, role)
