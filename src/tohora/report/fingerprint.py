"""The short code that ties a report to the inputs, config, code and tables behind it."""

from tohora.hashes import hash_value
from tohora.summaries import Provenance
from tohora.workflow.code import hash_all_code
from tohora.workflow.job import Job


def _earlier(job: Job) -> list[Provenance]:
    return [it.provenance for stages in job.scenarios.values() for it in stages.values()]


def all_sources(job: Job) -> dict[str, str]:
    """The hash of each of the study's files that an earlier job read."""
    return dict(sorted(pair for it in _earlier(job) for pair in it.sources.items()))


def fingerprint(job: Job) -> dict[str, str]:
    """The hashes of the four parts, and under `all` the hash of those."""
    # The figures' job prints the fingerprint, so the tables that it writes can be no part of it.
    analyses = [it for it in _earlier(job) if it.script != "figures"]
    written = {path: digest for it in analyses for path, digest in it.outputs.items()}
    parts = {
        "inputs": hash_value(all_sources(job)),
        "config": hash_value(job.setting("")),
        "code": hash_all_code(),
        "tables": hash_value({k: v for k, v in written.items() if k.endswith(".csv")}),
    }
    return {"all": hash_value(parts), **parts}
