"""The sets of rates that the look ahead rests on: the whole study's, and those of recent years."""

from dataclasses import dataclass

from tohora.report.results import Results
from tohora.summaries import MatrixSummary, PopulationSummary


@dataclass(frozen=True)
class Period:
    """`years` names it in a sentence. It is "" where the rates are not the population model's."""

    name: str
    years: str

    @property
    def repeating(self) -> str:
        """Its years, to go between "if" and "repeat"."""
        return "the study's years" if self.name == "study" else self.years

    def key(self, measure: str) -> str:
        """The key of one of the management stage's measures."""
        return f"management.{'' if self.name == 'study' else self.name + '_'}{measure}"

    def qualify(self, sentence: str) -> str:
        """The sentence, saying whose rates it rests on."""
        if not self.years:
            return sentence
        return f"At the rates of {self.years}, {sentence[0].lower()}{sentence[1:]}"


def on_fitted_rates(results: Results) -> bool:
    """Whether the matrix, and all that follows it, has the population model's rates."""
    return results.ran("matrix") and results.summary(MatrixSummary).rates_from == "population"


def premise_of_rates(results: Results) -> str:
    """What the matrix assumes, as a section's premise, or "" if its rates are all measured."""
    if results.summary(MatrixSummary).basis != "assumed":
        return ""
    if on_fitted_rates(results):
        return "these animals are half female, and calve and mature as is usual in the species"
    return "the given rates hold"


def is_filled_in(results: Results) -> bool:
    """Whether the life cycle is one that nobody gave and the records do not show."""
    return on_fitted_rates(results) and bool(premise_of_rates(results))


def periods(results: Results) -> list[Period]:
    """The whole study, and then any recent years."""
    if not on_fitted_rates(results):
        return [Period("study", "")]
    recent = Period("recent", f"the last {results.summary(PopulationSummary).recent_years} years")
    return [
        Period("study", "the whole study"),
        *[recent] * results.has("population.lambda", "recent"),
    ]


def worst_first(results: Results) -> list[Period]:
    """The periods, with the slower growth first, so that good news never hides bad."""
    found = periods(results)
    if len(found) == 1:
        return found
    return sorted(
        found, key=lambda period: results.value("population.lambda_with_newcomers", period.name)
    )
