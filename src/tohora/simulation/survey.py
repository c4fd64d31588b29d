"""What a photo-ID team records of a simulated population."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np
import pandas as pd

from tohora.arrays import Bools, Ints
from tohora.errors import UserError
from tohora.fitting.odds import scale_odds
from tohora.simulation.area import whales_in_area
from tohora.simulation.attendance import Attendance
from tohora.simulation.coast import Coast, Ranges
from tohora.simulation.conditions import by_season
from tohora.simulation.life_history import require_probabilities
from tohora.simulation.matching import Matching
from tohora.simulation.population import Population

_SEASON_OPENS = "07-01"
_SEASON_DAYS = 62
_SIDES = {"both": 0.5, "left": 0.3, "right": 0.2}
_QUALITIES = {"excellent": 0.25, "fair": 0.25, "good": 0.4, "poor": 0.1}
_LOCATIONS = {"North Bay": 0.6, "South Bay": 0.4}
_STRAY_YEARS = (5, 25)


@dataclass(frozen=True)
class Survey:
    """How the whales are watched. With the defaults, 30 % of calvings go unrecorded."""

    first_season: int = 2000
    missed_seasons: tuple[int, ...] = ()
    """The years with no survey."""
    days: int = 8
    """Survey days in a season."""
    presence_calving: float = 1.0
    """The probability that a female is in the study area in a season when she calves."""
    presence_otherwise: float = 0.4
    """The same for every other whale, drawn afresh each season."""
    detection: float = 0.8
    """The probability that a whale in the area is photographed on at least one day."""
    calf_overlooked: float = 0.125
    """The probability that a photographed mother is recorded without her calf all season."""
    calf_marked: float = 0.5
    """The probability that a recorded calf enters the catalogue in its birth season."""
    effort: tuple[float, ...] = ()
    """For each season, a factor on the rate at which whales in the area are photographed."""
    heterogeneity_sd: float = 0
    """The SD of a whale's lifelong effect on the log of that rate and on its logit of presence."""
    sex_learnt: float = 1
    """The probability that a sighting shows the sex. A recorded calf always shows a mother's."""
    sex_backfilled: bool = True
    """Whether a sex, once learnt, is also written on the whale's earlier rows."""
    details: bool = True
    """Whether the rows say anything of calves, ages and sexes."""
    visitors: float = 0
    """Outsiders that pass by for one season, as a share of that season's population."""
    hidden_share: float = 0
    """The share of the founders that, with their descendants, live outside the first area."""
    widened_in: int | None = None
    """The year from which the survey covers those whales too."""
    wider_place: str = ""
    """The place at which those whales are recorded, if the records tell it from the first area."""
    older_aged: bool = True
    """Whether juveniles and adults have an age class, as calves do."""
    stray_photos: int = 0
    """How many catalogued whales were also photographed once, 5 to 25 years before the study."""
    only_sex: Literal["", "female", "male"] = ""
    """The one sex that is catalogued, if the other is left out."""

    attendance: Attendance = field(default_factory=Attendance)
    matching: Matching = field(default_factory=Matching)
    coast: Coast | None = None
    """Its sites, if the animals have home ranges along them."""

    def __post_init__(self) -> None:
        require_probabilities(
            presence_calving=self.presence_calving,
            presence_otherwise=self.presence_otherwise,
            detection=self.detection,
            calf_overlooked=self.calf_overlooked,
            calf_marked=self.calf_marked,
            sex_learnt=self.sex_learnt,
            hidden_share=self.hidden_share,
        )
        if not (self.heterogeneity_sd >= 0 and self.visitors >= 0):
            raise UserError(
                f"heterogeneity_sd is {self.heterogeneity_sd} and visitors is {self.visitors}.",
                "Give 0 or more for each.",
            )
        if self.coast and self.visitors:
            raise UserError("A visitor has no home range on the coast.", "Leave out one of them.")
        if not 1 <= self.days <= _SEASON_DAYS:
            raise UserError(f"days is {self.days}.", f"Give 1 to {_SEASON_DAYS} survey days.")

    @property
    def calving_recorded(self) -> float:
        """p_j: the probability that a calving in a surveyed season is recorded."""
        return self.presence_calving * self.detection * (1 - self.calf_overlooked)

    def surveyed(self, seasons: int) -> Bools:
        """Whether each of the study's seasons is surveyed."""
        years = self.first_season + np.arange(seasons)
        if outside := sorted(set(self.missed_seasons) - set(years.tolist())):
            raise UserError(
                f"missed_seasons holds {outside}, outside the study.",
                f"Give years from {years[0]} to {years[-1]}.",
            )
        return ~np.isin(years, self.missed_seasons)


@dataclass(frozen=True)
class Records:
    """A survey's sightings, with the whale behind each ID."""

    sightings: pd.DataFrame
    whales: Ints
    """For each ID in order, the whale's position in `population`."""
    population: Population
    """The surveyed population, with the visitors after its own whales."""
    residents: int
    """How many of those are its own."""


def _photograph(
    population: Population,
    arrives: Ints,
    survey: Survey,
    ranges: Ranges | None,
    generator: np.random.Generator,
) -> tuple[Ints, Ints, Ints, Bools]:
    """The whale, season and survey day of each sighting, and whether a calf was recorded."""
    seasons, attendance = np.arange(population.seasons), survey.attendance
    # A calf is seen only beside its mother, so it is not yet a whale to be found by itself.
    whale, season = np.nonzero(
        (np.maximum(population.born + 1, arrives)[:, None] <= seasons)
        & (population.belongs_from[:, None] <= seasons)
        & ~attendance.away(population.born.size, population.seasons, generator)
        & (population.last_alive[:, None] >= seasons)
        & survey.surveyed(population.seasons)
    )
    calves = np.flatnonzero((population.mother >= 0) & (population.belongs_from == population.born))
    calf_of = np.full((population.born.size, population.seasons), -1, dtype=np.int32)
    calf_of[population.mother[calves], population.born[calves]] = calves
    calf = calf_of[whale, season]

    presence = np.where(calf >= 0, survey.presence_calving, survey.presence_otherwise)
    tendency = np.ones(population.born.size)
    if survey.heterogeneity_sd:
        tendency = generator.lognormal(0, survey.heterogeneity_sd, tendency.size)
        presence = scale_odds(presence, tendency[whale])
    seldom = attendance.seldom(tendency.size, generator)
    presence = presence * np.where(seldom[whale], attendance.seldom_presence, 1)
    tendency *= np.where(seldom, attendance.seldom_rate, 1)
    present = generator.random(whale.size) < presence
    whale, season, calf = whale[present], season[present], calf[present]
    recorded = (calf >= 0) & (generator.random(whale.size) >= survey.calf_overlooked)
    marked = recorded & (generator.random(whale.size) < survey.calf_marked)
    rate = by_season("effort", survey.effort, population.seasons)[season] * tendency[whale]
    daily = 1 - (1 - survey.detection) ** (rate / survey.days)
    if ranges:
        photographed = ranges.photograph(whale, season, daily, survey.days, generator)
    else:
        photographed = generator.random((whale.size, survey.days)) < daily[:, None]
    visit, day = np.nonzero(attendance.linger(photographed, generator))

    pair = marked[visit]
    return (
        np.append(whale[visit], calf[visit[pair]]),
        np.append(season[visit], season[visit[pair]]),
        np.append(day, day[pair]),
        np.append(recorded[visit], np.zeros(pair.sum(), dtype=bool)),
    )


def _dates(survey: Survey, seasons: int, generator: np.random.Generator) -> list[str]:
    """The survey days of every season, in order."""
    opens = np.array(
        [f"{survey.first_season + season:04}-{_SEASON_OPENS}" for season in range(seasons)],
        dtype="datetime64[D]",
    )
    days = generator.random((seasons, _SEASON_DAYS)).argsort(axis=1)[:, : survey.days]
    dates: list[str] = (opens[:, None] + np.sort(days, axis=1)).ravel().astype(str).tolist()
    return dates


def _labels(codes: Ints | Bools, labels: list[str]) -> pd.Categorical:
    return pd.Categorical.from_codes(codes.astype(np.int64), pd.Index(labels, dtype="str"))


def _sex_known(
    whale: Ints, with_calf: Bools, survey: Survey, generator: np.random.Generator
) -> Bools:
    """Whether each sighting, in order of date, carries the whale's sex."""
    if survey.sex_learnt == 1:
        return np.ones(whale.size, dtype=bool)
    rows = np.flatnonzero(with_calf | (generator.random(whale.size) < survey.sex_learnt))
    learnt = np.full(whale.max(initial=0) + 1, whale.size)
    np.minimum.at(learnt, whale[rows], rows)
    latest = whale.size - 1 if survey.sex_backfilled else np.arange(whale.size)
    return np.asarray(learnt[whale] <= latest)


def survey_population(
    population: Population,
    survey: Survey,
    adult_age: int,
    generator: np.random.Generator,
    ranges: Ranges | None = None,
) -> Records:
    """One row for each whale on each day that it is photographed, in order of date.

    IDs are given out in order of first sighting. A whale looks adult from `adult_age`.
    """
    widened = (
        population.seasons if survey.widened_in is None else survey.widened_in - survey.first_season
    )
    residents = population.born.size
    population, arrives = whales_in_area(
        population, survey.hidden_share, widened, survey.visitors, generator
    )
    whale, season, day, with_calf = _photograph(population, arrives, survey, ranges, generator)
    if survey.only_sex:
        kept = population.female[whale] == (survey.only_sex == "female")
        whale, season, day, with_calf = whale[kept], season[kept], day[kept], with_calf[kept]
    date = season * survey.days + day
    # Shuffled within a day, or the IDs would tell the founders' sex and the others' age.
    order = np.argsort(date + generator.random(date.size), kind="stable")
    whale, season, date, with_calf = whale[order], season[order], date[order], with_calf[order]

    looks = survey.matching.appearances(population.born.size, population.seasons, generator)
    number, identities = pd.factorize(survey.matching.identities(looks[whale, season], generator))
    catalogued = whale[np.unique(number, return_index=True)[1]]
    width = max(4, len(str(catalogued.size)))
    names = [f"SIM{position + 1:0{width}}" for position in range(catalogued.size)]
    mother = pd.Index(identities).get_indexer(pd.Index(looks[population.mother[whale], season]))
    age = season - population.born[whale]

    def at_random(probabilities: dict[str, float]) -> pd.Categorical:
        codes = generator.choice(len(probabilities), whale.size, p=list(probabilities.values()))
        return _labels(codes, list(probabilities))

    sightings = pd.DataFrame(
        {
            "individual": _labels(number, names),
            "season": survey.first_season + season,
            "date": _labels(date, _dates(survey, population.seasons, generator)),
            "calf": _labels(with_calf, ["no", "yes"]),
            "age_class": _labels(
                np.select([age == 0, age < adult_age], [1, 2], 0), ["adult", "calf", "juvenile"]
            ),
            "sex": _labels(~population.female[whale], ["female", "male"]),
            "mother": _labels(np.where(age == 0, mother + 1, 0), ["", *names]),
            "side": at_random(_SIDES),
            "quality": at_random(_QUALITIES),
            "location": at_random(_LOCATIONS),
        }
    )
    if survey.coast:
        sightings = sightings.assign(**survey.coast.columns(date, survey.days, generator))
    known = _sex_known(number, with_calf, survey, generator)
    if not known.all():
        sightings["sex"] = _overwritten(sightings["sex"], ~known, "")
    if not survey.older_aged:
        sightings["age_class"] = _overwritten(sightings["age_class"], age > 0, "")
    if survey.wider_place:
        outer = arrives[whale] > 0
        sightings["location"] = _overwritten(sightings["location"], outer, survey.wider_place)
    if not survey.details:
        for column in ("calf", "age_class", "sex", "mother"):
            sightings[column] = _labels(np.zeros(whale.size, dtype=np.int64), [""])
    if survey.stray_photos:
        sightings = _with_strays(sightings, -population.born[whale], survey, generator)
    return Records(sightings, catalogued, population, residents)


def _overwritten(column: "pd.Series[str]", rows: Bools, value: str) -> "pd.Series[str]":
    return column.cat.add_categories(value).where(~rows, value)


def _with_strays(
    sightings: pd.DataFrame, age_at_start: Ints, survey: Survey, generator: np.random.Generator
) -> pd.DataFrame:
    """Put earlier photographs of some whales that were then alive before the survey's own."""
    years = generator.integers(*_STRAY_YEARS, len(sightings), endpoint=True)
    usable = (age_at_start > years) & ~sightings["individual"].duplicated().to_numpy()
    rows = generator.permutation(np.flatnonzero(usable & (sightings["calf"] != "yes")))
    rows = rows[: survey.stray_photos]
    seasons = survey.first_season - years[rows]
    strays = sightings.iloc[rows].assign(
        season=seasons, date=[f"{season:04}-{_SEASON_OPENS}" for season in seasons]
    )
    joined = pd.concat([strays.sort_values("season"), sightings], ignore_index=True)
    return joined.astype({"date": "category"})
