"""Closed-population models, for a study that the population model does not answer."""

from tohora.errors import UnsupportedByData
from tohora.workflow.job import Job


def run(job: Job) -> None:
    if job.upstream["population"].facts.get("standing") in ("trusted", "census"):
        raise UnsupportedByData("The closed models are for studies with too few seasons.")
    # Imported here, so that a study that is skipped does not wait for pandas.
    from tohora.closed.job import run as run_closed

    run_closed(job)
