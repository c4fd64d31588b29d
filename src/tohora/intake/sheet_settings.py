"""The settings that hold for one sheet, and the config lines that would change them."""

from fnmatch import fnmatchcase
from typing import Any

from tohora.intake.cells.words import tidy
from tohora.intake.folder import EXPORTS
from tohora.intake.settings import FileReading, Intake

# Stands in the suggested config for what only the user knows.
TO_CHOOSE = "?"


def matches(entry: FileReading, file: str, sheet: str | None) -> bool:
    """Whether an entry is for this sheet or, with no sheet, for the whole file."""

    def fits(pattern: str, name: str) -> bool:
        literal = tidy(pattern).casefold().replace("\\", "/").replace("[", "[[]")
        return fnmatchcase(tidy(name).casefold(), literal)

    if not (fits(entry.file, file) or fits(f"*/{entry.file}", file)):
        return False
    return entry.sheet is None or (sheet is not None and fits(entry.sheet, sheet))


def _overlay(base: dict[str, Any], top: dict[str, Any]) -> dict[str, Any]:
    merged = dict(base)
    for key, value in top.items():
        if isinstance(value, dict):
            merged[key] = _overlay(base.get(key, {}), value)
        elif isinstance(value, tuple):
            merged[key] = value + base.get(key, ())
        else:
            merged[key] = value
    return merged


def settings_for(intake: Intake, file: str, sheet: str | None = None) -> FileReading:
    """The general settings, overlaid with each entry of `intake.files` that matches."""
    merged = intake.model_dump(include=set(FileReading.model_fields), exclude_defaults=True)
    for entry in intake.files:
        if matches(entry, file, sheet):
            merged = _overlay(merged, entry.model_dump(exclude_defaults=True))
    return FileReading.model_validate({**merged, "file": file})


def name_in_config(file: str) -> str:
    """A file as `intake.files` names it."""
    return file.rpartition(f"{EXPORTS}/" if EXPORTS in file else "/")[2]


def for_file(file: str, sheet: str = "", **settings: Any) -> dict[str, Any]:
    """The config that gives these settings to one file or sheet."""
    place = {"file": name_in_config(file)} | ({"sheet": sheet} if sheet else {})
    return {"intake": {"files": [place | settings]}}
