"""The characters of a history: sightings, calves, states, dots and dead recoveries."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from tohora.arrays import Bools, Floats, Ints
from tohora.errors import UserError
from tohora.recapture.encounters import Histories
from tohora.recapture.reading.rows import Told

# Where a row is in its file.
Place: TypeAlias = Callable[[int], str]
Codes: TypeAlias = NDArray[np.str_]

_HISTORY = re.compile(r"[0-9A-Za-z.]+")
_AS_TEXT = (
    "Write 1 for seen, 0 for not seen and C for seen with a calf, as text. If its letters or "
    "digits are states, fit a multistate model."
)


@dataclass(frozen=True)
class Marks:
    """A character for each row and column. With `lone_state`, one letter alone is a state."""

    codes: Codes
    place: Place
    lone_state: bool = False

    @classmethod
    def of(cls, texts: Sequence[str], place: Place, told: Told) -> Self:
        """Check that every text is a history, and that all are as long."""
        lengths = Counter(map(len, texts))
        lost_zeros = all(text[:1] != "0" for text in texts if len(text) < max(lengths))
        width = max(lengths) if lost_zeros else lengths.most_common(1)[0][0]
        for row, text in enumerate(texts):
            if not _HISTORY.fullmatch(text):
                raise UserError(f'{place(row)}: "{text[:60]}" is not a history.', _AS_TEXT)
            if len(text) != width:
                raise UserError(
                    f'{place(row)}: "{text[:60]}" has {len(text)} occasions, and others have '
                    f"{width}.",
                    "Make all histories the same length. A spreadsheet drops leading zeros unless "
                    "the column is formatted as text.",
                )
        codes = np.array(texts, dtype=f"U{width}").view("U1").reshape(-1, width)
        return cls(codes, place, "multistate" in told.families)

    @property
    def seen(self) -> Bools:
        return np.asarray((self.codes != "0") & (self.codes != "."))

    @property
    def states(self) -> tuple[str, ...]:
        """The marks of a sighting, unless they are only 1 and C, or all the same."""
        used = tuple(np.unique(self.codes[self.seen]).tolist())
        return () if len(used) < 2 - self.lone_state or set(used) <= set("1Cc") else used

    def rows(self, chosen: Ints) -> Self:
        """Some of the histories, which keep their places."""
        return replace(
            self, codes=self.codes[chosen], place=lambda row: self.place(int(chosen[row]))
        )

    def refuse(self, rows: Bools, problem: str, remedy: str) -> None:
        """Raise `UserError` for the first of some rows, if there is one."""
        if rows.any():
            row = int(rows.argmax())
            raise UserError(
                f'{self.place(row)}: "{"".join(self.codes[row])[:60]}" {problem}', remedy
            )

    def refuse_slips(self) -> None:
        """A letter among 1s, or a mark that only one history has, is more likely a slip."""
        for state in self.states:
            rows = np.asarray((self.codes == state).any(axis=1))
            if state not in "1Cc" and "1" in self.states and (state.isalpha() or rows.sum() == 1):
                self.refuse(rows, "is not a history.", _AS_TEXT)

    def histories(self, count: Floats, live_dead: bool = False) -> Histories:
        """A negative count is of animals lost on capture."""
        live = replace(self, codes=self.codes[:, ::2]) if live_dead else self
        dead, lost, dots = None, count < 0, live.codes == "."
        if live_dead:
            dead = self.seen[:, 1::2].astype(np.int64) - (self.codes[:, 1::2] == ".")
            self.refuse(
                lost & (dead > 0).any(axis=1),
                "has a negative count, for a loss on capture, but was later found dead.",
                "Remove the dead recovery, or make the count positive.",
            )
        state, calf = None, np.isin(live.codes, ["C", "c"])
        if states := live.states:
            state = (np.searchsorted(states, live.codes) + 1) * live.seen
        return Histories(
            live.seen,
            np.abs(count),
            calf if calf.any() and not states else None,
            state=state,
            dead=dead,
            unsurveyed=dots if dots.any() else None,
            lost=lost if lost.any() else None,
        )
