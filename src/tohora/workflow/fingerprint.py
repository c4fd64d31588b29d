"""The short code that ties a report to the inputs, config, code and tables behind it."""

from tohora.workflow.code import hash_all_code
from tohora.workflow.gathered import all_sources
from tohora.workflow.hashes import hash_value
from tohora.workflow.job import Job


def fingerprint(job: Job) -> dict[str, str]:
    """The hashes of the four parts, and under `all` the hash of those."""
    receipts = job.upstream.values()
    written = {path: digest for each in receipts for path, digest in each.outputs.items()}
    parts = {
        "inputs": hash_value(all_sources(job)),
        "config": hash_value(job.setting("")),
        "code": hash_all_code(),
        "tables": hash_value({k: v for k, v in written.items() if k.endswith(".csv")}),
    }
    return {"all": hash_value(parts), **parts}
