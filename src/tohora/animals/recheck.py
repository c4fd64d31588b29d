"""The records that are most likely to be wrong."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from tohora.arrays import Floats
from tohora.places.globe import distance_km, points_of

KINDS = ("impossible travel", "impossible record", "far from all others", "unlikely return")
"""In the order of the list."""

# No whale keeps up this speed, in km a day. The margin allows for a day's own length, and for
# positions that are only those of a survey.
FASTEST, MARGIN_KM = 200, 100
# A position is alone if the third nearest of any day is this far, and so many times the usual.
_ALONE_KM, _TIMES_USUAL, _NEIGHBOURS = 100, 5, 3
UNLIKELY = 0.005
_FEWEST_LOST = 10


@dataclass(frozen=True)
class Doubt:
    """`rows` are the records that it rests on, the suspect first. A larger `weight` ranks first."""

    kind: str
    individual: str
    reason: str
    rows: pd.DataFrame
    weight: float = 0.0


def _when(days: int) -> str:
    return (
        "that day"
        if not days
        else f"{abs(days)} day{'s' * (abs(days) > 1)} {'later' if days > 0 else 'before'}"
    )


def impossible_travel(sightings: pd.DataFrame) -> Iterator[Doubt]:
    """A record that is too far from the one before and from the one after is one doubt."""
    rows = sightings[(sightings["date"] != "") & sightings["latitude"].notna()]
    rows = rows.astype({"date": str}).sort_values(["individual", "date", "latitude", "longitude"])
    days = pd.to_datetime(rows["date"]).to_numpy("datetime64[D]").astype(np.int64)
    points, animal = points_of(rows), pd.factorize(rows["individual"])[0]
    km = distance_km(points[1:], points[:-1])
    excess = km / (MARGIN_KM + FASTEST * np.diff(days).clip(0)) * (np.diff(animal) == 0)
    told: set[int] = set()
    for step in np.argsort(-excess, kind="stable")[: np.sum(excess > 1)].tolist():
        if {step, step + 1} & told:
            continue
        # The suspect is the one that lies further from where the animal usually is.
        usual = np.median(points[animal == animal[step]], axis=0)
        odd, other = sorted((step + 1, step), key=lambda at: -distance_km(points[at], usual))
        told.add(odd)
        reason = (
            f"It is {km[step]:,.0f} km from where it was {_when(int(days[other] - days[odd]))}."
        )
        name = str(rows["individual"].iloc[odd])
        yield Doubt(KINDS[0], name, reason, rows.iloc[[odd, other]], float(excess[step]))


def far_from_others(sightings: pd.DataFrame) -> Iterator[Doubt]:
    """One doubt for each such position and day, under the first of its animals."""
    rows = sightings[sightings["latitude"].notna()]
    keys = [rows["date"], rows["season"], rows["latitude"].round(1), rows["longitude"].round(1)]
    group = rows.groupby(keys, observed=True).ngroup().to_numpy()
    first = np.unique(group, return_index=True)[1]
    if first.size < 10 * _NEIGHBOURS:
        return
    from scipy.spatial import KDTree

    points = points_of(rows)[first]
    nearest = np.asarray(KDTree(points).query(points, [_NEIGHBOURS + 1])[0])[:, 0]
    for at in np.flatnonzero(nearest > max(_ALONE_KM, _TIMES_USUAL * np.quantile(nearest, 0.95))):
        own = rows[group == at]
        reason = f"Its position is about {nearest[at]:,.0f} km from nearly every other."
        yield Doubt(KINDS[2], str(own["individual"].iloc[0]), reason, own, float(nearest[at]))


def _alive_after(stories: pd.DataFrame, surveyed: Floats) -> Floats:
    """By surveyed seasons missed: the model's mean probability that a known animal is still alive.

    It is 1 where too few animals have been missing for so long to say.
    """
    lost = stories[(stories["seasons"] > 1) & stories["death"].isna()].dropna(subset="alive")
    missed = surveyed.size - np.searchsorted(surveyed, lost["last_seen"], side="right")
    chances = np.ones(surveyed.size)
    for seasons in range(1, surveyed.size):
        own = lost["alive"][(missed >= seasons - 2) & (missed <= seasons)]
        chances[seasons] = own.mean() if len(own) >= _FEWEST_LOST else 1
    return np.minimum.accumulate(chances)


def unlikely_returns(
    sightings: pd.DataFrame, stories: pd.DataFrame, surveyed: Floats
) -> Iterator[Doubt]:
    """Returns after an absence that would have led the model to presume the animal dead."""
    chances = _alive_after(stories, surveyed)
    seasons = (
        sightings[["individual", "season"]].drop_duplicates().sort_values(["individual", "season"])
    )
    same = seasons["individual"].duplicated().to_numpy()
    missed = (np.diff(np.searchsorted(surveyed, seasons["season"]), prepend=0) - 1).clip(0) * same
    for at in np.flatnonzero(chances[missed] < UNLIKELY).tolist():
        name, before, season = (
            seasons["individual"].iloc[at],
            *seasons["season"].iloc[at - 1 : at + 1],
        )
        own = sightings[
            (sightings["individual"] == name) & sightings["season"].isin([before, season])
        ]
        reason = (
            f"It came back in {season}, unseen since {before}. The model takes over "
            f"{100 - 100 * UNLIKELY:g} % of the animals that are missing for so long to be dead."
        )
        yield Doubt(
            KINDS[3], str(name), reason, own.sort_values("season", ascending=False), missed[at]
        )


def early_calvings(
    sightings: pd.DataFrame, stories: pd.DataFrame, youngest: int
) -> Iterator[Doubt]:
    """Calves of a female who was under the age `youngest`, and no calf herself."""
    rows = sightings[sightings["calf"] == "yes"]
    ages = rows["season"] - stories["birth"].reindex(rows["individual"].astype(str)).to_numpy(float)
    for (name, age), own in rows.assign(age=ages)[ages.between(1, youngest - 1)].groupby(
        ["individual", "age"], observed=True
    ):
        yield Doubt(KINDS[1], str(name), f"She has a calf at the age of {age:g}.", own)
