"""What a section can look at. The report takes its numbers from `estimates.csv`."""

from functools import cached_property
from typing import TypeVar

import pandas as pd

from tohora.config.root import Config
from tohora.estimate import Estimate
from tohora.report.formats import MISSING, Format, write
from tohora.report.text import traced
from tohora.species import Biology
from tohora.summaries import Summary, ValidationSummary
from tohora.tables.estimates import ESTIMATES
from tohora.tables.table import Table
from tohora.workflow.job import Job

T = TypeVar("T", bound=Summary)


class Results:
    """The tables, estimates and config of a run."""

    def __init__(self, job: Job) -> None:
        self.job = job
        self.estimates = {
            (row["key"], row["variant"]): Estimate.from_row(row)
            for row in job.read(ESTIMATES).to_dict("records")
        }

    @cached_property
    def config(self) -> Config:
        """The study's config."""
        return self.job.section("", Config)

    @cached_property
    def biology(self) -> Biology:
        """The study's species, from the config and the sightings."""
        return self.config.species.biology(self.summary(ValidationSummary).species)

    def table(self, table: Table) -> pd.DataFrame:
        """A result table. It has no rows if its stage was skipped."""
        return self.job.read(table)

    def ran(self, stage: str) -> bool:
        """Whether a stage is in the workflow and was not skipped."""
        return stage in self.job.upstream and not self.job.skipped(stage)

    def summary(self, kind: type[T]) -> T:
        """A stage's summary by its type. It has the defaults if the stage did not run."""
        return self.job.summary(kind) if self.ran(kind.STAGE) else kind()

    def has(self, key: str, variant: str = "") -> bool:
        """Whether this estimate was made."""
        return (key, variant) in self.estimates

    def measured(self, key: str, variant: str = "") -> bool:
        """Whether this estimate was made, and is counted or estimated."""
        return self.has(key, variant) and self.estimate(key, variant).is_measured

    def estimate(self, key: str, variant: str = "") -> Estimate:
        """An estimate that is known to exist."""
        return self.estimates[key, variant]

    def value(self, key: str, variant: str = "") -> float:
        """The value of an estimate that is known to exist."""
        return self.estimate(key, variant).estimate

    def variants(self, key: str) -> list[str]:
        """The variants of a key, in the order in which they were reported."""
        return [variant for name, variant in self.estimates if name == key]

    def number(self, key: str, variant: str = "", style: Format = ".2f") -> str:
        """The value as text that is tied to its key, or a dash if it was not estimated."""
        if not self.has(key, variant):
            return MISSING
        return traced(write(self.value(key, variant), style), key, variant)

    def limits(self, key: str, variant: str = "", style: Format = ".2f", to: str = "to") -> str:
        """The interval, as `2.83 to 3.45`, or a dash if there is none."""
        estimate = self.estimates.get((key, variant))
        if estimate is None or estimate.lower is None or estimate.upper is None:
            return MISSING
        text = f"{write(estimate.lower, style)} {to} {write(estimate.upper, style)}"
        return traced(text, key, variant)

    def with_limits(
        self, key: str, variant: str = "", style: Format = ".2f", unit: str = ""
    ) -> str:
        """The value, its unit, and its interval in brackets where it has one."""
        value = f"{self.number(key, variant, style)} {unit}".rstrip()
        ends = self.limits(key, variant, style)
        return value if ends == MISSING else f"{value} ({ends})"

    def about(self, key: str, variant: str = "", style: Format = ".2f", unit: str = "") -> str:
        """`about 120 animals (90 to 160)`, or `between 20 and 900 animals` if that is vague."""
        if self.estimate(key, variant).is_vague:
            return self.between(key, variant, style, unit)
        return f"about {self.with_limits(key, variant, style, unit)}"

    def between(self, key: str, variant: str = "", style: Format = ".2f", unit: str = "") -> str:
        """`between 90 and 160 animals`."""
        return f"between {self.limits(key, variant, style, 'and')} {unit}".rstrip()
