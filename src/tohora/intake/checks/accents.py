"""Accented letters in a file that is not Unicode, which the wrong code page would change."""

import re
from collections import defaultdict
from collections.abc import Sequence

from tohora.intake.cells.coded import among
from tohora.intake.cells.words import code_key, listed
from tohora.intake.findings import Doubt, Error
from tohora.intake.layout.source import Source, first_of
from tohora.intake.sheet_settings import TO_CHOOSE
from tohora.intake.values.appearance import ID_FIELDS

_ACCENTS = re.compile(r"[^\0-\x7f]+")
_REMEDY = (
    "If that looks wrong, name the file's code page under intake.encoding, such as cp1250 for "
    "central Europe, or save it as CSV UTF-8."
)


def _accented(source: Source, at: int) -> list[str]:
    return [cell for cell in source.column(at).categories.tolist() if not cell.isascii()]


def _twins(sources: Sequence[Source]) -> dict[str, set[tuple[str, str]]]:
    """Each accented ID and its file, by what is left without the accented letters."""
    found = defaultdict(set)
    for source in sources:
        for at in (it for field, it in source.layout.fields.items() if field in ID_FIELDS):
            for name in _accented(source, at):
                found[code_key(_ACCENTS.sub("?", name))].add((name, source.file))
    return found


def show_accents(sources: Sequence[Source]) -> None:
    """Show how each such column was read. It is an error if one animal seems to have two IDs."""
    guessed = [source for source in sources if source.sheet.guessed_encoding]
    twins = _twins(sources) if guessed else {}
    for source in guessed:
        page = source.sheet.guessed_encoding
        for at, role in source.layout.roles().items():
            if not (cells := _accented(source, at)):
                continue
            problem = f"The file is not Unicode. As {page}, the column holds {listed(cells, 5)}."
            kind: Error | Doubt = Doubt.ENCODING
            for name in cells if role in ID_FIELDS else ():
                # Within one file, only text that was in two encodings differs in length too.
                others = sorted(
                    other
                    for other, file in twins[code_key(_ACCENTS.sub("?", name))]
                    if code_key(other) != code_key(name)
                    and (file != source.file or len(other) != len(name))
                )
                if others:
                    kind, cells = Error.READING, [name]
                    problem += f' This ID may be "{others[0]}" in another encoding.'
                    break
            rows = first_of(among(source.column(at), *cells))
            source.report_cells(
                kind, rows, at, problem, _REMEDY, config=source.config(encoding=TO_CHOOSE)
            )
