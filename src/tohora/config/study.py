"""The `study`, `species` and `report` sections."""

from dataclasses import replace
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from tohora.config.section import Section
from tohora.config.values import Texts, as_list
from tohora.species import Biology, find_species

Omissible = Literal["rates", "recent", "drivers", "areas", "deaths", "outlook", "status", "changes"]


class About(Section):
    """What the report says about the study."""

    title: str = "Photo-identification study"
    """The report's title."""
    authors: Texts = ()
    """Who signs the assessment."""
    date: Annotated[str, BeforeValidator(str)] = ""
    """Its date, as it is to be printed. The clock is never used, so the bytes stay the same."""
    data_source: str = ""
    """Who collected the data, and how to cite them."""
    caveats: tuple[str, ...] = ()
    """Sentences that the report adds to its own caveats."""
    simulated: bool = False
    """Whether the data are made up. The report then says so at the top."""


class Species(Section):
    """The species. A value stated here wins over its [preset](species.md)."""

    name: str = ""
    """A common or scientific name. The default is the sightings' Species column, if any."""
    min_interval: int | None = Field(None, ge=1, le=10)
    """The shortest possible calving interval in years. The default is the preset's, or else 2."""
    cycle_length: float | None = Field(None, ge=1, le=20)
    """The usual calving interval in years, which the missed-calf corrections assume. The default
    is the preset's, or else 3."""
    youngest_first_calving: int | None = Field(None, ge=1, le=30)
    """The youngest age at which a female can calve. The default is the preset's, or else 5."""

    @model_validator(mode="after")
    def _cycle_is_possible(self) -> Self:
        usual = _usual(self.name)
        cycle = self.cycle_length or max(usual.cycle_length, Biology.cycle_length)
        if cycle < (self.min_interval or usual.min_interval):
            raise ValueError("cycle_length is under min_interval. Raise one or lower the other.")
        return self

    def biology(self, recorded: str = "") -> Biology:
        """The study's biology. `recorded` is the name in the sightings, which `name` overrides."""
        found = _usual(self.name.strip() or recorded)
        stated = self.model_dump(exclude={"name"}, exclude_none=True)
        found = found.stating("The config", **stated)
        # A preset's value gives way to a stated one that it cannot stand beside.
        least = {
            "cycle_length": found.min_interval,
            "calving_interval": found.min_interval + 0.5,
            "age_at_first_calving": found.youngest_first_calving + 1,
        }
        raised = {name: value for name, value in least.items() if getattr(found, name) < value}
        return replace(
            found.stating("Raised to suit the config", **raised),
            min_interval_known=found.preset or self.min_interval is not None,
        )


def _usual(name: str) -> Biology:
    """The biology before the config. With no preset, a calf in the next year is the same calf."""
    found = find_species(name)
    return found if found.preset else found.stating("Our own assumption", min_interval=2)


class Report(Section):
    """The forms that the report takes."""

    also_as: tuple[Literal["docx", "pdf"], ...] = ()
    """Further formats for the assessment and the report. They need the `documents` extra."""
    leave_out: Annotated[tuple[Omissible, ...], BeforeValidator(as_list)] = ()
    """Parts that the assessment leaves to the appendix."""
    since: str | None = "latest"
    """The frozen season that "Since last time" compares with: `latest`, a name, or `null` for no
    such section. `latest` passes over an archive of the study exactly as it stands."""
