"""Record the hash of every input and output, and what made what."""

import json
from pathlib import Path

from tohora.audit.manifest import build_manifest
from tohora.workflow.job import Job
from tohora.workflow.layout import OUTDATED
from tohora.workflow.stale import remove


def run(job: Job) -> None:
    manifest = build_manifest(job)
    job.output("manifest.json").write_bytes((json.dumps(manifest, indent=1) + "\n").encode())
    remove(Path(OUTDATED))
