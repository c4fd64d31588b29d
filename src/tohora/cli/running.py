"""Running Snakemake for a user who need not know it."""

import json
import os
import platform
import re
import shutil
import signal
import subprocess
import sys
import textwrap
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from shutil import get_terminal_size
from typing import Any

from tohora.audit.outdated import (
    PAGES,
    all_summaries,
    clear_outdated,
    outdated,
    remove,
    set_aside,
    written_by,
)
from tohora.audit.verify import is_current
from tohora.cli.options import snakemake_command
from tohora.config import CONFIG_FILE
from tohora.errors import UserError
from tohora.report.text import plain
from tohora.workflow.layout import (
    FAILURES,
    LOGS,
    MANIFEST,
    OUTDATED,
    PROGRESS,
    RESULTS,
    scenario_of,
)
from tohora.workflow.lock import lock_study

# The options with which Snakemake runs no job, and those among them that ask what it would run.
_DRY = re.compile(r"-[a-zA-Z]*n[a-zA-Z]*|--dry-?run")
_LOOKS = re.compile(
    r"-[hlvStD]|--(dag|d3dag|rulegraph|filegraph|(detailed-)?summary|list.*|lint|report|unlock|"
    r"touch|help|version)(=.*)?"
)
_LOG = f"{LOGS}/snakemake.log"


# How many, which way and why. What lies ahead needs the report's figure and caveats beside it.
_LAST_RANK = 3
_WIDEST = 100


def print_answer(study: Path) -> None:
    """Print from the report's own words, so that the two cannot differ."""
    document = json.loads((study / RESULTS / "document.json").read_bytes())
    width = min(get_terminal_size((_WIDEST, 0)).columns, _WIDEST)
    if names := document["not_analysed"]:
        print(f"Not analysed: {'; '.join(names)}. The report says why.")
    print("\nThe answer" + (", from simulated data" if document["simulated"] else ""))
    for finding in document["findings"]:
        if finding["rank"] <= _LAST_RANK:
            text = plain(f"{finding['headline']} {finding['detail']}")
            print(textwrap.fill(text, width, initial_indent="  - ", subsequent_indent="    "))


def run_study(
    study: Path,
    cores: int | None = None,
    profile: str | None = None,
    snakemake_args: Sequence[str] = (),
    numbers_with: Path | None = None,
) -> int:
    """Bring the results up to date, and return the exit status.

    `numbers_with` is a further config file, for a run that ends at `estimates.csv`.
    """
    if not (study / CONFIG_FILE).is_file():
        raise UserError(
            f"{study.resolve()} is not a study: it has no {CONFIG_FILE}.",
            "Name the study's folder, or make one with `tohora init DIR`.",
        )
    given = ["estimates", "--configfile", str(numbers_with)] if numbers_with else snakemake_args
    command = snakemake_command(study, cores, profile, given)
    pages = (
        f"The report is {study / RESULTS / 'report.html'}\n"
        f"Its first pages, to send alone, are the assessment: {study / RESULTS / 'assessment.html'}"
    )
    with lock_study(study, "command"):
        with lock_study(study):
            for name in (FAILURES, PROGRESS):
                shutil.rmtree(study / name, ignore_errors=True)
            if any(map(_DRY.fullmatch, snakemake_args)):
                command += _forced(study)
            elif not snakemake_args and is_current(study):
                print(f"Nothing has changed. {pages}")
                print_answer(study)
                return 0
            elif not any(map(_LOOKS.fullmatch, snakemake_args)):
                set_aside(study, () if snakemake_args else PAGES)
                _clear(study)
        if snakemake_args:
            return subprocess.call(command, cwd=study)
        started = time.time()
        try:
            status = _follow(study, command)
        finally:
            if not (study / MANIFEST).exists():
                remove(study, PAGES)  # No audit vouches for these.
        if status:
            with suppress(UserError, OSError):
                _clear(study)
    _record_run(study, started, status, command)
    if status:
        _explain_failure(study, status)
    elif not numbers_with:
        print(f"Finished in {time.time() - started:.0f} s. {pages}")
        print_answer(study)
    return status


def _configs(study: Path) -> dict[str, Any]:
    from tohora.audit.since import as_values
    from tohora.config.load import load_scenarios

    return as_values(load_scenarios(study))


def _clear(study: Path) -> None:
    """Remove what is out of date, so that a run that stops leaves none of it behind."""
    if not any((study / RESULTS).glob("*/")):
        return
    try:
        clear_outdated(study, _configs(study))
    except UserError as error:
        set_aside(study)
        raise UserError(str(error), _no_report(study)) from None


def _forced(study: Path) -> list[str]:
    """For a dry run, which removes nothing: the study's own stages that a real one would clear."""
    summaries = all_summaries(study)
    stale = outdated(study, summaries, _configs(study))
    # A forced rule becomes a target, so only the first are named. Snakemake finds the rest.
    remade = {*written_by(summaries[path] for path in stale)}
    first = (path for path in stale if remade.isdisjoint(summaries[path].provenance.inputs))
    stages = [Path(it).stem for it in first if not scenario_of(it) and Path(it).stem.isidentifier()]
    return ["--forcerun", *stages] if stages else []


def _no_report(study: Path) -> str:
    kept = f" The last one is in {study / OUTDATED}." * (study / OUTDATED / "report.html").exists()
    return f"The run stopped, so there is no current report.{kept}"


def _follow(study: Path, command: list[str]) -> int:
    """Run Snakemake with its own output in a log, and show each stage as it ends."""
    from tohora.cli.progress import Progress

    (study / LOGS).mkdir(parents=True, exist_ok=True)
    with (study / _LOG).open("wb") as log:
        # Python would write to a file in the system's code page, which lacks most of Unicode.
        env = os.environ | {"PYTHONIOENCODING": "utf-8"}
        progress = Progress(study)
        process = subprocess.Popen(
            command, cwd=study, env=env, stdout=log, stderr=subprocess.STDOUT
        )
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with progress:
            while True:
                try:
                    return process.wait(0.2)
                except subprocess.TimeoutExpired:
                    continue
                finally:
                    progress.update()
    except KeyboardInterrupt:
        # Snakemake cancels its jobs, on a cluster too, when it is interrupted.
        if sys.platform != "win32":
            process.send_signal(signal.SIGINT)
        process.wait()
        raise UserError("The run was stopped.", "Run again to go on from here.") from None


def _record_run(study: Path, started: float, status: int, command: list[str]) -> None:
    record = {
        "started": time.strftime("%Y-%m-%dT%H:%M:%S%z", time.localtime(started)),
        "seconds": round(time.time() - started, 1),
        "host": platform.node(),
        "system": platform.platform(),
        "command": command,
        "status": status,
    }
    with (study / LOGS / "runs.jsonl").open("a", encoding="utf-8") as file:
        print(json.dumps(record), file=file)


def _explain_failure(study: Path, status: int) -> None:
    failures = sorted(path.read_text("utf-8") for path in (study / FAILURES).glob("*"))
    messages = list(dict.fromkeys(filter(None, failures)))
    if not messages:
        lines = (study / _LOG).read_text(encoding="utf-8", errors="replace").splitlines()
        whole = f"Snakemake's whole output is in {study / _LOG}."
        # The Snakefile ends with status 2 on a user's mistake, and says no more than is needed.
        messages = lines if status == 2 and len(lines) < 25 else [*lines[-12:], whole]
    print("", *messages, _no_report(study), sep="\n", file=sys.stderr)
