"""How animals join the population, in Pradel's and the POPAN models."""

import numpy as np

from tohora.arrays import Floats
from tohora.recapture.families.structure import Rates


def growth(rates: Rates) -> Floats:
    """Annual λ, whether the model gives it, seniority (λ = φ / γ) or recruitment (λ = φ + f)."""
    if "lambda" in rates:
        return rates["lambda"]
    return rates["phi"] / rates["seniority"] if "seniority" in rates else rates["phi"] + rates["f"]


def entries(rates: Rates, gaps: Floats) -> Floats:
    """The animals joining by each occasion, for each one present on the first (b_1 = 1).

    Under growth, b_t = (λ^g_t − φ^g_t) · λ^(year_(t−1) − year_1) (Carroll et al. 2013). Free
    entry is a number a year, so a longer interval admits more.
    """
    if "pent" in rates:
        return _from_one(rates["pent"] * gaps)
    factor = growth(rates) ** gaps
    size = _from_one(factor.cumprod(axis=-1))
    return _from_one(size[..., :-1] * (factor - rates["phi"] ** gaps))


def entry_shares(rates: Rates, gaps: Floats) -> Floats:
    """The share of the superpopulation that joins by each occasion."""
    joining = entries(rates, gaps)
    return np.asarray(joining / joining.sum(axis=-1, keepdims=True))


def entry_gradients(rates: Rates, gaps: Floats, by_entries: Floats) -> dict[str, Floats]:
    """Turn derivatives by the `entries` into derivatives by the rates behind them."""
    later, phi = by_entries[..., 1:], rates["phi"]
    if "pent" in rates:
        return {"pent": later * gaps, "phi": np.zeros_like(phi)}
    annual, lasting = growth(rates), phi**gaps
    size = _from_one((annual**gaps).cumprod(axis=-1))
    by_size = later.copy()
    by_size[..., :-1] -= later[..., 1:] * lasting[..., 1:]
    by_growth = np.cumsum((by_size * size[..., 1:])[..., ::-1], axis=-1)[..., ::-1] * gaps / annual
    by_phi = -later * size[..., :-1] * gaps * lasting / phi
    if "lambda" in rates:
        return {"lambda": by_growth, "phi": by_phi}
    if "f" in rates:
        return {"f": by_growth, "phi": by_phi + by_growth}
    gamma = rates["seniority"]
    return {"seniority": -by_growth * annual / gamma, "phi": by_phi + by_growth / gamma}


def _from_one(later: Floats) -> Floats:
    return np.concatenate([np.ones_like(later[..., :1]), later], axis=-1)
