"""Studies with the flaws of real fieldwork: animals that stay away, move or get a second ID."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.random import Generator

from tohora.simulation.attendance import Attendance
from tohora.simulation.conditions import Conditions
from tohora.simulation.designs import Design, factors, lasting_change, widened_area
from tohora.simulation.exchange import Exchange
from tohora.simulation.lives import BOTTLENOSE, GRAY, HUMPBACK
from tohora.simulation.matching import Matching


def ordinary(generator: Generator, **flaws: Any) -> dict[str, Any]:
    """A survey that meets most animals present, and learns few of their sexes and ages."""
    presence = generator.uniform(0.8, 1)
    return {
        "presence_calving": presence,
        "presence_otherwise": presence,
        "detection": generator.uniform(0.5, 0.8),
        "heterogeneity_sd": generator.uniform(0, 0.3),
        "sex_learnt": generator.uniform(0.05, 0.3),
        "calf_marked": generator.uniform(0.1, 0.6),
        "older_aged": generator.random() < 0.3,
        **flaws,
    }


def _absences(generator: Generator) -> Attendance:
    return Attendance(leaving=generator.uniform(0.08, 0.2), returning=generator.uniform(0.2, 0.4))


def _guests(generator: Generator, lingering: float = 0) -> Attendance:
    share, presence = generator.uniform(0.35, 0.6), generator.uniform(0.12, 0.35)
    return Attendance(seldom_share=share, seldom_presence=presence, lingering=lingering)


def _changing(generator: Generator) -> Matching:
    return Matching(mark_change=generator.uniform(0.015, 0.045))


def away_for_years(seasons: int, generator: Generator) -> Design:
    """Humpback whales stay away for 2.5 to 5 years at a time."""
    return Design(HUMPBACK, ordinary(generator, attendance=_absences(generator)))


def seldom_seen(seasons: int, generator: Generator) -> Design:
    """About half of the dolphins are in the area in few of the seasons."""
    survey = ordinary(generator, attendance=_guests(generator))
    return Design(BOTTLENOSE, survey, catalogued=(230, 600))


def brief_guests(seasons: int, generator: Generator) -> Design:
    """About half of the dolphins are hard to find, and sightings come in runs of days."""
    attendance = Attendance(
        seldom_share=generator.uniform(0.35, 0.6),
        seldom_rate=generator.uniform(0.1, 0.3),
        lingering=generator.uniform(0.2, 0.6),
    )
    survey = ordinary(generator, attendance=attendance, days=20)
    return Design(BOTTLENOSE, survey, catalogued=(230, 600))


def marks_change(seasons: int, generator: Generator) -> Design:
    """Each year 1.5 to 4.5 % of the dolphins change past recognition, and get a second ID."""
    survey = ordinary(generator, matching=_changing(generator))
    return Design(BOTTLENOSE, survey, catalogued=(280, 700))


def missed_matches(seasons: int, generator: Generator) -> Design:
    """Of the photographs, 1 to 5 % are wrongly taken for new animals."""
    matching = Matching(missed_match=generator.uniform(0.01, 0.05))
    return Design(HUMPBACK, ordinary(generator, matching=matching), catalogued=(400, 880))


def feeding_ground(seasons: int, generator: Generator) -> Design:
    """Grown gray whales join, many pass through, and few mothers bring a calf."""
    exchange = Exchange(
        immigration=generator.uniform(0.02, 0.05),
        youngest=int(generator.integers(1, 7)),
        calves_join=generator.uniform(0.2, 0.5),
    )
    survey = ordinary(generator, visitors=generator.uniform(0.05, 0.25), calf_marked=0.9)
    return Design(GRAY, survey, catalogued=(500, 900), exchange=exchange)


def exchange(seasons: int, generator: Generator) -> Design:
    """Humpback whales leave for good and others join, each at 1.5 to 5 % a year."""
    joining, leaving = generator.uniform(0.015, 0.05, 2)
    return Design(HUMPBACK, ordinary(generator), exchange=Exchange(joining, leaving))


def new_places(seasons: int, generator: Generator) -> Design:
    """The survey widens half-way, and the records name the place that it adds."""
    design = widened_area(seasons, generator)
    return replace(design, survey={**design.survey, "wider_place": "Outer Bank"})


def immigration_wave(seasons: int, generator: Generator) -> Design:
    """Half-way, immigrants add 25 to 60 % in one year. It looks just like a wider survey."""
    return Design(exchange=Exchange(wave=generator.uniform(0.25, 0.6)))


def stray_photos(seasons: int, generator: Generator) -> Design:
    """A few photographs are from 5 to 25 years before the first survey."""
    return Design(HUMPBACK, ordinary(generator, stray_photos=int(generator.integers(2, 9))))


def late_decline(seasons: int, generator: Generator) -> Design:
    """For the last 3 to 6 years, the odds of dying are 2.5 to 4.5 times as high."""
    after = np.arange(seasons) >= seasons - 1 - generator.integers(3, 7)
    conditions = Conditions(mortality=factors(after * np.log(generator.uniform(2.5, 4.5))))
    return Design(HUMPBACK, ordinary(generator), conditions, growth=(1.0, 1.05))


def away_and_marks(seasons: int, generator: Generator) -> Design:
    """Dolphins stay away for years, and their marks change."""
    survey = ordinary(generator, attendance=_absences(generator), matching=_changing(generator))
    return Design(BOTTLENOSE, survey)


def seldom_and_visitors(seasons: int, generator: Generator) -> Design:
    """Some humpback whales come seldom, outsiders pass through, and a few matches are missed."""
    survey = ordinary(
        generator,
        attendance=_guests(generator, lingering=0.3),
        visitors=generator.uniform(0.05, 0.15),
        matching=Matching(missed_match=0.01),
    )
    return Design(HUMPBACK, survey, catalogued=(500, 900))


def away_and_change(seasons: int, generator: Generator) -> Design:
    """Right whales stay away for years, and their survival and calving drop part-way through."""
    survey = ordinary(generator, attendance=_absences(generator))
    return replace(lasting_change(seasons, generator), survey=survey)


FLAWS = (
    away_for_years,
    seldom_seen,
    brief_guests,
    marks_change,
    missed_matches,
    feeding_ground,
    exchange,
    new_places,
    immigration_wave,
    stray_photos,
    late_decline,
    away_and_marks,
    seldom_and_visitors,
    away_and_change,
)
