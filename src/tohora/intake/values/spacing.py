"""What biology says of a mark that might mean "with a calf"."""

import math

import numpy as np
import pandas as pd

from tohora.arrays import Bools, Ints

# Repeats in the next year must be this rare against chance, and so few this unlikely by chance.
_RARE, _UNLIKELY = 0.25, 0.005


def by_season(animals: Ints, seasons: Ints, marked: Bools) -> pd.DataFrame:
    """Each animal's seasons in order: whether it is `marked`, and whether it was `before`.

    `follows` says that the animal was also seen in the year before, to which `before` refers.
    """
    frame = pd.DataFrame({"animal": animals, "season": seasons, "marked": marked})
    frame = frame.groupby(["animal", "season"], as_index=False).agg(marked=("marked", "any"))
    follows = (frame["animal"].diff() == 0) & (frame["season"].diff() == 1)
    return frame.assign(follows=follows, before=follows & np.roll(frame["marked"], 1))


def is_spaced_like_calvings(animals: Ints, seasons: Ints, marked: Bools) -> bool:
    """Whether a mark returns to the same animals, but hardly ever in the next year."""
    frame = by_season(animals, seasons, marked)
    probability = frame.groupby("season")["marked"].transform("mean")
    expected, observed = probability[frame["before"]].sum(), frame["marked"][frame["before"]].sum()
    returning = (frame.groupby("animal")["marked"].sum() > 1).sum()
    if not expected or observed > _RARE * expected or returning < 3:
        return False
    logs = (n * math.log(expected) - expected - math.lgamma(n + 1) for n in range(observed + 1))
    return sum(map(math.exp, logs)) < _UNLIKELY
