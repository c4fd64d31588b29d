"""Whether a study's files are still those of its last finished run."""

import json
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from tohora.audit.archive import FROZEN, INPUTS, baseline, is_unpacked, state_of
from tohora.audit.manifest import FORMAT_VERSION
from tohora.errors import UserError
from tohora.hashes import hash_files
from tohora.summaries import load_summary
from tohora.workflow.code import hash_all_code, package_versions
from tohora.workflow.layout import LOGS, MANIFEST, OUTDATED, RESULTS, summary_path

_NOT_RESULTS = (f"{LOGS}/", f"{OUTDATED}/", f"{RESULTS}/README.md", MANIFEST, summary_path("audit"))


def load_manifest(study: Path) -> dict[str, Any]:
    """The manifest of the last run, if that run finished."""
    try:
        manifest: dict[str, Any] = json.loads((study / MANIFEST).read_bytes())
        version = manifest["format_version"]
    except FileNotFoundError:
        raise UserError(
            f"{study.absolute()} has no finished run: there is no {MANIFEST}.",
            "Run `tohora run` there.",
        ) from None
    except (OSError, ValueError, KeyError, TypeError):
        version = None
    if isinstance(version, int) and version > FORMAT_VERSION:
        raise UserError(
            f"{MANIFEST} has format {version}, from a newer tohora.", "Install that version."
        )
    if version == 1:
        raise UserError(f"The results in {study} are from an earlier tohora.", "Run it again.")
    seal = load_summary(study / summary_path("audit"))
    if version is None or not seal or seal.provenance.outputs != hash_files(study, [MANIFEST]):
        raise UserError(
            f"{MANIFEST} has changed since the run, or the run did not finish.",
            "Run `tohora run` again.",
        )
    return manifest


def _compare(then: Mapping[str, str], now: Mapping[str, str]) -> Iterator[tuple[str, str]]:
    for path in sorted(then.keys() | now.keys()):
        if then.get(path) != now.get(path):
            yield ("appeared" if path not in then else "changed" if path in now else "gone"), path


def changed_files(study: Path, manifest: Mapping[str, Any]) -> list[tuple[str, str]]:
    """Each input or output that has `changed`, `gone` or `appeared`, with its path."""
    results = hash_files(study, [RESULTS])
    outputs = {
        path: digest for path, digest in results.items() if not path.startswith(_NOT_RESULTS)
    }
    then = manifest["inputs"]
    earlier = [path for path in then if path.startswith(f"{FROZEN}/")]
    if is_unpacked(study) and not (study / FROZEN).exists():
        # An archive does not hold the earlier archive that its report was compared with.
        then = {path: digest for path, digest in then.items() if path not in earlier}
    elif manifest["config"]["report"]["since"] == "latest":
        earlier += baseline(study, "latest", state_of(then, manifest["code"]))
    return [
        *_compare(then, hash_files(study, [*INPUTS, *earlier])),
        *_compare(manifest["outputs"], outputs),
    ]


def changed_software(manifest: Mapping[str, Any]) -> list[str]:
    """How the installed code and packages differ from those of the run."""
    changes = [] if manifest["code"] == hash_all_code() else ["tohora's code has changed"]
    for name, version in package_versions().items():
        if (then := manifest["packages"].get(name, "absent")) != version:
            changes.append(f"{name} was {then} and is {version}")
    return changes


def sound_manifest(study: Path, shown_as: Path | None = None) -> dict[str, Any]:
    """The manifest, if the results still follow from the inputs.

    A user's own file among the results is no matter.
    """
    manifest = load_manifest(study)
    changes = [
        f"{path} has {how}"
        for how, path in changed_files(study, manifest)
        if not (how == "appeared" and path.startswith(f"{RESULTS}/"))
    ]
    if changes:
        more = f", and {len(changes) - 3} more" if len(changes) > 3 else ""
        raise UserError(
            f"The results of {shown_as or study} are stale: {', '.join(changes[:3])}{more}.",
            "Restore it from a copy." if is_unpacked(study) else "Run `tohora run` there first.",
        )
    return manifest


def is_current(study: Path) -> bool:
    """Whether a run would have nothing to do."""
    try:
        manifest = sound_manifest(study)
        return not (changed_software(manifest) or manifest.get("overrides"))
    except UserError:
        return False
