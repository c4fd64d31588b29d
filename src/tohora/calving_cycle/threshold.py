"""How much data the calving-cycle model needs.

The limits come from `benchmarks/simulations/calving_cycle.py`; docs/methods/calving-cycle.md has
the tables.
"""

import numpy as np

from tohora.calving_cycle.records import CalvingRecords
from tohora.errors import UnsupportedByData

LEAST_PAIRS = {10: 200, 15: 100}
"""The pairs of calvings needed, by the length of the study in seasons."""
UNSURVEYED = 2
"""How many of those seasons may have no calving recorded."""
LEAST_KNOWN_AGES = 10


def require_enough(records: CalvingRecords, min_interval: int) -> None:
    """Refuse a study too short or too sparse to tell missed calves from long intervals."""
    recorded = records.calvings > 0
    length = min(recorded.size, recorded.sum() + UNSURVEYED)
    pairs = np.triu(records.pairs, min_interval).sum()
    if not any(length >= seasons and pairs >= least for seasons, least in LEAST_PAIRS.items()):
        needs = ", or ".join(
            f"{least} over {years} seasons" for years, least in LEAST_PAIRS.items()
        )
        raise UnsupportedByData(
            f"The calving-cycle model needs more pairs of calvings by the same female: {needs}, of "
            f"which {UNSURVEYED} may be unsurveyed. This study has {pairs:.0f}, from calvings in "
            f"{recorded.sum()} of {recorded.size} seasons."
        )
    apart = records.lags[np.ix_(recorded, recorded)]
    for years in range(min_interval, min_interval + 4):
        if years not in apart:
            raise UnsupportedByData(
                f"No two seasons with calvings are {years} years apart, so the calving-cycle model "
                "could never see an interval of that length."
            )


def require_known_ages(records: CalvingRecords) -> None:
    """Refuse to estimate the age at first calving from too few females of known age."""
    by_age = records.known_ages.first_calvings if records.known_ages else np.zeros(0)
    if by_age.sum() < LEAST_KNOWN_AGES:
        raise UnsupportedByData(
            f"The age at first calving and first-year survival need at least {LEAST_KNOWN_AGES} "
            "females that were identified as calves and later seen with a calf. This study has "
            f"{by_age.sum():.0f}."
        )
    if np.count_nonzero(by_age) < 3:
        raise UnsupportedByData(
            "The females of known age were first seen with a calf at fewer than three different "
            "ages, too few to estimate the age at first calving and first-year survival."
        )
