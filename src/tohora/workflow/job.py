"""What a script can do: read what its stage declared, and write and report its results."""

from __future__ import annotations

import math
import time
import zlib
from collections.abc import Callable
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from tohora.errors import UnsupportedByData, UserError
from tohora.estimate import Basis, Estimate, weakest
from tohora.tables.table import Table
from tohora.workflow.layout import PROGRESS, RESULTS
from tohora.workflow.receipt import Receipt
from tohora.workflow.stage import Product, name_of
from tohora.workflow.ticket import Ticket

# numpy and pandas are imported where they are used, so that a skipped job loads neither.
if TYPE_CHECKING:
    import numpy as np
    import pandas as pd

    from tohora.config.section import Section

S = TypeVar("S", bound="Section")


@dataclass(frozen=True)
class Block:
    """`count` draws of a scattered stage, numbered from `start`, with their own generator."""

    start: int
    count: int
    rng: np.random.Generator


class Job:
    """One run of a script, in the study's folder. Anything undeclared is a `LookupError`."""

    def __init__(self, ticket: Ticket, threads: int = 1) -> None:
        self.ticket = ticket
        self.threads = threads
        self.scratch = Path(ticket.scratch)
        self.receipt = Receipt(ticket)
        self.upstream = {stage: _receipt(job) for stage, job in ticket.upstream.items()}
        self._firmest: Basis = "counted"
        self._tables: dict[str, pd.DataFrame] = {}
        self._progress_shown = time.monotonic()

    def setting(self, key: str) -> Any:
        """The config value at a dotted key, as JSON would hold it."""
        for declared, value in self.ticket.settings.items():
            if declared == "*" or f"{key}.".startswith(f"{declared}."):
                inner = key.removeprefix(declared)
                for part in filter(None, inner.split(".")):
                    value = value[part]
                return value
        raise LookupError(f"{self.ticket.stage} does not declare the setting {key}")

    def section(self, key: str, kind: type[S]) -> S:
        """The config section at a dotted key, with its type."""
        return kind.model_validate(self.setting(key))

    def sources(self, name: str) -> list[Path]:
        """The files of one declared source, relative to the study. Empty if there are none."""
        if name not in self.ticket.source_names:
            raise LookupError(f"{self.ticket.stage} does not declare the source {name}")
        return [Path(path) for path in self.ticket.sources if Path(path).is_relative_to(name)]

    def skipped(self, stage: str) -> str:
        """Why an earlier stage was skipped, or "" if it ran."""
        return self.upstream[stage].skipped

    def estimate(self, key: str, variant: str = "") -> Estimate | None:
        """An estimate of a stage that this one reads from or consults."""
        for receipt in self.upstream.values():
            for row in receipt.estimates:
                if (row["key"], row["variant"]) == (key, variant):
                    return Estimate.from_row(row)
        return None

    def input(self, product: Product) -> Path:
        """The path of an earlier stage's product."""
        return Path(self.ticket.reads[name_of(product)])

    def read(self, table: Table) -> pd.DataFrame:
        """An earlier stage's table. It has no rows if that stage was skipped."""
        from tohora.tables.store import read_table

        if table.path not in self._tables:
            self._tables[table.path] = read_table(table, self.input(table))
        return self._tables[table.path].copy(deep=False)

    def output(self, product: Product) -> Path:
        """Where to write a product. It moves into `results/` when the job has succeeded."""
        target = self.ticket.writes[name_of(product)]
        path = self.scratch / target.removeprefix(f"{RESULTS}/")
        (path if target.endswith("/") else path.parent).mkdir(parents=True, exist_ok=True)
        return path

    def write(self, table: Table, frame: pd.DataFrame) -> None:
        """Check a table against its schema, and write it."""
        from tohora.tables.store import write_table

        write_table(table, frame, self.output(table))

    def report(
        self,
        key: str,
        value: Estimate | float,
        variant: str = "",
        *,
        unit: str,
        source: Product,
        basis: Basis | None = None,
    ) -> None:
        """Add a row to `estimates.csv`. `source` is the table that the number comes from.

        Unless a `basis` is given, it is the weaker of the value's own and that of `rest_on`.
        """
        row = asdict(value if isinstance(value, Estimate) else Estimate(value))
        own = weakest(row.pop("basis"), self._firmest)
        if math.isnan(row["estimate"]):
            raise ValueError(f"{key} is not a number; skip it with the reason instead")
        for name, number in row.items():
            known = number is not None and not math.isnan(number)
            row[name] = (int if name == "n" else float)(number) if known else None
        path = (self.ticket.reads | self.ticket.writes)[name_of(source)]
        table = path.removeprefix(f"{RESULTS}/")
        self.receipt.estimates.append(
            {"key": key, "variant": variant, **row, "unit": unit, "source": table}
            | {"basis": basis or own}
        )

    def rest_on(self, basis: Basis) -> None:
        """Say that what is reported from here on is made from numbers with this basis."""
        self._firmest = basis

    def skip(self, part: str, reason: str) -> None:
        """Leave out one part of the analysis. Its tables may then go unwritten."""
        self.receipt.skipped_parts[part] = reason

    def note(self, warning: str) -> None:
        """Warn the user, on the terminal and in the report."""
        self.receipt.notes.append(warning)

    def fact(self, name: str, value: Any) -> None:
        """Keep a finding that is no estimate, such as the best model's name. JSON must hold it."""
        self.receipt.facts[name] = value

    def rng(self, purpose: str = "") -> np.random.Generator:
        """A generator of this stage's own, from the config's seed: one for each `purpose`."""
        return self._generator(0, zlib.crc32(purpose.encode()))

    def block(self, index: int) -> Block:
        """One block of a scattered stage, the same in whichever job it is made."""
        start = index * self.ticket.block
        count = min(self.ticket.block, self.ticket.total - start)
        return Block(start, count, self._generator(1, index))

    def gather(self, table: Table, resample: Callable[[Job, Block], pd.DataFrame]) -> pd.DataFrame:
        """The rows of every block, in order: from the chunk jobs, or else made here."""
        import pandas as pd

        from tohora.tables.store import conform, read_table

        parts = []
        for chunk in map(_receipt, self.ticket.chunks):
            if chunk.skipped:
                raise UnsupportedByData(chunk.skipped)
            parts.append(read_table(table, Path(chunk.ticket.writes[table.path])))
        if not parts:
            indices = range(*self.ticket.blocks or [-(-self.ticket.total // self.ticket.block)])
            for done, index in enumerate(indices):
                self.progress(done, len(indices))
                parts.append(conform(table, resample(self, self.block(index))))
        return conform(table, pd.concat(parts, ignore_index=True))

    def progress(self, done: int, total: int) -> None:
        """Show how far long work has come."""
        if total > 1 and time.monotonic() - self._progress_shown > 1:
            self._progress_shown = time.monotonic()
            Path(PROGRESS).mkdir(parents=True, exist_ok=True)
            Path(PROGRESS, self.scratch.name).write_text(f"{done}/{total}", encoding="utf-8")
            print(f"{done} of {total}", flush=True)

    def _generator(self, *stream: int) -> np.random.Generator:
        import numpy as np

        key = (zlib.crc32(self.ticket.stage.encode()), *stream)
        return np.random.default_rng(np.random.SeedSequence(self.setting("seed"), spawn_key=key))


def _receipt(job: str) -> Receipt:
    receipt = Receipt.load(Path(), job)
    if receipt is None:
        raise UserError(f"The results of {job} changed during the run.", "Run again.")
    return receipt
