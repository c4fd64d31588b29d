"""For how many seasons a catalogue notes a calf beside its mother."""

from collections.abc import Set
from statistics import fmean
from typing import TypeAlias

Seasons: TypeAlias = Set[tuple[str, int]]
"""Pairs of a female and a season."""

# A mother is with a calf in this share of the seasons after a birth only if it has stayed. Beyond
# the species' usual stay the share must be larger, since her next calves are then arriving.
_STAYED, _STAYED_LONGER = 0.35, 0.6
# Calves have clearly left when the share falls to this much of its mean in the seasons before.
_DROP = 0.6
_FEWEST, _LONGEST = 10, 6


def seasons_of_stay(with_calf: Seasons, without: Seasons, usual_stay: int) -> int:
    """The seasons for which a calf is noted: 1 where only the young of the year are.

    A birth is known where she was without a calf in the season before. With too few of those, a
    file whose mothers mostly have a calf in the next season too follows the species' `usual_stay`.
    """

    def later(starts: Seasons, years: int) -> tuple[int, int]:
        then = [(female, season + years) for female, season in starts]
        again = sum(it in with_calf for it in then)
        return again, again + sum(it in without for it in then)

    # With no clear drop, calves that follow one another are likelier than one long stay.
    most = usual_stay if usual_stay > 1 else _LONGEST
    births = {(female, season) for female, season in with_calf if (female, season - 1) in without}
    shares: list[float] = []
    for years in range(1, _LONGEST):
        again, seen = later(births, years)
        if seen < _FEWEST:
            again, seen = later(with_calf, 1)
            stays = again > _STAYED * (seen if without else len(with_calf))
            return max(min(years, most), usual_stay if stays else 1)
        if again <= (_STAYED if years < max(usual_stay, 2) else _STAYED_LONGER) * seen:
            has_dropped = not shares or again / seen <= _DROP * fmean(shares)
            return years if has_dropped else min(years, most)
        shares.append(again / seen)
    return most
