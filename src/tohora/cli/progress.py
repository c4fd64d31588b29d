"""The terminal's view of a run. It watches the study's files, so it works on a cluster too."""

import time
from contextlib import suppress
from pathlib import Path
from typing import Self

from rich.console import Console
from rich.text import Text

from tohora.audit.manifest import job_name
from tohora.audit.outdated import summary_paths
from tohora.summaries import Summary, load_summary
from tohora.workflow.layout import PROGRESS

# Seconds between lines about long work, when the output is a file and cannot show a spinner.
_LOG_EVERY = 15


class Progress:
    """Prints a line for each job that is done, with any warning. Skips are told at the end."""

    def __init__(self, study: Path) -> None:
        self._study = study
        self._console = Console(highlight=False, soft_wrap=True)
        self._status = self._console.status("Starting")
        self._seen = self._summaries()
        self._done = 0
        self._logged = time.monotonic()

    def __enter__(self) -> Self:
        self._status.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._status.stop()

    def _summaries(self) -> set[tuple[int, str]]:
        """The size and path of each. Nearly all that a run replaces are removed before it."""
        found = set()
        for path in summary_paths(self._study):
            with suppress(OSError):
                found.add(((self._study / path).stat().st_size, path))
        return found

    def update(self) -> None:
        """Show what has happened since the last call."""
        for entry in sorted(self._summaries() - self._seen):
            if summary := load_summary(self._study / entry[1]):
                self._seen.add(entry)
                self._done += 1
                self._show(summary)
        underway = []
        for path in (self._study / PROGRESS).glob("*"):
            with suppress(OSError):
                underway.append(f"{path.name} {path.read_text('utf-8')}")
        self._status.update(Text("; ".join([f"{self._done} steps done", *underway])))
        is_due = time.monotonic() > self._logged + _LOG_EVERY
        if underway and is_due and not self._console.is_terminal:
            self._logged = time.monotonic()
            self._line("working", "dim", "; ".join(underway))

    def _show(self, summary: Summary) -> None:
        if summary.skipped:
            return
        self._line("done", "green", job_name(summary.provenance.path))
        if summary.terminal:
            self._console.print(Text(f"\n{summary.terminal}\n"))
        for note in summary.notes:
            self._line("warning", "yellow", note)

    def _line(self, label: str, style: str, text: str) -> None:
        self._console.print(Text.assemble((f"{label:>8}  ", style), text))
