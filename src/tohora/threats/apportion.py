"""How many deaths each cause is behind, given that most deaths are never found."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from tohora.arrays import Bools, Floats

HUMAN = "human"
"""The name of all human causes together."""
UNRECORDED = "other_human"
"""The human cause that stands in where the records name none."""
MEAN_YEARS = 5
"""Agencies give deaths as a mean of this many years."""
FEWEST_EXPLAINED = 10
"""With fewer deaths of known cause than this, the shares also use earlier years."""
# The Dirichlet prior is Jeffreys', a half for each cause, until its total would pass this.
_PRIOR_WEIGHT = 1.5
# The SD among causes of the log odds that a death is found and explained. In North Atlantic right
# whales the odds of entanglement are seven times as high among injuries as among carcasses (Pace
# et al. 2021). With this SD, two causes differ by that much in one study in six.
_UNEVEN_FINDING = 1.0


@dataclass(frozen=True)
class KnownDeaths:
    """Rows of `season`, `cause`, `kind` and `deaths`, for a study that ends in the season `last`.

    `stated` has any shares that are assumed for the unexplained deaths. The rest are natural.
    """

    rows: pd.DataFrame
    last: int
    stated: Mapping[str, float] | None = None

    @cached_property
    def _kinds(self) -> dict[str, str]:
        """Natural and human-caused deaths are both possible, even where none was found."""
        named = self.rows[self.rows["kind"] != "unknown"].sort_values(["kind", "cause"])
        kinds = dict(zip(named["cause"], named["kind"], strict=True))
        kinds |= {cause: HUMAN for cause in self.stated or () if cause not in (*kinds, "natural")}
        kinds |= {} if HUMAN in kinds.values() else {UNRECORDED: HUMAN}
        needs_natural = "natural" not in kinds.values() or self.stated
        return kinds | ({"natural": "natural"} if needs_natural else {})

    @property
    def causes(self) -> list[str]:
        """In the order of the arrays."""
        return list(self._kinds)

    @property
    def human(self) -> Bools:
        """By cause."""
        return np.array([kind == HUMAN for kind in self._kinds.values()])

    @property
    def names_a_threat(self) -> bool:
        """Whether the records or the stated shares have a human cause."""
        stated = (self._kinds[cause] == HUMAN for cause in self.stated or ())
        return bool((self.rows["kind"] == HUMAN).any() or any(stated))

    @property
    def has_natural(self) -> bool:
        """Whether any natural death is on record."""
        return bool(self.rows["deaths"][self.rows["kind"] == "natural"].any())

    @property
    def groups(self) -> dict[str, Bools]:
        """Each cause alone, and the human ones together."""
        alone = dict(zip(self.causes, np.eye(len(self.causes), dtype=bool), strict=True))
        return alone | {HUMAN: self.human}

    def _within(self, years: int) -> pd.DataFrame:
        return self.rows[self.rows["season"].between(self.last - years + 1, self.last)]

    def found(self, years: int) -> float:
        """All the dead that were found in the last `years` seasons, explained or not."""
        return float(self._within(years)["deaths"].sum())

    def explained(self, years: int) -> Floats:
        """The deaths of each cause in the last `years` seasons."""
        by_cause = self._within(years).groupby("cause")["deaths"].sum()
        return by_cause.reindex(self.causes, fill_value=0).to_numpy(dtype=float)

    def pooled_years(self, years: int) -> int:
        """`years`, or as many more as it takes to hold enough explained deaths."""
        seasons = self.rows.query("kind != 'unknown' and deaths > 0")["season"]
        longer = sorted({self.last - int(each) + 1 for each in seasons} | {years})
        tried = [each for each in longer if each >= years]
        return next((it for it in tried if self.explained(it).sum() >= FEWEST_EXPLAINED), tried[-1])

    def shares(self, years: int, draws: int, rng: np.random.Generator) -> Floats:
        """By (draw, cause), the shares of the unexplained deaths. The first draw is the best.

        Unless they are stated, the draws allow for causes that are found unequally often.
        """
        if self.stated:
            shares = np.array([self.stated.get(cause, 0.0) for cause in self.causes])
            shares[self.causes.index("natural")] += max(1 - shares.sum(), 0)
            return np.tile(shares / shares.sum(), (draws, 1))
        counts = self.explained(self.pooled_years(years))
        prior = min(0.5, _PRIOR_WEIGHT / counts.size)
        drawn = rng.dirichlet(counts + prior, draws - 1)
        drawn *= rng.lognormal(0, _UNEVEN_FINDING, drawn.shape)
        return np.vstack([counts / counts.sum(), drawn / drawn.sum(axis=1, keepdims=True)])

    def apportion(self, years: int, total: Floats, rng: np.random.Generator) -> "Apportioned":
        """Share out the `total` deaths a year of the last `years` seasons, given by draw.

        Each unexplained death takes its cause at random, so the range holds that noise too.
        """
        known, shares = self.explained(years) / years, self.shares(years, total.size, rng)
        unexplained = np.maximum(total, self.found(years) / years) - known.sum()
        count = np.maximum(np.rint(unexplained[1:] * years), 1).astype(np.int64)
        shares[1:] = rng.multinomial(count, shares[1:]) / count[:, None]
        return Apportioned(known, unexplained, shares)


@dataclass(frozen=True)
class Apportioned:
    """Deaths a year. Each method takes the causes to add up, and gives a value for each draw."""

    known: Floats
    unexplained: Floats
    shares: Floats

    @property
    def total(self) -> Floats:
        """The deaths of every cause."""
        return np.asarray(self.known.sum() + self.unexplained)

    def least(self, causes: Bools) -> Floats:
        """The deaths that are known to be of these causes."""
        return np.full(self.unexplained.size, self.known @ causes)

    def likely(self, causes: Bools) -> Floats:
        """With their share of the unexplained deaths."""
        return np.asarray(self.least(causes) + self.unexplained * (self.shares @ causes))

    def most(self, causes: Bools) -> Floats:
        """With all the unexplained deaths."""
        return np.asarray(self.least(causes) + self.unexplained)
