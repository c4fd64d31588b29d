"""Pradel's and the POPAN likelihoods, which also model when each animal is first seen.

Both multiply the CJS likelihood by ψ_j p_j for an animal first seen on occasion j, where
ψ_(j+1) = ψ_j (1 − p_j) φ_j + b_(j+1) is the number present and still unseen. Pradel (1996)
conditions on being seen at all. POPAN (Schwarz and Arnason 1996) adds the N − n never seen.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Self, TypeAlias

import numpy as np
from scipy.special import digamma, gammaln

from tohora.arrays import Bools, Floats, Ints
from tohora.errors import UnsupportedByData
from tohora.recapture.encounters import Encounters, Group, MArray
from tohora.recapture.families.cjs import Fates, after_marking
from tohora.recapture.families.design import design_abundance, design_rate
from tohora.recapture.families.entry import entries, entry_gradients
from tohora.recapture.families.starts import guess_rates
from tohora.recapture.families.structure import (
    Kernel,
    Rates,
    Structure,
    accumulate,
    accumulate_back,
    log_terms,
)
from tohora.recapture.model import Model

# From the animals seen, the expected number seen and of entries (each for one animal on the first
# occasion) and the rates, to a term of ln L with its derivatives by the two numbers and by N.
_Closing: TypeAlias = Callable[
    [Floats, Floats, Floats, Rates], tuple[Floats, Floats, Floats, Rates]
]


@dataclass(frozen=True)
class _Strata:
    """Animals that share a group and the occasions on which τ lowers their p.

    The first strata are the groups' animals without τ, in order; they also stand for the unseen.
    """

    group: Ints
    before_calf: Bools
    after_calf: Bools
    first_seen: Floats
    fates: Fates

    @classmethod
    def of(cls, data: Encounters, with_tau: bool) -> Self:
        times = data.occasions.times
        plain = np.zeros(2 * times.size, dtype=bool)
        strata = [(index, plain, group.m_array) for index, group in enumerate(data.groups)]
        for index, group in enumerate(data.groups if with_tau else ()):
            for pattern, counts in _calving_patterns(group, times):
                strata[index] = (index, plain, strata[index][2] - counts)
                strata.append((index, pattern, counts))
        if with_tau and len(strata) == len(data.groups):
            raise UnsupportedByData("τ needs females seen with a calf next to a surveyed season.")
        groups, patterns, m_arrays = zip(*strata, strict=True)
        before, after = np.split(np.array(patterns)[:, None], 2, axis=-1)
        first_seen = np.array([counts.first_seen for counts in m_arrays])[:, None]
        return cls(np.array(groups), before, after, first_seen, Fates.of([(m,) for m in m_arrays]))


def _calving_patterns(group: Group, times: Floats) -> list[tuple[Bools, MArray]]:
    histories = group.require_histories("τ")
    if histories.calf is None:
        return []
    year_before = np.isclose(times[:, None] - 1, times)
    after = histories.calf @ year_before.T
    # A year between two calves is lowered once, as the year after the first.
    before = (histories.calf @ year_before) & ~after
    patterns, which = np.unique(np.hstack([before, after]), axis=0, return_inverse=True)
    return [
        (pattern, Group.of(histories.rows(which == index)).m_array)
        for index, pattern in enumerate(patterns)
        if pattern.any()
    ]


def _conditional(
    n: Floats, seen: Floats, total: Floats, rates: Rates
) -> tuple[Floats, Floats, Floats, Rates]:
    return -n * np.log(seen), -n / seen, np.zeros_like(total), {}


def _binomial(
    n: Floats, seen: Floats, total: Floats, rates: Rates
) -> tuple[Floats, Floats, Floats, Rates]:
    size, never = rates["N"], 1 - seen / total
    # Negative recruitment can take the probability of never being seen below 0.
    never = np.where(never > -1e-12, np.maximum(never, 1e-12), np.nan)
    unseen = np.maximum(size - n, 0)
    value = gammaln(size + 1) - gammaln(unseen + 1) + unseen * np.log(never) - n * np.log(total)
    by_seen = -unseen / never / total
    by_size = digamma(size + 1) - digamma(unseen + 1) + np.log(never)
    return value, by_seen, -(by_seen * seen + n) / total, {"N": by_size}


def _poisson(
    n: Floats, seen: Floats, total: Floats, rates: Rates
) -> tuple[Floats, Floats, Floats, Rates]:
    """The binomial term leans slightly towards a small N even where the data say nothing of N."""
    size = rates["N"]
    value = n * np.log(size / total) - size * seen / total
    return value, -size / total, (size * seen / total - n) / total, {"N": n / size - seen / total}


def _kernel(strata: _Strata, gaps: Floats, closing: _Closing) -> Kernel:
    count = int(strata.group.max()) + 1
    members = (np.arange(count)[:, None] == strata.group).astype(float)
    animals = (members @ strata.first_seen.sum(axis=-1))[..., None]

    def by_group(gradient: Floats) -> Floats:
        return np.asarray(members @ gradient[:, :, 0])[:, :, None]

    def kernel(rates: Rates) -> tuple[Floats, Rates]:
        phi, joining = rates["phi"], entries(rates, gaps)
        lasting, plain_p = (phi**gaps)[:, strata.group], rates["p"][:, strata.group]
        lowered = {
            "tau": strata.before_calf | strata.after_calf,
            "tau1": strata.before_calf,
            "tau2": strata.after_calf,
        }
        lowered = {name: where for name, where in lowered.items() if name in rates}
        factor: Floats | float = 1.0
        for name, where in lowered.items():
            factor = np.where(where, rates[name][:, strata.group], factor)
        p = plain_p * factor

        loglik, by_lasting, by_later_p = after_marking(strata.fates, lasting, p[..., 1:])
        staying = lasting * (1 - p[..., :-1])
        waiting = accumulate(joining[:, strata.group], staying)
        first, by_first = log_terms(strata.first_seen, waiting * p)
        seen = (waiting * p)[:, :count].sum(axis=-1, keepdims=True)
        total = joining.sum(axis=-1, keepdims=True)
        closed, by_seen, by_total, by_size = closing(animals, seen, total, rates)
        loglik = loglik + first + closed.sum(axis=(1, 2, 3))
        loglik[(waiting < 0).any(axis=(1, 2, 3))] = -np.inf

        by_first[:, :count] += by_seen
        by_waiting = accumulate_back(by_first * p, staying)
        by_staying = by_waiting[..., 1:] * waiting[..., :-1]
        by_p = by_first * waiting
        by_p[..., 1:] += by_later_p
        by_p[..., :-1] -= by_staying * lasting
        by_lasting = by_lasting + by_staying * (1 - p[..., :-1])
        derivatives = entry_gradients(rates, gaps, by_group(by_waiting) + by_total)
        derivatives["phi"] += by_group(by_lasting * lasting) * gaps / phi
        derivatives["p"] = by_group(by_p * factor)
        derivatives |= {name: by_group(by_p * plain_p * where) for name, where in lowered.items()}
        return loglik, {**derivatives, **by_size}

    return kernel


def jolly_seber_structure(model: Model, data: Encounters) -> Structure:
    """A Pradel or POPAN model. Entry and seniority are labelled by the end of their interval."""
    every, gaps = np.arange(len(data.occasions)), data.occasions.gaps
    times = {"phi": every[:-1], "lambda": every[:-1], "f": every[:-1]}
    times |= {"pent": every[1:], "seniority": every[1:]}
    designs = {
        name: design_rate(name, formula, data, times.get(name, every))
        for name, formula in model.formulas.items()
    }
    guess = guess_rates([group.m_array for group in data.groups], data.occasions)
    fixed = {name: formula.fixed for name, formula in model.formulas.items()}
    survival = guess.survival * 0 + (fixed["phi"] or guess.survival)
    if fixed.get("lambda"):
        survival = np.minimum(survival, 0.98 * (fixed["lambda"] or 1))
    # Groups may share a rate, so no group's growth may start under any group's survival.
    growth = np.maximum(guess.growth, survival.max() + 0.02)
    joining = entries({"phi": survival, "lambda": growth + 0 * gaps}, gaps)
    guesses: dict[str, Floats | float] = {
        "phi": survival,
        "p": guess.detection,
        "lambda": growth,
        "seniority": survival / growth,
        "f": growth - survival,
        "pent": joining[..., 1:] / gaps,
        **dict.fromkeys(("tau", "tau1", "tau2"), 0.5),
    }
    strata = _Strata.of(data, with_tau=any(name.startswith("tau") for name in designs))
    captures = float(data.m_array.sighted.sum())
    if model.family == "pradel":
        return Structure(designs, _kernel(strata, gaps, _conditional), guesses, captures)
    animals = np.array([[float(group.animals)] for group in data.groups])
    designs["N"] = design_abundance(animals, every[:1], [group.name for group in data.groups])
    size = guess.alive[..., :1] * joining.sum(axis=-1, keepdims=True)
    guesses["N"] = np.maximum(size, 1.05 * animals[:, None])
    kernel, exact_ridges = (_kernel(strata, gaps, closing) for closing in (_binomial, _poisson))
    return Structure(designs, kernel, guesses, captures, exact_ridges)
