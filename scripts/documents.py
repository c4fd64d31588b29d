"""The assessment and the report as Word and PDF."""

import json
from pathlib import Path

from tohora.document.page.documents import write_document
from tohora.workflow.job import Job


def run(job: Job) -> None:
    document = json.loads(job.input("document.json").read_bytes())
    for name in (Path(path).name for path in job.given.outputs):
        warning = write_document(
            document,
            job.input("figures/"),
            job.output(name),
            job.scratch / "work",
            appendix=name.startswith("report."),
        )
        if warning and warning not in job.own.notes:
            job.note(warning)
