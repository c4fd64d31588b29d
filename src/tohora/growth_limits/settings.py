"""The `growth_limits` section."""

from typing import Annotated, Self

from pydantic import Field, field_validator, model_validator

from tohora.config.section import Section
from tohora.config.values import Texts
from tohora.species import NORTH_ATLANTIC_RIGHT_WHALE, SOUTHERN_RIGHT_WHALE, Biology

Year = Annotated[int, Field(ge=1000, le=2200)]


class Limits(Section):
    """The best that the species can do. The defaults are our own assumption for right whales."""

    calving_rate: float = Field(0.35, gt=0, le=1)
    """Calves a year for each mature female. The default is computed from Best et al. (2001)."""
    survival: float = Field(0.99, ge=0.5, le=1)
    """Yearly survival at every age. The default is the estimate of Best et al. (2005)."""
    age_at_first_calving: float = Field(6, ge=1, le=40)
    """In years. The default is the youngest in Table 4 of Best et al. (2001)."""


class Target(Section):
    """The abundance that the recovery from whaling must pass through."""

    year: Year
    """The year of the abundance estimate."""
    abundance: float = Field(ge=1, le=1e9)
    """Whales of both sexes aged 1 and over."""


class OtherEstimate(Section):
    """An estimate of growth from outside the study, such as a published survey's."""

    name: str = Field(min_length=1, max_length=60)
    """What the report calls it."""
    value: float = Field(ge=0.5, le=2)
    """λ. An instantaneous rate of 0.10 is exp(0.10), which is 1.105."""
    lower: float | None = Field(None, gt=0)
    """The lower end of its 95 % interval."""
    upper: float | None = None
    """The upper end."""

    @model_validator(mode="after")
    def _is_within_its_limits(self) -> Self:
        if not (self.lower or self.value) <= self.value <= (self.upper or self.value):
            raise ValueError(f"{self.value:g} is outside its own limits. Give all three as λ.")
        return self


class GrowthLimits(Section):
    """The biological maximum of growth, and the model of recovery from whaling."""

    maximum: float | None = Field(None, le=2)
    """The largest possible λ, such as 1.118 for humpbacks. Give this or `limits`. With
    neither, and no `source`, it is that of the [species](species.md)."""
    limits: Limits = Field(default_factory=Limits)
    source: str = ""
    """Where `maximum` or `limits` comes from. The report prints it."""
    other_estimates: tuple[OtherEstimate, ...] = ()
    """Estimates to show beside the study's own."""
    target: Target | None = None
    """The target for every variant that has none of its own."""
    catch_columns: dict[str, Texts] = Field(default_factory=dict)
    """For a catch series, by its file's name, the columns that add up to the year's catch."""
    first_capture_age: int = Field(1, ge=1, le=99)
    """The youngest age in the catch, for every variant that has none of its own."""
    capacity_change: tuple[Year, Year] = (1930, 1960)
    """The years over which the capacity changes, in variants with a `k_multiplier`."""
    periods: tuple[tuple[Year, Year], ...] = ()
    """The first and last year of each period whose growth rate is reported. The default is the
    five and the ten years after the last catch."""

    @field_validator("maximum")
    @classmethod
    def _is_a_multiplier(cls, maximum: float | None) -> float | None:
        if maximum is not None and maximum <= 1:
            raise ValueError(
                f"{maximum:g} is not a λ above 1. For an instantaneous rate of 0.106, "
                "give exp(0.106), which is 1.112."
            )
        return maximum

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if self.maximum is not None and self.limits != Limits():
            raise ValueError("maximum and limits each set the biological maximum. Remove one.")
        if len({other.name for other in self.other_estimates}) < len(self.other_estimates):
            raise ValueError("two of other_estimates have the same name. Rename one.")
        for first, last in (self.capacity_change, *self.periods):
            if first >= last:
                raise ValueError(f"[{first}, {last}] is no period. Give the earlier year first.")
        return self

    @property
    def assumed(self) -> bool:
        """Whether the config leaves the maximum to the species."""
        return self.maximum is None and self.limits == Limits() and not self.source

    def for_species(self, biology: Biology) -> Self:
        """These settings with the species' maximum, unless they have their own.

        The default `limits` stay for right whales, whose maximum they are, and with no species.
        """
        by_limits = ("", SOUTHERN_RIGHT_WHALE.name, NORTH_ATLANTIC_RIGHT_WHALE.name)
        if not self.assumed or biology.name in by_limits:
            return self
        source = biology.source_of("maximum_lambda")
        return self.model_copy(update={"maximum": biology.maximum_lambda, "source": source})


SECTIONS = {"growth_limits": GrowthLimits}
