"""What a rule has declared, and what follows from it for a config."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias, TypeVar

from tohora.tables.table import Table
from tohora.workflow.layout import RECEIPTS, RESULTS

if TYPE_CHECKING:
    from tohora.config.root import Config

T = TypeVar("T")
# A value, or a function that works it out from the config.
FromConfig: TypeAlias = T | Callable[["Config"], T]
# A table, or the name under results/ of another file. A folder's name ends in a slash.
Product: TypeAlias = Table | str
# As a rule gives them: paths in the study, or a function that works them out from the config.
Paths: TypeAlias = str | Sequence[str] | Callable[["Config"], Iterable[str]]


def name_of(product: Product) -> str:
    """A product's path under `results/`."""
    return product if isinstance(product, str) else product.path


def resolve(value: FromConfig[T], config: "Config") -> T:
    """The value for this config."""
    return value(config) if callable(value) else value


def listed(declared: Iterable[Paths], config: "Config") -> list[str]:
    """The paths for this config, by name: without `results/`, and a receipt as its stage."""
    given = (each(config) if callable(each) else each for each in declared)
    paths = (path for each in given for path in ([each] if isinstance(each, str) else each))
    return [
        Path(path).stem if path.startswith(RECEIPTS) else path.removeprefix(f"{RESULTS}/")
        for path in paths
    ]


@dataclass(frozen=True)
class Scatter:
    """Resampling in seeded blocks. The results depend on `block`, but not on `blocks_per_job`."""

    table: Table
    total: FromConfig[int]
    block: int
    blocks_per_job: int


@dataclass
class Stage:
    """One step of the workflow, run by `scripts/<name>.py`. A `Rule` fills in the fields."""

    name: str
    when: FromConfig[bool] = True
    once: bool = False
    reads: tuple[Paths, ...] = ()
    consults: tuple[Paths, ...] = ()
    sources: tuple[Paths, ...] = ()
    writes: tuple[Paths, ...] = ()
    keeps: tuple[str, ...] = ()
    settings: tuple[str, ...] = ()
    code: tuple[str, ...] = ()
    scatter: Scatter | None = None
    gathers: bool = False
    without: Sequence[str] = ()
    local: bool = True
    planned: bool = False

    def __setattr__(self, field: str, value: object) -> None:
        if self.planned and value != getattr(self, field):
            raise LookupError(f"{self.name} is planned already: give each rule its own `job`")
        super().__setattr__(field, value)
