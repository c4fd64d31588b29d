"""The Cormack-Jolly-Seber likelihood, forwards for survival and backwards for seniority."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from tohora.arrays import Floats
from tohora.recapture.encounters import Encounters, MArray
from tohora.recapture.families.design import design_rate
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


@dataclass(frozen=True)
class Fates:
    """Sufficient statistics, as groups × time-since-marking classes × intervals.

    Animals known to have lived through an interval were `seen` or `missed` at its end. Those
    `gone` were seen at its start and never again.
    """

    seen: Floats
    missed: Floats
    gone: Floats

    @classmethod
    def of(cls, releases: Sequence[Sequence[MArray]]) -> Self:
        """From each group's one m-array, or its two for new and for known animals."""
        groups = []
        for parts in releases:
            whole = sum(parts[1:], parts[0])
            seen = whole.next_seen.sum(axis=0)[1:]
            classes = [np.array([seen, whole.known_alive - seen, whole.never_again[:-1]])]
            if len(parts) == 2:
                new = parts[0]
                seen = np.diag(new.next_seen, 1)
                missed = new.next_seen.sum(axis=1)[:-1] - seen
                first = np.array([seen, missed, new.never_again[:-1]])
                classes = [first, classes[0] - first]
            groups.append(classes)
        return cls(*np.moveaxis(np.array(groups), 2, 0))


def releases(model: Model, data: Encounters) -> list[tuple[MArray, ...]]:
    """Each group's m-array, split into new and known animals if the model tells them apart."""
    if model.uses("tsm"):
        return [group.require_histories("The term tsm").by_marking for group in data.groups]
    return [(group.m_array,) for group in data.groups]


def after_marking(fates: Fates, lasting: Floats, p: Floats) -> tuple[Floats, Floats, Floats]:
    """ln L of the histories after their first sighting, and its derivatives.

    `lasting` is survival over each whole interval and `p` detection at its end. The probability of
    never being seen again is χ_j = 1 − φ_j + φ_j (1 − p_(j+1)) χ_(j+1), with χ_T = 1.
    """
    unseen = lasting * (1 - p)
    dying = np.broadcast_to(1 - lasting, unseen.shape)
    ending = np.concatenate([dying[:, :, -1:], np.ones_like(dying[:, :, -1:, :1])], axis=-1)
    next_chi = accumulate_back(ending, unseen[:, :, -1:])[..., 1:]
    lived, by_lasting = log_terms(fates.seen + fates.missed, lasting)
    seen, by_p = log_terms(fates.seen, p)
    missed, by_miss = log_terms(fates.missed, 1 - p)
    gone, by_chi = log_terms(fates.gone, dying + unseen * next_chi)
    # Every class's χ_j leans on the later class's χ_(j+1), which so gathers their derivatives.
    by_chi[:, :, -1, 1:] += (by_chi * unseen)[:, :, :-1, :-1].sum(axis=2)
    by_chi[:, :, -1] = accumulate(by_chi[:, :, -1], unseen[:, :, -1, :-1])
    return (
        lived + seen + missed + gone,
        by_lasting + by_chi * ((1 - p) * next_chi - 1),
        by_p - by_miss - by_chi * lasting * next_chi,
    )


def cjs_kernel(fates: Fates, gaps: Floats) -> Kernel:
    """The likelihood in terms of annual survival."""

    def kernel(rates: Rates) -> tuple[Floats, Rates]:
        phi = rates["phi"]
        lasting = phi**gaps
        loglik, by_lasting, by_p = after_marking(fates, lasting, rates["p"])
        return loglik, {"phi": by_lasting * gaps * lasting / phi, "p": by_p}

    return kernel


def cjs_structure(model: Model, data: Encounters) -> Structure:
    """Survival is labelled by the start of its interval; there is no p on the first occasion."""
    occasions = np.arange(len(data.occasions))
    guess = guess_rates([group.m_array for group in data.groups], data.occasions)
    return Structure(
        {
            "phi": design_rate("phi", model.formulas["phi"], data, occasions[:-1]),
            "p": design_rate("p", model.formulas["p"], data, occasions[1:]),
        },
        cjs_kernel(Fates.of(releases(model, data)), data.occasions.gaps),
        {"phi": guess.survival, "p": guess.detection[..., 1:]},
        sample_size=float(data.m_array.released[:-1].sum()),
    )


def seniority_structure(model: Model, data: Encounters) -> Structure:
    """Pradel's (1996) γ, the probability that an animal was already there a year before."""
    occasions = np.arange(len(data.occasions))
    guess = guess_rates([group.m_array for group in data.groups], data.occasions)
    fates = Fates.of([(group.m_array.reversed(),) for group in data.groups])
    backwards = cjs_kernel(fates, data.occasions.gaps[::-1])

    def kernel(rates: Rates) -> tuple[Floats, Rates]:
        flipped = {"phi": rates["seniority"][..., ::-1], "p": rates["p"][..., ::-1]}
        loglik, derivatives = backwards(flipped)
        return loglik, {
            "seniority": derivatives["phi"][..., ::-1],
            "p": derivatives["p"][..., ::-1],
        }

    return Structure(
        {
            "seniority": design_rate("seniority", model.formulas["seniority"], data, occasions[1:]),
            "p": design_rate("p", model.formulas["p"], data, occasions[:-1]),
        },
        kernel,
        {"seniority": guess.survival / guess.growth, "p": guess.detection[..., :-1]},
        sample_size=float(data.m_array.sighted[1:].sum()),
    )
