"""M0, Mt and two-class mixtures (Otis et al. 1978; Pledger 2000), given that an animal was seen.

On occasion t an animal of class c is seen with probability expit(β_t + a_c). The likelihood is
Huggins's (1989), and it needs only n_t and f_k. docs/methods/short-studies.md gives the equations.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy.special import expit, logit, logsumexp

from tohora.arrays import Floats
from tohora.closed.intervals import above_known
from tohora.closed.surveys import Surveys
from tohora.errors import UnsupportedByData
from tohora.estimate import Estimate
from tohora.fitting.fit import Fit
from tohora.fitting.likelihood import Likelihood, Parameter
from tohora.fitting.search import maximise
from tohora.recapture.families.design import LINK_LIMIT

# The most by which the logits of a mixture's classes differ, and the least share of either.
_WIDEST, _RAREST = 8.0, 1e-4
# A number this many times that seen means that the data set no limit.
_UNKNOWN = 500


@dataclass(frozen=True, eq=False)
class ClosedFit:
    """One model of one season. `unseen` gives, at each of some points, f_0 for each animal seen."""

    surveys: Surveys
    fit: Fit
    unseen: Callable[[Floats], Floats]

    def abundance(self, c_hat: float = 1.0) -> Estimate | None:
        """N, or None where the data set no limit to it.

        Its variance is that of the parameters, and that of how many animals happened to be seen.
        """
        point, seen = self.fit.point, self.surveys.animals
        odds = float(self.unseen(point[None])[0])
        if odds > _UNKNOWN:
            return None
        gradient = seen * self.fit.likelihood.differentiate(self.unseen, point)
        variance = self.fit.standard_errors(gradient) ** 2 + seen * odds * (1 + odds)
        return above_known(seen * (1 + odds), float(np.sqrt(c_hat * variance)), seen)


def require_resightings(surveys: Surveys) -> None:
    """Raise `UnsupportedByData` where no animal was seen twice."""
    if not surveys.resightings:
        raise UnsupportedByData(
            f"No animal was seen on two surveys in season {surveys.season}, so nothing shows how "
            "many were missed."
        )


def starting_logits(surveys: Surveys) -> Floats:
    """The logit of each occasion's share of a rough N, by Chao's (1989) corrected formula."""
    _, once, twice, *_ = *surveys.frequencies, 0.0
    size = surveys.animals + once * max(once - 1, 0) / (2 * (twice + 1)) * (surveys.occasions > 1)
    return np.asarray(logit(surveys.by_occasion / (size + 1)))


def _classes(surveys: Surveys, points: Floats, mixed: bool) -> tuple[Floats, Floats]:
    """The logits by (point, class, occasion), and the logs of the classes' shares."""
    logits = (points[:, :-2] if mixed else points)[:, None] + np.zeros(surveys.occasions)
    if not mixed:
        return logits, np.zeros((len(points), 1))
    gap, share = points[:, -2, None, None], points[:, -1]
    return np.hstack([logits, logits + gap]), np.log(np.column_stack([1 - share, share]))


def _unseen(surveys: Surveys, mixed: bool, points: Floats) -> Floats:
    logits, shares = _classes(surveys, points, mixed)
    never = logsumexp(shares - np.logaddexp(0, logits).sum(axis=2), axis=1)
    return np.asarray(1 / np.expm1(-never))


def _objective(surveys: Surveys, mixed: bool, points: Floats) -> tuple[Floats, Floats]:
    logits, shares = _classes(surveys, points, mixed)
    times, gaps = np.arange(surveys.occasions + 1), (logits - logits[:, :1])[..., :1]
    # By (point, class, k): the probability of a history with k sightings, but for exp(β·x).
    joint = (shares - np.logaddexp(0, logits).sum(axis=2))[..., None] + gaps * times
    either = np.logaddexp.reduce(joint, axis=1)
    loglik = logits[:, 0] @ surveys.by_occasion + either @ surveys.frequencies
    loglik -= surveys.animals * np.log(-np.expm1(either[:, 0]))
    frequencies = np.tile(surveys.frequencies, (len(points), 1))
    frequencies[:, 0] = surveys.animals / np.expm1(-either[:, 0])
    animals = frequencies[:, None] * np.exp(joint - either[:, None])
    expected = animals.sum(axis=2)[..., None] * expit(logits)
    gradient = surveys.by_occasion - expected.sum(axis=1)
    if points.shape[1] - 2 * mixed == 1:
        gradient = gradient.sum(axis=1, keepdims=True)
    if mixed:
        by_gap = animals[:, 1] @ times - expected[:, 1].sum(axis=1)
        by_share = (animals.sum(axis=2) / np.exp(shares)) @ [-1, 1]
        gradient = np.column_stack([gradient, by_gap, by_share])
    return -loglik, -gradient


def fit_closed(surveys: Surveys, *, by_time: bool = True, mixed: bool = False) -> ClosedFit:
    """Fit p(.), p(t), p(mix) or p(t+mix)."""
    require_resightings(surveys)
    start = starting_logits(surveys)
    start = start if by_time else start.mean(keepdims=True)
    parameters = [Parameter(f"p {at + 1}", -LINK_LIMIT, LINK_LIMIT) for at in range(start.size)]
    starts = [start]
    if mixed:
        parameters += [Parameter("gap", 0, _WIDEST), Parameter("share", _RAREST, 1 - _RAREST)]
        starts = [np.append(start - gap * it, [gap, it]) for gap, it in ((1.5, 0.2), (1.0, 0.7))]
    likelihood = Likelihood(partial(_objective, surveys, mixed), parameters, vectorised=True)
    fit = maximise(likelihood, starts, restarts=0)
    return ClosedFit(surveys, fit, partial(_unseen, surveys, mixed))
