"""Where each animal was seen, and where the survey looked, by season and site."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from tohora.arrays import Bools, Floats, Ints
from tohora.places.sites import FEWEST_ANIMALS, NOWHERE, Sites, place_key

MOST_HOMES = 5
# Sites are one home if the animals of each come to the other this nearly as often as its own.
_ALIKE = 0.85
_FEWEST_RETURNS = 20


@dataclass(frozen=True)
class Footprint:
    """`days` is by (animal, season, site), and `effort` by (season, site)."""

    sites: Sites
    days: Floats
    effort: Floats
    measured: bool
    """Whether the effort is an amount. With no dates it only says where there were records."""

    @classmethod
    def of(
        cls,
        sites: Sites,
        sightings: pd.DataFrame,
        names: pd.Index,
        years: Ints,
        stated: pd.DataFrame | None = None,
    ) -> "Footprint":
        """A site's effort is its days with a record, unless `stated` gives it by `location`.

        A season in which most records have no place says nothing of places.
        """
        rows = pd.DataFrame(
            {
                "animal": names.get_indexer(pd.Index(sightings["individual"])),
                "season": sightings["season"].to_numpy() - years[0],
                "site": sites.of_rows,
                "date": pd.factorize(sightings.get("date", sightings["season"]))[0],
            }
        )
        placed = rows["site"] != NOWHERE
        mostly = placed.groupby(rows["season"]).transform("mean") > 0.5
        rows = rows[placed & mostly & rows["season"].between(0, years.size - 1)].drop_duplicates()
        days = np.zeros((names.size, years.size, len(sites.labels)))
        effort, own = np.zeros(days.shape[1:]), rows[rows["animal"] >= 0]
        np.add.at(days, (own["animal"], own["season"], own["site"]), 1)
        outings = rows.drop_duplicates(["season", "site", "date"])
        np.add.at(effort, (outings["season"], outings["site"]), 1)
        measured = bool(effort.max() > 1)
        if stated is not None and (given := _stated(sites, sightings, years, stated)).any():
            # Where the table is silent but there are records, the days are scaled to its unit.
            both = (given > 0) & (effort > 0)
            effort = np.where(
                given > 0, given, effort * given[both].sum() / max(effort[both].sum(), 1)
            )
            measured = True
        return cls(sites, days, effort * (days.sum(axis=(0, 2)) > 0)[:, None], measured)

    @cached_property
    def _shares(self) -> Floats:
        return np.asarray(self.days / np.maximum(self.days.sum(axis=2, keepdims=True), 1))

    @cached_property
    def _returns(self) -> Floats:
        """By (site, site): the pairs of an animal's seasons that it spent at the two."""
        lives, each = self._shares.sum(axis=1), self._shares.reshape(-1, len(self.sites.labels))
        return np.asarray(lives.T @ lives - each.T @ each)

    @cached_property
    def independent_days(self) -> Floats:
        """`days`, discounted for animals that stay at one site for days together.

        ρ is how much more often two days agree on the site within a season than between seasons.
        """
        total = self.days.sum(axis=2)
        several = total > 1
        if not (several.any() and self._returns.any()):
            return self._shares
        pairs = (
            np.sum(self.days * (self.days - 1), axis=2)[several] / (total * (total - 1))[several]
        )
        between = np.trace(self._returns) / self._returns.sum()
        rho = np.clip((pairs.mean() - between) / max(1 - between, 1e-6), 0.1, 1)
        return np.asarray(self.days / (1 + rho * np.maximum(total - 1, 0))[..., None])

    @cached_property
    def homes(self) -> Bools:
        """By (home, site): groups of sites with animals of their own. There is one if none has."""
        homes, lives = np.eye(len(self.sites.labels)), self._shares.sum(axis=1)
        while len(homes) > 1:
            returns, visits = homes @ self._returns @ homes.T, homes @ lives.sum(axis=0)
            rates, own = returns / np.maximum(visits, 1e-9)[:, None], np.diag(returns)
            # From each home to each other, against that other's own animals.
            one_way = np.where(
                own >= _FEWEST_RETURNS, rates / np.maximum(np.diag(rates), 1e-9), np.nan
            )
            both = np.sqrt(one_way * one_way.T)
            alike = np.nan_to_num(
                np.where(np.isnan(both), np.fmin(one_way, one_way.T), both), nan=1
            )
            np.fill_diagonal(alike, -1)
            residents = np.bincount((lives @ homes.T).argmax(axis=1), minlength=len(homes))
            if residents.min() < FEWEST_ANIMALS:
                one, other = int(residents.argmin()), int(alike[residents.argmin()].argmax())
            elif len(homes) > MOST_HOMES or alike.max() > _ALIKE:
                one, other = divmod(int(alike.argmax()), len(homes))
            else:
                break
            homes[min(one, other)] = homes[one] + homes[other]
            homes = np.delete(homes, max(one, other), axis=0)
        return homes > 0


def _stated(sites: Sites, sightings: pd.DataFrame, years: Ints, stated: pd.DataFrame) -> Floats:
    """The table's effort, at the site that has most of each place's sightings."""
    keys = sightings["location"].astype("category").map(place_key).astype(str).to_numpy()
    site_of = pd.Series(sites.of_rows).groupby(keys).agg(lambda it: it.mode().iloc[0])
    site = stated["location"].map(place_key).map(site_of).fillna(NOWHERE).to_numpy(np.int64)
    used = (site != NOWHERE) & stated["season"].isin(years).to_numpy()
    effort, seasons = (
        np.zeros((years.size, len(sites.labels))),
        stated["season"].to_numpy() - years[0],
    )
    np.add.at(effort, (seasons[used], site[used]), stated["effort"].to_numpy()[used])
    return effort
