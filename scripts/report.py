"""The report, as one HTML file."""

import json

from tohora.document.page.render import render_page
from tohora.workflow.job import Job


def run(job: Job) -> None:
    document = json.loads(job.input("document.json").read_bytes())
    job.output("report.html").write_bytes(render_page(document, job.input("figures/")).encode())
