"""Print every benchmark as a Markdown table: `python benchmarks/run.py [TOPIC...]`.

The exit status is 1 if a target is missed. Run it on a machine with nothing else to do.
"""

import os
import platform
import re
import sys
from importlib import import_module
from pathlib import Path


def topics() -> list[str]:
    """The files here that define `measure`."""
    files = sorted(Path(__file__).parent.glob("*.py"))
    return [
        path.stem for path in files if re.search(r"^def measure\(", path.read_text("utf-8"), re.M)
    ]


def main(chosen: list[str]) -> int:
    """Measure the chosen topics, or all of them."""
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    print(f"Python {platform.python_version()}, {os.cpu_count()} cores, {platform.machine()}\n")
    print("| Measure | Result | Target | Detail |\n|---|---|---|---|")
    missed = False
    for topic in chosen or topics():
        for each in import_module(topic).measure():
            missed |= each.value > each.limit
            result = f"{each.value:.3g}" if each.value < 100 else f"{each.value:,.0f}"
            target = f"{each.limit:,g} {each.unit}{', missed' if each.value > each.limit else ''}"
            print(f"| {each.name} | {result} {each.unit} | {target} | {each.detail} |", flush=True)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
