"""The results that no longer follow from the study, and clearing them away.

Snakemake finds most of them by itself. It cannot see a result that was edited by hand, or a change
made after .snakemake/ was deleted, and it leaves old results in place until their jobs run.
"""

import json
import shutil
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import cache, reduce
from operator import getitem
from pathlib import Path
from typing import Any

from tohora.audit.migration import SEAL_OF_FORMAT_1
from tohora.errors import UserError
from tohora.hashes import hash_files
from tohora.summaries import Summary, load_summary
from tohora.workflow.code import hash_script
from tohora.workflow.layout import MANIFEST, OUTDATED, PARTIAL, RESULTS, SUMMARIES, scenario_of

PAGES = [
    f"{RESULTS}/{name}.{kind}"
    for name in ("assessment", "report")
    for kind in ("html", "docx", "pdf")
]
# What a reader would take for the study's answer.
HEADLINES = (f"{RESULTS}/estimates.csv", f"{RESULTS}/tables.xlsx", *PAGES, MANIFEST)


def summary_paths(study: Path) -> list[str]:
    """Where there may be summaries. A user's file can be among them."""
    patterns = f"{SUMMARIES}/*.json", f"scenarios/*/{SUMMARIES}/*.json"
    found = (path for pattern in patterns for path in (study / RESULTS).glob(pattern))
    return sorted(path.relative_to(study).as_posix() for path in found)


def all_summaries(study: Path) -> dict[str, Summary]:
    """Those that are as their jobs left them, by path."""
    loaded = {path: load_summary(study / path) for path in summary_paths(study)}
    return {path: it for path, it in loaded.items() if it and it.provenance.path == path}


def outdated(
    study: Path, summaries: Mapping[str, Summary], configs: Mapping[str, Any]
) -> list[str]:
    """The summaries whose code, settings, sources, inputs or outputs are no longer the same."""
    hashed = cache(lambda name: hash_files(study, [name]))
    makers = {
        file: path for path, it in summaries.items() for file in (path, *it.provenance.outputs)
    }

    @cache
    def holds(path: str) -> bool:
        then = summaries[path].provenance
        files: dict[str, str] = {}
        with suppress(KeyError, TypeError, UserError):
            config = configs[scenario_of(path)]
            now = {
                key: reduce(getitem, filter(None, key.split(".")), config) for key in then.settings
            }
            for name in (*then.source_names, *then.inputs, *then.outputs):
                files |= hashed(name)
            return (
                now == then.settings
                and files == then.sources | then.inputs | then.outputs
                and then.code == hash_script(then.script, tuple(then.uses))
                and all(holds(makers[file]) for file in then.inputs)
            )
        return False

    return [path for path in summaries if not holds(path)]


def set_aside(study: Path, paths: Iterable[str] = HEADLINES) -> None:
    """Move results to `results/outdated/`, where they stay until a run succeeds."""
    for path in paths:
        if (study / path).exists():
            (study / OUTDATED).mkdir(exist_ok=True)
            (study / path).replace(study / OUTDATED / Path(path).name)


def remove(study: Path, paths: Iterable[str]) -> None:
    """Delete these results, and any folder that they leave empty."""
    for path in map(Path, paths):
        if path.parts[0] == RESULTS and ".." not in path.parts:
            (study / path).unlink(missing_ok=True)
            with suppress(OSError):
                for folder in path.parents[:-2]:
                    (study / folder).rmdir()


def written_by(summaries: Iterable[Summary]) -> list[str]:
    """Each job's results, and after those its summary."""
    return [file for it in summaries for file in (*it.provenance.outputs, it.provenance.path)]


def clear_outdated(study: Path, configs: Mapping[str, Any]) -> None:
    """Remove each file that tohora wrote and that is not current. The headlines are set aside."""
    summaries, written = all_summaries(study), []
    with suppress(OSError, ValueError, KeyError, TypeError):
        # The manifest also knows the results whose summary is lost, or is of an earlier release.
        written = [*json.loads((study / MANIFEST).read_bytes())["outputs"], MANIFEST]
        written.append(SEAL_OF_FORMAT_1)
    stale = outdated(study, summaries, configs)
    current = {*written_by(it for path, it in summaries.items() if path not in stale)}
    files = [it for it in (*written, *written_by(summaries.values())) if it not in current]
    set_aside(study, [it for it in HEADLINES[:-1] if it in files])
    remove(study, [it for it in files if it != MANIFEST])
    set_aside(study, [MANIFEST] * (MANIFEST in files))
    shutil.rmtree(study / PARTIAL, ignore_errors=True)
