"""Where things are: in a study, relative to its folder, and in the installed package."""

from pathlib import Path

RESULTS = "results"
SUMMARIES = "summaries"
MANIFEST = f"{RESULTS}/manifest.json"
# These are no results: the record of the run, with its times, and the last finished report.
LOGS = f"{RESULTS}/logs"
OUTDATED = f"{RESULTS}/outdated"
# Under results/, so that moving a finished file into place never crosses file systems.
PARTIAL = f"{RESULTS}/.partial"
# Working state, which can be deleted whenever nothing is running.
STATE = ".snakemake/tohora"
PARAMS, PROGRESS, FAILURES = (f"{STATE}/{name}" for name in ("params", "progress", "failures"))
# In a folder of results whose names are not known beforehand, the list of those that tohora wrote.
CONTENTS = "contents.txt"

# The variable that gives a job Snakemake's folder. cmd.exe cannot start one on a network share.
WORKDIR = "TOHORA_WORKDIR"

PACKAGE = Path(__file__).resolve().parents[1]
# The folder with the Snakefile, rules/, scripts/ and config/: in the wheel, or else the checkout.
WORKFLOW = PACKAGE / "_workflow" if (PACKAGE / "_workflow").is_dir() else PACKAGE.parents[1]


def summary_path(stage: str) -> str:
    """Where one of the study's own stages leaves its summary."""
    return f"{RESULTS}/{SUMMARIES}/{stage}.json"


def scenario_of(path: str) -> str:
    """The scenario that a summary belongs to, or "" for the study itself."""
    return Path(path).parts[2] if len(Path(path).parts) > 3 else ""
