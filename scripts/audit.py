"""Check that the results follow from the inputs, and record the hash of each."""

import json
from pathlib import Path

from tohora.audit.manifest import build_manifest, of_this_run
from tohora.audit.outdated import HEADLINES, all_summaries, remove, written_by
from tohora.workflow.job import Job
from tohora.workflow.layout import LOGS, OUTDATED


def run(job: Job) -> None:
    summaries = all_summaries(Path())
    own = of_this_run(job, summaries)
    manifest = build_manifest(job, own)
    job.output("manifest.json").write_bytes((json.dumps(manifest, indent=1) + "\n").encode())
    left_over = [it for it in written_by(summaries.values()) if it not in manifest["outputs"]]
    remove(Path(), [*left_over, *(f"{OUTDATED}/{Path(it).name}" for it in HEADLINES)])
    for mark in Path(LOGS, "checked").glob("?" * 16):
        mark.unlink()
