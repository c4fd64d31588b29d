"""Studies whose catalogue is not the population, and studies of few seasons."""

from dataclasses import replace
from typing import Any

from numpy.random import Generator

from tohora.simulation.archive import Archive
from tohora.simulation.attendance import Attendance
from tohora.simulation.designs import Design
from tohora.simulation.flaws import ordinary
from tohora.simulation.lives import BOTTLENOSE, HUMPBACK
from tohora.simulation.recording import Recording

_DOLPHINS = (230, 450)
# Where an animal can have several IDs.
_FEWER = (250, 600)


def _marks(generator: Generator) -> Recording:
    return Recording(marking=generator.uniform(0.12, 0.4), never_marked=generator.uniform(0, 0.25))


def _sides(generator: Generator) -> dict[str, Any]:
    return {"both_sides": generator.uniform(0, 0.2), "left_side": generator.uniform(0.35, 0.7)}


def _poor(generator: Generator) -> dict[str, Any]:
    return {"poor": generator.uniform(0.1, 0.3), "poor_missed": generator.uniform(0.1, 0.4)}


def unmarked(seasons: int, generator: Generator) -> Design:
    """Dolphins gain their marks slowly, and some never do. Every photograph is graded."""
    return Design(
        BOTTLENOSE, ordinary(generator), catalogued=_DOLPHINS, recording=_marks(generator)
    )


def group_counts(seasons: int, generator: Generator) -> Design:
    """The same, but the unmarked are known only from the counts of groups."""
    recording = replace(_marks(generator), in_groups=True)
    return replace(unmarked(seasons, generator), recording=recording)


def two_sides(seasons: int, generator: Generator) -> Design:
    """Most sightings show one side, and a right whale has two IDs until one shows both."""
    return Design(
        survey=ordinary(generator), catalogued=_FEWER, recording=Recording(**_sides(generator))
    )


def backlog(seasons: int, generator: Generator) -> Design:
    """All or most of the new whales of the last 1 to 3 seasons have no ID yet."""
    recording = Recording(
        unmatched=max(generator.uniform(-0.03, 0.03), 0),
        backlog=int(generator.integers(1, 4)),
        backlog_matched=max(generator.uniform(-0.4, 0.4), 0),
    )
    return Design(recording=recording, growth=(1.0, 1.065))


def poor_photos(seasons: int, generator: Generator) -> Design:
    """Of the poor photographs, 10 to 40 % are wrongly taken for new humpback whales."""
    return Design(
        HUMPBACK, ordinary(generator), catalogued=_FEWER, recording=Recording(**_poor(generator))
    )


def calves_stay(seasons: int, generator: Generator) -> Design:
    """A dolphin's calf is noted beside her for three years, and has no ID there."""
    survey = ordinary(generator)
    return Design(BOTTLENOSE, survey, catalogued=_DOLPHINS, recording=Recording(calf_stays=3))


def catalogue_mothers(seasons: int, generator: Generator) -> Design:
    """The sightings say nothing of calves, but the catalogue gives mothers and years of birth."""
    survey = ordinary(generator, calf_marked=generator.uniform(0.6, 0.9))
    archive = Archive(carcass_found=0, earlier_seasons=0, counts_calves=False)
    return Design(HUMPBACK, survey, archive=archive, recording=Recording(calf_stays=0))


def sparse_stopover(seasons: int, generator: Generator) -> Design:
    """For 8 to 15 seasons, few of the returning humpback whales are met, among many passers-by."""
    survey = ordinary(
        generator,
        detection=generator.uniform(0.03, 0.12),
        visitors=generator.uniform(0.5, 3),
        days=30,
        details=generator.random() < 0.3,
    )
    return Design(HUMPBACK, survey, catalogued=(500, 1100), seasons=int(generator.integers(8, 16)))


def _one_sex(sex: str, generator: Generator, **more: Any) -> Design:
    marked = generator.choice([0, generator.uniform(0.1, 0.6)])
    survey = ordinary(generator, only_sex=sex, sex_learnt=1, calf_marked=marked, **more)
    return Design(survey=survey, catalogued=(100, 450), seasons=int(generator.integers(10, 17)))


def males_only(seasons: int, generator: Generator) -> Design:
    """For 10 to 16 seasons, only male right whales are catalogued."""
    return _one_sex("male", generator)


def females_only(seasons: int, generator: Generator) -> Design:
    """The same for females. In half of these studies, no calf is noted beside its mother."""
    return _one_sex("female", generator, calf_overlooked=generator.choice([0.1, 1]))


def _short(seasons: int, generator: Generator, presence: float = 1, **more: Any) -> Design:
    survey = ordinary(generator, presence_calving=presence, presence_otherwise=presence, **more)
    survey |= {
        "days": int(generator.integers(8, 25)),
        "heterogeneity_sd": generator.uniform(0, 0.6),
    }
    return Design(BOTTLENOSE, survey, catalogued=(70, 300), seasons=seasons)


def one_season(seasons: int, generator: Generator) -> Design:
    """One summer of 8 to 24 survey days, with dolphins that differ in how easily they are seen."""
    return _short(1, generator)


def one_season_in_runs(seasons: int, generator: Generator) -> Design:
    """The same, but a dolphin that is seen is often there on the next survey day too."""
    return _short(1, generator, attendance=Attendance(lingering=generator.uniform(0.1, 0.4)))


def two_seasons(seasons: int, generator: Generator) -> Design:
    """Two such summers, in each of which up to a quarter of the dolphins are elsewhere."""
    return _short(2, generator, generator.uniform(0.75, 1))


def few_seasons(seasons: int, generator: Generator) -> Design:
    """Three or four of those."""
    return _short(int(generator.integers(3, 5)), generator, generator.uniform(0.75, 1))


def short_and_flawed(seasons: int, generator: Generator) -> Design:
    """One to four summers, with unmarked dolphins, two sides and poor photographs."""
    design = _short(
        int(generator.integers(1, 5)), generator, detection=generator.uniform(0.75, 0.95)
    )
    recording = replace(_marks(generator), **_sides(generator), **_poor(generator))
    return replace(design, catalogued=(150, 400), recording=recording)


SHORT = (one_season, one_season_in_runs, two_seasons, few_seasons, short_and_flawed)
CATALOGUES = (
    unmarked,
    group_counts,
    two_sides,
    backlog,
    poor_photos,
    calves_stay,
    catalogue_mothers,
    sparse_stopover,
    males_only,
    females_only,
    *SHORT,
)
