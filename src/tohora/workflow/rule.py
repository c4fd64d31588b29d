"""A job in Snakemake's terms."""

import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from snakemake.io import ancient, directory

from tohora.workflow.hashes import hash_value
from tohora.workflow.stage import Stage
from tohora.workflow.ticket import Ticket, receipt_path


@dataclass(frozen=True)
class Rule:
    """The input, output, params, log, resources and command of one Snakemake rule."""

    stage: Stage
    ticket: Ticket

    # -P keeps the study's folder off the import path.
    command = (
        "{params.python:q} -P -m tohora.workflow.execute {params.job} {params.ticket} {threads}"
    )

    @classmethod
    def switched_off(cls, stage: Stage) -> "Rule":
        """The rule of a stage that the config leaves out. Nothing depends on it."""
        return cls(
            stage, Ticket(stage.name, stage.name, "", "", "", {}, [], {}, {}, [], {}, {}, {})
        )

    @property
    def name(self) -> str:
        """The job's name, as a rule's."""
        return self.ticket.name.replace("/", ".")

    @property
    def inputs(self) -> list[Any]:
        """Earlier results with their receipts, and the study's own files.

        Those are `ancient`, since their dates say nothing: their hashes are among the params.
        """
        ticket = self.ticket
        own = [name for name in ticket.source_names if Path(name).exists() and "{" not in name]
        return [
            *map(ancient, own),
            *(path.rstrip("/") for path in ticket.reads.values()),
            *map(receipt_path, dict.fromkeys(ticket.earlier_jobs)),
        ]

    @property
    def outputs(self) -> list[Any]:
        """The job's products and its receipt."""
        paths = [path for name, path in self.ticket.writes.items() if name not in self.ticket.keeps]
        marked = [directory(path[:-1]) if path.endswith("/") else path for path in paths]
        return [*marked, self.ticket.receipt]

    @property
    def logs(self) -> list[str]:
        """The log, and the products that must outlast a failure, as Snakemake lets only logs."""
        return [self.ticket.log, *(self.ticket.writes[name] for name in self.ticket.keeps)]

    @property
    def params(self) -> dict[str, Any]:
        """Hashes of the code, the config values and the source files that the job uses."""
        return {
            "code": self.ticket.code,
            "settings": hash_value(self.ticket.settings),
            "sources": hash_value(self.ticket.sources),
            "ticket": self.ticket.digest,
            "job": self.ticket.name,
            # A function, so that a brace in the path is not taken for a wildcard.
            "python": lambda wildcards: sys.executable,
        }

    @property
    def resources(self) -> dict[str, int]:
        """What to ask a cluster for."""
        return {"mem_mb": self.stage.mem_mb, "runtime": self.stage.minutes}

    @property
    def local(self) -> bool:
        """Whether the job runs beside Snakemake itself, even with a cluster."""
        return self.stage.local
