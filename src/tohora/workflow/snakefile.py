"""What the Snakefile does before its first rule and after its last."""

import json
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from tohora.config.load import load_scenarios
from tohora.errors import UserError
from tohora.workflow.failure import FAILURES, record_failure
from tohora.workflow.layout import AGENDA, LOGS, PARTIAL, PROGRESS, RESULTS, TICKETS
from tohora.workflow.lock import jobs_are_running, lock_study
from tohora.workflow.plan import Plan
from tohora.workflow.rule import Rule
from tohora.workflow.stale import clear_stale, remove, set_aside


class SnakefilePlan(Plan):
    """The plan of the study in the working directory.

    When Snakemake is really going to run it, and is not a dry run or a cluster job reading the
    Snakefile again, the plan also locks the study and clears away what is stale.
    """

    def __init__(self, workflow: Any) -> None:
        self.study = Path.cwd()
        # A scratch copy of a study, which has no frozen seasons to compare with.
        self.standalone = "standalone" in workflow.config
        self._lock: IO[bytes] | None = None
        with self._plain_errors():
            if set(workflow.config) - {"standalone"}:
                raise UserError(
                    "tohora reads config/config.yaml alone, not --config or --configfile.",
                    "Put the setting in that file, or in one of its scenarios.",
                )
            if workflow.is_main_process and not workflow.output_settings.dryrun:
                self._lock = lock_study(self.study)
                remove(self.study / FAILURES)
            super().__init__(self.study, load_scenarios(self.study))

    def stage(self, name: str, **declaration: Any) -> Rule:
        """Declare a stage, as `Plan.stage` does."""
        with self._plain_errors():
            return super().stage(name, **declaration)

    def prepare(self) -> None:
        """Leave only current results, and write the tickets of the jobs."""
        if self._lock is None:
            return
        while jobs_are_running(self.study):
            time.sleep(0.1)
        tickets = {name: rule.ticket for name, rule in self.rules.items()}
        # With the lock held, Snakemake's own locks and marks can only be those of a killed run.
        leftovers = (".snakemake/locks", ".snakemake/incomplete", PARTIAL, PROGRESS, TICKETS)
        with self._plain_errors():
            for leftover in leftovers:
                remove(self.study / leftover)
            agenda = clear_stale(self.study, tickets)
            for ticket in tickets.values():
                ticket.save(self.study)
            (self.study / LOGS).mkdir(parents=True, exist_ok=True)
            (self.study / AGENDA).write_text(json.dumps(agenda), encoding="utf-8")

    @contextmanager
    def _plain_errors(self) -> Iterator[None]:
        try:
            try:
                yield
            except PermissionError as error:
                raise UserError(
                    f"{error.filename} cannot be replaced.",
                    f"Close any program that has a file of {RESULTS}/ open, and run again.",
                ) from None
        except UserError as error:
            print(error, file=sys.stderr)
            if self._lock is not None:
                record_failure(self.study, "config", str(error))
                set_aside(self.study)
            raise SystemExit(1) from None
