"""A study's sites: its named places, or clusters of its positions, merged to a number that the
records can bear."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from tohora.arrays import Floats, Ints
from tohora.places.globe import degrees_of, points_of

NOWHERE = -1
MOST_SITES, FEWEST_ANIMALS = 12, 15
# More names than this are descriptions, and positions then serve better.
_MOST_NAMES = 60
_CELLS_ACROSS = 25
# Two clusters stay apart if joining them would add this share of the positions' whole variance.
_DISTINCT = 0.01
_NAMES_SHOWN = 3


@dataclass(frozen=True)
class Sites:
    """`of_rows` gives each sighting's site, or `NOWHERE`."""

    labels: list[str]
    of_rows: Ints
    centres: Floats
    """By (site, axis), as in `globe.points_of`, or NaN."""


def place_key(name: str) -> str:
    """What is the same in two spellings of one place."""
    return " ".join(name.casefold().split())


def _centres(points: Floats, groups: Ints) -> Floats:
    medians = pd.DataFrame(points).groupby(groups).median()
    return medians.reindex(range(groups.max() + 1)).to_numpy()


def _clusters(points: Floats) -> Ints:
    """Ward's clustering of the cells of a grid. The farthest positions are drawn in first."""
    known = ~np.isnan(points[:, 0])
    near = np.clip(points[known], *np.quantile(points[known], [0.005, 0.995], axis=0))
    size = max(float(np.ptp(near, axis=0).max()), 1.0) / _CELLS_ACROSS
    keys = np.ravel_multi_index(((near - near.min(axis=0)) // size).astype(int).T, (99,) * 3)
    cell = np.unique(keys, return_inverse=True)[1]
    counts, means = np.bincount(cell).astype(float), pd.DataFrame(near).groupby(cell).mean()
    centres, cluster = means.to_numpy(copy=True), np.arange(counts.size)

    def costs_of(at: int) -> Floats:
        squares = np.sum((centres - centres[at]) ** 2, axis=1)
        others = (counts > 0) & (np.arange(counts.size) != at)
        return np.where(others, counts * counts[at] / (counts + counts[at]) * squares, np.inf)

    costs, whole = (
        np.array([*map(costs_of, range(counts.size))]),
        near.var(axis=0).sum() * len(near),
    )
    for left in range(counts.size, 1, -1):
        kept, gone = divmod(int(costs.argmin()), counts.size)
        if left <= MOST_SITES and costs[kept, gone] > _DISTINCT * whole:
            break
        centres[kept] = np.average(centres[[kept, gone]], axis=0, weights=counts[[kept, gone]])
        counts[kept], counts[gone], cluster[cluster == gone] = counts[kept] + counts[gone], 0, kept
        costs[kept] = costs[:, kept] = costs_of(kept)
        costs[gone] = costs[:, gone] = np.inf
    found = np.full(known.size, NOWHERE)
    found[known] = np.unique(cluster, return_inverse=True)[1][cell]
    return found


def _merged(groups: Ints, animals: Ints, points: Floats) -> Ints:
    """The smallest joins its nearest, or with no positions the one that shares most animals."""
    placed = groups != NOWHERE
    seen = np.zeros((groups.max() + 1, animals.max() + 1), dtype=bool)
    seen[groups[placed], animals[placed]] = True
    centres, site, sizes = _centres(points, groups), np.arange(len(seen)), seen.sum(axis=1)
    left = [int(it) for it in np.argsort(sizes, kind="stable")]
    while len(left) > MOST_SITES or (len(left) > 1 and sizes[left[0]] < FEWEST_ANIMALS):
        small = left.pop(0)
        apart = np.linalg.norm(centres[left] - centres[small], axis=1)
        shared = seen[:, seen[small]][left].sum(axis=1) / np.sqrt(sizes[left])
        into = left[int(shared.argmax() if np.isnan(apart).all() else np.nanargmin(apart))]
        seen[into] |= seen[small]
        sizes[into], site[site == small] = seen[into].sum(), into
        left.sort(key=lambda it: sizes[it])
    return np.where(placed, np.unique(site, return_inverse=True)[1][groups], NOWHERE)


def _label(names: "pd.Series[str]", centre: Floats) -> str:
    """Its places, the most used first, or else its centre to a tenth of a degree."""
    counts = (
        names[names != ""].value_counts().sort_index().sort_values(ascending=False, kind="stable")
    )
    if spellings := [*{place_key(str(it)): str(it) for it in counts.index[::-1]}.values()][::-1]:
        return " + ".join(spellings[:_NAMES_SHOWN]) + " + others" * (len(spellings) > _NAMES_SHOWN)
    north, east = map(float, degrees_of(centre))
    return f"Near {abs(north):.1f}°{'SN'[north >= 0]} {abs(east):.1f}°{'WE'[east >= 0]}"


def find_sites(sightings: pd.DataFrame) -> Sites | None:
    """None unless most sightings have a place or a position, and there are two sites or more."""
    names = sightings.get("location", pd.Series("", index=sightings.index)).astype(str)
    keys = names.map({it: place_key(it) or None for it in names.unique()})
    points, by_name = points_of(sightings), pd.factorize(keys, sort=True)[0]
    positioned = ~np.isnan(points[:, 0])
    has_names, has_positions = (2 * it.sum() > it.size for it in (by_name != NOWHERE, positioned))
    if has_names and (by_name.max() < _MOST_NAMES or not has_positions):
        groups = by_name
    elif has_positions:
        groups, names = _clusters(points), pd.Series("", index=names.index)
    else:
        return None
    groups = _merged(groups, pd.factorize(sightings["individual"])[0], points)
    centres, unnamed = _centres(points, groups), (groups == NOWHERE) & positioned
    if len(centres) < 2:
        return None
    if not np.isnan(centres).any():
        groups[unnamed] = np.linalg.norm(points[unnamed, None] - centres, axis=2).argmin(axis=1)
    labels = pd.Series([_label(names[groups == at], it) for at, it in enumerate(centres)])
    again = labels.groupby(labels).cumcount()
    labels = labels.where(again == 0, labels + " (" + (again + 1).astype(str) + ")")
    # From north to south, where that is known.
    order = np.argsort(-np.nan_to_num(centres[:, 2]), kind="stable")
    of_rows = np.where(groups == NOWHERE, NOWHERE, np.argsort(order)[groups])
    return Sites(labels[order].tolist(), of_rows, centres[order])
