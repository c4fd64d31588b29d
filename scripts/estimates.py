"""Every reported number, in one table."""

import pandas as pd

from tohora.errors import UserError
from tohora.report.fingerprint import all_sources
from tohora.tables.estimates import ESTIMATES
from tohora.workflow.job import Job


def run(job: Job) -> None:
    if not any(path.startswith("data/") for path in all_sources(job)):
        raise UserError(
            "This study has no data yet.",
            "Put your exports in data/sightings/, and run again.",
        )
    job.write(
        ESTIMATES, pd.DataFrame([row for it in job.upstream.values() for row in it.estimates])
    )
