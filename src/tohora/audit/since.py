"""Which frozen season a run compares itself with."""

from functools import cache
from pathlib import Path

from tohora.audit.archive import INPUTS, baseline, has_archives, state_of
from tohora.workflow.code import hash_all_code
from tohora.workflow.hashes import hash_files


@cache
def earlier_season(study: Path, since: str | None) -> list[str]:
    """The archive for the study as it stands now, if there is one."""
    inputs = hash_files(study, INPUTS) if has_archives(study) else {}
    return baseline(study, since, state_of(inputs, hash_all_code()))
