"""Run one rule's script. Its results appear only when they are whole, and its summary last."""

import argparse
import gc
import html
import json
import os
import runpy
import shutil
import sys
import time
import traceback
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from tohora.errors import UnsupportedByData, UserError, unusable_file
from tohora.hashes import hash_files
from tohora.summaries import Provenance, summary_type
from tohora.workflow.job import CHANGED, Job
from tohora.workflow.layout import CONTENTS, FAILURES, LOGS, PARAMS, PROGRESS, WORKDIR, WORKFLOW


def _publish(job: Job, paths: Iterable[str]) -> list[str]:
    """Move the files into place. In a folder, only those on its last list are removed."""
    published = []
    for path in map(Path, paths):
        files = [path]
        if path.name == CONTENTS:
            (job.scratch / path.parent).mkdir(parents=True, exist_ok=True)
            names = sorted({it.name for it in (job.scratch / path.parent).iterdir()} - {CONTENTS})
            (job.scratch / path).write_bytes("\n".join(names).encode())
            for name in path.read_text("utf-8").splitlines() if path.exists() else ():
                path.with_name(name).unlink(missing_ok=True)
            files += map(path.with_name, names)
        for file in files:
            file.parent.mkdir(parents=True, exist_ok=True)
            published.append((job.scratch / file).replace(file).as_posix())
    return published


def _write_empty(job: Job) -> None:
    """The tables that a stage, or a part of it, was skipped without."""
    from tohora.tables.catalogue import declared_tables

    for path in (Path(it) for it in job.given.outputs if not (job.scratch / it).exists()):
        table = declared_tables().get(name := path.relative_to(job.results).as_posix())
        empty = html.escape(job.own.skipped) * (path.suffix == ".html")
        job.output(name).write_bytes((table.header if table else empty).encode())


def execute(job: Job, kept: Iterable[str]) -> None:
    """The `kept` results outlast a user's mistake, as the findings must."""
    given = job.given
    given.inputs = {path: it for path in given.inputs for it in hash_files(Path(), [path]).values()}
    shutil.rmtree(job.scratch, ignore_errors=True)
    try:
        for path in given.required:
            if reason := job.skipped(Path(path).stem):
                raise UnsupportedByData(reason)
        runpy.run_path(str(WORKFLOW / "scripts" / f"{given.script}.py"))[given.function](job)
    except UnsupportedByData as reason:
        shutil.rmtree(job.scratch, ignore_errors=True)
        job.own = summary_type(given.script)(provenance=given, skipped=str(reason))
    except UserError:
        _publish(job, [path for path in kept if (job.scratch / path).exists()])
        raise
    if job.own.skipped or job.own.skipped_parts:
        _write_empty(job)
    if hash_files(Path(), [*given.source_names, *given.inputs]) != given.sources | given.inputs:
        raise CHANGED
    job.own.provenance.outputs = hash_files(Path(), _publish(job, given.outputs))
    (job.scratch / given.path).parent.mkdir(parents=True, exist_ok=True)
    (job.scratch / given.path).write_bytes(job.own.to_json())
    _publish(job, [given.path])
    shutil.rmtree(job.scratch)
    Path(PROGRESS, job.name).unlink(missing_ok=True)


def _describe(error: Exception, stage: str, log: Path) -> str:
    if isinstance(error, MemoryError):
        return (
            f"The stage {stage} ran out of memory.\nClose other programs, or ask for fewer draws."
        )
    if isinstance(error, OSError) and not isinstance(error, FileNotFoundError):
        return str(unusable_file(error))
    return (
        f"The stage {stage} failed through a fault in tohora, not in your files "
        f"({type(error).__name__}).\nPlease report it, with {log.as_posix()}."
    )


def main(threads: int, log: list[Path], params: list[str]) -> int:
    """Run a job with its output in its log, and say in a few lines what went wrong, if anything."""
    # Any folders before results/ are the prefix of a module, which is the study's folder.
    study = [it for it in log[0].parents if it.match(LOGS)][-1].parents[1]
    os.chdir(Path(os.environ[WORKDIR], study))
    log = [it.relative_to(study) for it in log]
    kept, message, started = [it.as_posix() for it in log[1:]], "", time.monotonic()
    try:
        sys.stdout = log[0].open("w", encoding="utf-8", errors="replace", buffering=1)
        parts = (json.loads(Path(PARAMS, name).read_bytes()) for name in params)
        given = Provenance(**{key: value for part in parts for key, value in part.items()})
        given.outputs |= dict.fromkeys(kept, "")
        execute(job := Job(given, threads), kept)
        print(job.own.skipped, f"Finished in {time.monotonic() - started:.2f} s", sep="\n")
    except Exception as error:
        message = (
            str(error) if isinstance(error, UserError) else _describe(error, log[0].stem, log[0])
        )
        print(message, file=sys.stderr, flush=True)
        with suppress(OSError):
            print(message if isinstance(error, UserError) else traceback.format_exc())
            Path(FAILURES).mkdir(parents=True, exist_ok=True)
            Path(FAILURES, str(os.getpid())).write_text(message, "utf-8", errors="replace")
    return 1 if message else 0


if __name__ == "__main__":
    # One BLAS thread gives the same sums on any machine size, and starts faster.
    for library in ("OPENBLAS", "OMP", "MKL"):
        os.environ[f"{library}_NUM_THREADS"] = "1"
    # Most of a short job is imports, and a third of those is collecting garbage and tearing down.
    gc.set_threshold(200_000)
    # Where hypothesis is installed, pandera imports it to make test data, which no job does.
    sys.modules["hypothesis"] = None  # type: ignore[assignment]
    parser = argparse.ArgumentParser()
    parser.add_argument("--threads", type=int)
    parser.add_argument("--log", type=Path, nargs="+")
    parser.add_argument("--params", nargs="+")
    os._exit(main(**vars(parser.parse_args())))
