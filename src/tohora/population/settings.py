"""The `population` section."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from tohora.config.section import Section
from tohora.config.values import Text, Years, as_list, or_empty


class Population(Section):
    """The model of the whole life of every catalogued animal, which gives the report's answer."""

    enabled: bool = True
    """Whether to fit it. Without it, the answer comes from the next rung of the ladder."""
    visitors: bool | None = None
    """Whether some animals pass through once, and are no part of the population. The default is to
    judge by the evidence."""
    newcomers: bool | None = None
    """Whether older animals join, as immigrants or as known animals under a second ID. The default
    is to judge by the evidence."""
    away: bool | None = None
    """Whether animals stay away for years, and come back. The default is to judge by the
    evidence."""
    seldom: bool | None = None
    """Whether a lasting share of the animals is seldom seen. The default is to judge by the
    evidence."""
    widened_in: Years | None = None
    """Every season in which the survey began to cover animals that it could not meet before, such
    as `[2012]`. The trend then leaves those animals' arrival out. `[]` says that it never widened.
    The default is to span both readings. Records that have places need none of this."""
    repeats: bool = True
    """Whether to use the number of days on which an animal was seen within a season."""
    census: bool | None = None
    """Whether a catalogue with no sightings beside it lists every birth and every death, so that it
    can be counted. The default is to judge from the catalogue."""


class Index(Section):
    """A column of `data/covariates.csv`, under its name, and what the team expects of it."""

    merged_by_name = True

    affects: Annotated[
        tuple[Literal["survival", "calving", "detection"], ...],
        BeforeValidator(as_list),
        Field(min_length=1),
    ]
    """The rates on which it has a slope."""
    lag: int = Field(0, ge=0, le=10)
    """The years by which it comes first. With 0, a season's value goes with that season's calves
    and detection, and with survival into it."""
    hold_at: float | None = None
    """A value at which the projections hold it. It is meant for a scenario."""


MOST_COVARIATES = 10
SECTIONS = {
    "population": Population,
    "covariates": Annotated[
        dict[Text, Index], Field(max_length=MOST_COVARIATES), BeforeValidator(or_empty)
    ],
}
