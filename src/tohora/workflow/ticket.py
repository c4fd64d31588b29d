"""Everything that decides one job's results."""

import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from tohora.workflow.hashes import hash_value
from tohora.workflow.layout import LOGS, RECEIPTS, TICKETS


def receipt_path(job: str) -> str:
    """Where the job of this name leaves its receipt."""
    return f"{RECEIPTS}/{job}.json"


@dataclass(frozen=True)
class Ticket:
    """A job's orders. The job can reach nothing else, so it is stale exactly when these change.

    `reads` and `writes` map the name of a table or file to its path in the study, which differs
    between scenarios. `upstream` maps a stage to the job that ran it for this scenario, and `needs`
    lists the stages without which this one is skipped. A scattered stage has `total` draws in
    blocks of `block`, made by the jobs in `chunks`; such a job makes the blocks `range(*blocks)`.
    """

    name: str
    stage: str
    scenario: str
    code: str
    packages: str
    settings: dict[str, Any]
    source_names: list[str]
    sources: dict[str, str]
    upstream: dict[str, str]
    needs: list[str]
    reads: dict[str, str]
    writes: dict[str, str]
    headers: dict[str, str]
    keeps: list[str] = field(default_factory=list)
    total: int = 0
    block: int = 0
    chunks: list[str] = field(default_factory=list)
    blocks: list[int] = field(default_factory=list)

    @property
    def digest(self) -> str:
        """The hash of the whole ticket."""
        return hash_value(vars(self))

    @property
    def path(self) -> str:
        """Where the job finds its ticket."""
        return f"{TICKETS}/{self.name}.json"

    @property
    def receipt(self) -> str:
        """Where the job leaves its receipt."""
        return receipt_path(self.name)

    @property
    def log(self) -> str:
        """Where the job's printed output goes."""
        return f"{LOGS}/{self.name}.log"

    @property
    def earlier_jobs(self) -> list[str]:
        """Every job that must finish first."""
        return [*self.upstream.values(), *self.chunks]

    def save(self, study: Path) -> None:
        """Put the ticket where its job will look."""
        (study / self.path).parent.mkdir(parents=True, exist_ok=True)
        (study / self.path).write_text(json.dumps(vars(self)), encoding="utf-8")
