"""What a script can do: read its rule's input and params, and write and report its results."""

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
from tohora.summaries import Provenance, Summary, ValidationSummary, load_summary, summary_type
from tohora.tables.table import Table
from tohora.workflow.layout import CONTENTS, PARTIAL, PROGRESS, SUMMARIES, scenario_of

# numpy and pandas are imported where they are used, so that a skipped job loads neither.
if TYPE_CHECKING:
    import numpy as np
    import pandas as pd

    from tohora.config.section import Section
    from tohora.species import Biology

S = TypeVar("S", bound="Section")
T = TypeVar("T", bound=Summary)
CHANGED = UserError("The study's files or config changed during the run.", "Run again.")


@dataclass(frozen=True)
class Block:
    """`count` draws of a resampling, numbered from `start`, with their own generator."""

    start: int
    count: int
    rng: np.random.Generator


class Job:
    """One run of a script, in the study's folder. What its rule does not name is a `LookupError`.

    `own` is the summary that it will leave. `upstream` has the summaries among its input by stage,
    and `scenarios` has them by scenario too, with the study's own under "".
    """

    def __init__(self, given: Provenance, threads: int = 1) -> None:
        self.given, self.params, self.threads = given, given.params, threads
        self.own = summary_type(given.script)(provenance=given)
        self.results = Path(given.path).parents[1]
        self.name = ".".join(filter(None, [scenario_of(given.path), Path(given.path).stem]))
        self.scratch = Path(PARTIAL, self.name)
        self.scenarios: dict[str, dict[str, Summary]] = {}
        for path in (Path(it) for it in given.inputs if Path(it).parent.name == SUMMARIES):
            if (summary := load_summary(path)) is None:
                raise UserError(
                    f"{path.as_posix()} is not as its job left it.", "Use `tohora run`."
                )
            self.scenarios.setdefault(scenario_of(str(path)), {})[path.stem] = summary
        self.upstream = self.scenarios.get(scenario_of(given.path), {})
        self._firmest: Basis = "counted"
        self._tables: dict[str, pd.DataFrame] = {}
        self._progress_shown = time.monotonic()

    def setting(self, key: str) -> Any:
        """The config value at a dotted key, as JSON would hold it."""
        for declared, value in self.given.settings.items():
            if not declared or f"{key}.".startswith(f"{declared}."):
                for part in filter(None, key.removeprefix(declared).split(".")):
                    value = value[part]
                return value
        raise LookupError(f"The rule for {self.name} does not have the setting {key}")

    def section(self, key: str, kind: type[S]) -> S:
        """The config section at a dotted key, with its type."""
        return kind.model_validate(self.setting(key))

    def biology(self) -> Biology:
        """The species. The rule must have the setting `species`, and the summary of `validate`."""
        from tohora.config.study import Species

        return self.section("species", Species).biology(self.summary(ValidationSummary).species)

    def summary(self, kind: type[T]) -> T:
        """An earlier stage's summary by its type, or this stage's own, to be filled in."""
        found = self.own if isinstance(self.own, kind) else self.upstream[kind.STAGE]
        assert isinstance(found, kind)
        return found

    def skipped(self, stage: str) -> str:
        """Why an earlier stage was skipped, or "" if it ran."""
        return self.upstream[stage].skipped

    def estimate(self, key: str, variant: str = "") -> Estimate | None:
        """An estimate from any summary among the input."""
        rows = (row for summary in self.upstream.values() for row in summary.estimates)
        row = next((it for it in rows if it["key"] == key and it["variant"] == variant), None)
        return Estimate.from_row(row) if row else None

    def _path(self, result: Table | str, *among: dict[str, str]) -> Path:
        path = self.results / (result if isinstance(result, str) else result.path)
        if not any({path.as_posix(), (path / CONTENTS).as_posix()} & it.keys() for it in among):
            raise LookupError(f"The rule for {self.name} does not name {path.as_posix()}")
        return path

    def input(self, result: Table | str) -> Path:
        """The path of an earlier stage's table, or of a file or folder by its name in results/."""
        return self._path(result, self.given.inputs)

    def read(self, table: Table) -> pd.DataFrame:
        """An earlier stage's table. It has no rows if that stage was skipped."""
        from tohora.tables.store import read_table

        if table.path not in self._tables:
            self._tables[table.path] = read_table(table, self.input(table))
        return self._tables[table.path].copy(deep=False)

    def output(self, result: Table | str) -> Path:
        """Where to write a result. It moves into results/ when the job has succeeded."""
        target = self._path(result, self.given.outputs)
        path = self.scratch / target
        (path.parent if target.as_posix() in self.given.outputs else path).mkdir(
            parents=True, exist_ok=True
        )
        return path

    def write(self, table: Table, frame: pd.DataFrame) -> None:
        """Write a table's columns, in their declared types."""
        from tohora.tables.store import write_table

        write_table(table, frame, self.output(table))

    def report(
        self,
        key: str,
        value: Estimate | float,
        variant: str = "",
        *,
        unit: str,
        source: Table | str,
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
        path = self._path(source, self.given.inputs, self.given.outputs)
        table = Path(*path.parts[1:]).as_posix()
        self.own.estimates.append(
            {"key": key, "variant": variant, **row, "unit": unit, "source": table}
            | {"basis": basis or own}
        )

    def rest_on(self, basis: Basis) -> None:
        """Say that what is reported from here on is made from numbers with this basis."""
        self._firmest = basis

    def skip(self, part: str, reason: str) -> None:
        """Leave out one part of the analysis. Its tables may then go unwritten."""
        self.own.skipped_parts[part] = reason

    def note(self, warning: str) -> None:
        """Warn the user, on the terminal and in the report."""
        self.own.notes.append(warning)

    def rng(self, purpose: str = "") -> np.random.Generator:
        """A generator of this stage's own, from the config's seed: one for each `purpose`."""
        return self._generator(0, zlib.crc32(purpose.encode()))

    def block(self, index: int, size: int, total: int) -> Block:
        """One of the blocks of `size` in `total` draws, the same in whichever job it is made."""
        return Block(index * size, min(size, total - index * size), self._generator(1, index))

    def resampled(
        self, table: Table, resample: Callable[[Job, Block], pd.DataFrame], size: int, total: int
    ) -> pd.DataFrame:
        """The rows of `total` draws, made in blocks of `size`.

        A chunk's job makes only its own blocks, and one with chunks as its input joins theirs.
        """
        import pandas as pd

        from tohora.tables.store import conform, read_table, write_table

        chunks = [it for it in self.upstream.values() if it.provenance.script == self.given.script]
        for chunk in (it for it in chunks if it.skipped):
            raise UnsupportedByData(chunk.skipped)
        parts = [read_table(table, Path(*it.provenance.outputs)) for it in chunks]
        indices = range(0 if chunks else -(-total // size))
        if number := Path(self.given.path).stem.partition(".")[2]:
            each = self.params["chunk_size"] // size
            indices = indices[(int(number) - 1) * each :][:each]
        for done, index in enumerate(indices):
            self.progress(done, len(indices))
            parts.append(conform(table, resample(self, self.block(index, size, total))))
        rows = conform(table, pd.concat(parts, ignore_index=True))
        if number:
            write_table(table, rows, self.output(f"chunks/{self.given.script}/{number}.csv"))
        return rows

    def progress(self, done: int, total: int) -> None:
        """Show how far long work has come."""
        if total > 1 and time.monotonic() - self._progress_shown > 1:
            self._progress_shown = time.monotonic()
            Path(PROGRESS).mkdir(parents=True, exist_ok=True)
            Path(PROGRESS, self.name).write_text(f"{done}/{total}", encoding="utf-8")

    def _generator(self, *stream: int) -> np.random.Generator:
        import numpy as np

        key = (zlib.crc32(self.given.script.encode()), *stream)
        return np.random.default_rng(np.random.SeedSequence(self.setting("seed"), spawn_key=key))
