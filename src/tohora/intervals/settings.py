"""The `bootstrap` section."""

from typing import Literal, Self

from pydantic import Field, field_validator

from tohora.config.section import Section
from tohora.config.values import in_data
from tohora.species import SOUTHERN_RIGHT_WHALE, Biology

SOUTH_AFRICA = "south_africa"
_AUTO = "auto"
_NO_FILE = (None, _AUTO, SOUTH_AFRICA)


class Bootstrap(Section):
    """The comparison of calving intervals with a reference population."""

    reference: str | None = _AUTO
    """`south_africa` (right whales, reconstructed from Best et al. 2001), the path under
    `data/` of a table with columns `interval,count`, or `null` for no comparison. `auto` is
    `south_africa`, unless the study is of another species than the southern right whale."""
    reference_seasons: tuple[int, int] | None = None
    """The first and last season behind your own table. Without them it cannot be matched."""
    longest: int | None = Field(None, ge=1)
    """Truncate both samples at this many years. The default is the study's number of seasons."""
    resample: Literal["intervals", "females"] = "intervals"
    """What to draw from the study. Choose `females` when most give several intervals."""
    draws: int = Field(10_000, ge=100, le=1_000_000)
    """The number of resamples."""

    @property
    def files(self) -> list[str]:
        """The user's own reference table, if one is named."""
        return [] if self.reference in _NO_FILE else [str(self.reference)]

    def for_species(self, biology: Biology) -> Self:
        """These settings with `auto` decided."""
        if self.reference != _AUTO:
            return self
        comparable = biology.name in ("", SOUTHERN_RIGHT_WHALE.name)
        return self.model_copy(update={"reference": SOUTH_AFRICA if comparable else None})

    @field_validator("reference")
    @classmethod
    def _is_in_the_study(cls, name: str | None) -> str | None:
        return name if name in _NO_FILE else in_data(str(name))

    @field_validator("reference_seasons")
    @classmethod
    def _is_in_order(cls, seasons: tuple[int, int] | None) -> tuple[int, int] | None:
        if seasons and not 0 < seasons[1] - seasons[0] < 500:
            raise ValueError("these are no first and last season. Give two, such as [1979, 2008].")
        return seasons


SECTIONS = {"bootstrap": Bootstrap}
