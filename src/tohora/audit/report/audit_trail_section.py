"""What a reviewer needs to check the report."""

from functools import partial

from tohora import __version__
from tohora.audit.report.rule_graph import draw_graph
from tohora.report.blocks import Block, Figure, Section, TextTable
from tohora.report.fingerprint import all_sources, fingerprint
from tohora.report.results import Results
from tohora.report.text import code
from tohora.workflow.code import package_versions

ORDER, TITLE, STAGE = 95, "Audit trail", ""

_PARTS = {
    "all": "The four together",
    "inputs": "Input files",
    "config": "Config",
    "code": "Code",
    "tables": "Result tables",
}


def build(results: Results) -> Section:
    """The section."""
    own = results.job.upstream
    graph = {
        stage: [name for name, it in own.items() if it.provenance.path in summary.provenance.inputs]
        for stage, summary in own.items()
    }
    graph["figures"] = list(own)
    software = {"tohora": __version__, **package_versions()}
    blocks: list[Block] = [
        f"Each estimate in this report is a row of {code('results/estimates.csv')}, and hovering "
        f"over one shows its key. {code('tohora trace KEY')} follows it back to the rows of the "
        f"exports. {code('tohora verify')} checks every file against "
        f"{code('results/manifest.json')}, and with {code('--recompute')} runs the study again. "
        f"The seed was {results.config.seed}.",
        TextTable(
            "The fingerprint. Reports that share it rest on the same data, settings and code.",
            ["Of", "SHA-256"],
            [(_PARTS[part], code(digest)) for part, digest in fingerprint(results.job).items()],
        ),
        Figure(
            "rule_graph",
            "The rules of the workflow, each fed by those above it. Dashed ones were skipped. The "
            "report's files and the manifest are written after these.",
            "A flow chart of the rules, from reading the exports to drawing the figures.",
            partial(draw_graph, graph, [stage for stage in own if own[stage].skipped]),
            height=5.5,
        ),
        TextTable(
            "The input files.",
            ["File", "SHA-256"],
            [(path, code(digest)) for path, digest in all_sources(results.job).items()],
            folded=True,
            source="manifest.json",
        ),
        TextTable("The software.", ["Package", "Version"], list(software.items()), folded=True),
    ]
    return Section(blocks)
