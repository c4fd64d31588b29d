"""`tohora fit` with a closed model: each season of each group is fitted alone."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from tohora.closed.chao import fit_chao
from tohora.closed.closure import CLOSED, closure_p
from tohora.closed.models import fit_closed
from tohora.closed.surveys import Surveys, surveys_of
from tohora.errors import UnsupportedByData
from tohora.estimate import Estimate
from tohora.recapture.encounters import Encounters
from tohora.recapture.estimates import Level
from tohora.recapture.inference.intervals import labelled
from tohora.recapture.model import Model


def _level(name: str, level: str, number: Estimate | None) -> Level:
    if number is None:
        return Level(name, level, "confounded", None)
    return Level(
        name, level, "estimated" if number.se else "boundary", labelled(number, "lognormal")
    )


@dataclass
class ClosedResults:
    """The sums over the seasons, each season's N and Chao's bound, and its test of closure."""

    neg2loglik: float = 0.0
    parameters: int = 0
    levels: list[Level] = field(default_factory=list)
    closure: dict[str, float | None] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    def add(self, surveys: Surveys, model: Model, c_hat: float) -> None:
        """Fit one season."""
        level = surveys.season
        found = fit_closed(surveys, by_time=model.uses("t"), mixed=model.uses("mix"))
        self.neg2loglik -= 2 * found.fit.loglik
        self.parameters += found.fit.rank
        self.levels.append(_level("N", level, found.abundance(c_hat)))
        if self.levels[-1].estimate is None:
            self.warnings.append(f"This model sets no limit to N in season {level}.")
        self.levels.append(_level("N_chao", level, fit_chao(surveys).abundance(c_hat)))
        p = self.closure[level] = closure_p(surveys)
        if p is not None and p < CLOSED:
            self.warnings.append(
                f"Season {level} fails the test of closure (p = {p:.3f}): surveys that are near "
                "in time share too many animals, so N is probably too low."
            )


def fit_each_season(
    data: Encounters, model: Model, by: Sequence[str], c_hat: float
) -> ClosedResults:
    """A season that cannot be fitted is a warning, unless none can."""
    if data.has_dots or data.losses:
        raise UnsupportedByData("The closed models allow for neither dots nor losses on capture.")
    results = ClosedResults()
    for group in data.by(by).groups:
        for surveys in surveys_of(replace(data, groups=(group,))):
            try:
                results.add(
                    replace(surveys, season=f"{group.name} {surveys.season}".strip()), model, c_hat
                )
            except UnsupportedByData as reason:
                results.warnings.append(str(reason))
    if not results.levels:
        raise UnsupportedByData(
            f"{results.warnings[0]} A closed model needs dated sightings, or intervals of 0 "
            "between the surveys of a season."
        )
    results.levels.sort(key=lambda level: level.name)
    return results
