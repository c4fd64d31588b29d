"""How a rule file declares a stage."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeAlias, TypeVar

from tohora.tables.table import Table

if TYPE_CHECKING:
    from tohora.config.root import Config

T = TypeVar("T")
# A value, or a function that works it out from the config.
FromConfig: TypeAlias = T | Callable[["Config"], T]
# A table, or the name under results/ of another file. A folder's name ends in a slash.
Product: TypeAlias = Table | str


def name_of(product: Product) -> str:
    """A product's path under `results/`."""
    return product if isinstance(product, str) else product.path


def resolve(value: FromConfig[T], config: "Config") -> T:
    """The value for this config."""
    return value(config) if callable(value) else value


@dataclass(frozen=True)
class Scatter:
    """Resampling in seeded blocks of `block` draws, which give rows of `table`.

    The results depend on `block`, but not on how many blocks each job makes.
    """

    table: Table
    total: FromConfig[int]
    block: int
    blocks_per_job: int


@dataclass(frozen=True)
class Stage:
    """One step of the workflow, run by `scripts/<name>.py`.

    reads: products that it cannot do without. If their stage was skipped, so is this one.
    consults: products that it can do without, and stages (by name) whose estimates it uses.
    writes: its products. Those also in `keeps` stay on disk when it stops on bad input.
    settings: the dotted config keys that it uses, `seed` among them if it draws; `*` is all.
    sources: the study's own files or folders that it reads.
    code: files or folders that it uses without importing them, such as `tohora/published`.
    when: whether it is in the workflow at all.
    once: it runs for the study alone, and not for each scenario.
    gathers: it runs once, after every stage declared so far, those of scenarios too.
    without: the stages that it leaves out when it gathers.
    local: it is too light to send to a cluster.
    """

    name: str
    reads: FromConfig[Sequence[Product]] = ()
    consults: FromConfig[Sequence[Product]] = ()
    writes: FromConfig[Sequence[Product]] = ()
    keeps: Sequence[Product] = ()
    settings: Sequence[str] = ()
    sources: FromConfig[Sequence[str]] = ()
    code: Sequence[str] = ()
    scatter: Scatter | None = None
    when: FromConfig[bool] = True
    once: bool = False
    gathers: bool = False
    without: Sequence[str] = ()
    local: bool = True
    mem_mb: int = 500
    minutes: int = 10
