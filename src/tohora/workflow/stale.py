"""Clearing away whatever is no longer current, before any job runs."""

import shutil
from collections.abc import Iterable, Mapping
from pathlib import Path

from tohora.workflow.hashes import files_in, hash_files
from tohora.workflow.layout import CHUNKS, MANIFEST, OUTDATED, RECEIPTS, RESULTS, SCENARIOS
from tohora.workflow.receipt import Receipt
from tohora.workflow.ticket import Ticket, receipt_path

REPORTS = (MANIFEST, *(f"{RESULTS}/report.{kind}" for kind in ("html", "docx", "pdf")))
# What a reader would take for the study's answer.
HEADLINES = (*REPORTS, f"{RESULTS}/estimates.csv", f"{RESULTS}/tables.xlsx")


def remove(path: Path) -> None:
    """Delete a file or a folder, if it is there."""
    if path.is_dir() and not path.is_symlink():
        shutil.rmtree(path)
    else:
        path.unlink(missing_ok=True)


def set_aside(study: Path, paths: Iterable[str] = HEADLINES) -> None:
    """Move results to `results/outdated/`, where they stay until a run succeeds."""
    for path in paths:
        if (study / path).exists():
            (study / OUTDATED).mkdir(exist_ok=True)
            (study / path).replace(study / OUTDATED / Path(path).name)


def current_jobs(study: Path, tickets: Mapping[str, Ticket]) -> set[str]:
    """The jobs that had these very orders, and whose inputs and outputs are as they left them.

    `tickets` has each job after those that it depends on.
    """
    current: set[str] = set()
    hashes: dict[str, str] = {}
    for name, ticket in tickets.items():
        receipt = Receipt.load(study, name)
        if (
            receipt is not None
            and receipt.ticket.digest == ticket.digest
            and current.issuperset(ticket.earlier_jobs)
            and receipt.inputs.items() <= hashes.items()
            and receipt.outputs == hash_files(study, ticket.writes.values())
        ):
            current.add(name)
            hashes |= receipt.outputs | hash_files(study, [ticket.receipt])
    return current


def clear_stale(study: Path, tickets: Mapping[str, Ticket]) -> list[str]:
    """Remove the results of jobs that are stale or no longer planned. Returns the jobs to run.

    Files that no job made are left alone.
    """
    current = current_jobs(study, tickets)
    kept = {path for name in current for path in tickets[name].writes.values()}
    kept |= set(map(receipt_path, current))
    doomed = {path for ticket in tickets.values() for path in ticket.writes.values()}
    for path in files_in(study, RECEIPTS):
        job = path.removeprefix(f"{RECEIPTS}/").removesuffix(".json")
        if job not in current and (receipt := Receipt.load(study, job)):
            doomed.update(receipt.ticket.writes.values())
    doomed.update(path for top in (RECEIPTS, CHUNKS, SCENARIOS) for path in files_in(study, top))
    set_aside(study, [path for path in HEADLINES if path in doomed - kept])
    for path in doomed - kept:
        if Path(path).parts[0] == RESULTS and ".." not in Path(path).parts:
            remove(study / path)
    for folder in sorted((study / RESULTS).glob("*/**/"), reverse=True):
        if not folder.is_symlink() and not any(folder.iterdir()):
            folder.rmdir()
    return [name for name in tickets if name not in current]
