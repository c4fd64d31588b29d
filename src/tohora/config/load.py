"""From `config/config.yaml` to a checked config for the study and for each scenario."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from tohora.config import CONFIG_FILE
from tohora.config.mistakes import explain, sections_in
from tohora.config.root import Config
from tohora.config.section import Section
from tohora.config.yaml_text import line_of, parse, read_text
from tohora.errors import UserError

_NOT_IN_SCENARIOS = ("format_version", "study", "report", "scenarios")


def load_config(folder: Path) -> Config:
    """The config of the study in `folder`."""
    return load_scenarios(folder)[""]


def load_scenarios(folder: Path, laid_over: Mapping[str, Any] | None = None) -> dict[str, Config]:
    """The study's own config under the name "", then each scenario's under its name.

    Settings that are `laid_over` the file are merged with it as a scenario's are.
    """
    try:
        text = read_text(folder / CONFIG_FILE)
    except OSError:
        raise UserError(
            f"{folder.resolve()} is not a study: {CONFIG_FILE} cannot be read there.",
            "Name the study's folder, or make one with `tohora init DIR`.",
        ) from None
    given = parse(text, CONFIG_FILE) or {}
    base = _validate(given, text, ())
    if laid_over:
        given = _merge(Config, given, laid_over)
        base = _validate(given, "", (), "--config or --configfile")
    configs = {"": base}
    for name, overrides in base.scenarios.items():
        _check_scenario(name, overrides, configs)
        merged = _merge(Config, {**given, "scenarios": {}}, overrides)
        configs[name] = _validate(merged, text, ("scenarios", name))
    return configs


def _check_scenario(name: str, overrides: Mapping[str, Any], earlier: Mapping[str, Config]) -> None:
    taken = {"baseline", *(other.lower() for other in earlier)}
    if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_-]{0,39}", name) or name.lower() in taken:
        raise UserError(
            f"{CONFIG_FILE}: {name!r} cannot name a scenario.",
            "Use up to 40 letters, digits, _ and -, and a name other than `baseline` or another "
            "scenario's, such as `low_survival`.",
        )
    if fixed := [key for key in _NOT_IN_SCENARIOS if key in overrides]:
        raise UserError(
            f"{CONFIG_FILE}: scenario {name} sets `{fixed[0]}`, which all scenarios share.",
            "Move it out of the scenario.",
        )


def _merge(
    section: type[Section], base: Mapping[str, Any], overrides: Mapping[str, Any]
) -> dict[str, Any]:
    merged = dict(base)
    for key, value in overrides.items():
        field = section.model_fields.get(key)
        inner = next(sections_in(field.annotation), None) if field else None
        both_groups = isinstance(value, dict) and isinstance(base.get(key), dict)
        if inner and both_groups and inner.merged_by_name:
            merged[key] = base[key] | {
                name: (base[key].get(name) or {}) | it if isinstance(it, dict) else it
                for name, it in value.items()
            }
        elif inner and both_groups and not inner.replaced_whole:
            merged[key] = _merge(inner, base[key], value)
        else:
            merged[key] = value
    return merged


def _validate(given: Any, text: str, within: tuple[str, ...], source: str = CONFIG_FILE) -> Config:
    try:
        return Config.model_validate(given)
    except ValidationError as failure:
        errors = failure.errors()
    # A list with a bad item is also reported as too short, which says nothing more.
    errors = [error for error in errors if error["type"] != "too_short"] or errors
    lines = []
    for error in errors:
        place = (*within, *(key for key in error["loc"] if key != "[key]"))
        line = line_of(text, place)
        where = f"{source}, line {line}" if line else source
        key = ".".join(str(part) for part in place if not isinstance(part, int))
        lines.append(": ".join(filter(None, [where, key, explain(Config, error)])))
    raise UserError("\n".join(lines))
