"""A short study, from its records to its numbers."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np
import pandas as pd

from tohora.closed.closure import pooled_until_closed
from tohora.closed.seasons import SeasonsFit, Tally, fit_seasons
from tohora.closed.surveys import Surveys, surveys_of
from tohora.direction import limits
from tohora.errors import UnsupportedByData
from tohora.estimate import Estimate
from tohora.identification.assessment import FEWEST_SEASONS, Identification
from tohora.identification.marking import MarkedShare, all_animals
from tohora.identification.sides import average_sides
from tohora.intervals.calvings import find_calvings
from tohora.places.companions import design_effect
from tohora.recapture.encounters import Encounters
from tohora.recapture.from_sightings import EVERY_DAY, build_encounters, without_strays
from tohora.species import Biology

Estimates: TypeAlias = dict[tuple[str, str], Estimate]
FEWEST_RESIGHTINGS = 8
# The correlation of the two sides' errors. They share their animals and some of their sightings.
_BETWEEN_SIDES = 0.6
# Where under this share of a season's animals are back in the next, many may only pass through.
# The joined model would take those for animals that are alive and away.
_FEW_RETURN = 0.6
# A number whose range ends this many times higher than it starts says nothing.
_VAGUE = 8.0


@dataclass(frozen=True)
class ShortStudy:
    """The records of each side, the commoner first, or of the whole study if it has one ID each."""

    sides: Sequence[Encounters]
    calves: float = 0.0
    """The young of the year for each older animal that was seen, over the seasons that say."""
    marked: MarkedShare | None = None
    design_effect: float = 1.0
    """The factor on every variance, where animals are met together."""

    @classmethod
    def of_sightings(
        cls, sightings: pd.DataFrame, biology: Biology, ids: Identification
    ) -> "ShortStudy":
        """Survey days are the occasions. A calf is seen with its mother, so is counted apart."""
        sightings = ids.matched(sightings)
        seasons = pd.DataFrame({"season": sightings["season"].unique(), "surveyed": True})
        sightings, seasons, _ = without_strays(sightings, seasons.assign(effort=np.nan))
        sides = ids.by_side(sightings)
        rows, is_calf = sides[0], sides[0]["age_class"] == "calf"
        calvings = find_calvings(rows, biology.min_interval, biology.usual_stay)
        counts = pd.DataFrame(
            {
                "mothers": calvings.query("not yearling").groupby("season").size(),
                "calves": rows[is_calf].groupby("season")["individual"].nunique(),
            }
        )
        older = rows[~is_calf].groupby("season")["individual"].nunique()
        said = older.index.isin([*counts.index, *rows["season"][rows["calf"] != ""].unique()])
        calves = float(counts.max(axis=1).sum() / max(older[said].sum(), 1))
        data = [build_encounters(it, seasons, EVERY_DAY) for it in sides]
        return cls(
            [it.on(it.m_array.sighted > 0) for it in data],
            calves,
            ids.marked,
            design_effect(rows[~is_calf], "date"),
        )

    def everyone(self, number: Estimate) -> Estimate:
        """All the animals, given the marked ones that are older than a calf."""
        share = self.marked.estimate if self.marked else Estimate(1.0)
        ratio = self.calves * (not (self.marked and self.marked.of_calves_too))
        # The calves that were seen are a Poisson sample of those that there are.
        cv = np.hypot(
            (share.se or 0) / share.estimate, np.sqrt(ratio / (number.n or 1)) / (1 + ratio)
        )
        counted = share.estimate / (1 + ratio)
        return all_animals(number, Estimate(counted, float(counted * cv)))


def fit_one_season(surveys: Surveys) -> SeasonsFit:
    """From that season's surveys alone."""
    return fit_seasons(Tally.of([surveys], np.zeros(1)))


def _of_one_side(data: Encounters, survival: float) -> Iterator[tuple[tuple[str, str], Estimate]]:
    seasons = [pooled_until_closed(it) for it in surveys_of(data)]
    alone = {
        each.season: replace(fit_one_season(each).alive[0], n=round(each.animals))
        for each in seasons
        if each.resightings >= FEWEST_RESIGHTINGS
    }
    yield from ((("abundance", season), number) for season, number in alone.items())
    last = slice(1 - FEWEST_SEASONS, None)
    tally = Tally.of(seasons[last], data.occasions.times[last])
    if (resightings := tally.count @ (tally.times.sum(axis=1) - 1)) < FEWEST_RESIGHTINGS:
        raise UnsupportedByData(
            f"A number from few seasons needs at least {FEWEST_RESIGHTINGS} sightings of animals "
            f"that were seen on an earlier survey, and the study has {resightings:.0f}."
        )
    fit = fit_seasons(tally, survival)
    if fit.survival and fit.presence * fit.survival.estimate < _FEW_RETURN:
        if not alone:
            raise UnsupportedByData(
                "Few animals came back in the next season, and no season has enough resightings to "
                "count its own. More surveys would tell."
            )
        season = [*alone][-1]
        yield ("marked", season), alone[season]
        return
    for each, number in zip(seasons[last], fit.alive, strict=True):
        yield ("marked", each.season), replace(number, n=round(each.animals))
    if fit.growth and fit.survival:
        yield ("growth", "study"), fit.growth
        yield ("survival", ""), fit.survival


def _widened(name: str, value: Estimate, factor: float) -> Estimate:
    """With its variance multiplied on the log scale. No fewer animals live than were seen."""
    lower, upper = value.estimate * (np.array(limits(value)) / value.estimate) ** np.sqrt(factor)
    lower = (
        max(lower, min(value.n or 0, limits(value)[0]))
        if name in ("abundance", "marked")
        else lower
    )
    upper = min(upper, 1) if name == "survival" else upper
    return replace(value, se=(value.se or 0) * factor**0.5, lower=float(lower), upper=float(upper))


def analyse_short(study: ShortStudy, biology: Biology) -> Estimates:
    """By name and variant. Only the last four seasons are joined.

    `abundance` is from each season alone, `marked` from the seasons together, and `alive` adds the
    calves and the unmarked to that. `growth` and `survival` need two seasons. Where few animals
    come back, the seasons are not joined, and `marked` is the last one's own number.
    """
    main, *others = (dict(_of_one_side(data, biology.adult_survival)) for data in study.sides)
    others = [it for it in others if (("growth", "study") in it) == (("growth", "study") in main)]
    found = {
        key: replace(
            average_sides([own, *(it[key] for it in others if key in it)], _BETWEEN_SIDES),
            n=own.n,
            basis=own.basis,
        )
        for key, own in main.items()
    }
    if study.design_effect > 1:
        found = {key: _widened(key[0], it, study.design_effect) for key, it in found.items()}
    marked = {season: number for (name, season), number in found.items() if name == "marked"}
    last = [*marked.values()][-1]
    if (last.upper or 0) > _VAGUE * (last.lower or 0):
        raise UnsupportedByData(
            "Too few animals were seen again to say how many there are. More surveys would tell."
        )
    found |= {("alive", season): study.everyone(it) for season, it in marked.items()}
    return found
