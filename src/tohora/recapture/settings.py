"""The `recapture` section."""

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, Field

from tohora.config.section import Section
from tohora.errors import UserError
from tohora.recapture.model import parse_model

GivenCHat = Annotated[float, Field(ge=1, le=1000)]


def _readable(models: tuple[str, ...]) -> tuple[str, ...]:
    try:
        parsed = [parse_model(model) for model in models]
    except UserError as error:
        raise ValueError(f"{error.problem} {error.remedy}") from None
    if any(model.family == "closed" for model in parsed):
        raise ValueError("A short study gets every closed model unasked. Remove it from this list.")
    return tuple(model.text for model in parsed)


Models = Annotated[tuple[str, ...], AfterValidator(_readable)]


class DataFile(Section):
    """What a file in `data/recapture/` does not say of itself."""

    c_hat: GivenCHat | None = None
    """ĉ for this file, in place of the section's."""
    models: Models = ()
    """Models for this file, in place of the section's."""
    intervals: tuple[Annotated[float, Field(ge=0)], ...] = ()
    """The years between the columns of its histories, with 0 between the secondary surveys of a
    robust design. A single number holds throughout, so `[0]` is one season and `[1]` is yearly.
    Without this or `first_season`, a file that does not give them is asked about."""
    first_season: int | None = Field(None, ge=1000, le=9999)
    """The year of its first occasion. Without it, occasions are numbered from 1."""
    groups: tuple[str, ...] = ()
    """Names for the count columns of an `.inp`, such as `[male, female]`. Any further columns
    are covariates."""
    covariates: tuple[str, ...] = ()
    """Names for all the individual covariates of an `.inp`, such as `[length]`, or the columns of
    a table that are covariates although they have few values."""
    live_dead: bool | None = None
    """Whether the histories have a live and a dead column for each occasion. By default a file
    that looks so is refused, unless a `burnham` model is named."""


class Recapture(Section):
    """Survival, abundance and realised growth by capture-recapture."""

    models: Models = ()
    """Models such as `cjs phi(sex) p(t)`, in place of the default candidates."""
    c_hat: GivenCHat | Literal["tests", "median"] = "tests"
    """The variance inflation factor: a number, or from the fit `tests`, or the `median` ĉ of the
    most general CJS model by simulation."""
    by_sex: bool | None = None
    """Whether to keep the sexes apart, leaving out animals of unknown sex. The default is to do so
    when sex is known for 95 % of the animals, or when a model names it."""
    state: str | Literal[False] = False
    """What makes the states of a multistate model from the sightings: `location`, `calf`,
    `age_class`, or the header of any other column. With `false` there is no such model, unless
    `models` names one, which then has the places as its states."""
    drop_first_encounters: bool = False
    """Whether Pradel's models ignore each animal's first sighting, to remove transients."""
    secondaries: int = Field(5, ge=1, le=50)
    """The most surveys into which a season's dates are pooled for the robust design. With 1, the
    robust design does not run."""
    all_animals: bool | None = None
    """Whether the data hold every animal identified, and not only those chosen for being seen
    again. The default is to judge from the data. With `false`, the analysis is skipped."""
    files: dict[str, DataFile] = Field(default_factory=dict)
    """Settings for the files in `data/recapture/`, by file name."""
    headline: str | None = None
    """The file whose estimates have no variant, for the matrix to take. The default is the
    sightings, or else the first file by name."""
    misclassification_replicates: int = Field(0, ge=0, le=100_000)
    """Replicates of the simulation by Carroll et al. (2013) of unrecognised breeders. The paper
    has 500; with 0 it does not run."""

    def models_of(self, file: str) -> tuple[str, ...]:
        """The models that are named for a file in `data/recapture/`."""
        return self.files.get(file, DataFile()).models or self.models

    def reading(self, file: str) -> dict[str, Any]:
        """How to read that file, as the arguments of `read_histories`."""
        own = self.files.get(file, DataFile()).model_dump(exclude={"c_hat", "models"})
        families = {parse_model(model).family for model in self.models_of(file)}
        return own | {"families": families, "must_be_timed": True}


SECTIONS = {"recapture": Recapture}
