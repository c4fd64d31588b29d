"""The species' and the simulator's reference pages, from the code. `make docs` rewrites them."""

import ast
import inspect
from itertools import pairwise
from pathlib import Path

from tohora.simulation.archive import Archive
from tohora.simulation.attendance import Attendance
from tohora.simulation.causes import Cause, Mortality
from tohora.simulation.coast import Coast
from tohora.simulation.conditions import Conditions
from tohora.simulation.exchange import Exchange
from tohora.simulation.kinds import KINDS, PLACE_KINDS, THREAT_KINDS
from tohora.simulation.life_history import LifeHistory
from tohora.simulation.matching import Matching
from tohora.simulation.recording import Recording
from tohora.simulation.study import SimulatedStudy
from tohora.simulation.survey import Survey
from tohora.simulation.truth import Truth
from tohora.species import PRESETS

FOLDER = Path(__file__).parents[1] / "docs/reference"
VALUES = {
    "min_interval": "Shortest interval",
    "cycle_length": "Usual cycle",
    "youngest_first_calving": "Youngest first calving",
    "calving_interval": "Mean interval",
    "age_at_first_calving": "Mean age at first calving",
    "calf_survival": "Calf survival",
    "adult_survival": "Adult survival",
    "maximum_lambda": "Growth limit, λ",
    "max_productivity": "R_max",
    "generation_length": "Generation length",
    "calf_stays": "Seasons that a calf stays",
    "often_unmarked": "Often unmarked",
}
SETTINGS = (
    *(LifeHistory, Conditions, Exchange, Mortality, Cause, Survey, Attendance, Matching, Coast),
    *(Recording, Archive, SimulatedStudy, Truth),
)
SIMULATOR = """# The simulator's settings and kinds

`make docs` writes this page from the docstrings in `src/tohora/simulation/`, whose code has each
kind's ranges. [Simulated studies](../methods/simulation.md) shows how to use them.
"""


def table(header, rows):
    lines = [f"| {' | '.join(it)} |" for it in (header, *rows)]
    return "\n".join([lines[0], "|---" * len(header) + "|", *lines[1:]]) + "\n"


def species():
    """The page's opening and its list of sources are kept as they are."""
    page = (FOLDER / "species.md").read_text("utf-8")
    parts = [page.partition("\n## ")[0]]
    for preset in PRESETS:
        values = {it: getattr(preset, it) for it in VALUES if it in preset.sources}
        rows = [
            (VALUES[name], "Yes" if it is True else f"{it:.5g}", preset.source_of(name))
            for name, it in values.items()
        ]
        title = preset.name[0].upper() + preset.name[1:]
        parts += [f"## {title}\n", table(["Value", "Preset", "Source"], rows)]
    return "\n".join([*parts, page[page.index("## Sources") :]])


def fields(kind):
    body = ast.parse(inspect.getsource(kind)).body[0].body
    for field, after in pairwise([*body, None]):
        if isinstance(field, ast.AnnAssign):
            is_set = field.value and not isinstance(field.value, ast.Call)
            meaning = after.value.value if isinstance(after, ast.Expr) else ""
            default = f"`{ast.unparse(field.value)}`" if is_set else ""
            yield f"`{field.target.id}`", default, " ".join(meaning.split())


def simulator():
    parts = [SIMULATOR, "## Kinds of study\n"]
    for name, kinds in {
        "KINDS": KINDS,
        "THREAT_KINDS": THREAT_KINDS,
        "PLACE_KINDS": PLACE_KINDS,
    }.items():
        rows = [(f"`{kind}`", " ".join(it.split())) for kind, it in kinds.items()]
        parts.append(table([f"In `{name}`", "What happens"], rows))
    for kind in SETTINGS:
        about = f"In `{kind.__module__}`. {' '.join(kind.__doc__.split())}\n"
        parts += [
            f"## `{kind.__name__}`\n",
            about,
            table(["Field", "Default", "Meaning"], fields(kind)),
        ]
    return "\n".join(parts)


def generated():
    return {FOLDER / "species.md": species(), FOLDER / "simulator.md": simulator()}


if __name__ == "__main__":
    for path, text in generated().items():
        path.write_text(text, "utf-8")
