"""Closed-population models, for a study that is too short or too small for the population model."""

from tohora.errors import UnsupportedByData
from tohora.workflow.job import Job


def run(job: Job) -> None:
    if not job.skipped("population"):
        raise UnsupportedByData("The closed models are for studies with too few seasons.")
    # Imported here, so that a study that is skipped does not wait for pandas.
    from tohora.closed.job import run as run_closed

    run_closed(job)
