"""Every variant of the recovery model, on every catch series."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass

import pandas as pd

from tohora.errors import UnsupportedByData
from tohora.growth_limits.recovery import Variant, solve_recovery

Catches = Mapping[int, float]


@dataclass(frozen=True, eq=False)
class Recoveries:
    """Three tables, each with the columns `series` and `variant`."""

    capacities: pd.DataFrame
    """`capacity` and `lowest_abundance`, or the reason why the variant was `refused`."""
    periods: pd.DataFrame
    """The instantaneous `growth_rate` from the `first` to the `last` year of each period."""
    trajectories: pd.DataFrame
    """The `abundance` in each `year`."""


def describe_variants(variants: Mapping[str, Variant]) -> pd.DataFrame:
    """Each variant's assumptions, with its M_0 and its highest steady growth rate."""
    rows = []
    for name, variant in variants.items():
        life = variant.life_history
        derived = {"calf_mortality": math.nan, "maximum_growth_rate": math.nan}
        with suppress(UnsupportedByData):
            life.require_equilibrium()
            derived["calf_mortality"] = life.calf_mortality
            derived["maximum_growth_rate"] = life.maximum_growth_rate()
        rows.append({"variant": name, **asdict(life), **vars(variant), **derived})
    return pd.DataFrame(rows).drop(columns=["life_history", "k_change"])


def after_whaling(series: Mapping[str, Catches]) -> list[tuple[int, int]]:
    """The first five and the first ten years after the last catch."""
    years = [year for catches in series.values() for year, catch in catches.items() if catch]
    return [(max(years) + 1, max(years) + length) for length in (5, 10)] if years else []


def solve_variants(
    variants: Mapping[str, Variant],
    series: Mapping[str, Catches],
    periods: Sequence[tuple[int, int]] = (),
) -> Recoveries:
    """Solve for K in each case. Trajectories cover every period and every variant's target year."""
    years = [year for period in periods for year in period]
    years += [variant.target_year for variant in variants.values()]
    capacities, rates, trajectories = [], [], []
    for series_name, catches in series.items():
        for name, variant in variants.items():
            case = {"series": series_name, "variant": name}
            try:
                found = solve_recovery(variant, catches, min(years), max(years))
            except UnsupportedByData as reason:
                capacities.append({**case, "refused": str(reason), "unique": True})
                continue
            capacities.append(
                case
                | {"capacity": found.capacity, "lowest_abundance": found.abundance.min()}
                | {"refused": "", "unique": found.unique}
            )
            rates += [
                case | {"first": first, "last": last, "growth_rate": found.growth_rate(first, last)}
                for first, last in dict.fromkeys(periods)
            ]
            trajectories.append(
                pd.DataFrame({**case, "year": found.years, "abundance": found.abundance})
            )
    columns = ["series", "variant", "capacity", "lowest_abundance", "unique", "refused"]
    return Recoveries(
        pd.DataFrame(capacities, columns=columns),
        pd.DataFrame(rates),
        pd.concat(trajectories, ignore_index=True) if trajectories else pd.DataFrame(),
    )
