"""One run at a time in a study. The system drops a lock when its process ends, however it ends."""

from contextlib import AbstractContextManager
from pathlib import Path
from typing import Literal

from filelock import FileLock, Timeout

from tohora.errors import UserError
from tohora.workflow.layout import STATE


def lock_study(
    study: Path, holder: Literal["run", "command"] = "run"
) -> AbstractContextManager[object]:
    """Claim the study, to the end of a `with` block or for as long as the result is kept.

    `tohora run` holds a lock of its own throughout, since Snakemake takes a second to claim its.
    """
    lock = FileLock(study / STATE / f"{holder}.lock", thread_local=False)
    try:
        return lock.acquire(blocking=False)
    except Timeout:
        raise UserError(
            f"Another run is at work in {study.resolve()}.",
            "Wait for it to finish, or stop it, and run again.",
        ) from None
