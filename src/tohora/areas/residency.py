"""How long the animals stay, and how often they come back, as the records show it."""

import numpy as np
import pandas as pd
from scipy import sparse

_FEWEST_PAIRS = 200


def residency(rows: pd.DataFrame) -> dict[str, float]:
    """Of the sightings in one area. A return counts only where the next season has records."""
    visits = rows[["individual", "season"]].drop_duplicates()
    dated = rows.loc[rows["date"] != "", ["individual", "season", "date"]].drop_duplicates()
    following = visits.assign(season=visits["season"] + 1)
    following = following[following["season"].isin(visits["season"])]
    returned = pd.MultiIndex.from_frame(following).isin(pd.MultiIndex.from_frame(visits))
    return {
        "animals": visits["individual"].nunique(),
        "days": dated.groupby(["individual", "season"], observed=True).size().mean(),
        "seasons": len(visits) / visits["individual"].nunique(),
        "return_rate": returned.mean() if len(returned) else np.nan,
        "last_season": visits["season"].max(),
    }


def lagged_identification(rows: pd.DataFrame) -> pd.DataFrame:
    """R(τ) = Σ m_ij / Σ n_i n_j over the pairs of days τ apart (Whitehead 2001), in doubling bins.

    m_ij animals were identified on both days, and n_i on day i.
    """
    rows = rows.loc[rows["date"] != "", ["individual", "date"]].drop_duplicates()
    if rows.empty:
        return pd.DataFrame(columns=["days", "rate", "matches"])
    days = pd.to_datetime(rows["date"].astype(str)).to_numpy("datetime64[D]").astype(np.int64)
    days, day = np.unique(days, return_inverse=True)
    seen = sparse.csr_array((np.ones(day.size), (day, pd.factorize(rows["individual"])[0])))
    both = sparse.triu(seen @ seen.T, 1, format="coo")
    identified = np.bincount(days[day] - days[0]).astype(float)
    pairs = np.correlate(identified, identified, "full")[identified.size :]
    matches = np.bincount(days[both.col] - days[both.row], both.data, identified.size)[1:]
    lags = np.arange(1, identified.size)
    table = pd.DataFrame({"days": lags * pairs, "pairs": pairs, "matches": matches})
    table = table.groupby(np.log2(lags).astype(int)).sum().query(f"pairs >= {_FEWEST_PAIRS}")
    return table.assign(days=table["days"] / table["pairs"], rate=table["matches"] / table["pairs"])
