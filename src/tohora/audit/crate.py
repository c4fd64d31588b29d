"""RO-Crate metadata for a frozen season."""

import mimetypes
from collections.abc import Mapping
from pathlib import PurePosixPath
from typing import Any

from rocrate.rocrate import ROCrate

METADATA = "ro-crate-metadata.json"
# Version 1.1 has no term for a checksum; this is the one that Workflow Run Crates use.
_SHA256 = {"sha256": "https://w3id.org/ro/terms/workflow-run#sha256"}


def describe(
    label: Mapping[str, Any], manifest: Mapping[str, Any], files: Mapping[str, tuple[int, str]]
) -> dict[str, Any]:
    """The crate: its `files`, each with its size and hash, and an action for each job."""
    crate, about = ROCrate(version="1.1"), manifest["config"]["study"]
    crate.metadata.extra_terms.update(_SHA256)
    crate.name = f"{about['title']}: {label['name']}"
    crate.description = f"A tohora study's inputs and results. {about['data_source']}".strip()
    crate.datePublished, crate.license = label["frozen"], "The terms of the data's owners apply."
    crate.root_dataset["identifier"] = manifest["fingerprint"]["all"]
    parts = {
        path: crate.add_file(
            dest_path=path,
            properties={
                "name": PurePosixPath(path).name,
                "encodingFormat": mimetypes.guess_type(path)[0] or "application/octet-stream",
                "contentSize": str(size),
                "sha256": digest,
            },
        )
        for path, (size, digest) in files.items()
    }
    software = crate.add_jsonld(
        {
            "@id": "#tohora",
            "@type": "SoftwareApplication",
            "name": "tohora",
            "version": manifest["version"],
            # A package URL, which names the release wherever it is kept.
            "url": f"pkg:generic/tohora@{manifest['version']}",
            "identifier": manifest["code"],
        }
    )
    crate.root_dataset["mentions"] = [
        crate.add_action(
            software,
            f"#job-{name}",
            [parts[path] for path in job["inputs"] if path in parts],
            [parts[path] for path in job["outputs"]],
            {"name": name},
        )
        for name, job in manifest["jobs"].items()
    ]
    return dict(crate.metadata.generate())
