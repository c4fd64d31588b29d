"""How to read a file that a command is given: as its study would, if it is in one."""

from pathlib import Path

from tohora.config import CONFIG_FILE
from tohora.config.load import load_config
from tohora.config.root import Config
from tohora.identification.settings import Corrections
from tohora.intake.settings import Filters, Intake, Season
from tohora.intake.study import Settings


def study_of(path: Path) -> Path | None:
    """The study that a file or folder belongs to."""
    place = path.absolute()
    return next((it for it in (place, *place.parents) if (it / CONFIG_FILE).is_file()), None)


def settings_of(study: Path | None) -> Settings:
    """The study's settings, or the defaults."""
    return Settings() if study is None else settings_from(load_config(study))


def settings_from(config: Config) -> Settings:
    """The parts of a config that decide the sightings."""
    stated = config.species.model_dump(exclude_unset=True)
    species = stated.get("min_interval"), stated.get("name") or ""
    parts = config.part(Intake), config.part(Season), config.part(Filters)
    return Settings(*parts, *species, config.part(Corrections).marked_share is not None)
