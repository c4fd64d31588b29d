"""How a result table is declared.

A declaration is plain data, so the Snakefile and skipped jobs use it without importing pandas.
`tohora.tables.store` turns it into a pandera schema and reads and writes the file.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Column:
    """One column. Missing text is the empty string; a missing number needs `optional`.

    `category` is text that repeats, held as a pandas categorical to keep long tables small.
    """

    kind: Literal["text", "category", "int", "float", "bool"]
    optional: bool = False
    choices: tuple[str, ...] = ()
    minimum: float | None = None
    maximum: float | None = None


@dataclass(frozen=True, eq=False)
class Table:
    """A CSV file under `results/`. `unique` names the columns that identify a row.

    `bulk` marks thousands of random draws or plotted points, which the workbook only lists.
    """

    path: str
    description: str
    columns: Mapping[str, Column]
    unique: tuple[str, ...] = ()
    bulk: bool = False

    @property
    def header(self) -> str:
        """The file's first line."""
        return ",".join(self.columns) + "\n"


TEXT = Column("text")
CATEGORY = Column("category")
INT = Column("int")
COUNT = Column("int", minimum=0)
FLOAT = Column("float")
BOOL = Column("bool")
PROBABILITY = Column("float", minimum=0, maximum=1)
OPTIONAL_INT = Column("int", optional=True)
OPTIONAL_FLOAT = Column("float", optional=True)
