"""Results of format 1 in today's format. It is done to a temporary copy, as they are opened.

Format 1 has a receipt where format 2 has a summary, and some of its tables lack later columns.
A file that is not as the manifest gives it is left alone, so that it still shows as changed.
"""

import csv
import json
from contextlib import suppress
from pathlib import Path
from typing import Any

from tohora.errors import UserError
from tohora.hashes import hash_file, hash_files, hash_value
from tohora.summaries import Provenance, summary_type
from tohora.tables.catalogue import declared_tables
from tohora.tables.table import Table
from tohora.workflow.layout import MANIFEST, RESULTS, SUMMARIES

RECEIPTS = f"{RESULTS}/receipts"
SEAL_OF_FORMAT_1 = f"{RECEIPTS}/audit.json"


def is_format_1(study: Path) -> bool:
    """Whether the study's last finished run was in that format."""
    with suppress(OSError, ValueError, KeyError, TypeError):
        return bool(json.loads((study / MANIFEST).read_bytes())["format_version"] == 1)
    return False


def _summary_path(job: str) -> str:
    folder, _, stage = job.rpartition("/")
    return Path(RESULTS, folder, SUMMARIES, f"{stage}.json").as_posix()


def _as_summary(study: Path, receipt: dict[str, Any], outputs: dict[str, str]) -> str:
    ticket = receipt["ticket"]
    provenance = Provenance(
        script=ticket["stage"],
        code=ticket["code"],
        settings={key.strip("*"): value for key, value in ticket["settings"].items()},
        sources=ticket["sources"],
        path=_summary_path(ticket["name"]),
        inputs=dict.fromkeys(map(_summary_path, ticket["upstream"].values()), ""),
        outputs=outputs,
    )
    kept = {name: receipt[name] for name in ("skipped", "skipped_parts", "notes", "estimates")}
    summary = summary_type(ticket["stage"])(provenance=provenance, **kept)
    (study / provenance.path).parent.mkdir(parents=True, exist_ok=True)
    (study / provenance.path).write_bytes(summary.to_json())
    (study / RECEIPTS / f"{ticket['name']}.json").unlink()
    return provenance.path


def _widen(table: Table, path: Path) -> None:
    """Give the file today's columns. Those that it lacks are blank."""
    rows: list[dict[str, str]] = []
    with suppress(FileNotFoundError), path.open(encoding="utf-8", newline="") as file:
        reader = csv.DictReader(file)
        if reader.fieldnames == [*table.columns]:
            return
        rows = list(reader)
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, table.columns, extrasaction="ignore", lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


def migrate(study: Path) -> None:
    """Change the results in place, if they are of format 1."""
    if not is_format_1(study):
        return
    try:
        seal = json.loads((study / SEAL_OF_FORMAT_1).read_bytes())
        is_sealed = seal.pop("checksum") == hash_value(seal)
        is_sealed &= seal["outputs"] == hash_files(study, [MANIFEST])
    except (OSError, ValueError, KeyError):
        is_sealed = False
    if not is_sealed:
        raise UserError(f"{MANIFEST} has changed since the run.", "Restore it from a copy.")
    manifest = json.loads((study / MANIFEST).read_bytes())
    outputs = manifest["outputs"]
    intact = {path for path, it in hash_files(study, outputs).items() if it == outputs[path]}
    for name, table in declared_tables().items():
        if (path := f"{RESULTS}/{name}") in intact or not (
            path in outputs or (study / path).exists()
        ):
            _widen(table, study / path)
            outputs[path] = hash_file(study / path)
    for path in (it for it in intact if it.startswith(f"{RECEIPTS}/")):
        receipt = json.loads((study / path).read_bytes())
        del outputs[path]
        outputs |= hash_files(study, [_as_summary(study, receipt, receipt["outputs"])])
    (study / MANIFEST).write_text(json.dumps({**manifest, "format_version": 2}), "utf-8")
    _as_summary(study, seal, hash_files(study, [MANIFEST]))
