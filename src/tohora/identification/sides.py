"""Catalogues in which an animal has one ID for each side, until both are seen together."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from tohora.arrays import Bools
from tohora.estimate import Estimate

SIDES = ("left", "right")
# The sides are apart when the IDs of one side only pass their expected number by this many
# standard deviations, and by this factor.
_CLEAR, _MANY_TIMES = 3.0, 1.3
# A side with under this share of the other's records adds too little to be worth its own model.
_MINOR = 0.4


def _shown(sightings: pd.DataFrame) -> pd.DataFrame:
    """Whether each record shows the left side, and the right."""
    return pd.DataFrame({side: sightings["side"].isin([side, "both"]) for side in SIDES})


def are_apart(sightings: pd.DataFrame) -> bool:
    """Whether more IDs are known from one side only than chance would give.

    Were the sides matched freely, an animal seen on k days would show only its left side with
    probability p^k, where p is the share of all days on which an animal shows only that side.
    """
    shown = _shown(sightings)
    sided = shown.any(axis=1)
    keys = [sightings[name][sided] for name in ("individual", "season", "date")]
    days = shown[sided].groupby(keys, observed=True).any()
    by_animal = days.groupby(level=0, observed=True)
    times, known = by_animal.size(), by_animal.any()[by_animal.size() > 1]
    if known["left"].all() or known["right"].all():
        return False
    probabilities = sum((~days[side]).mean() ** times[times > 1] for side in SIDES)
    found, expected = (~known.all(axis=1)).sum(), np.sum(probabilities)
    spread = np.sqrt(np.sum(probabilities * (1 - probabilities)))
    return bool(found > max(expected + _CLEAR * spread, _MANY_TIMES * expected))


def records_by_side(sightings: pd.DataFrame) -> dict[str, Bools]:
    """Each side's records, which are a valid study alone. The side with the most comes first.

    A record that names no side is of every side from which its ID is known.
    """
    shown = _shown(sightings)
    known = shown.groupby(sightings["individual"], observed=True).transform("any")
    unsaid, unknown = ~shown.any(axis=1), ~known.any(axis=1)
    rows = {side: (shown[side] | (unsaid & known[side]) | unknown).to_numpy() for side in SIDES}
    most = max(each.sum() for each in rows.values())
    ranked = sorted(rows, key=lambda side: -rows[side].sum())
    return {side: rows[side] for side in ranked if rows[side].sum() >= _MINOR * most}


def average_sides(estimates: Sequence[Estimate], correlation: float) -> Estimate:
    """The mean by inverse variance (Wilson, Hammond & Thompson 1999).

    The sides share their animals, so their errors have a `correlation`, which that paper takes as
    0. The interval is the sides' mean interval, narrowed as the standard error is.
    """
    if len(estimates) == 1:
        return estimates[0]
    values, errors, lower, upper = (
        np.array([getattr(each, name) for each in estimates], dtype=float)
        for name in ("estimate", "se", "lower", "upper")
    )
    errors = np.maximum(errors, 1e-9)
    weights = errors**-2.0 / np.sum(errors**-2.0)
    mean, parts = weights @ values, weights * errors
    se = np.sqrt(correlation * parts.sum() ** 2 + (1 - correlation) * parts @ parts)
    ends = mean + (np.array([weights @ lower, weights @ upper]) - mean) * se / parts.sum()
    return Estimate(float(mean), float(se), *ends.tolist())
