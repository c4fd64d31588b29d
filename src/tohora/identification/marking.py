"""The marked share: of the animals that are met, those that can be known again."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

import numpy as np
import pandas as pd

from tohora.estimate import Z_95, Estimate

Basis: TypeAlias = Literal["photographs", "groups", "config"]
# A stated share with no error counts as a sample of this many animals: an SE of 0.04 at 0.6.
_STATED_SAMPLE = 150
_FEWEST_UNMARKED, _FEWEST_DAYS = 10, 5
# A season with no unmarked animal, where this many were due, is one in which none were recorded.
_DUE = 3


@dataclass(frozen=True)
class MarkedShare:
    """`seasons` has each `season`'s `share`, and the independent `animals` that it is worth."""

    seasons: pd.DataFrame
    basis: Basis
    of_calves_too: bool
    """Whether the young of the year are among the animals that were counted."""

    @property
    def estimate(self) -> Estimate:
        """θ over all the seasons, with an interval that is even on the logit scale."""
        animals = self.seasons["animals"].sum()
        share = float(self.seasons["share"] @ self.seasons["animals"] / animals)
        se = float(np.sqrt(share * (1 - share) / animals))
        odds = share / (1 - share) * np.exp(np.array([-Z_95, Z_95]) * se / (share * (1 - share)))
        return Estimate(share, se, *(odds / (1 + odds)).tolist())


def all_animals(marked: Estimate, share: Estimate) -> Estimate:
    """N = N_marked / θ, with CV(N)² = CV(N_marked)² + CV(θ)² (Wilson, Hammond & Thompson 1999).

    Each side of the interval is widened in the same way, on the log scale.
    """
    total, cv = marked.estimate / share.estimate, (share.se or 0) / share.estimate
    found = Estimate(total, total * float(np.hypot((marked.se or 0) / marked.estimate, cv)))
    if marked.lower is None or marked.upper is None:
        return found
    reach = np.hypot(np.log(np.array([marked.lower, marked.upper]) / marked.estimate), Z_95 * cv)
    lower, upper = total * np.exp(reach * [-1, 1])
    return replace(found, lower=max(float(lower), marked.lower), upper=float(upper), n=marked.n)


def stated_share(share: float, se: float | None, seasons: Collection[int]) -> MarkedShare:
    """One share for the whole study, whose evidence is spread over its seasons."""
    animals = share * (1 - share) / se**2 if se else _STATED_SAMPLE
    table = pd.DataFrame({"season": sorted(seasons), "share": share})
    return MarkedShare(table.assign(animals=animals / len(table)), "config", of_calves_too=True)


def unmarked_grades(sightings: pd.DataFrame, unidentified: pd.DataFrame) -> list[str]:
    """The grades of distinctiveness that say so, or whose rows mostly have no ID.

    Scales run in both directions, so a grade's name does not tell.
    """
    rows = unidentified[~unidentified["in_group"]]
    without = rows.groupby(rows["distinctiveness"].astype("str"))["animals"].sum()
    named = sightings["distinctiveness"].astype("str").value_counts()
    mostly = without.index[without > named.reindex(without.index, fill_value=0)]
    said = {"unmarked"} & {*without.index, *named.index[named > 0]}
    return sorted({*mostly, *said} - {"", "marked"})


def _design_effect(days: pd.DataFrame) -> float:
    """How far the days' shares vary beyond chance. Animals in a group are not independent."""
    totals = days.groupby(level="season").transform("sum")
    share = totals["marked"] / totals["animals"]
    freedom = len(days) - days.index.get_level_values("season").nunique()
    variance = (days["animals"] * share * (1 - share)).sum() * freedom / len(days)
    if freedom < _FEWEST_DAYS or not variance:
        return 2.0
    return max(float(((days["marked"] - share * days["animals"]) ** 2).sum() / variance), 1.0)


def _share_of(counts: pd.DataFrame, basis: Basis, of_calves_too: bool) -> MarkedShare | None:
    """From rows with a `season`, a `date`, a number of `animals`, and whether they are marked."""
    counts = counts.assign(marked=counts["animals"] * counts["is_marked"])
    seasons = counts.groupby("season")[["marked", "animals"]].sum()
    unmarked = seasons["animals"] - seasons["marked"]
    if unmarked.sum() < _FEWEST_UNMARKED or not seasons["marked"].any():
        return None
    due = seasons["animals"] * unmarked.sum() / seasons["animals"][unmarked > 0].sum()
    seasons = seasons[((unmarked > 0) | (due < _DUE)) & (seasons["animals"] > 0)]
    counts = counts[counts["season"].isin(seasons.index)]
    days = counts.groupby(["season", "date"], observed=True)[["marked", "animals"]].sum()
    table = seasons.assign(
        share=seasons["marked"] / seasons["animals"],
        animals=seasons["animals"] / _design_effect(days),
    )
    return MarkedShare(table.reset_index()[["season", "share", "animals"]], basis, of_calves_too)


def measure_share(
    sightings: pd.DataFrame,
    unidentified: pd.DataFrame,
    unmarked: Collection[str],
    poor: Collection[str],
) -> MarkedShare | None:
    """From the graded photographs that are not `poor`, or from groups if those count more unmarked.

    A row with no ID and no grade says nothing of the share. Where the records tell which animals
    are calves, or which mothers had one, the photographs' share is that of the older animals.
    """
    columns = ["season", "date", "age_class", "quality", "distinctiveness", "animals"]
    groups, rows = (unidentified[unidentified["in_group"] == it] for it in (True, False))
    rows = rows[rows["distinctiveness"] != ""]
    rows = pd.concat([sightings.assign(animals=1.0)[columns], rows[columns]])
    of_calves_too = not ((rows["age_class"] == "calf").any() or (sightings["calf"] == "yes").any())
    rows = rows[~rows["quality"].isin(poor) & (rows["age_class"] != "calf")]
    rows = rows.assign(is_marked=~rows["distinctiveness"].isin(unmarked))
    groups = groups.assign(is_marked=groups["distinctiveness"] == "marked")
    in_groups, in_rows = (it["animals"][~it["is_marked"]].sum() for it in (groups, rows))
    if in_groups > in_rows:
        return _share_of(groups, "groups", of_calves_too=True)
    return _share_of(rows, "photographs", of_calves_too)
