"""The contributing page's picture, drawn from Snakemake's own graph of the rules."""

import re
import subprocess
import sys
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from tohora.audit.report.rule_graph import draw_graph
from tohora.document.drawing import save_figure
from tohora.examples.create import create_study
from tohora.report.blocks import Figure
from tohora.workflow.layout import WORKFLOW

PICTURE = WORKFLOW / "docs/rule-graph.svg"


def draw():
    """The picture's bytes, for the New Zealand study."""
    with TemporaryDirectory() as scratch:
        create_study(study := Path(scratch, "study"), "new-zealand")
        command = [sys.executable, "-m", "snakemake", "-s", WORKFLOW / "Snakefile", "--rulegraph"]
        dot = subprocess.check_output(command, cwd=study, encoding="utf-8")
        rules = re.findall(r'(\d+)\[label = "(\w+)"', dot)
        names = {number: name for number, name in rules if name != "all"}
        graph = {name: [] for name in sorted(names.values())}
        for before, after in re.findall(r"(\d+) -> (\d+)", dot):
            if before in names and after in names:
                graph[names[after]].append(names[before])
        save_figure(Figure("graph", "", "", partial(draw_graph, graph, []), 7), study)
        return (study / "graph.svg").read_bytes()


if __name__ == "__main__":
    PICTURE.write_bytes(draw())
