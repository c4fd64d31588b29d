"""What a stage that follows all the others can see of them."""

from pathlib import Path
from typing import Any

from tohora.workflow.job import Job
from tohora.workflow.receipt import Receipt


def by_scenario(job: Job) -> dict[str, dict[str, Receipt]]:
    """The receipt of each stage, for the study itself under "" and for each scenario."""
    scenarios: dict[str, dict[str, Receipt]] = {}
    for name, receipt in job.upstream.items():
        scenario, _, stage = name.rpartition("/")
        scenarios.setdefault(scenario, {})[stage] = receipt
    return scenarios


def own_stages(job: Job) -> dict[str, Receipt]:
    """The receipts of the study itself, by stage."""
    return by_scenario(job)[""]


def own_estimates(job: Job) -> list[dict[str, Any]]:
    """The rows of `estimates.csv` so far."""
    return [row for receipt in own_stages(job).values() for row in receipt.estimates]


def all_receipts(job: Job) -> dict[str, Receipt]:
    """The receipt of every earlier job, chunks included, by job name."""
    receipts = {}
    for receipt in job.upstream.values():
        for chunk in receipt.ticket.chunks:
            if made := Receipt.load(Path(), chunk):
                receipts[chunk] = made
        receipts[receipt.ticket.name] = receipt
    return receipts


def all_sources(job: Job) -> dict[str, str]:
    """The hash of each of the study's files that an earlier job read."""
    found = {k: v for receipt in job.upstream.values() for k, v in receipt.ticket.sources.items()}
    return dict(sorted(found.items()))
