"""Which frozen season a run compares itself with."""

from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

from tohora.audit.archive import INPUTS, baseline, has_archives, state_of
from tohora.config.root import Config
from tohora.hashes import hash_files, hash_value
from tohora.workflow.code import hash_all_code, hash_script


@cache
def earlier_season(study: Path, since: str | None) -> list[str]:
    """The archive for the study as it stands now, if there is one."""
    inputs = hash_files(study, INPUTS) if has_archives(study) else {}
    return baseline(study, since, state_of(inputs, hash_all_code()))


def as_values(configs: Mapping[str, Config]) -> dict[str, Any]:
    """The study's config and each scenario's, as JSON holds them."""
    return {name: config.model_dump(mode="json") for name, config in configs.items()}


def state(study: Path, configs: Mapping[str, Config]) -> str:
    """A short hash of all that decides the results."""
    return hash_value(
        [hash_files(study, INPUTS), as_values(configs), hash_script("audit", ("*",))]
    )[:16]
