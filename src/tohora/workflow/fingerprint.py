"""The short code that ties a report to the inputs, config, code and tables behind it."""

from pathlib import Path

from tohora.workflow.code import hash_all_code
from tohora.workflow.hashes import hash_value
from tohora.workflow.job import Job
from tohora.workflow.receipt import Receipt


def all_receipts(job: Job) -> dict[str, Receipt]:
    """The receipt of every job before a gathering one, chunks included, by job name."""
    receipts = {}
    for receipt in job.upstream.values():
        for chunk in receipt.ticket.chunks:
            if made := Receipt.load(Path(), chunk):
                receipts[chunk] = made
        receipts[receipt.ticket.name] = receipt
    return receipts


def fingerprint(job: Job) -> dict[str, str]:
    """The hashes of the four parts, and under `all` the hash of those."""
    receipts = job.upstream.values()
    written = {path: digest for each in receipts for path, digest in each.outputs.items()}
    parts = {
        "inputs": hash_value({k: v for each in receipts for k, v in each.ticket.sources.items()}),
        "config": hash_value(job.setting("")),
        "code": hash_all_code(),
        "tables": hash_value({k: v for k, v in written.items() if k.endswith(".csv")}),
    }
    return {"all": hash_value(parts), **parts}
