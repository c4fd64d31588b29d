"""Draw the figures, and put the report's words and tables around them."""

import json

from tohora.document.compose import compose
from tohora.document.drawing import save_figures
from tohora.report.results import Results
from tohora.workflow.job import Job


def run(job: Job) -> None:
    document, figures = compose(Results(job))
    save_figures(figures, job.output("figures/"), job.threads)
    text = json.dumps(document, indent=1, ensure_ascii=False)
    job.output("document.json").write_bytes(text.encode())
