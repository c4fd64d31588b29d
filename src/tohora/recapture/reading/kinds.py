"""What kind of study some histories are from. One that no model here fits is refused by name."""

import re
from pathlib import Path

import numpy as np

from tohora.arrays import Bools, Floats
from tohora.errors import UserError
from tohora.intake.questions import Question, Unsettled
from tohora.recapture.reading.inp_columns import for_histories
from tohora.recapture.reading.inp_remarks import Remarks
from tohora.recapture.reading.marks import Marks
from tohora.recapture.reading.rows import Told

# The statements with which MARK introduces data that are not histories.
_STATEMENTS = {
    r"nest\s+survival": "nest survival",
    r"recovery\s+matrix": "recovery matrix",
    r"known\s+fate": "known-fate",
    r"(?:unmarked\s+seen|marked\s+unidentified|known\s+marks|marked\s+superpopulation)": (
        "mark-resight"
    ),
}
# The histories that could have broken a pattern, before keeping it says anything.
_ENOUGH_HISTORIES = 12
# Above this share, histories with no sighting are no leftovers from cutting out some seasons.
_MOST_NEVER_SEEN = 0.05
_FEWEST_NEVER_SEEN = 3
# Under this share, histories that break the live-dead pattern are mistakes in a live-dead file.
_MOST_FAULTY = 0.1


def _not_fitted(file: str, kind: str, sign: str, remedy: str = "") -> UserError:
    return UserError(
        f"{file}: It is a MARK {kind} file: {sign}. tohora has no model for such data.",
        f"Analyse it in MARK. {remedy}".strip(),
    )


def refuse_statements(text: str, file: str) -> None:
    """`text` is an .inp without its comments."""
    for words, kind in _STATEMENTS.items():
        if found := re.search(rf"\b{words}\b[^;\n]{{0,30}}", text, re.I):
            raise _not_fitted(file, kind, f'it has the statement "{found[0].strip()}"')


def refuse_occupancy(file: str, marks: Marks, numbers: Floats, remarks: Remarks) -> None:
    """A site can be found empty on every visit, but an animal that was never seen has no row."""
    # Only the first number is surely a count. A row with another stands for at least one.
    count = np.maximum(np.abs(numbers[:, 0]), numbers.any(axis=1))
    never = float(count @ ~marks.seen.any(axis=1))
    many = never >= max(_FEWEST_NEVER_SEEN, _MOST_NEVER_SEEN * count.sum())
    if many or (never and remarks.occupancy):
        raise _not_fitted(
            file,
            "occupancy",
            "some of its histories have no detection",
            "If the rows are animals and not sites, remove those that were never seen.",
        )


def _after_death(live: Bools, dead: Bools) -> Bools:
    """The rows that are dead before they are marked, or go on after death."""
    gone = np.cumsum(dead, axis=1) - dead > 0
    return np.asarray(
        (((live | dead) & gone) | (dead & (np.cumsum(live, axis=1) == 0))).any(axis=1)
    )


def _refuse_richer(file: str, marks: Marks, said: bool) -> None:
    """Live-dead files with states, or with Barker's resightings between the occasions."""
    odd, even = (set(np.unique(marks.codes[:, n::2]).tolist()) - {"0", "."} for n in (0, 1))
    telling = len(marks.codes) >= _ENOUGH_HISTORIES and marks.seen[:, 1:-1:2].any()
    if not (said or telling) or not even or even - {"1", "2"}:
        return
    if odd == {"1"} and "2" in even:
        raise _not_fitted(file, "Barker live-dead", "a 2 is found only in its even columns")
    dead = marks.codes[:, 1::2] == "1"
    if odd - set("1Cc") and dead.any() and not _after_death(marks.seen[:, ::2], dead).any():
        raise _not_fitted(file, "multistate live-dead", "its states are in the odd columns")


def _is_known_fate(marks: Marks, remarks: Remarks) -> bool:
    """Whether every death is in an interval that the animal was seen to start, as with radios."""
    live, dead = marks.seen[:, ::2], marks.seen[:, 1::2]
    later = (dead & (np.cumsum(live, axis=1) > 1)).sum()
    return not (dead & ~live).any() and bool(remarks.known_fate or later >= _ENOUGH_HISTORIES)


def _is_live_dead(
    path: Path, marks: Marks, remarks: Remarks, stated: bool | None, expected: bool
) -> bool:
    """Whether each occasion has a live and a dead column.

    A file that looks so is refused, unless that is `stated`, or is `expected` by a model.
    """
    file, seen, width = path.as_posix(), marks.seen, marks.codes.shape[1]
    if stated and width % 2:
        raise UserError(
            f"{file}: Its histories have an odd length, so it is no live-dead file.",
            "Remove --live-dead, or live_dead from the config.",
        )
    if stated is False or width % 2:
        return False
    said = remarks.live_dead or 2 * remarks.occasions == width
    _refuse_richer(file, marks, said or bool(stated))
    faulty = _after_death(seen[:, ::2], seen[:, 1::2])
    example = np.unique(marks.codes, axis=0, return_index=True)[1]
    telling = (seen.sum(axis=1) > 1).sum() >= _ENOUGH_HISTORIES and seen[:, 1:-1:2].any()
    likely = (said or telling or expected) and faulty[example].mean() < _MOST_FAULTY
    if not (stated or likely) or (marks.states and not stated):
        return False
    marks.refuse(
        faulty,
        "is dead before it is marked, or goes on after its death.",
        "Correct it. If this is no live-dead file, pass --no-live-dead or set live_dead: false.",
    )
    if stated:
        return True
    if _is_known_fate(marks, remarks):
        raise _not_fitted(
            file,
            "known-fate",
            "it is in live-dead (LDLD) form, and every death is of a tracked animal",
            "If the animals were not tracked, pass --live-dead or set live_dead: true.",
        )
    if expected:
        return True
    options = [
        for_histories(path, "Yes, each occasion has a live and a dead column.", live_dead=True),
        for_histories(path, "No, every column is an occasion.", live_dead=False),
    ]
    examples = ["".join(row) for row in marks.codes[:3]]
    raise Unsettled(
        f"{file}: It seems to be a live-dead (LDLD) file of {width // 2} occasions: nothing "
        "follows a 1 in an even column.",
        Question("Is it a live-dead file?", options, 0, examples),
        "Fit 'burnham phi(.) p(.) r(.) fidelity(.)', or say so with --live-dead or --no-live-dead.",
    )


def read_marks(path: Path, marks: Marks, remarks: Remarks, told: Told) -> tuple[bool, list[str]]:
    """Whether the histories are live-dead, with any warning about their kind."""
    live_dead = _is_live_dead(path, marks, remarks, told.live_dead, "burnham" in told.families)
    if "multistate" not in told.families:
        marks.refuse_slips()
    notes = []
    if live_dead and _is_known_fate(marks, remarks):
        notes.append(
            "It looks like a known-fate file. The models here take a tracked animal that was "
            "censored for one that was missed, which biases their survival."
        )
    if remarks.closed and not (0 in remarks.intervals or told.timed or "closed" in told.families):
        notes.append(
            "A comment speaks of closed captures, but the occasions are taken as a year apart. "
            "For one season, fit 'closed p(t)' or give the interval as 0."
        )
    return live_dead, notes
