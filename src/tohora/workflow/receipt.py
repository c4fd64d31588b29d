"""The record that a job writes last: what it was told, read, wrote and found."""

import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from tohora.workflow.hashes import hash_value
from tohora.workflow.ticket import Ticket, receipt_path


@dataclass
class Receipt:
    """`inputs` and `outputs` hold file hashes, and `estimates` rows of `estimates.csv`.

    `skipped` is the reason when the whole stage was skipped, and `skipped_parts` gives the reason
    for each part of one that ran. `notes` are warnings for the user, and `facts` are findings that
    are not numbers. Nothing here depends on the time or the machine.
    """

    ticket: Ticket
    skipped: str = ""
    skipped_parts: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    facts: dict[str, Any] = field(default_factory=dict)
    estimates: list[dict[str, Any]] = field(default_factory=list)
    inputs: dict[str, str] = field(default_factory=dict)
    outputs: dict[str, str] = field(default_factory=dict)

    def to_json(self) -> str:
        """The receipt's text, with a checksum that shows any later edit."""
        content = json.loads(json.dumps({**vars(self), "ticket": vars(self.ticket)}))
        return json.dumps({**content, "checksum": hash_value(content)}, indent=1) + "\n"

    @classmethod
    def load(cls, study: Path, job: str) -> "Receipt | None":
        """The receipt of a job, or None if it is missing, damaged or edited."""
        try:
            content = json.loads((study / receipt_path(job)).read_bytes())
            if content.pop("checksum") != hash_value(content):
                return None
            return cls(**{**content, "ticket": Ticket(**content["ticket"])})
        except (OSError, ValueError, KeyError, TypeError, AttributeError):
            return None
