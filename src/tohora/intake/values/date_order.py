"""Whether a file writes the day or the month first: decided once for all its sheets."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from tohora.intake.cells.coded import per_value, recode, split, stack
from tohora.intake.cells.dates import parse_month
from tohora.intake.cells.stamps import read_both_ways
from tohora.intake.findings import place_of
from tohora.intake.layout.header_row import LIFE_EVENTS
from tohora.intake.layout.source import Source
from tohora.intake.values.stated_years import stated_years
from tohora.intake.values.year_first import SHORT_DATE, Verdict, weigh_year_first

_YEAR_FIRST_HINT = re.compile(r"\byy\W?mm\W?dd", re.I)
_HEADER_HINTS = {
    "day_first": re.compile(r"\bd{1,2}\W?m{1,2}\W?y+", re.I),
    "month_first": re.compile(r"\bm{1,2}\W?d{1,2}\W?y+", re.I),
}


@dataclass(frozen=True)
class Decision:
    """The order, if it is known, and why; or the dates that disagree about it."""

    order: str | None
    reason: str = ""
    conflict: bool = False
    # Set if the year may come first, but that is not clear.
    year_first: Verdict | None = None


def _proofs(source: Source, at: int) -> dict[str, str]:
    """For each order, the first date of a column that can be read in no other."""
    codes, labels = split(source.days(at)[0])
    first, second = read_both_ways(labels, source.calendar)
    if (first == second).all():
        return {}
    fits = [(first > 0)[codes], (second > 0)[codes]]
    if "month" in source.layout.fields and (fits[0] == fits[1]).all():
        months = per_value(source.cells("month"), parse_month, np.int64)
        fits = [(stamps // 100 % 100)[codes] == months for stamps in (first, second)]
    proofs = {}
    for order, rows in zip(_HEADER_HINTS, (fits[0] & ~fits[1], fits[1] & ~fits[0]), strict=True):
        if rows.any():
            example = int(rows.argmax())
            row = f"row {source.sheet.row_name(int(source.rows[example]))}"
            place = ", ".join(filter(None, [place_of("", source.sheet.name), row]))
            proofs[order] = f"{labels[codes[example]].strip()} in {place}"
    return proofs


def _header_proofs(source: Source) -> dict[str, str]:
    """The same for the dates that head a matrix."""
    labels = list(source.layout.dates.values())
    first, second = (stamps > 0 for stamps in read_both_ways(labels, source.calendar))
    sides = zip(_HEADER_HINTS, (first & ~second, second & ~first), strict=True)
    return {order: f"the header {labels[only.argmax()]}" for order, only in sides if only.any()}


def _weigh_year_first(sources: Sequence[Source]) -> Verdict | None:
    parts = []
    for source in sources:
        if source.layout.dates:
            headers = np.array(list(source.layout.dates.values()), dtype=object)
            parts.append(pd.DataFrame({"date": recode(headers, str), "year": 0}))
        elif "date" in source.layout.fields:
            days = source.days(source.layout.fields["date"])[0]
            if any(map(SHORT_DATE.fullmatch, days.categories)):
                parts.append(pd.DataFrame({"date": days, "year": stated_years(source)}))
    if not parts:
        return None
    dates = stack(parts)
    codes, labels = split(dates["date"])
    years = dates["year"].to_numpy()
    return weigh_year_first(labels, codes.astype(np.int64), years, sources[0].calendar)


def decide_order(sources: Sequence[Source]) -> Decision:
    """Weigh whether the year comes first, and if not, whether the day or the month does."""
    dated = [source for source in sources if not source.settings.date_order]
    headers = [source.text("date") for source in dated]
    if hinted := [header for header in headers if _YEAR_FIRST_HINT.search(header)]:
        return Decision("year_first", f'shown by the header "{hinted[0]}"')
    year_last = any(hint.search(header) for header in headers for hint in _HEADER_HINTS.values())
    verdict = None if year_last else _weigh_year_first(dated)
    if verdict and verdict.clear:
        return Decision("year_first", verdict.reason)
    return replace(_day_or_month(dated), year_first=verdict)


def _day_or_month(dated: Sequence[Source]) -> Decision:
    """Decide from a day over 12, from a month column, or from a header such as "Date (d/m/y)"."""
    proofs: dict[str, str] = {}
    for source in dated:
        proofs = _header_proofs(source) | proofs
        for at, role in source.layout.roles().items():
            if role in ("date", "calving_year", "sighting_year", *LIFE_EVENTS):
                proofs = _proofs(source, at) | proofs
    if not proofs:
        proofs = {
            order: f'the header "{source.text("date")}"'
            for source in dated
            for order, hint in _HEADER_HINTS.items()
            if hint.search(source.text("date"))
        }
    if len(proofs) == 1:
        order, proof = proofs.popitem()
        return Decision(order, f"shown by {proof}")
    if proofs:
        both = f"{proofs['day_first']} has the day first, but {proofs['month_first']} the month"
        return Decision(None, both, conflict=True)
    return Decision(None, "no day is over 12")
