"""A matching backlog: the last seasons' new animals have no IDs yet."""

import numpy as np
import pandas as pd

# The last seasons are held against this many before them. The first seasons of a study find new
# animals faster than any later one, so this many are no guide.
_COMPARED, _OPENING = 4, 2
# In standard deviations: of the rise in rows with no ID, and of the shortfall in new animals.
_CLEAR_RISE, _CLEAR_SHORTFALL = 3.0, 1.5
# Without rows that have no ID, only a season with no new animal at all, where so many were due.
_DUE = 8.0
# Where earlier seasons are no guide, the share of the new animals' rows that must lack an ID.
_UNMATCHED = 0.25


def _by_season(sightings: pd.DataFrame, unmatched: "pd.Series[float]") -> pd.DataFrame:
    seasons = sightings["season"]
    is_new = seasons == seasons.groupby(sightings["individual"], observed=True).transform("min")
    animals = sightings["individual"].groupby(seasons)
    table = pd.DataFrame({"rows": animals.size(), "animals": animals.nunique()})
    new = sightings["individual"][is_new].groupby(seasons[is_new])
    return table.assign(new_rows=new.size(), new=new.nunique(), unmatched=unmatched).fillna(0)


def _is_behind(earlier: pd.DataFrame, late: pd.DataFrame) -> bool:
    """Whether the `late` seasons lack new animals that the `earlier` ones lead one to expect."""
    before, now = earlier.tail(_COMPARED).sum(), late.sum()
    usual = (before["unmatched"] + 0.5) / before["rows"]
    excess = now["unmatched"] - usual * now["rows"]
    spread = np.sqrt(usual * (1 + usual) * now["rows"] * (1 + now["rows"] / before["rows"]))
    has_risen = excess > _CLEAR_RISE * max(spread, 1)
    guide = earlier.iloc[_OPENING:].tail(_COMPARED)
    if len(guide) < _OPENING:
        return bool(has_risen and excess > _UNMATCHED * (excess + now["new_rows"]))
    # The lowest of the shares, since the catalogue may be nearing completion.
    shares = guide["new"] / guide["animals"]
    if not now["new"] and shares.min() * now["animals"] >= _DUE:
        return True
    due = shares.mean() * now["animals"] * (1 + max(excess, 0) / now["rows"])
    return bool(has_risen and now["new"] < due - _CLEAR_SHORTFALL * np.sqrt(due))


def last_matched_season(sightings: pd.DataFrame, unmatched: "pd.Series[float]") -> int | None:
    """The last season whose new animals have IDs, if any later one's have not.

    `unmatched` is each season's rows that have no ID for no stated reason. A backlog starts in the
    earliest season that is behind both alone and with all that follow it.
    """
    table = _by_season(sightings, unmatched)
    for start in range(1, len(table)):
        earlier, late = table.iloc[:start], table.iloc[start:]
        if all(_is_behind(earlier, part) for part in (late, late.iloc[:1], late.iloc[-1:])):
            return int(earlier.index[-1])
    return None
