"""Keeping a season's inputs, config and results as one archive."""

import hashlib
import json
from datetime import UTC, datetime
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from tohora.audit.archive import FORMAT_VERSION, FROZEN, LABEL, NAME, state_of
from tohora.audit.crate import METADATA, describe
from tohora.audit.verify import changed_software, sound_manifest
from tohora.config import CONFIG_FILE
from tohora.errors import UserError
from tohora.hashes import hash_files
from tohora.workflow.layout import MANIFEST, summary_path
from tohora.workflow.lock import lock_study


def freeze_study(study: Path, name: str) -> Path:
    """Write `frozen/<name>.zip`. Stale results are refused, and no archive is ever replaced."""
    if not NAME.fullmatch(name) or name == "latest":
        raise UserError(
            f"{name!r} cannot name a frozen season.",
            "Use letters, digits, dots, _ and -, such as 2025, and not the word latest.",
        )
    target = study / FROZEN / f"{name}.zip"
    sound_manifest(study)
    with lock_study(study):
        if target.exists():
            raise UserError(f"{target} exists, and is never overwritten.", "Choose another name.")
        manifest = sound_manifest(study)
        if changes := changed_software(manifest):
            raise UserError(
                f"The results are stale: {'; '.join(changes)}.", "Run `tohora run`, then freeze."
            )
        if overrides := manifest.get("overrides"):
            raise UserError(
                f"The run set {', '.join(overrides)} by --config or --configfile, so its results "
                f"do not follow from {CONFIG_FILE}.",
                "Put those settings in that file, run again, then freeze.",
            )
        # The logs stay behind, since they name the computer and its folders.
        # An earlier archive is an input of the report, but does not go inside this one.
        hashes = {p: h for p, h in manifest["inputs"].items() if not p.startswith(f"{FROZEN}/")}
        hashes |= manifest["outputs"]
        hashes |= hash_files(study, [MANIFEST, summary_path("audit")])
        label = {
            "format_version": FORMAT_VERSION,
            "name": name,
            "frozen": datetime.now(UTC).isoformat(timespec="milliseconds"),
            "state": state_of(manifest["inputs"], manifest["code"]),
            "fingerprint": manifest["fingerprint"]["all"],
        }
        target.parent.mkdir(exist_ok=True)
        partial = target.with_name(".partial")
        try:
            with ZipFile(partial, "w", ZIP_DEFLATED) as archive:
                files = {path: _pack(archive, study, path, hashes[path]) for path in hashes}
                archive.writestr(LABEL, json.dumps(label, indent=1))
                archive.writestr(METADATA, json.dumps(describe(label, manifest, files), indent=1))
            partial.rename(target)
        finally:
            partial.unlink(missing_ok=True)
    return target


def _pack(archive: ZipFile, study: Path, path: str, digest: str) -> tuple[int, str]:
    content = (study / path).read_bytes()
    if hashlib.sha256(content).hexdigest() != digest:
        raise UserError(f"{path} changed while it was being frozen.", "Run, and freeze again.")
    archive.writestr(path, content)
    return len(content), digest
