"""The robust design with temporary emigration (Kendall et al. 1997), by its full likelihood.

Within an occasion the population is closed, and first and later sightings share their p. Between
occasions an animal that is present leaves with probability γ″, and one that is away stays away with
probability γ′. Random emigration has γ′ = γ″.
"""

from dataclasses import replace

import numpy as np
from scipy.special import digamma, gammaln

from tohora.arrays import Floats, Ints
from tohora.errors import UnsupportedByData
from tohora.recapture.encounters import Encounters, Group, Histories, collapse
from tohora.recapture.families.cjs import releases
from tohora.recapture.families.design import design_abundance, design_rate
from tohora.recapture.families.starts import guess_rates
from tohora.recapture.families.structure import Rates, Structure, log_terms
from tohora.recapture.model import Model


def robust_structure(model: Model, data: Encounters) -> Structure:
    """N is the number present. An occasion with one survey has none, and informs only survival."""
    primary = data.occasions.primary
    if primary is None or np.bincount(primary).max() < 2:
        raise UnsupportedByData(
            "The robust design needs several surveys within a season: dated sightings, or "
            "intervals of 0 between the secondary surveys of a file of histories."
        )
    every, gaps = np.arange(len(data.occasions)), data.occasions.gaps
    within = (primary[:, None] == every).astype(float)
    closed = within.sum(axis=0) > 1
    data, caught = _by_survey(data, primary)
    classes = releases(model, data)
    next_seen = np.array([[part.next_seen for part in parts] for parts in classes])
    gone = np.array([[part.last_seen for part in parts] for parts in classes])
    seen = np.array([group.m_array.sighted for group in data.groups])
    caught_closed, n = caught[:, None] * closed[primary], seen[:, None, closed]

    def kernel(rates: Rates) -> tuple[Floats, Rates]:
        phi, size = rates["phi"], rates["N"]
        p = np.minimum(rates["p"], 1 - 1e-12)
        log_missed = np.log1p(-p) @ within
        leave = rates.get("gamma", rates.get("gamma_double_prime", 0 * phi[:, :, :1]))
        stay_away = rates.get("gamma_prime", leave)
        loglik, by_lasting, by_leave, by_stay, by_found = _between(
            next_seen, gone, phi**gaps, leave, stay_away, -np.expm1(log_missed)
        )
        unseen = np.maximum(size - n, 0)
        hits, by_p = log_terms(caught_closed, p / (1 - p))
        counting = gammaln(size + 1) - gammaln(unseen + 1) + size * log_missed[..., closed]
        by_log_missed = -by_found * np.exp(log_missed)
        by_log_missed[..., closed] += size
        return loglik + hits + counting.sum(axis=(1, 2, 3)), {
            "phi": by_lasting * gaps * phi ** (gaps - 1),
            "p": by_p / (1 - p) ** 2 - by_log_missed[..., primary] / (1 - p),
            "gamma": by_leave + by_stay,
            "gamma_double_prime": by_leave,
            "gamma_prime": by_stay,
            "N": digamma(size + 1) - digamma(unseen + 1) + log_missed[..., closed],
        }

    # Nobody is known to be away before the second occasion, so γ′ starts an interval late.
    times = {"p": primary, "gamma_prime": np.maximum(every[:-1], min(1, every.size - 2))}
    # A poorly known N trades against p along a line in ln N and logit p, which a search can follow.
    designs = {
        name: design_rate(name, formula, data, times.get(name, every[:-1]), linked=name == "p")
        for name, formula in model.formulas.items()
    }
    labels = np.array(data.occasions.labels)[closed]
    levels = [f"{group.name} {label}".strip() for group in data.groups for label in labels]
    designs["N"] = design_abundance(seen[:, closed], every[closed], levels)
    present = _closed_sizes(caught, seen, within)
    guesses: dict[str, Floats | float] = {
        "phi": guess_rates([group.m_array for group in data.groups], data.occasions).survival,
        "p": np.clip(caught / present[:, primary], 0.005, 0.95)[:, None],
        "N": present[:, None, closed],
        **dict.fromkeys(("gamma", "gamma_double_prime", "gamma_prime"), 0.2),
    }
    return Structure(designs, kernel, guesses, sample_size=float(caught.sum()))


def _by_survey(data: Encounters, primary: Ints) -> tuple[Encounters, Floats]:
    """The data as the secondary surveys alone tell them, and the animals caught in each."""
    groups, caught = [], []
    for group in data.groups:
        histories = group.require_histories("The robust design")
        assert histories.secondary is not None
        seen = collapse(histories.secondary, primary, len(data.occasions))
        groups.append(Group.of(Histories(seen, histories.count), group.traits))
        caught.append(histories.count @ histories.secondary)
    return replace(data, groups=tuple(groups)), np.array(caught)


def _closed_sizes(caught: Floats, seen: Floats, within: Floats) -> Floats:
    """Rough N, by iterating N = n / (1 − Π(1 − n_s / N))."""
    size = 1.5 * seen + 1
    for _ in range(20):
        missed = np.exp(np.log1p(-caught / (size @ within.T)) @ within)
        size = seen / np.maximum(1 - missed, 0.02) + 0.5
    return size


def _between(
    next_seen: Floats, gone: Floats, lasting: Floats, leave: Floats, stay: Floats, found: Floats
) -> tuple[Floats, Floats, Floats, Floats, Floats]:
    """ln L of the m-arrays, with its derivatives by the last four arguments.

    Each release is followed forwards as the probabilities of being unseen so far and `here` or
    `away`. `found` is p*, the probability that an animal present on an occasion is seen at all.
    """
    last = gone.shape[-1] - 1
    here = np.zeros((len(lasting), *gone.shape))
    away = np.zeros_like(here)
    steps, probabilities = [], np.zeros((last + 1, *here.shape))
    for t in range(last):
        now = np.s_[..., t : t + 1]
        alive_here, alive_away = here * lasting[:, :, -1:][now], away * lasting[:, :, -1:][now]
        alive_here[now] = lasting[now]
        present = alive_here * (1 - leave[now]) + alive_away * (1 - stay[now])
        steps.append((here, away, alive_here, alive_away, present))
        probabilities[t + 1] = present * found[..., t + 1 : t + 2]
        here, away = (
            present - probabilities[t + 1],
            alive_here * leave[now] + alive_away * stay[now],
        )
    again, by_probability = log_terms(next_seen, np.moveaxis(probabilities, 0, -1))
    never, by_never = log_terms(gone, 1 - probabilities.sum(axis=0))

    by_lasting, by_leave, by_stay, by_found = map(np.zeros_like, (lasting, leave, stay, found))
    by_here, by_away = np.zeros_like(here), np.zeros_like(here)
    for t in reversed(range(last)):
        now = np.s_[..., t : t + 1]
        here, away, alive_here, alive_away, present = steps[t]
        by_sighting = by_probability[..., t + 1] - by_never - by_here
        by_found[:, :, 0, t + 1] = (by_sighting * present).sum(axis=(2, 3))
        by_present = by_here + by_sighting * found[..., t + 1 : t + 2]
        by_moving = by_away - by_present
        by_leave[:, :, 0, t] = (by_moving * alive_here).sum(axis=(2, 3))
        by_stay[:, :, 0, t] = (by_moving * alive_away).sum(axis=(2, 3))
        by_here, by_away = by_present + by_moving * leave[now], by_present + by_moving * stay[now]
        by_lasting[now] = by_here[now]
        by_here[now] = 0
        by_lasting[:, :, -1, t] += (by_here * here + by_away * away).sum(axis=(2, 3))
        by_here, by_away = by_here * lasting[:, :, -1:][now], by_away * lasting[:, :, -1:][now]
    return again + never, by_lasting, by_leave, by_stay, by_found
