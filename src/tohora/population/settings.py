"""The `population` section."""

from tohora.config.section import Section
from tohora.config.values import Years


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
    The default is to judge by new places in the records, and otherwise to span both readings."""
    repeats: bool = True
    """Whether to use the number of days on which an animal was seen within a season."""
    census: bool | None = None
    """Whether a catalogue with no sightings beside it lists every birth and every death, so that it
    can be counted. The default is to judge from the catalogue."""


SECTIONS = {"population": Population}
