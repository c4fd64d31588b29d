"""Animals that are met together, as in a pod, and how much less their records then tell."""

import numpy as np
import pandas as pd

from tohora.estimate import Z_95

# Two animals are companions if they shared this much of the encounters of the one seen less.
_TOGETHER = 0.4
# Mothers and their calves alone stay under this.
_NOTABLE = 1.3
_MOST_ANIMALS, _MOST_FOLDS = 2500, 8


def design_effect(sightings: pd.DataFrame, occasion: str = "season") -> float:
    """The factor by which companions raise the variance of a count of the animals seen.

    An encounter is a date with a position, or else with a place. The companions of each `occasion`
    are found from the other occasions alone, so that chance meetings add nothing on average.
    """
    keys = ["latitude", "longitude"]
    rows = sightings.reindex(columns=["individual", "season", "date", "location", *keys])
    if 2 * rows["latitude"].count() <= len(rows):
        keys = ["location"]
    rows = rows[(rows[["date", *keys]].notna() & (rows[["date", *keys]] != "")).all(axis=1)]
    if 2 * len(rows) <= len(sightings):
        return 1.0
    from scipy import sparse

    animal, time = (pd.factorize(rows[it], sort=True)[0] for it in ("individual", occasion))
    encounter = rows.groupby(["date", *keys], observed=True).ngroup().to_numpy()
    # Every so-manieth animal of a large catalogue has that share of the companions.
    step = animal.max() // _MOST_ANIMALS + 1
    animal, time, encounter = (it[animal % step == 0] for it in (animal // step, time, encounter))
    seen = np.zeros((animal.max() + 1, time.max() + 1))
    seen[animal, time] = 1
    # Over years an animal counts only while it is known to be alive, and not at the two ends.
    so_far = seen.cumsum(axis=1)
    alive = (so_far > seen) & (so_far < so_far[:, -1:]) if occasion == "season" else seen >= 0
    own = np.sum(seen * alive, axis=1, keepdims=True) / np.maximum(
        alive.sum(axis=1, keepdims=True), 1
    )
    residuals = (seen - own) * alive
    residuals -= alive * residuals.sum(axis=0) / np.maximum(alive.sum(axis=0), 1)
    folds = min(seen.shape[1], _MOST_FOLDS)
    if folds < 3 or not residuals.any():
        return 1.0
    agreement = np.zeros(seen.shape[1])
    for fold in range(folds):
        others = time % folds != fold
        cells = np.ones(others.sum()), (animal[others], encounter[others])
        met = sparse.csr_array(cells, shape=(len(seen), encounter.max() + 1)).sign()
        together, times = (met @ met.T).toarray(), met.sum(axis=1)
        linked = (together >= _TOGETHER * np.minimum.outer(times, times)) & (together > 0)
        np.fill_diagonal(linked, False)
        own = residuals[:, fold::folds]
        agreement[fold::folds] = np.sum(own * (linked @ own), axis=0)
    scale = step / np.sum(residuals**2)
    excess, se = scale * agreement.sum(), scale * agreement.std(ddof=1) * np.sqrt(agreement.size)
    return float(1 + excess) if 1 + excess > _NOTABLE and excess > Z_95 * se else 1.0
