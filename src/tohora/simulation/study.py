"""A whole simulated study: its sightings beside the truth that an estimator should recover."""

from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from tohora.arrays import Floats, Ints
from tohora.simulation.archive import Archive, count_calves, list_animals, with_carcasses
from tohora.simulation.causes import UNKNOWN, Mortality
from tohora.simulation.conditions import Conditions
from tohora.simulation.deaths import draw_deaths, find_carcasses
from tohora.simulation.exchange import OWN_SHARE, Exchange
from tohora.simulation.life_history import LifeHistory
from tohora.simulation.population import simulate_population
from tohora.simulation.rates import ADULT_FEMALE, Rates
from tohora.simulation.recording import UNIDENTIFIED, Recording
from tohora.simulation.survey import Records, Survey, survey_population
from tohora.simulation.truth import Truth, find_truth


def _nobody() -> pd.DataFrame:
    return pd.DataFrame(columns=UNIDENTIFIED).astype({"animals": float, "in_group": bool})


def _no_carcasses() -> pd.DataFrame:
    return pd.DataFrame(columns=["season", "cause", "individual"]).astype({"season": np.int64})


@dataclass(frozen=True)
class SimulatedStudy:
    """`life` and `survey` hold the rates that made the study, and `truth` what came of them."""

    life: LifeHistory
    survey: Survey
    sightings: pd.DataFrame
    """Columns individual, season, date, calf, age_class, sex, mother, side, quality, location."""
    seasons: pd.DataFrame
    """Columns season and surveyed, and the true numbers of females, males and calvings.

    The numbers of females and males include that season's calves.
    """
    animals: pd.DataFrame
    """Columns individual, sex, birth, death, first_seen, first_calving, mother.

    With an `Archive` and a `Mortality` there is also the column cause.
    """
    calf_counts: pd.DataFrame
    """Columns season and calves. Like `animals`, it has no rows without an `Archive`."""
    species: str
    truth: Truth
    exchange: Exchange | None = None
    unidentified: pd.DataFrame = field(default_factory=_nobody)
    """The animals with no ID. It has no rows without a `Recording`."""
    mortality: Mortality | None = None
    carcasses: pd.DataFrame = field(default_factory=_no_carcasses)
    """Columns season, cause and individual, which is empty if the carcass was not identified."""
    by_site: Floats | None = None
    """On a `Coast`, the true mean numbers by (season, site)."""
    covariates: pd.DataFrame | None = None
    """In a kind that has yearly indices, a column for each, indexed by season."""
    fates: pd.DataFrame = field(default_factory=pd.DataFrame)
    """By ID: the last seasons in which that animal truly belonged to the population, and calved."""

    @property
    def deaths(self) -> pd.DataFrame:
        """Columns season, cause and deaths: all the carcasses found, with a row for each 0 too."""
        causes = [*self.mortality.names, UNKNOWN] if self.mortality else []
        rows = pd.MultiIndex.from_product(
            [self.seasons["season"], causes], names=["season", "cause"]
        )
        counts = self.carcasses.value_counts(["season", "cause"])
        return counts.reindex(rows, fill_value=0).reset_index(name="deaths")

    @property
    def surveyed(self) -> Ints:
        """The years with a survey."""
        return self.seasons["season"][self.seasons["surveyed"]].to_numpy(dtype=np.int64)


def _fates(records: Records, first_season: int) -> pd.DataFrame:
    population, whales = records.population, records.whales
    cows, seasons = population.all_calvings
    last_calf = pd.Series(seasons).groupby(cows).max().reindex(whales).to_numpy()
    last_alive = np.where(whales < records.residents, population.last_alive[whales], np.nan)
    ids = records.sightings["individual"].cat.categories
    return first_season + pd.DataFrame({"last_alive": last_alive, "last_calf": last_calf}, ids)


def simulate_study(
    generator: np.random.Generator,
    seasons: int = 25,
    females: int = 200,
    life: LifeHistory | None = None,
    survey: Survey | None = None,
    conditions: Conditions | None = None,
    archive: Archive | None = None,
    species: str = "",
    exchange: Exchange | None = None,
    recording: Recording | None = None,
    mortality: Mortality | None = None,
) -> SimulatedStudy:
    """Simulate a population that starts with `females` females aged 1 and over, and survey it.

    It lasts `seasons` years, and `generator` gives every draw. `life`, `conditions`, `exchange` and
    `mortality` shape the lives, and `survey`, `recording` and `archive` the records. `species` is
    only a name.

    The population is drawn first, so one seed gives the same whales under any survey. Causes of
    death and carcasses come from a stream of their own, so they change no other draw.
    """
    life, survey = life or LifeHistory(), survey or Survey()
    females = round(females / OWN_SHARE) if exchange else females
    rates = Rates(life, seasons, conditions or Conditions(), mortality)
    source = simulate_population(life, seasons, females, generator, conditions, mortality)
    population = exchange.apply(source, generator) if exchange else source
    population, ranges = (
        survey.coast.settle(population, generator) if survey.coast else (population, None)
    )
    records = survey_population(population, survey, life.youngest_first_calving, generator, ranges)
    animals = list_animals(records, survey, archive, rates.survival[-1, ADULT_FEMALE], generator)
    deaths, carcasses = None, _no_carcasses()
    if mortality:
        (stream,) = generator.spawn(1)
        deaths = draw_deaths(source, rates, stream).among(population)
        carcasses = find_carcasses(deaths, mortality, records, survey.first_season, stream)
        animals = with_carcasses(animals, carcasses) if archive else animals
    study = SimulatedStudy(
        life=life,
        survey=survey,
        sightings=records.sightings,
        seasons=pd.DataFrame(
            {
                "season": survey.first_season + np.arange(seasons),
                "surveyed": survey.surveyed(seasons),
                "females": population.alive(population.female),
                "males": population.alive(~population.female),
                "calvings": population.calvings,
            }
        ),
        animals=animals,
        calf_counts=count_calves(records, survey, archive, generator),
        species=species,
        truth=find_truth(population, rates, deaths),
        exchange=exchange,
        mortality=mortality,
        carcasses=carcasses,
        by_site=ranges.by_site(population) if ranges else None,
        fates=_fates(records, survey.first_season),
    )
    if recording is None or study.sightings.empty:
        return study
    whale = records.whales[study.sightings["individual"].cat.codes]
    sightings, unidentified = recording.apply(
        study.sightings, whale, records.population, survey.first_season, generator
    )
    return replace(study, sightings=sightings, unidentified=unidentified)
