"""The population model's results as the report sees them."""

from dataclasses import dataclass

from tohora.direction import Verdict
from tohora.estimate import Estimate
from tohora.report.results import Results
from tohora.scope import Scope
from tohora.summaries import AnswerSummary, PopulationSummary


@dataclass(frozen=True)
class ModelView:
    """A run's results, with the questions that are asked of the population model's."""

    results: Results

    @property
    def model(self) -> PopulationSummary:
        """The population model's summary."""
        return self.results.summary(PopulationSummary)

    def uses(self, kind: str) -> int:
        """How much of a kind of record the population model had."""
        return self.model.uses.get(kind, 0)

    def series(self, key: str) -> dict[int, Estimate]:
        """The estimates of a key whose variant is a season. An assumed one has no yearly figure."""
        seasons = [it for it in self.results.variants(key) if it.isdigit()]
        found = {int(season): self.results.estimate(key, season) for season in seasons}
        # The first seasons of a measured series can lean on the priors, and are still part of it.
        return found if 2 * sum(it.is_measured for it in found.values()) > len(found) else {}

    @property
    def seasons(self) -> list[int]:
        """Those that the model covers."""
        return [int(it) for it in self.results.variants("population.abundance")]

    @property
    def scope(self) -> Scope:
        """The animals that the catalogue holds, of which the number and the trend are told."""
        return self.model.scope

    @property
    def adults(self) -> str:
        """Whose survival is that of `adult_survival`."""
        if self.scope.sex == "males":
            return "adult males"
        return "adult females" if self.model.shown.females else "adults"

    @property
    def verdict(self) -> Verdict:
        """What the answer's trend shows of the direction."""
        return self.results.summary(AnswerSummary).verdict
