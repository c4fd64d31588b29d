"""Each animal's `alive` and `calves_next` beside its fate, with the last season held back.

`answer.smk` runs it with `--config topic=animals`, and its two steps are those of `answer.py`.
"""

import sys
import zlib

import numpy as np
import pandas as pd

from tohora.animals.recheck import unlikely_returns
from tohora.population.analysis import analyse_population
from tohora.population.by_site import by_animal
from tohora.population.catalogue import build_catalogue
from tohora.simulation.kinds import simulate_kind
from tohora.species import find_species

SEED, FEWEST = 1, 100


def score(kind: str, number: int) -> pd.DataFrame:
    """A row for each animal, or none if the model is not trusted."""
    rng = np.random.default_rng([SEED, number, zlib.crc32(kind.encode())])
    study = simulate_kind(kind, rng)
    last, biology = study.seasons["season"].max() - 1, find_species(study.species)
    rows, seasons, counts = (
        it[it["season"] <= last] for it in (study.sightings, study.seasons, study.calf_counts)
    )
    listed = study.animals.assign(death=study.animals["death"].where(lambda it: it <= last))
    catalogue = build_catalogue(rows, seasons, biology, listed, counts)
    found = analyse_population(catalogue, biology, rng)
    if found.standing != "trusted":
        return pd.DataFrame()
    chances = by_animal(found.ensemble).sum(axis=1)
    stories = pd.DataFrame(chances, catalogue.names, ["alive", "calves_next"]).assign(
        seasons=catalogue.seen.sum(axis=1),
        last_seen=catalogue.years[catalogue.last],
        death=np.where(catalogue.death < 0, np.nan, catalogue.death),
    )
    surveyed, fates = study.surveyed[study.surveyed <= last], study.fates.loc[stories.index]
    listed_ids = [it.individual for it in unlikely_returns(rows, stories, surveyed.astype(float))]
    return stories.assign(
        kind=kind,
        study=number,
        is_alive=fates["last_alive"] >= last,
        has_calf=fates["last_calf"] > last,
        to_recheck=stories.index.isin(listed_ids),
    )


def _fifths(rows: pd.DataFrame, stated: str, true: str) -> pd.DataFrame:
    """The mean probability and the true share, in each fifth that has enough animals."""
    groups = rows.groupby((5 * rows[stated]).astype(int).clip(upper=4))[[stated, true]]
    return groups.mean()[groups.size() >= FEWEST].set_axis(["stated", "true"], axis=1)


def summarise(rows: pd.DataFrame) -> str:
    """A Markdown table. Each fifth is the mean stated percentage, and then the true one."""
    lines = ["| Kind | Studies | `alive` | `calves_next` | Unlikely returns |", "|---" * 5 + "|"]
    for kind, own in [*rows.groupby("kind"), ("all", rows)]:
        cells = [
            ", ".join(f"{100 * a:.0f}/{100 * b:.0f}" for a, b in _fifths(own, *pair).to_numpy())
            for pair in (("alive", "is_alive"), ("calves_next", "has_calf"))
        ]
        listed = own.groupby(["kind", "study"])["to_recheck"].mean()
        cells.append(f"at most {100 * listed.max():.1f} %")
        lines.append(f"| `{kind}` | {len(listed)} | {' | '.join(cells)} |")
    return "\n".join(lines)


if __name__ == "__main__":
    if sys.argv[1] == "score":
        kind, first, count, out = sys.argv[2:]
        numbers = range(int(first), int(first) + int(count))
        pd.concat([score(kind, it) for it in numbers]).to_csv(out)
    else:
        print(summarise(pd.concat(map(pd.read_csv, sys.argv[2:]), ignore_index=True)))
