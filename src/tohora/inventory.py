"""The files in a study's data/ that no stage reads."""

from difflib import get_close_matches
from pathlib import Path, PurePosixPath

from tohora.areas.settings import polygon_files
from tohora.calving_cycle.folder import CALVING_CYCLE
from tohora.config.root import Config
from tohora.growth_limits.folder import GROWTH_LIMITS
from tohora.hashes import as_listed, files_in
from tohora.intake.folder import EXPORTS, SUFFIXES, files_under, side_file_names, tables_under
from tohora.intervals.settings import Bootstrap
from tohora.recapture.folder import RECAPTURE

_FOLDERS = (RECAPTURE, CALVING_CYCLE, GROWTH_LIMITS, "data/truth")
_TABLES = ("catalogue", "catalog", "calves", "corrections", "covariates", "deaths", "effort")
# Other words for those tables.
_SYNONYMS = {
    **dict.fromkeys(("mortality", "carcasses", "strandings", "dead"), "deaths"),
    **dict.fromkeys(("births", "calf"), "calves"),
    **dict.fromkeys(("individuals", "animals"), "catalogue"),
    **{name: name for name in _TABLES},
}


def _meant_as(file: PurePosixPath) -> str:
    """The name under which a stray table would be read, or "" for any other file."""
    if file.suffix.lower() not in (*SUFFIXES, ".inp") or file.stem.lower() == "readme":
        return ""
    if len(file.parts) > 2:
        folders = get_close_matches(f"data/{file.parts[1]}".lower(), [EXPORTS, *_FOLDERS], 1, 0.85)
        return "".join(f"{it}/{file.name}" for it in folders if not file.is_relative_to(it))
    stem = file.stem.lower()
    near = get_close_matches(stem, _SYNONYMS, 1, 0.75) or [it for it in _SYNONYMS if it in stem]
    return f"data/{_SYNONYMS[near[0]]}{file.suffix}" if near else f"{EXPORTS}/{file.name}"


def unread_files(study: Path, config: Config) -> dict[str, str]:
    """Each by its path in the study, with the name that it was probably meant to have, or ""."""
    paths = [it for name in as_listed(study, EXPORTS) for it in files_under(study / name)]
    paths += [it for folder in _FOLDERS for it in tables_under(study / folder)]
    read = {path.relative_to(study).as_posix().lower() for path in paths}
    read.update(side_file_names(*_TABLES))
    read.update(PurePosixPath(name).as_posix().lower() for name in config.part(Bootstrap).files)
    read.update(name.lower() for name in polygon_files(config.model_dump()["areas"]))
    files = (file for file in sorted(files_in(study, "data")) if file.lower() not in read)
    return {file: _meant_as(PurePosixPath(file)) for file in files}
