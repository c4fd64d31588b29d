"""The assessment and the report, each as one HTML file."""

import json

from tohora.document.page.render import render_page
from tohora.workflow.job import Job


def run(job: Job) -> None:
    document = json.loads(job.input("document.json").read_bytes())
    for name in ("assessment.html", "report.html"):
        page = render_page(document, job.input("figures/"), appendix=name == "report.html")
        job.output(name).write_bytes(page.encode())
