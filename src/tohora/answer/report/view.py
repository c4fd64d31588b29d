"""The answer as the report sees it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from tohora.answer.job import BY_MODEL
from tohora.answer.ladder import ABUNDANCE, GROWTH, Key
from tohora.answer.tables import ANSWER
from tohora.matrix.job.lenders import other_lender
from tohora.matrix.tables import PARAMETERS
from tohora.population.report.view import ModelView
from tohora.summaries import AnswerSummary, IdChoices, MatrixSummary, ValidationSummary

METHODS = {
    "census": "the census",
    "population": "the population model",
    "count": "the known deaths",
    "closed": "the closed models",
    "recapture": "capture-recapture",
    "calving_cycle": "the calving-cycle model",
    "matrix": "the matrix model",
    "intervals": "the intervals seen",
}


@dataclass(frozen=True)
class View(ModelView):
    """A run's results, with the questions that the first screen asks of them."""

    @cached_property
    def _rows(self) -> dict[Key, dict[Any, Any]]:
        rows = self.results.table(ANSWER).to_dict("records")
        return {(row["part"], row["variant"]): row for row in rows}

    @property
    def rung(self) -> int:
        """From 1, the population model, to 4, no figure for growth."""
        return int(self.results.value("answer.rung"))

    def method(self, part: Key = GROWTH) -> str:
        """The key in `METHODS` of what gave a part, or "" if the answer lacks it."""
        return str(self._rows[part]["method"]) if part in self._rows else ""

    @property
    def home(self) -> str:
        """The slug of the section that bears out the answer's own findings."""
        if self.method(ABUNDANCE) == "closed":
            return "closed"
        return "population" if self.is_modelled else "answer"

    @property
    def is_modelled(self) -> bool:
        """Whether the population model, or a census, gives any part of the answer."""
        return any(row["method"] in BY_MODEL for row in self._rows.values())

    @property
    def found_none(self) -> list[int]:
        """The last surveyed seasons, if they recorded no animal."""
        return list(self.results.summary(AnswerSummary).found_none)

    @property
    def has_ranges(self) -> bool:
        """Whether any part of the answer is an estimate, with a range."""
        found = (self.results.estimate(f"answer.{part}", variant) for part, variant in self._rows)
        return any(each.lower != each.upper for each in found)

    def source(self, part: Key) -> Key:
        """The estimate that a part of the answer is."""
        return self._rows[part]["source_key"], self._rows[part]["source_variant"]

    def has_part(self, part: str) -> bool:
        """Whether the answer's models mostly have one of the optional parts."""
        key = f"population.{part}"
        return self.is_modelled and self.results.has(key) and self.results.value(key) > 0

    def bursts(self, *kinds: str) -> list[int]:
        """The years of the bursts that are `wider`, `either` or `immigrants`."""
        found = self.model.bursts
        return sorted(year for kind in kinds for year in found.get(kind, ()))

    @property
    def ids(self) -> IdChoices:
        """What the catalogue's IDs stand for."""
        return self.results.summary(ValidationSummary).identification

    @property
    def counts_only_marked(self) -> bool:
        """Whether many animals may be unmarked, and nothing says how many."""
        if self.results.has("answer.marked") or self.results.summary(AnswerSummary).all_marked:
            return False
        often = (
            self.results.summary(ValidationSummary).graded or self.results.biology.often_unmarked
        )
        return bool(often) and self.method(ABUNDANCE) != "census"

    @property
    def animals(self) -> str:
        """What the number counts."""
        return "marked " * self.counts_only_marked + self.scope.noun

    @property
    def number_key(self) -> str:
        """The key of the answer's number of the animals that the catalogue holds."""
        own = f"answer.{self.scope.group}"
        return own if self.results.has(own) else "answer.abundance"

    @property
    def growth_key(self) -> str:
        """That of their growth."""
        own = f"answer.{self.scope.named('growth')}"
        return own if self.results.has(own, "study") else "answer.growth"

    @property
    def series_key(self) -> str:
        """The key of their numbers by season."""
        return f"population.{self.scope.group}"

    @property
    def comparable_key(self) -> str:
        """That of the same numbers as if the survey had always been as wide."""
        widened = self.bursts("wider", "either")
        return self.series_key.replace(".", ".comparable_") if widened else self.series_key

    @property
    def looks_ahead(self) -> bool:
        """Whether the projections and the advice start from the same rates as the answer."""
        rates = self.results.summary(MatrixSummary).rates_from
        wanted = {"census": "population"}.get(self.method(), self.method())
        return self.rung == 3 or rates == wanted

    @property
    def lender(self) -> str:
        """Whose rates the matrix has, where they are not this species'."""
        species = other_lender(self.results.table(PARAMETERS), self.results.biology.name)
        return f"{species}s" if species else "other populations"

    @property
    def why_no_model(self) -> str:
        """Why the population model is not the answer."""
        if self.model.standing == "census":
            return "The census holds too few animals for any rate."
        return self.results.job.skipped("population") or self.model.distrust
