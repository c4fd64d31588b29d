"""The sheet in which Wildbook counts the encounters that it kept out of an export."""

import re

from tohora.intake.cells.words import counted, plain
from tohora.intake.findings import Doubt
from tohora.intake.layout.source import Source

_WITHHELD = re.compile(r"hidden|withheld", re.I)
_OF_RECORDS = re.compile(r"encounter|sighting|record|occurrence", re.I)
_SEARCHED_ROWS = 10


def report_withheld(source: Source) -> bool:
    """Warn with the total, and return whether the sheet is such a count."""
    sheet = source.sheet
    for column in sheet.columns:
        for index, header in enumerate(column[:_SEARCHED_ROWS]):
            counts = [int(it) for it in map(plain, column[index + 1 :]) if it.isdecimal()]
            if _WITHHELD.search(header) and _OF_RECORDS.search(header) and (counts or index == 0):
                if total := sum(counts):
                    source.report(
                        Doubt.WITHHELD,
                        f"Wildbook left {counted(total, 'encounter')} of other users out of the "
                        "export. Any animals that only they saw may be missing from the numbers.",
                        "Ask those users to share their encounters, and export again.",
                        row=index + 1,
                        column=header,
                    )
                return True
    return False
