"""Draw the figures, put the report's words and tables around them, and write the paper's files."""

import json
from functools import partial

from tohora.answer.report.view import View
from tohora.document.compose import compose
from tohora.document.drawing import save_figure
from tohora.document.paper.data import abundance_csv, histories
from tohora.document.paper.figures import main_figures
from tohora.document.paper.methods import methods, references
from tohora.parallel import side_by_side
from tohora.report.results import Results
from tohora.workflow.job import Job


def run(job: Job) -> None:
    view, folder, paper = View(Results(job)), job.output("figures/"), job.output("paper/")
    document, figures = compose(view.results)
    if len({figure.name for figure in figures}) < len(figures):
        raise ValueError("two figures have the same name")
    main = list(main_figures(view, figures))
    tasks = [partial(save_figure, figure, paper, width) for figure, width in main]
    side_by_side([*tasks, *(partial(save_figure, it, folder) for it in figures)], job.threads)
    text = methods(view, document, [figure for figure, _ in main])
    files = {
        "methods.md": text,
        "references.bib": references(text),
        "abundance.csv": abundance_csv(view),
    }
    for name, content in (files | histories(view.results)).items():
        if content.strip():
            (paper / name).write_bytes(content.encode())
    job.output("document.json").write_bytes(
        json.dumps(document, indent=1, ensure_ascii=False).encode()
    )
