"""The records beside studies simulated from the fitted model, in ways that it does not fit freely.

The fit has a parameter for each season, so the animals seen in each would always agree.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from tohora.arrays import Bools, Floats, Ints
from tohora.population.fit import PopulationFit
from tohora.population.records import Catalogue
from tohora.population.repeats import UNDATED
from tohora.population.replicas import Sighted, replicas

POOR, FAILED = 0.015, 0.15
"""The share of the records that a check may find misplaced, beyond what chance would misplace."""
_UNLIKELY = 0.02
_LONGEST_GAP, _FEWEST_RECORDS = 10, 30
OF_CALVING = "calving_gaps"
CHECKED = {
    "gaps": "the gaps between an animal's sightings",
    "seen_again": "how many new and known animals were seen again",
    "times_seen": "how often each animal was seen",
    "days_seen": "how the days on which an animal was seen bear on its return",
    "new_animals": "the new animals of each season, other than calves",
    OF_CALVING: "the gaps between a mother's recorded calves",
}


@dataclass(frozen=True)
class Check:
    """Counts by category: as observed, and by (simulated study, category).

    Each simulated study is scaled to the observed total, so that only its pattern is judged.
    """

    name: str
    at: list[str]
    observed: Floats
    simulated: Floats

    @property
    def _gaps(self) -> tuple[float, Floats]:
        """How many records are not where the model expects them: observed, and in each study."""
        expected = self.simulated.mean(axis=0)
        return np.abs(self.observed - expected).sum(), np.abs(self.simulated - expected).sum(axis=1)

    @property
    def p(self) -> float:
        """The share of simulated studies that stray as far. It errs high: the fit saw the data."""
        observed, simulated = self._gaps
        return float((1 + np.sum(simulated >= observed)) / (1 + simulated.size))

    @property
    def misplaced(self) -> float:
        """The share of the records that would have to move, beyond the share usual by chance."""
        observed, simulated = self._gaps
        return max(float((observed - simulated.mean()) / (2 * max(self.observed.sum(), 1))), 0.0)

    @property
    def verdict(self) -> Literal["passed", "poor", "failed"]:
        """A gap counts only if it is both unlikely and large."""
        if self.p > _UNLIKELY or self.misplaced < POOR:
            return "passed"
        return "poor" if self.misplaced < FAILED else "failed"


def overdispersion(checks: Sequence[Check]) -> float:
    """ĉ: Pearson's χ² of all the checks' categories over their number, if any check is poor.

    Each category's variance is that of the simulated studies.
    """
    if all(check.verdict == "passed" for check in checks):
        return 1.0
    observed = np.concatenate([check.observed for check in checks])
    simulated = np.hstack([check.simulated for check in checks])
    expected, variance = simulated.mean(axis=0), simulated.var(axis=0)
    # A category in which under one record is expected would give any record a huge residual.
    used = (expected >= 1) & (variance > 0)
    return max(float(np.mean((observed - expected)[used] ** 2 / variance[used])), 1.0)


def _gaps(marked: Bools) -> Ints:
    """How many of the gaps between an animal's marked seasons last 1, 2, ... years."""
    animal, season = np.nonzero(marked)
    years = np.diff(season)[np.diff(animal) == 0]
    return np.bincount(np.minimum(years, _LONGEST_GAP), minlength=_LONGEST_GAP + 1)[1:]


def _counts(records: Sighted, grades: int) -> dict[str, Ints]:
    seen, seasons = records.seen, records.seen.shape[1]
    so_far = seen.cumsum(axis=1)
    new, again = seen & (so_far == 1), so_far < so_far[:, -1:]
    graded = records.grades[:, :-1] > UNDATED
    return {
        "gaps": _gaps(seen),
        "seen_again": np.bincount((2 * ~new + ~again)[:, :-1][seen[:, :-1]], minlength=4),
        "times_seen": np.bincount(so_far[:, -1], minlength=seasons + 1)[1:],
        "days_seen": np.bincount(
            (2 * records.grades[:, :-1] + ~seen[:, 1:])[graded], minlength=2 * grades
        ),
        "new_animals": (new & ~records.as_calf).sum(axis=0),
        "calving_gaps": _gaps(records.with_calf),
    }


def _categories(catalogue: Catalogue) -> dict[str, list[str]]:
    gaps = [*map(str, range(1, _LONGEST_GAP)), f"{_LONGEST_GAP}+"]
    days = catalogue.repeats.labels
    return {
        "gaps": gaps,
        "seen_again": [f"{who}: {it}" for who in ("new", "known") for it in ("yes", "no")],
        "times_seen": [str(times + 1) for times in range(catalogue.seasons)],
        "days_seen": [f"{grade}: {it}" for grade in days for it in ("yes", "no")],
        "new_animals": [str(year) for year in catalogue.years],
        "calving_gaps": gaps,
    }


def check_fit(fit: PopulationFit, rng: np.random.Generator) -> Iterator[Check]:
    """Each of `CHECKED` for which the study has enough records."""
    catalogue = fit.design.catalogue
    grades, categories = len(catalogue.repeats.labels), _categories(catalogue)
    studies = [_counts(each, grades) for each in replicas(fit, rng)]
    for name, observed in _counts(Sighted.of(catalogue), grades).items():
        if observed.sum() >= _FEWEST_RECORDS:
            simulated = np.array([each[name] for each in studies], dtype=float)
            simulated *= observed.sum() / np.maximum(simulated.sum(axis=1, keepdims=True), 1)
            if catalogue.design_effect > 1:  # The simulated animals are met alone.
                mean = simulated.mean(axis=0)
                simulated = mean + np.sqrt(catalogue.design_effect) * (simulated - mean)
            yield Check(name, categories[name], observed.astype(float), simulated)
