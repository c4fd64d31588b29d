"""A model's states, moves and events, as chains of the hidden-state engine.

An animal waits in the first state until its piece of history starts. Its living states come next:
the states of a multistate model, or here and away in Burnham's. A copy of them holds the newly
marked, if a rate tells them apart. The last are newly dead, if the dead are found, and gone.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from tohora.arrays import Ints
from tohora.fitting.hidden import ONE, ZERO, Chain, Exits
from tohora.recapture.encounters import Encounters
from tohora.recapture.model import Model
from tohora.recapture.states.moves import Moves
from tohora.recapture.states.pieces import (
    AFTER,
    BEFORE,
    FIRST,
    MARKED,
    NOT_FOUND,
    NOT_SOUGHT,
    RELEASED,
    Event,
    Pieces,
)
from tohora.recapture.states.values import Values

_WAITING, _NEWLY_DEAD, _GONE = 0, -2, -1


@dataclass(frozen=True)
class _Tables:
    """Positions by (group, class of a mixture, newly marked or not, living state, interval).

    `onward`, to survive and then move, has the next state before the interval. `recovery` is the
    probability of being found dead and its complement, and `shares` are by (group, class).
    """

    onward: Ints
    dies: Ints
    seen: Ints
    missed: Ints
    recovery: Ints | None
    shares: Ints

    @classmethod
    def of(cls, model: Model, data: Encounters, values: Values) -> Self:
        recovered, mixed = model.family == "burnham", model.uses("mix")
        gaps = data.occasions.gaps
        years = np.append(gaps, data.occasions.closing) if recovered else gaps
        living = 2 if recovered else max(len(data.states), 1)
        shape = (len(data.groups), 1 + mixed, 2, living, years.size)

        def spread(name: str, places: Ints) -> Ints:
            formula, (groups, _, times) = model.formulas[name], places.shape
            apart = places.reshape(groups, 1 + ("tsm" in formula.terms), -1, times)
            apart = np.moveaxis(apart, 2, 1)[..., None, :] if mixed else apart[:, None]
            return np.broadcast_to(apart, (*shape[:-1], times))

        lasts, dies = (spread("phi", each) for each in values.probability("phi", years))
        seen, missed = (spread("p", each) for each in values.probability("p"))
        shares = np.full((len(data.groups), 1), ONE)
        moves, recovery = np.full((1, 1, 1), ONE), None
        if mixed:
            shares = np.concatenate(values.probability("share"), axis=1)[..., 0]
        if model.family == "multistate":
            moves = values.movement("psi", Moves.of(model.formulas["psi"], data.states))[:, None]
        if recovered:
            # Nobody is seen away, or after the last interval, in which leaving has no effect.
            here = np.arange(2)[:, None] == 0
            stays, leaves = (
                spread("fidelity", each) for each in values.probability("fidelity", gaps)
            )
            seen, missed, stays, leaves = (
                np.concatenate([np.where(here, each, away), np.full((*shape[:-1], 1), last)], -1)
                for each, away, last in [
                    (seen, ZERO, ZERO), (missed, ONE, ONE), (stays, ZERO, ONE), (leaves, ONE, ZERO)
                ]
            )  # fmt: skip
            moves = np.stack([stays, leaves], axis=-2)
            recovery = np.array([spread("r", each) for each in values.probability("r")])
        if data.occasions.unwatched is not None:
            unwatched = data.occasions.unwatched[1:].T
            seen, missed = np.where(unwatched, ZERO, seen), np.where(unwatched, ONE, missed)
        onward = values.product(lasts[..., None, :], moves)
        return cls(onward, dies, seen, missed, recovery, shares)


def build_chains(
    model: Model, data: Encounters, pieces: Sequence[Pieces], values: Values
) -> Iterator[Chain]:
    """A chain for each group's `pieces` and each class of a mixture."""
    tables, first = _Tables.of(model, data, values), 0
    copied = any("tsm" in model.formulas[name].terms for name in model.formulas.keys() - {"p", "r"})
    for group, own in enumerate(pieces):
        histories, first = np.arange(first, first + own.count.size), first + own.count.size
        for mix, share in enumerate(tables.shares[group] if histories.size else ()):
            moves = _moves(tables, (group, mix), copied)
            events = np.array([_event(tables, (group, mix), copied, each) for each in own.events])
            (occasions, rows), states = own.codes.shape, moves.shape[1]
            row, occasion, event = own.exits
            last = events[event, occasion]
            yield Chain(
                np.full((1, states), share),
                moves,
                events.reshape(1, -1, 1, states),
                own.codes * occasions + np.arange(occasions)[:, None],
                histories[:rows],
                Exits(row, occasion, last.argmax(axis=1), last.max(axis=1), histories[rows:])
                if row.size
                else None,
            )


def _layout(tables: _Tables, copied: bool) -> tuple[slice, slice, int]:
    """The living states of the newly marked and of the rest, and the number of states."""
    living = tables.dies.shape[-2]
    end = 1 + living * (1 + copied)
    return slice(end - living, end), slice(1, 1 + living), end + 1 + (tables.recovery is not None)


def _moves(tables: _Tables, of: tuple[int, int], copied: bool) -> Ints:
    new, known, states = _layout(tables, copied)
    moves = np.full((tables.dies.shape[-1], states, states), ZERO)
    death = _GONE if tables.recovery is None else _NEWLY_DEAD
    moves[:, _WAITING, : new.stop] = moves[:, death:, _GONE] = ONE
    for since, living in enumerate((new, known)):
        moves[:, living, known] = np.moveaxis(tables.onward[of][since], -1, 0)
        moves[:, living, death] = tables.dies[of][since].T
    return moves


def _event(tables: _Tables, of: tuple[int, int], copied: bool, event: Event) -> Ints:
    """The probability of an event by (occasion, state)."""
    new, known, states = _layout(tables, copied)
    probabilities = np.full((tables.dies.shape[-1] + 1, states), ZERO)
    later, since, state = probabilities[1:], int(event.place != FIRST), event.alive - 1
    if event.place == BEFORE:
        probabilities[:, _WAITING] = ONE
    elif event.place in (MARKED, RELEASED):
        probabilities[:, (new if event.place == MARKED else known).start + state] = ONE
    elif event.place == AFTER:
        probabilities[:] = ONE
    elif event.alive > NOT_FOUND:
        later[:, known.start + state] = tables.seen[of][since, state]
    elif tables.recovery is not None and event.dead > NOT_FOUND:
        later[:, _NEWLY_DEAD] = tables.recovery[0][of][since, 0]
    else:
        later[:, known.start :] = ONE
        if event.alive != NOT_SOUGHT:
            later[:, known] = tables.missed[of][since].T
        if tables.recovery is not None and event.dead != NOT_SOUGHT:
            later[:, _NEWLY_DEAD] = tables.recovery[1][of][since, 0]
    return probabilities
