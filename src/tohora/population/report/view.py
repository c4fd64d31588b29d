"""The population model's results as the report sees them."""

from dataclasses import dataclass
from typing import Any

from tohora.estimate import Estimate
from tohora.report.results import Results


@dataclass(frozen=True)
class ModelView:
    """A run's results, with the questions that are asked of the population model's."""

    results: Results

    def facts(self, stage: str) -> dict[str, Any]:
        """A stage's facts, or none if it did not run."""
        return self.results.facts(stage) if self.results.ran(stage) else {}

    def uses(self, kind: str) -> int:
        """How much of a kind of record the population model had."""
        return int(self.facts("population").get("uses", {}).get(kind, 0))

    def series(self, key: str) -> dict[int, Estimate]:
        """The estimates of a key whose variant is a season."""
        seasons = [variant for variant in self.results.variants(key) if variant.isdigit()]
        return {int(season): self.results.estimate(key, season) for season in seasons}

    @property
    def leads_with_mothers(self) -> bool:
        """Whether only mothers are photographed, so that the total is inferred."""
        return self.results.has("answer.mothers") and self.results.has(
            "answer.mothers_growth", "study"
        )
