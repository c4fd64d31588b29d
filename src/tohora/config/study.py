"""The `study`, `species` and `report` sections."""

from typing import Literal, Self

from pydantic import Field, model_validator

from tohora.config.section import Section


class About(Section):
    """What the report says about the study."""

    title: str = "Photo-identification study"
    """The report's title."""
    data_source: str = ""
    """Who collected the data, and how to cite them."""
    caveats: tuple[str, ...] = ()
    """Sentences that the report adds to its own caveats."""
    simulated: bool = False
    """Whether the data are made up. The report then says so at the top."""


class Species(Section):
    """The calving biology of the species. The defaults are a right whale's."""

    name: str = "southern right whale"
    """The species, as the report names it."""
    min_interval: int = Field(2, ge=1, le=10)
    """The shortest possible calving interval in years: 2 for right whales, 1 for humpbacks."""
    cycle_length: float = Field(3, ge=1, le=20)
    """The usual calving interval in years, which the missed-calf corrections assume."""

    @model_validator(mode="after")
    def _cycle_is_possible(self) -> Self:
        if self.cycle_length < self.min_interval:
            raise ValueError("cycle_length is under min_interval. Raise one or lower the other.")
        return self


class Report(Section):
    """The forms that the report takes."""

    also_as: tuple[Literal["docx", "pdf"], ...] = ()
    """Formats to write beside `report.html`. They need the `documents` extra."""
    since: str | None = "latest"
    """The frozen season that "Since last time" compares with: `latest`, a name, or `null` for no
    such section. `latest` passes over an archive of the study exactly as it stands."""
