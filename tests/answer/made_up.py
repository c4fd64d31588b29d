"""The results of a made-up study on rung 1, for testing the report's words with no fit."""

from types import SimpleNamespace

import numpy as np
import pandas as pd

from tohora.answer.ladder import Grounds, climb
from tohora.answer.report.view import View
from tohora.answer.tables import ANSWER
from tohora.config.study import About, Report
from tohora.estimate import Estimate
from tohora.population.numbers import since_each, spans
from tohora.population.tables import MODELS, VERDICTS
from tohora.population.verdict import Trend
from tohora.report.results import Results
from tohora.scope import Scope
from tohora.species import Biology

FIRST = 2000


def about(value, spread):
    return Estimate(value, value * spread / 2, value * (1 - spread), value * (1 + spread))


def series_estimates(numbers, spread, name="abundance", trend="trend"):
    """A series with ranges of ± `spread`, and its growth up to the last season."""
    years = FIRST + np.arange(len(numbers))
    found = {(name, str(year)): about(n, spread) for year, n in zip(years, numbers, strict=True)}
    for variant, first in (spans(years.size) | since_each(years)).items():
        steps = years.size - 1 - first
        found[trend, variant] = about((numbers[-1] / numbers[first]) ** (1 / steps), spread / steps)
    return found


class MadeUp(Results):
    """`more` holds further estimates of the population model, by name and variant."""

    def __init__(self, numbers, spread=0.03, more=(), models=(), standing="trusted", **stated):
        own = series_estimates(numbers, spread) | {
            ("survival", "adult"): about(0.96, 0.01),
            ("deaths", "study"): about(12, 0.2),
            ("c_hat", ""): Estimate(1.0),
            **{(part, ""): Estimate(0.0) for part in ("visitors", "newcomers", "away", "seldom")},
            **dict(more),
        }
        self.estimates = {(f"population.{name}", it): each for (name, it), each in own.items()}
        scope = Scope(**stated.get("scope", {}))
        grounds = Grounds(dict(self.estimates), standing, scope, usual_interval=3)
        answer = climb(grounds)
        rows = [(*part, each.method, *each.source) for part, each in answer.parts.items()]
        self.estimates |= {(f"answer.{n}", v): it.estimate for (n, v), it in answer.parts.items()}
        self.estimates["answer.rung", ""] = Estimate(answer.rung)
        self.estimates["growth_limits.maximum", ""] = Estimate(1.12)
        self._tables = {
            ANSWER: pd.DataFrame(rows, columns=list(ANSWER.columns)),
            MODELS: pd.DataFrame(
                list(models), columns=["parts", "abundance", "trend"], dtype=object
            ),
            VERDICTS: pd.DataFrame(columns=list(VERDICTS.columns)),
        }
        for parts, abundance, trend in models:
            self.estimates["population.model_abundance", parts] = Estimate(abundance)
            self.estimates["population.model_trend", parts] = Estimate(trend)
        usual = {
            "standing": standing,
            "recent_years": 10,
            "stray_seasons": [],
            "shown": {"births": True, "ages": True},
        }
        self.stated = {
            "population": usual | stated,
            "answer": {
                "too_few": grounds.too_few,
                "calves_elsewhere": grounds.calves_elsewhere,
                "found_none": [],
                "verdict": vars(Trend.of(self.estimates, scope).verdict),
            },
        }
        self.job = SimpleNamespace(upstream={"validate": SimpleNamespace(notes=[])})
        self.biology = Biology()
        self.config = SimpleNamespace(study=About(), report=Report())

    @property
    def view(self):
        return View(self)

    def table(self, table):
        return self._tables.get(table, pd.DataFrame(columns=list(table.columns)))

    def ran(self, stage):
        return stage in self.stated

    def summary(self, kind):
        return kind(**self.stated.get(kind.STAGE, {}))
