"""The `status` section."""

from pydantic import Field

from tohora.config.section import Section


class Status(Section):
    """The evidence for the IUCN's criteria. See [status](methods/threats.md#status)."""

    whole_population: bool = False
    """Whether the study covers a whole population or subpopulation, as the IUCN defines them. Only
    then does the assessment name a category of risk."""

    age_at_maturity: float | None = Field(None, ge=1, le=40)
    """The age from which an animal of either sex counts as mature. The default is the study's mean
    age at first calving, or else the species'."""
    generation_length: float | None = Field(None, ge=2, le=100)
    """In years, before any disturbance. Assessors of whales usually take it from Taylor et al.
    (2007). The default is the species'."""


SECTIONS = {"status": Status}
