"""CJS with individual covariates and no other complication, several times faster than a chain.

Up to its last sighting an animal's history is a plain product. After it, the probability of
never being seen again is χ_j = 1 − φ_j + φ_j (1 − p_(j+1)) χ_(j+1).
"""

import numpy as np

from tohora.arrays import Floats, Ints
from tohora.recapture.encounters import Encounters, Histories
from tohora.recapture.states.values import Values


def _open_from(histories: Histories) -> Ints:
    """The occasion after which nothing is known, or the last if no more was to be known."""
    final = histories.seen.shape[1] - 1
    last = final - histories.seen[:, ::-1].argmax(axis=1)
    return np.asarray(last if histories.lost is None else np.where(histories.lost, final, last))


def in_turn(histories: Histories) -> Histories:
    """The histories that tell anything, with those that end soonest first."""
    telling = np.flatnonzero(histories.seen[:, :-1].any(axis=1))
    return histories.rows(telling[np.argsort(_open_from(histories)[telling], kind="stable")])


class Direct:
    """The likelihood of each group's histories, which are `in_turn`."""

    def __init__(self, data: Encounters, groups: list[Histories], values: Values) -> None:
        tables = np.concatenate(
            [*values.probability("phi", data.occasions.gaps), *values.probability("p")], 1
        )
        self._count = np.concatenate([each.count for each in groups])
        powers, first = np.zeros((tables.max() + 1, self._count.size)), 0
        # For each group and interval: the histories that are open, and φ, 1 − φ and 1 − p.
        self._steps: list[tuple[slice, int, int, int]] = []
        for each, table in zip(groups, tables, strict=True):
            own, open_from = powers[:, first : first + each.count.size], _open_from(each)
            before, after = np.cumsum(each.seen, axis=1), np.cumsum(each.seen[:, ::-1], axis=1)
            lived = (before[:, :-1] > 0) & (after[:, -2::-1] > 0)
            for t, (lasts, dies, seen, missed) in enumerate(table.T.tolist()):
                own[lasts] += each.count * lived[:, t]
                own[seen] += each.count * (lived[:, t] & each.seen[:, t + 1])
                own[missed] += each.count * (lived[:, t] & ~each.seen[:, t + 1])
                rows = slice(first, first + int(np.searchsorted(open_from, t, side="right")))
                self._steps.append((rows, lasts, dies, missed))
            first += each.count.size
        self._used = np.flatnonzero(powers.any(axis=1))
        self._powers = powers[self._used, None]
        self._absent = (self._powers == 0).astype(float)

    def __call__(self, values: Floats) -> tuple[Floats, Floats]:
        """ln L at each point, and its slopes, for `values` by (position, point, history)."""
        chi, passed = np.ones(values.shape[1:]), []
        for rows, lasts, dies, missed in reversed(self._steps):
            unseen, later = values[lasts, :, rows] * values[missed, :, rows], chi[:, rows].copy()
            chi[:, rows] = values[dies, :, rows] + unseen * later
            passed.append((unseen, later))
        factors, derivatives = values[self._used] + self._absent, np.zeros_like(values)
        loglik = (
            np.einsum("vph,vh->p", np.log(factors), self._powers[:, 0]) + np.log(chi) @ self._count
        )
        derivatives[self._used] = self._powers / factors
        weights = self._count / chi
        for (rows, lasts, dies, missed), (unseen, later) in zip(
            self._steps, passed[::-1], strict=True
        ):
            onward = weights[:, rows] * later
            derivatives[dies, :, rows] += weights[:, rows]
            derivatives[lasts, :, rows] += onward * values[missed, :, rows]
            derivatives[missed, :, rows] += onward * values[lasts, :, rows]
            weights[:, rows] *= unseen
        return loglik, derivatives
