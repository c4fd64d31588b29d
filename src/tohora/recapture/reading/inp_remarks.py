"""What the comments and statements of a MARK .inp file say about its records."""

import re
from dataclasses import dataclass
from itertools import pairwise

_NUMBERS = r"((?:[\s,]*\d*\.?\d+)+)"
# In English and in the languages whose words are like it.
_A_GROUP, _AN_INTERVAL = "(?:groupe?|grupp?[oe]|groep|glabel|grp)", r"(?:zeit|tijds)?interval\w*"
_GROUP = re.compile(
    rf"\b{_A_GROUP}\s*[(#]?\s*(\d{{1,3}})\s*\)?\s*(?:[=:]|-\s|is\b)\s*"
    rf"(.+?)(?=\s*(?:[,;\n]|\.\s|\.?$|(?:and\s+)?\b{_A_GROUP}\s*[(#]?\s*\d|"
    r"\b(?:time intervals?|occasions|first season)\b))",
    re.I,
)
_GROUP_LIST = re.compile(r"\bgroups\s*(?:[=:(]|are\b)\s*([^\W\d][^;\n.)]*)", re.I)
_INTERVALS = re.compile(
    rf"\b{_AN_INTERVAL}\b(?:\s*(?:\(|in )y(?:ea)?rs?\)?)?\s*(?:[=:]|are\b)?"
    rf"\s*c?[(\[]?{_NUMBERS}\s*(\w*)",
    re.I,
)
_YEARS = re.compile(
    r"\b(?:years|seasons|occasions|surveys)\s*[=:]?((?:[\s,]*\b(?:19|20)\d\d\b){3,})", re.I
)
_UNEVEN = re.compile(rf"\b(unequal|uneven|irregular)|\b{_AN_INTERVAL}\b[^\n]*\d[\s,]+\d", re.I)
_OTHER_UNITS = ("day", "week", "month", "día", "dia", "semana", "mes", "jour", "semaine", "mois",
    "tag", "woche", "monat", "giorn", "settiman", "dag", "weken", "maand")  # fmt: skip
_FIRST_SEASON = re.compile(r"first (?:season|year)\s*[=:]\s*(\d{4})\b", re.I)
_LIVE_DEAD = re.compile(r"live\W{0,3}(and )?dead|ldld|known.?fate|burnham|dead recover", re.I)
_KNOWN_FATE = re.compile(r"known.?fate|radio|telemetry", re.I)
_CLOSED = re.compile(r"closed\W(capture|population)|huggins", re.I)
_COVARIATES = re.compile(r"\bcovariate names\s*[=:]\s*(\w+(?:[ ,]+\w+)*)[ .]*$", re.I | re.M)
_STATE = re.compile(r"^\s*state (\w) = (.*\S)", re.M)
_UNWATCHED = re.compile(r"^\s*p of (\w) is 0 on occasions((?: \d{1,4})+)", re.M)


@dataclass(frozen=True)
class Remarks:
    """Unstated counts are 0. `uneven` is a remark on the intervals that was not understood."""

    names: list[str]
    groups: int
    covariates: int
    occasions: int
    intervals: list[float]
    uneven: str
    first_season: int | None
    live_dead: bool
    known_fate: bool
    occupancy: bool
    closed: bool
    covariate_names: list[str]
    state_names: dict[str, str]
    unwatched: dict[str, list[int]]


def _stated(text: str, noun: str) -> int:
    """The number in "groups = 2" or "2 groups"."""
    found = re.search(
        rf"\b{noun}s\s*[=:]\s*(\d{{1,3}})\b(?![ ,]*\d{{4}})|"
        rf"(?<![=\d])\b(\d{{1,3}}) (?:individual )?{noun}s?\b(?!\s*[(#]?\d|\s*=)",
        text,
        re.I,
    )
    return int(found[1] or found[2]) if found else 0


def _names(text: str) -> list[str]:
    named = {int(number): name.strip("\"' ") for number, name in _GROUP.findall(text)}
    if named:
        in_turn = sorted(named) == list(range(1, len(named) + 1))
        return [named[number] for number in sorted(named)] if in_turn else []
    listed = _GROUP_LIST.search(text)
    return re.split(r"\s*(?:,|/|\band\b)\s*", listed[1].strip()) if listed else []


def read_remarks(text: str) -> Remarks:
    """`text` has a line for each comment and statement."""
    state_names, unwatched = dict(_STATE.findall(text)), _UNWATCHED.findall(text)
    text = _UNWATCHED.sub("", _STATE.sub("", text))
    gaps, years = _INTERVALS.search(text), _YEARS.search(text)
    first = _FIRST_SEASON.search(text)
    intervals: list[float] = []
    first_season = int(first[1]) if first else None
    if gaps and not gaps[2].lower().startswith(_OTHER_UNITS):
        intervals = [float(gap) for gap in gaps[1].replace(",", " ").split()]
    elif years:
        first_season, *_ = times = [int(year) for year in years[1].replace(",", " ").split()]
        intervals = [float(b - a) for a, b in pairwise(times)]
    lines = [line.strip() for line in text.splitlines() if _UNEVEN.search(line)]
    covariates = _COVARIATES.search(text)
    return Remarks(
        names=_names(text),
        groups=_stated(text, "group"),
        covariates=_stated(text, "covariate"),
        occasions=_stated(text, "occasion"),
        intervals=intervals,
        uneven="" if intervals else "".join(lines[:1]),
        first_season=first_season,
        live_dead=bool(_LIVE_DEAD.search(text)),
        known_fate=bool(_KNOWN_FATE.search(text)),
        occupancy="occupancy" in text.lower(),
        closed=bool(_CLOSED.search(text)),
        covariate_names=covariates[1].replace(",", " ").split() if covariates else [],
        state_names=state_names,
        unwatched={code: list(map(int, at.split())) for code, at in unwatched},
    )
