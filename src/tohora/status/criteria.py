"""Which of the IUCN's thresholds each projected run meets."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from tohora.arrays import Bools, Floats, Ints

HORIZON = 100
"""No criterion looks further ahead than this many years."""
ANY = "any"
PROJECTED = ("A3", "A4", "E")


@dataclass(frozen=True)
class Threshold:
    """It is met when all its conditions are. Its period is the longer of the years and generations.

    `decline` is a share of the numbers, and 0 means any decline. `extinction` is a probability.
    """

    criterion: str
    category: str
    mature_under: float = np.inf
    decline: float | None = None
    extinction: float | None = None
    years: float = 0
    generations: float = 0

    def period(self, generation_length: Floats) -> Ints:
        """In whole years, before any cap."""
        return np.rint(np.maximum(self.years, self.generations * generation_length)).astype(int)


@dataclass(frozen=True)
class Runs:
    """Each run's past, present and future. The last axis of every array is the run."""

    mature: Floats
    generation_length: Floats
    past: Floats
    """Numbers as multiples of today's, from the study's first season until the one before today."""
    future: Floats
    """The same, from today until `HORIZON` years ahead."""
    females: Floats
    """Females in those years."""

    is_falling: bool
    """Whether the trend shows a continuing decline. A run that only drifts down is none."""

    def _at(self, series: Floats, year: Ints) -> Floats:
        return np.asarray(series[year, np.arange(year.size)])

    def extinct(self, threshold: Threshold) -> Bools:
        """Whether no female is left at the end of the period."""
        period = np.minimum(threshold.period(self.generation_length), HORIZON)
        return np.asarray(self._at(self.females, period) == 0)

    def remaining(self, threshold: Threshold) -> Floats:
        """The projected share that is left at the end of the period."""
        return self._at(self.future, np.minimum(threshold.period(self.generation_length), HORIZON))

    def reductions(self, threshold: Threshold) -> dict[str, Floats]:
        """The share left over a period that ends today (A2), starts today (A3) or spans it (A4).

        A2 is given only where the study is as long as the period in most runs. In the others, it
        takes the reduction over the study. A4 takes the worst period that starts within the study.
        """
        period, today = threshold.period(self.generation_length), len(self.past)
        series, found = np.vstack([self.past, self.future]), {}
        if np.median(period) <= today:
            found["A2"] = 1 / self._at(series, np.maximum(today - period, 0))
        found["A3"] = self.remaining(threshold)
        if today:
            left = []
            for start in range(today):
                end = np.minimum(start + period, today + HORIZON)
                left.append(np.where(end > today, self._at(series, end) / series[start], np.inf))
            found["A4"] = np.min(left, axis=0)
        return found

    def meeting(self, threshold: Threshold) -> Iterator[tuple[str, Bools]]:
        """The runs that meet the threshold, by the name of the criterion or subcriterion."""
        small = self.mature < threshold.mature_under
        if threshold.extinction is not None:
            yield threshold.criterion, self.extinct(threshold)
        elif threshold.decline is None:
            yield threshold.criterion, small
        elif threshold.criterion == "A":
            for name, left in self.reductions(threshold).items():
                yield name, left <= 1 - threshold.decline
        else:
            is_large = not threshold.decline or self.remaining(threshold) <= 1 - threshold.decline
            yield threshold.criterion, small & is_large & self.is_falling


def thresholds_met(runs: Runs, thresholds: Sequence[Threshold]) -> dict[str, Bools]:
    """By run, for each criterion and category, such as `D_endangered`.

    `A` and `C` join their subcriteria. `any` joins every criterion, of that category or a worse
    one. E holds the runs that die out: it is met, in all runs alike, when there are enough of them.
    What is only projected joins neither, unless the trend shows a decline.
    """
    met: dict[str, Bools] = {}
    worse = none = np.zeros(runs.mature.size, dtype=bool)
    for category in reversed(dict.fromkeys(each.category for each in thresholds)):
        for threshold in (each for each in thresholds if each.category == category):
            for name, holds in runs.meeting(threshold):
                counts = holds if runs.is_falling or name not in PROJECTED else none
                whole = f"{name[0]}_{category}"
                met[whole] = met.get(whole, none) | counts
                met[f"{name}_{category}"] = holds
                limit = threshold.extinction
                worse = worse | (counts if limit is None else counts.mean() >= limit)
        met[f"{ANY}_{category}"] = worse
    return dict(sorted(met.items()))
