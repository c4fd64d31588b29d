"""`results/manifest.json`: the record of a finished run."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from tohora import __version__
from tohora.audit.outdated import outdated, written_by
from tohora.errors import UserError
from tohora.hashes import hash_files
from tohora.report.fingerprint import fingerprint
from tohora.summaries import Summary
from tohora.workflow.code import hash_all_code, package_versions
from tohora.workflow.job import Job
from tohora.workflow.layout import scenario_of

FORMAT_VERSION = 2


def describe_run(job: Job) -> dict[str, Any]:
    """The software, config and inputs of the run, from a job that declares them all."""
    return {
        "version": __version__,
        "code": hash_all_code(),
        "packages": package_versions(),
        "seed": job.setting("seed"),
        "config": job.setting(""),
        "overrides": job.given.overrides,
        "inputs": dict(sorted(job.given.sources.items())),
    }


def job_name(path: str) -> str:
    """`matrix`, or `scenarios/NAME/matrix`, from the path of its summary."""
    return f"scenarios/{scenario_of(path)}/" * bool(scenario_of(path)) + Path(path).stem


def of_this_run(job: Job, summaries: Mapping[str, Summary]) -> dict[str, Summary]:
    """Those among the job's input, with their chunks. The rest are left over from earlier runs."""
    own = [path for path in job.given.inputs if path in summaries]
    chunks = [it for path in own for it in summaries[path].provenance.inputs if it in summaries]
    return {path: summaries[path] for path in [*own, *chunks]}


def build_manifest(job: Job, summaries: Mapping[str, Summary]) -> dict[str, Any]:
    """The manifest of these jobs, once each link of the chain is checked."""
    if stale := outdated(Path(), summaries, job.params["configs"]):
        raise UserError(
            f"The results of {job_name(stale[0])} do not follow from the study as it is now.",
            "Use `tohora run`, which makes them again, or give Snakemake --forceall.",
        )
    return {
        "format_version": FORMAT_VERSION,
        "fingerprint": fingerprint(job),
        **describe_run(job),
        "outputs": hash_files(Path(), written_by(summaries.values())),
        "jobs": {
            job_name(path): {
                "rule": it.script,
                "code": it.code,
                "settings": sorted(it.settings),
                "after": sorted(job_name(file) for file in it.inputs if file in summaries),
                "inputs": sorted(it.sources | it.inputs),
                "outputs": sorted(it.outputs),
                "skipped": summary.skipped,
            }
            for path, summary in summaries.items()
            for it in [summary.provenance]
        },
    }
