"""The rises and falls in a series of numbers, as far as their intervals bear them out."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import inf

from tohora.direction import Direction, direction, limits
from tohora.estimate import Estimate

# A rise or fall counts when the higher number is this many times the lower.
_LARGE = 1.12
# After the last of those, a move this large back from its end is told, if the ranges bear it out.
_NOTABLE = 1.03
_RECENT_YEARS = 5


def _clearly_above(high: Estimate, low: Estimate) -> bool:
    return high.estimate > _LARGE * low.estimate and limits(high)[0] > limits(low)[1]


def turning_points(series: Sequence[Estimate]) -> list[int]:
    """The positions at which each clear rise or fall starts, and at which the last one ends."""
    turns: list[int] = []
    low = high = 0
    rising: bool | None = None
    for at, number in enumerate(series):
        low = at if number.estimate < series[low].estimate else low
        high = at if number.estimate > series[high].estimate else high
        if rising is not True and _clearly_above(number, series[low]):
            turns.append(low)
            rising, high = True, at
        elif rising is not False and _clearly_above(series[high], number):
            turns.append(high)
            rising, low = False, at
    return [*turns, high if rising else low] if turns else []


@dataclass(frozen=True)
class Trajectory:
    """The clear `legs` of a series between its `turns`, and where it has gone most lately."""

    turns: list[int]
    legs: list[Direction]
    lately: Direction | None
    """None where nothing shows the last years to be unlike the last leg. It is `unknown` where the
    numbers have turned back by as much as makes a leg, but could have by error."""
    since: int
    """The position from which `lately` is measured."""


def _turned_back(
    series: Sequence[Estimate], growth: Sequence[Estimate], start: int, way: Direction
) -> tuple[Direction, int] | None:
    """Whether the series has left its highest point since `start`, or for `up` its lowest."""
    sign, last = (1 if way == "down" else -1), len(series) - 1
    furthest = max(range(start, last + 1), key=lambda at: sign * series[at].estimate)
    high, low = (series[at].estimate for at in (furthest, last)[::sign])
    move = high / low if low else inf if high else 1.0
    if move < _NOTABLE:
        return None
    # The turn may lie a season or two after a flat top, and show better from there.
    for at in range(furthest, last):
        if direction(growth[at]) == way:
            return way, at
    return ("unknown", furthest) if move > _LARGE else None


def find_trajectory(series: Sequence[Estimate], growth: Sequence[Estimate]) -> Trajectory:
    """`growth` is from each position but the last, up to the last."""
    turns, recent = turning_points(series), max(len(series) - 1 - _RECENT_YEARS, 0)
    legs: list[Direction] = [
        "up" if series[b].estimate > series[a].estimate else "down" for a, b in pairwise(turns)
    ]
    if not legs:
        # With no clear leg, only a clear fall at the end is worth a story.
        turned = _turned_back(series, growth, recent, "down")
        clear = turned is not None and turned[0] == "down"
        return Trajectory(turns, legs, *(turned if turned and clear else (None, recent)))
    start, end = turns[-2:]
    if turned := _turned_back(series, growth, end, "down" if legs[-1] == "up" else "up"):
        return Trajectory(turns, legs, *turned)
    pace = (series[end].estimate / (series[start].estimate or 1)) ** (1 / (end - start))
    lower, upper = limits(growth[recent])
    levelled = direction(growth[recent]) == "steady" and not lower <= pace <= upper
    return Trajectory(turns, legs, "steady" if levelled else None, recent)
