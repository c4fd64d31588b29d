"""Growth with each human cause of death halved or removed, and the cut that stops a decline."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np

from tohora.arrays import Floats
from tohora.estimate import Estimate
from tohora.management.answers import Answer
from tohora.matrix.hazard import Hazards
from tohora.projection.outcomes import around, share_of_runs
from tohora.threats.apportion import HUMAN, KnownDeaths
from tohora.threats.toll import draws_of

AS_NOW = "as_now"
REMOVED = {"without": 1.0, "half": 0.5}


@dataclass(frozen=True)
class HazardShares:
    """Each threat's share of the hazard of death by draw, with its least and most at the best."""

    likely: Mapping[str, Floats] = field(default_factory=dict)
    bounds: Mapping[str, tuple[float, float]] = field(default_factory=dict)

    @classmethod
    def of(
        cls,
        known: KnownDeaths,
        years: int,
        total: Estimate | None,
        draws: int,
        rng: np.random.Generator,
    ) -> "HazardShares":
        """Among competing causes, a share of the deaths is the same share of the hazard."""
        if not known.names_a_threat:
            return cls()
        threats = {name: it for name, it in known.groups.items() if (it & known.human).any()}
        if total is None or not (total.estimate or known.found(years)):
            shares = known.shares(years, draws, rng)
            return cls({name: shares @ among for name, among in threats.items()})
        split = known.apportion(years, draws_of(total, draws, rng), rng)
        whole = np.maximum(split.total, 1e-300)
        return cls(
            {name: split.likely(among) / whole for name, among in threats.items()},
            {
                name: (split.least(among)[0] / whole[0], split.most(among)[0] / whole[0])
                for name, among in threats.items()
            },
        )

    def scenarios(self, draws: int) -> dict[str, Floats]:
        """The factor on the hazard in each scenario, by draw."""
        return {AS_NOW: np.ones(draws)} | {
            f"{word}_{name}": np.maximum(1 - removed * share, 0)
            for name, share in self.likely.items()
            for word, removed in REMOVED.items()
        }


def growth_with_relief(hazards: Hazards, shares: HazardShares) -> Iterator[Answer]:
    """λ and its gain in each scenario, and λ at each threat's least and most share."""
    scenarios = shares.scenarios(len(hazards.matrices))
    growths = {name: hazards.growth(factor) for name, factor in scenarios.items()}
    for name, growth in growths.items():
        if name != AS_NOW:
            yield Answer("gain", name, around(growth - growths[AS_NOW]), "per year")
        yield Answer("lambda", name, around(growth), "per year")
        yield Answer("growing", name, share_of_runs(growth[1:] >= 1), "probability")
    best = Hazards(hazards.matrices[:1], hazards.survival[:1])
    for name, bounds in shares.bounds.items():
        for word, removed in REMOVED.items():
            ends = best.growth(np.maximum(1 - removed * np.array(bounds), 0))
            for measure, growth in zip(("lambda_least", "lambda_most"), ends, strict=True):
                yield Answer(measure, f"{word}_{name}", Estimate(float(growth)), "per year")


def cuts(hazards: Hazards, shares: HazardShares) -> Iterator[Answer]:
    """The share of all deaths, and of the human-caused ones, that must go to stop a decline.

    A cut above 1 means that ending the human-caused deaths would not be enough.
    """
    cut = hazards.cut_to_stop_decline()
    yield Answer("cut", "all", around(cut), "share")
    if (human := shares.likely.get(HUMAN)) is not None:
        needed = np.divide(cut, human, out=np.where(cut > 0, np.inf, 0.0), where=human > 0)
        yield Answer("cut", HUMAN, around(needed), "share")
