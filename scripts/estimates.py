"""Every reported number, in one table."""

import pandas as pd

from tohora.errors import UserError
from tohora.tables.estimates import ESTIMATES
from tohora.workflow.job import Job


def run(job: Job) -> None:
    own = [receipt for stage, receipt in job.upstream.items() if "/" not in stage]
    if not any(receipt.ticket.sources for receipt in own):
        raise UserError(
            "This study has no data yet.",
            "Put your exports in data/sightings/, and run again.",
        )
    job.write(ESTIMATES, pd.DataFrame([row for receipt in own for row in receipt.estimates]))
