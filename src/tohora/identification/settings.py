"""The `identification` section."""

from typing import Literal, Self

from pydantic import Field, model_validator

from tohora.config.section import Section
from tohora.config.values import Texts, Year


class Corrections(Section):
    """What the catalogue's IDs leave out or count twice. By default the records decide."""

    marked_share: float | None = Field(None, gt=0, le=1)
    """The share of all animals, calves included, that are marked. With 1, all of them are. The
    default is to measure it from grades of distinctiveness or from counts of groups."""
    marked_share_se: float | None = Field(None, gt=0, lt=0.5)
    """The standard error of `marked_share`. The default is that of a sample of 150 animals."""
    sides_apart: bool | None = None
    """Whether an animal has one ID for each side until both sides are seen together."""
    last_matched_season: Year | Literal[False] | None = None
    """The last season whose new animals all have IDs. With `false`, there is no backlog."""
    poor_quality: Texts | None = None
    """The grades of the poor photographs. The default is those that say so or else, on a scale of
    numbers or letters, the end whose photographs are least often matched."""
    leave_out_poor: bool | None = None
    """Whether to count the animals without the poor photographs. The default is to do so where
    those are too often the only photograph of their ID."""

    @model_validator(mode="after")
    def _error_has_a_share(self) -> Self:
        if self.marked_share_se and self.marked_share is None:
            raise ValueError("marked_share_se needs marked_share; add that, or remove this")
        return self


SECTIONS = {"identification": Corrections}
