"""The matrix model with the uncertainty of its parameters."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from tohora.arrays import Floats
from tohora.matrix.bounds import BOUNDS
from tohora.matrix.distributions import Distribution
from tohora.matrix.life_cycle import LifeCycle, VitalRates
from tohora.matrix.transition import LIFE_HISTORY, LifeHistory, TransitionMethod, vital_rates

_AGE = "age_at_first_reproduction"


@dataclass(frozen=True)
class Draws:
    """Arrays with one value a draw: each parameter by name, and the vital rates that follow."""

    parameters: Mapping[str, Floats]
    rates: VitalRates


@dataclass(frozen=True)
class MatrixModel:
    """`parameters` has a distribution for each field of `LifeHistory`.

    It may also hold the starting `abundance` and a `yearly_sd`. `joint` holds equally long
    samples of parameters that were estimated together; whole rows of it are drawn, in place of
    those parameters' own distributions, which keeps their correlation.
    """

    parameters: Mapping[str, Distribution]
    cycle: LifeCycle = "published"
    method: TransitionMethod = "iterative"
    start: float = 1.05
    joint: Mapping[str, Floats] = field(default_factory=dict)

    @property
    def history(self) -> LifeHistory:
        """The best value of each parameter."""
        return LifeHistory(**{name: self.parameters[name].value for name in LIFE_HISTORY})

    def rates(self, history: LifeHistory | None = None) -> VitalRates:
        """The vital rates of `history`, or of the best values."""
        return vital_rates(history or self.history, self.cycle, self.method, self.start)

    def draw(self, rng: np.random.Generator, size: int) -> Draws:
        """Draw the parameters, each from its own stream, so that changing one moves no other.

        γ follows from each draw's parameters, with one exception, which is the thesis's: for a
        uniform age at first reproduction, γ is uniform between its values at the two ages.
        """
        *own, shared = rng.spawn(len(BOUNDS) + 1)
        streams = dict(zip(BOUNDS, own, strict=True))
        drawn = {
            name: distribution.draw(streams[name], size, BOUNDS[name])
            for name, distribution in self.parameters.items()
        }
        if self.joint:
            rows = shared.integers(len(next(iter(self.joint.values()))), size=size)
            for name, sample in self.joint.items():
                drawn[name] = np.clip(sample[rows], *BOUNDS[name])
        history = LifeHistory(**{name: drawn[name] for name in LIFE_HISTORY})
        age = self.parameters[_AGE]
        if age.shape != "uniform" or _AGE in self.joint or age.lower == age.upper:
            return Draws(drawn, self.rates(history))
        assert age.lower is not None
        assert age.upper is not None
        ages = np.linspace(age.upper, age.lower, 101)
        grid = np.asarray(self.rates(replace(self.history, **{_AGE: ages})).transition)
        transition = np.interp(drawn[_AGE], [age.lower, age.upper], [grid[-1], grid[0]])
        drawn[_AGE] = np.interp(transition, grid, ages)
        return Draws(drawn, history.with_transition(transition))

    def at_face_value(self) -> "MatrixModel | None":
        """The same model with each logit-normal that also states an SE drawn as that beta.

        None when no parameter has both.
        """
        betas = {
            name: replace(distribution, shape="beta")
            for name, distribution in self.parameters.items()
            if distribution.shape == "logit_normal" and distribution.se is not None
        }
        return replace(self, parameters={**self.parameters, **betas}) if betas else None
