"""`docs/reference/comparison.md`, from the library's results today. `make docs` rewrites it.

Each module in `rows/` has `ORDER`, `TITLE`, `INTRO` and `rows()`, which yields
(quantity, ours, printed, reason for any difference) as text. One that sets `OUTSIDE` is given the
folder of other people's files. Without that folder, its section stays as it is.
"""

import os
import re
import runpy
from pathlib import Path

PAGE = Path(__file__).parents[2] / "docs/reference/comparison.md"
OPENING = """# Comparison with published results

Each of our results stands beside the one that the paper prints, with the reason for a difference
where one is known. No method or seed was adjusted to meet a printed figure. `make docs` writes this
page from the library, and a test fails when it is out of date.
"""


def render(outside=None):
    modules = [
        runpy.run_path(str(path)) for path in sorted(Path(__file__).parent.glob("rows/*.py"))
    ]
    lines = [OPENING]
    for module in sorted(modules, key=lambda each: each["ORDER"]):
        if module.get("OUTSIDE") and not outside:
            section = f"^## {re.escape(module['TITLE'])}\n.*?(?=\n^## )"
            lines.append(re.search(section, PAGE.read_text("utf-8"), re.M | re.S)[0])
            continue
        rows = module["rows"](outside) if module.get("OUTSIDE") else module["rows"]()
        lines += [f"## {module['TITLE']}\n", f"{module['INTRO'].strip()}\n"]
        lines += ["| Quantity | tohora | Printed | Why they differ |", "|---|---|---|---|"]
        lines += [f"| {' | '.join(row)} |" for row in rows]
        lines.append("")
    return "\n".join(lines)


if __name__ == "__main__":
    folder = os.environ.get("TOHORA_REFERENCE_DATA")
    PAGE.write_text(render(folder and Path(folder)), "utf-8")
