"""Numbers alive by season from POPAN, by the parametric bootstrap of Carroll et al. (2013)."""

from collections.abc import Sequence

import numpy as np

from tohora.arrays import Floats, Ints
from tohora.errors import UnsupportedByData
from tohora.recapture.entry import entry_shares
from tohora.recapture.estimates import total_superpopulation, with_gradients
from tohora.recapture.fitted import FittedModel
from tohora.recapture.selection import Ranked
from tohora.recapture.structure import Rates, accumulate


def simulate_alive(size: Floats, shares: Floats, lasting: Floats, rng: np.random.Generator) -> Ints:
    """Let `size` animals enter by their `shares` and survive each interval with chance `lasting`.

    The last axis of `shares`, and of the result, is the occasion.
    """
    shares = np.maximum(shares, 0)
    alive = rng.multinomial(np.rint(size).astype(int), shares / shares.sum(axis=-1, keepdims=True))
    for t in range(1, alive.shape[-1]):
        alive[..., t] += rng.binomial(alive[..., t - 1], lasting[..., t - 1])
    return alive


def draw_alive(fitted: FittedModel, rng: np.random.Generator, count: int, c_hat: float = 1) -> Ints:
    """Draws × groups × occasions, with the parameters drawn from their normal approximation."""
    fit, place, gaps = fitted.fit, fitted.structure.places["N"], fitted.data.occasions.gaps
    roots, axes = np.linalg.eigh(c_hat * fit.covariance)
    # The symmetric root does not depend on the signs that LAPACK gives the axes.
    noise = rng.standard_normal((count, roots.size)) @ ((axes * np.sqrt(roots.clip(0))) @ axes.T)
    # The paper takes N itself as normal, and the fit holds ln N.
    noise[:, place] = np.log(np.maximum(1 + noise[:, place], 1e-9))
    rates = fitted.structure.rates(fit.likelihood.clip(fit.point + noise))
    shares, lasting = entry_shares(rates, gaps)[:, :, 0], rates["phi"][:, :, 0] ** gaps
    return simulate_alive(rates["N"][:, :, 0, 0], shares, lasting, rng)


def averaged_alive(
    ranking: Sequence[Ranked], rng: np.random.Generator, count: int, c_hat: float = 1
) -> Ints:
    """Draws shared by weight among the models in which every season's number is estimable."""
    usable = [each for each in ranking if np.isfinite(each.delta) and _estimable(each.fitted)]
    if not usable:
        raise UnsupportedByData(
            "Abundance is confounded with detection in every POPAN model. "
            "Tying the first two p, as in p(t, 1=2), often separates them."
        )
    weights = np.exp([(usable[0].delta - each.delta) / 2 for each in usable])
    counts = np.diff(np.rint(count * np.cumsum(weights) / weights.sum()), prepend=0).astype(int)
    return np.concatenate(
        [draw_alive(e.fitted, rng, n, c_hat) for e, n in zip(usable, counts, strict=True) if n]
    )


def _estimable(fitted: FittedModel) -> bool:
    gaps = fitted.data.occasions.gaps

    def expected(rates: Rates) -> Floats:
        return accumulate(rates["N"] * entry_shares(rates, gaps), rates["phi"] ** gaps)

    return total_superpopulation(fitted) is not None and bool(
        fitted.fit.estimable(with_gradients(fitted, expected)[1]).all()
    )
