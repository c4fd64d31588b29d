"""Starting values from Jolly's (1965) moment estimators, smoothed so that they always exist."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tohora.arrays import Floats
from tohora.recapture.encounters import MArray, Occasions


@dataclass(frozen=True)
class Guess:
    """Rough rates, as groups × 1 × times. `alive` follows a steady trend."""

    survival: Floats
    detection: Floats
    growth: Floats
    alive: Floats


def guess_rates(m_arrays: Sequence[MArray], occasions: Occasions) -> Guess:
    """Rough rates for each group."""
    parts = zip(*(_guess(m_array, occasions) for m_array in m_arrays), strict=True)
    return Guess(*(np.array(part).reshape(len(m_arrays), 1, -1) for part in parts))


def _guess(counts: MArray, occasions: Occasions) -> tuple[float, Floats, float, Floats]:
    sighted, new = counts.sighted, counts.first_seen
    resighted, seen_again = sighted - new, sighted - counts.last_seen
    missed = np.append(0, counts.known_alive) - resighted
    marked = resighted + missed * (sighted + 1) / (seen_again + 1)
    # The number marked is unknown on the last occasion, so the last interval is left out.
    at_risk = (marked + new)[:-2]
    per_interval = (marked[1:-1].sum() + 0.8) / (at_risk.sum() + 1)
    mean_gap = np.average(occasions.gaps, weights=np.append(at_risk, 0) + 1e-3)
    survival = float(np.clip(per_interval ** (1 / mean_gap), 0.1, 0.98))

    overall = (resighted[:-1].sum() + 0.5) / (marked[:-1].sum() + 1)
    expected = overall * (sighted + 1) / (sighted.mean() + 1)
    trust = np.append(marked[:-1], 0)
    detection = (resighted * (trust > 0) + 5 * expected) / (trust + 5)
    years = occasions.times - occasions.times[0]
    sizes = np.log((sighted + 0.5) / np.clip(detection, 0.005, 0.95))
    gradient, level = np.polyfit(years, sizes, 1, w=np.sqrt(resighted * (trust > 0) + 1))
    growth = float(np.clip(np.exp(gradient), survival + 0.02, 1.5))
    alive = np.exp(level + gradient * years.mean()) * growth ** (years - years.mean())
    detection = np.where(trust > 0, detection, (sighted + 0.5) / alive)
    return survival, np.clip(detection, 0.005, 0.95), growth, alive
