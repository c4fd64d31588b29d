"""Chao's lower bound for model Mth, in the log-linear form of Rivest & Baillargeon (2007).

A history x with k sightings is expected in proportion to exp(β·x + η_k). Unequal detection of any
kind makes η convex in k. The bound takes η as 0 up to k = 2, which is the least N that it allows.
"""

from functools import partial

import numpy as np

from tohora.arrays import Floats
from tohora.closed.models import ClosedFit, require_resightings, starting_logits
from tohora.closed.surveys import Surveys
from tohora.fitting.likelihood import Likelihood, Parameter
from tohora.fitting.search import maximise
from tohora.recapture.families.design import LINK_LIMIT

_FIRST_FREE = 3
# Histories with this many more sightings than any that was seen are too unlikely to count.
_BEYOND = 25


def _hinges(surveys: Surveys) -> Floats:
    """By (parameter, k): each parameter raises the slope of η from one number of sightings on."""
    times = np.arange(min(surveys.occasions, surveys.times.max() + _BEYOND) + 1)
    hinges: Floats = np.maximum(times - times[_FIRST_FREE : surveys.times.max() + 1, None] + 1.0, 0)
    return hinges


def _sums(surveys: Surveys, points: Floats) -> tuple[Floats, Floats, Floats]:
    """Σ exp(β·x + η_k) over the histories that are seen, and its parts by occasion and by k."""
    size = surveys.occasions
    odds, weights = np.exp(points[:, :size]), np.exp(points[:, size:] @ _hinges(surveys))
    weights[:, 0] = 0
    # By (occasions so far, point, k): the elementary symmetric polynomials of the odds.
    before = np.zeros((size + 1, *weights.shape))
    before[:, :, 0] = 1
    for t in range(size):
        before[t + 1, :, 1:] = before[t, :, 1:] + odds[:, t, None] * before[t, :, :-1]
    by_times, after, by_occasion = before[-1] * weights, weights.copy(), np.empty_like(odds)
    for t in reversed(range(size)):
        by_occasion[:, t] = odds[:, t] * np.vecdot(before[t, :, :-1], after[:, 1:])
        after[:, :-1] += odds[:, t, None] * after[:, 1:]
    return by_times.sum(axis=1), by_occasion, by_times


def _objective(surveys: Surveys, points: Floats) -> tuple[Floats, Floats]:
    total, by_occasion, by_times = _sums(surveys, points)
    frequencies = surveys.frequencies[: by_times.shape[1]]
    observed = np.append(surveys.by_occasion, _hinges(surveys) @ frequencies)
    expected = np.hstack([by_occasion, by_times @ _hinges(surveys).T]) / total[:, None]
    value = surveys.animals * np.log(total) - points @ observed
    return value, surveys.animals * expected - observed


def fit_chao(surveys: Surveys) -> ClosedFit:
    """The lower bound. It is Mt's estimate where detection shows no sign of being unequal."""
    require_resightings(surveys)
    start = np.append(starting_logits(surveys), np.zeros(len(_hinges(surveys))))
    parameters = [
        Parameter(str(at), -LINK_LIMIT * (at < surveys.occasions), LINK_LIMIT)
        for at in range(start.size)
    ]
    likelihood = Likelihood(partial(_objective, surveys), parameters, vectorised=True)
    fit = maximise(likelihood, [start], restarts=0, concave=True)
    return ClosedFit(surveys, fit, lambda points: 1 / _sums(surveys, points)[0])
