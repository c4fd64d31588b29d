"""Histories as text, one to a row, whichever file they came from."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

from tohora.errors import UserError
from tohora.intake.cells import words
from tohora.recapture.encounters import Histories
from tohora.recapture.model import TERMS

_SEXES = {
    **dict.fromkeys(("f", "female", "females"), "female"),
    **dict.fromkeys(("m", "male", "males"), "male"),
}


@dataclass(frozen=True)
class Told:
    """What the user has said of a file. `families` are those of the models that it is read for."""

    timed: bool = False
    groups: Sequence[str] = ()
    covariates: Sequence[str] = ()
    live_dead: bool | None = None
    families: Collection[str] = ()


@dataclass(frozen=True)
class HistoryRows:
    """The `histories`, with each row's `levels` of the `traits`, and the names of any `states`.

    `unwatched` gives the occasions, counted from 1, on which a state had no survey.
    """

    histories: Histories
    traits: tuple[str, ...]
    levels: list[tuple[str, ...]]
    notes: Sequence[str] = ()
    states: tuple[str, ...] = ()
    intervals: Sequence[float] = ()
    first_season: int | None = None
    unwatched: Mapping[str, Sequence[int]] = field(default_factory=dict)


def covariate_names(names: Sequence[str], file: str) -> list[str]:
    """The names as terms of a model."""
    terms = [term_of(name) for name in names]
    for name, term in zip(names, terms, strict=True):
        if not is_free(term) or [each.casefold() for each in terms].count(term.casefold()) > 1:
            raise UserError(
                f'{file}: A covariate cannot be named "{name}".',
                "Give each a name of its own that starts with a letter, and is none of "
                f"{', '.join(TERMS)}.",
            )
    return terms


def term_of(name: str) -> str:
    """A name as a model can hold it."""
    return re.sub(r"\W+", "_", words.plain(name)).strip("_")


def is_free(term: str) -> bool:
    """Whether a model would take the term for nothing else."""
    return term not in TERMS and re.fullmatch(r"(?!t\d+$)[^\W\d]\w*", term) is not None


def level_of(cell: str) -> str:
    """A group's name in one spelling."""
    return "unknown" if words.code_key(cell) in words.UNKNOWN else words.plain(cell).casefold()


def sexes_of(levels: Sequence[str]) -> list[str] | None:
    """The levels as female, male or unknown, or None if any is something else."""
    if all(level in _SEXES or level == "unknown" for level in set(levels)):
        return [_SEXES.get(level, level) for level in levels]
    return None


def require_sexes(levels: Sequence[str], place: str) -> list[str]:
    """As `sexes_of`, for a column that is named sex."""
    sexes = sexes_of(levels)
    if sexes is None:
        odd = sorted(level for level in set(levels) if sexes_of([level]) is None)
        raise UserError(
            f"{place}: The meaning of {words.listed(odd)} is not known.",
            "Write female, male or unknown, or rename the column to use its codes as they are.",
        )
    return sexes
