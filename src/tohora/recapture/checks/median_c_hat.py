"""Median ĉ (White 2002): the overdispersion at which the observed deviance is a typical one."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy.special import expit, xlogy

from tohora.arrays import Floats
from tohora.errors import UnsupportedByData, UserError
from tohora.estimate import Estimate
from tohora.fitting.likelihood import Likelihood, Parameter
from tohora.fitting.search import maximise, refit
from tohora.recapture.encounters import MArray
from tohora.recapture.families.cjs import Fates, cjs_kernel
from tohora.recapture.fitted import FittedModel
from tohora.recapture.states.structure import needs_states

_MOST = 64.0


def median_c_hat(
    fitted: FittedModel,
    rng: np.random.Generator,
    replicates: int = 200,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> Estimate:
    """Simulate a CJS model's releases over a range of c, and refit each.

    A logistic regression finds the c at which half the deviances / df exceed the observed one. The
    SE is that of the simulation. The result is 1 if the data are less dispersed than the model.
    """
    if fitted.model.family != "cjs":
        raise UserError("Median ĉ needs a CJS model.", "Fit one such as 'cjs phi(t) p(t)'.")
    if needs_states(fitted.model, fitted.data):
        raise UnsupportedByData("Median ĉ cannot allow for mixtures, covariates or dots.")
    arrays = [g.histories.by_marking if g.histories else (g.m_array,) for g in fitted.data.groups]
    counts = np.array([[_outcomes(part) for part in parts] for parts in arrays])
    probabilities, released = _probabilities(fitted), counts.sum(axis=-1)
    observed = _deviance_per_df(counts, fitted.neg2loglik, fitted.parameters)
    if np.isinf(observed):
        raise UnsupportedByData("The model leaves no degrees of freedom for median ĉ.")

    def exceeds(c: float) -> bool:
        drawn = _draw(released, probabilities, c, rng)
        fates = Fates.of([[_m_array(part) for part in parts] for parts in drawn])
        kernel = cjs_kernel(fates, fitted.data.occasions.gaps)
        likelihood = replace(fitted.structure, kernel=kernel).likelihood
        # Part of the way to the first start, since new data may be impossible on a boundary.
        point = refit(likelihood, 0.9 * fitted.fit.point + 0.1 * fitted.structure.start)
        neg2loglik = 2 * likelihood.evaluate(point[None])[0][0]
        return _deviance_per_df(drawn, neg2loglik, fitted.parameters) > observed

    top = 1.5
    while sum(exceeds(top) for _ in range(12)) < 9:
        top *= 1.5
        if top > _MOST:
            raise UnsupportedByData("No amount of overdispersion explains this model's misfit.")
    levels, above = np.linspace(1, top, replicates), np.zeros(replicates)
    for index, level in enumerate(levels):
        above[index] = exceeds(level)
        progress(index + 1, replicates)
    return Estimate(1.0) if above.all() else _halfway(levels, above)


def _outcomes(m_array: MArray) -> Floats:
    """The m-array with "never again" in its first column, which is otherwise empty."""
    return np.column_stack([m_array.never_again, m_array.next_seen[:, 1:]])


def _m_array(outcomes: Floats) -> MArray:
    return MArray(outcomes.sum(axis=1), np.triu(outcomes, 1))


def _deviance_per_df(counts: Floats, neg2loglik: float, parameters: int) -> float:
    """Only the outcomes that occurred count towards the degrees of freedom."""
    released = counts.sum(axis=-1, keepdims=True)
    deviance = neg2loglik + 2 * xlogy(counts, counts / np.maximum(released, 1)).sum()
    df = np.count_nonzero(counts) - np.count_nonzero(released) - parameters
    return float(deviance / df) if df > 0 else np.inf


def _probabilities(fitted: FittedModel) -> Floats:
    """The fitted probability of each of `_outcomes`, by group, class and release."""
    gaps = fitted.data.occasions.gaps
    lasting, p = np.broadcast_arrays(fitted.rates["phi"] ** gaps, fitted.rates["p"])
    probabilities = np.zeros((*p.shape[:2], gaps.size + 1, gaps.size + 1))
    for release in range(gaps.size):
        unseen = np.ones(p.shape[:2])
        for t in range(release, gaps.size):
            kind = np.s_[:, :, t] if t == release else np.s_[:, -1:, t]
            probabilities[:, :, release, t + 1] = unseen * lasting[kind] * p[kind]
            unseen = unseen * lasting[kind] * (1 - p[kind])
    probabilities[..., 0] = np.maximum(1 - probabilities.sum(axis=-1), 0)
    return probabilities


def _draw(released: Floats, probabilities: Floats, c: float, rng: np.random.Generator) -> Floats:
    """Animals share their fate in clusters of the two sizes around c, so that variance is × c."""
    size = int(c)
    larger = rng.binomial(released.astype(int) // (size + 1), c - size)
    smaller, single = np.divmod(released.astype(int) - larger * (size + 1), size)
    clusters = ((size + 1, larger), (size, smaller), (1, single))
    return np.asarray(
        sum(each * rng.multinomial(n, probabilities) for each, n in clusters), dtype=float
    )


def _halfway(levels: Floats, above: Floats) -> Estimate:
    def objective(point: Floats) -> tuple[float, Floats]:
        centre, steepness = point
        linear = steepness * (levels - centre)
        excess = expit(linear) - above
        gradient = np.array([-steepness * excess.sum(), excess @ (levels - centre)])
        return float(np.sum(np.logaddexp(0, linear) - above * linear)), gradient

    parameters = [Parameter("c", 1, levels[-1]), Parameter("steepness", 0.01, 200)]
    fit = maximise(Likelihood(objective, parameters), [[np.quantile(levels, 1 - above.mean()), 5]])
    return fit.wald("c") or Estimate(float(fit.point[0]))
