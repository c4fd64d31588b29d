"""What changed between two runs, and why."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from tohora.audit import tables
from tohora.audit.archive import FROZEN
from tohora.audit.revisions import compare_catalogues, merges_in
from tohora.audit.snapshot import Snapshot
from tohora.config.flat import flatten
from tohora.perturbation.contributions import split_change
from tohora.tables.store import conform


@dataclass(frozen=True)
class Difference:
    """The rows of the four tables in `tohora.audit.tables`."""

    catalogue: pd.DataFrame
    setup: pd.DataFrame
    estimates: pd.DataFrame
    growth: pd.DataFrame


def compare(before: Snapshot, after: Snapshot) -> Difference:
    """Everything that differs from one run to another."""
    last_season = max(before.seasons["season"], default=0)
    setup = pd.DataFrame(_setup(before, after), columns=list(tables.SETUP.columns))
    merges, growth = (
        merges_in(after.corrections, after.sightings["individual"].unique()),
        pd.DataFrame(),
    )
    if before.model and after.model:
        growth = split_change(
            before.model.rates(), after.model.rates(), before.model.cycle, after.model.cycle
        )
    return Difference(
        conform(
            tables.CATALOGUE,
            compare_catalogues(before.sightings, after.sightings, last_season, merges),
        ),
        conform(tables.SETUP, setup),
        conform(tables.ESTIMATES, _estimates(before.estimates, after.estimates)),
        conform(tables.GROWTH, growth),
    )


def _setup(before: Snapshot, after: Snapshot) -> Iterator[tuple[str, str, str, str]]:
    def parts(run: Snapshot) -> dict[str, dict[str, str]]:
        record = run.record
        files = {p: h[:12] for p, h in record["inputs"].items() if not p.startswith(f"{FROZEN}/")}
        seasons = zip(run.seasons["season"], run.seasons["surveyed"], strict=True)
        return {
            "season": {str(year): "surveyed" if was else "not surveyed" for year, was in seasons},
            "file": files,
            "config": dict(flatten(record["config"])),
            "code": {
                "tohora": f"{record['version']} ({record['code'][:12]})",
                **record["packages"],
            },
        }

    for (kind, old), new in zip(parts(before).items(), parts(after).values(), strict=True):
        for name in sorted(old.keys() | new.keys()):
            if old.get(name) != new.get(name):
                yield kind, name, old.get(name, ""), new.get(name, "")


def _estimates(before: pd.DataFrame, after: pd.DataFrame) -> pd.DataFrame:
    """Each estimate of either run, in the later one's order."""
    old, new = (
        run[~run["key"].str.startswith("change.")].set_index(["key", "variant"])
        for run in (before, after)
    )
    index = new.index.append(old.index.difference(new.index, sort=False))
    old, new = old.reindex(index), new.reindex(index)
    numbers = ["estimate", "lower", "upper"]
    same = np.isclose(old[numbers], new[numbers], rtol=1e-9, atol=0, equal_nan=True).all(axis=1)
    sides = [
        run[numbers].set_axis([side, f"{side}_lower", f"{side}_upper"], axis=1)
        for side, run in (("before", old), ("after", new))
    ]
    return pd.concat(sides, axis=1).assign(changed=~np.asarray(same)).reset_index()
