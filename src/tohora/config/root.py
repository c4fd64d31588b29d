"""The whole config: what all topics share, and the `SECTIONS` of each topic's `settings`."""

from typing import TYPE_CHECKING, Annotated, Any, Literal, TypeVar

from pydantic import BeforeValidator, Field, create_model

from tohora.config.section import Section
from tohora.config.study import About, Report, Species
from tohora.config.values import or_empty
from tohora.topics import modules_like

S = TypeVar("S", bound=Section)


class _Shared(Section):
    """A tohora study's `config/config.yaml`."""

    format_version: Literal[1]
    """The version of this file's format."""
    seed: int = Field(1, ge=0)
    """The one seed behind every random draw."""
    study: About = Field(default_factory=About)
    species: Species = Field(default_factory=Species)
    report: Report = Field(default_factory=Report)
    scenarios: Annotated[dict[str, dict[str, Any]], BeforeValidator(or_empty)] = Field(
        default_factory=dict
    )
    """Named sets of overrides, each run beside the study itself. A name holds letters, digits,
    `_` and `-`. Sections are merged key by key; a list or a matrix parameter is replaced whole."""

    def part(self, kind: type[S]) -> S:
        """A topic's section, by its type."""
        return next(section for _, section in self if isinstance(section, kind))


if TYPE_CHECKING:
    Config = _Shared
else:
    _TOPICS = {
        key: (kind, Field(default_factory=kind))
        for module in modules_like("*/settings.py", "*/settings/*.py")
        for key, kind in getattr(module, "SECTIONS", {}).items()
    }
    Config = create_model(
        "Config", __base__=_Shared, __doc__=_Shared.__doc__, **dict(sorted(_TOPICS.items()))
    )
