"""The `areas` section."""

from collections.abc import Mapping
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from tohora.config.section import Section
from tohora.config.values import Text, Texts, in_data, or_empty

MOST_AREAS = 30
_Latitude = Annotated[float, Field(ge=-90, le=90)]
_Longitude = Annotated[float, Field(ge=-180, le=360)]


class Area(Section):
    """An area to report on, under its name: some places, a box or a polygon. Areas may overlap."""

    places: Texts = ()
    """Places as the sightings name them."""
    latitude: tuple[_Latitude, _Latitude] | None = None
    """The limits of a box, in decimal degrees."""
    longitude: tuple[_Longitude, _Longitude] | None = None
    """Its other limits. It runs the shorter way between them, across 180° if need be."""
    polygon: Annotated[str, AfterValidator(in_data)] | None = None
    """A GeoJSON file under `data/`, in degrees."""

    @model_validator(mode="after")
    def _is_one_kind(self) -> Self:
        if sum(map(bool, (self.places, self.latitude or self.longitude, self.polygon))) != 1:
            raise ValueError("give an area one of: places, latitude and longitude, or polygon.")
        return self


def polygon_files(areas: Mapping[str, Any]) -> list[str]:
    """The files that the section names."""
    return [str(file) for area in areas.values() if (file := dict(area)["polygon"])]


SECTIONS = {
    "areas": Annotated[dict[Text, Area], Field(max_length=MOST_AREAS), BeforeValidator(or_empty)]
}
