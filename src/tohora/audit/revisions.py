"""How the catalogue differs between two runs: what is new, and what was revised."""

from collections.abc import Iterable, Iterator, Mapping

import pandas as pd

from tohora.intake.cells.words import code_key

# What is new, then each kind of revision to the seasons that the earlier run had.
NEW = ("new_whale", "new_calving")
REVISED = (
    "merged",
    "left",
    "entered",
    "calving_withdrawn",
    "calving_added",
    "sighting_gone",
    "sighting_added",
    "records_changed",
    "sex_changed",
)

# For each animal, whether she had a calf in each season that she was seen.
_Histories = dict[str, dict[int, bool]]
_Change = tuple[str, str, int | None, bool, str]


def _histories(sightings: pd.DataFrame) -> _Histories:
    calved = (
        (sightings["calf"] == "yes").groupby([sightings["individual"], sightings["season"]]).any()
    )
    histories: _Histories = {}
    for (animal, season), with_calf in zip(calved.index, calved, strict=True):
        histories.setdefault(animal, {})[int(season)] = bool(with_calf)
    return histories


def merges_in(corrections: pd.DataFrame, known: Iterable[str]) -> dict[str, str]:
    """Each ID that was merged, with the one that it ended as. That is spelt as among `known`."""
    spelt, rows = {code_key(it): it for it in known}, corrections.query("action == 'merge'")
    onward = dict(zip(map(code_key, rows["individual"]), rows["value"], strict=True))

    def last(name: str) -> str:
        return (
            last(onward[key])
            if (key := code_key(name)) in onward and key not in spelt
            else spelt.get(key, name)
        )

    return {old: last(kept) for old, kept in zip(rows["individual"], rows["value"], strict=True)}


def compare_catalogues(
    before: pd.DataFrame,
    after: pd.DataFrame,
    last_season: int,
    merges: Mapping[str, str] | None = None,
) -> pd.DataFrame:
    """One row for each `change` to an `individual` in a `season`, from two tables of sightings.

    Seasons after `last_season`, the earlier run's last, are new. A change to another is a revision.
    A declared merge is one revision, and none of the records that it moved.
    """
    kept = {code_key(old): it for old, it in (merges or {}).items()}
    merged = {
        it: kept[code_key(it)]
        for it in before["individual"].unique()
        if kept.get(code_key(it), it) != it
    }
    before = before.assign(
        **{it: before[it].astype(str).replace(merged) for it in ("individual", "mother")}
    )
    old, new = _histories(before), _histories(after)
    changes: list[_Change] = [
        ("merged", it, None, False, f"into {merged[it]}") for it in sorted(merged)
    ]
    changes += [
        change
        for animal in sorted(old.keys() | new.keys())
        for change in _compare_histories(animal, old.get(animal), new.get(animal), last_season)
    ]
    explained = {(animal, season) for _, animal, season, _, _ in changes}
    changes += [each for each in _compare_records(before, after) if each[1:3] not in explained]
    changes += _compare_sexes(before, after)
    changes.sort(key=lambda change: (NEW + REVISED).index(change[0]))
    return pd.DataFrame(changes, columns=["change", "individual", "season", "with_calf", "detail"])


def _compare_histories(
    animal: str, old: dict[int, bool] | None, new: dict[int, bool] | None, last_season: int
) -> Iterator[_Change]:
    if new is None:
        yield from (("left", animal, *seen, "") for seen in sorted((old or {}).items()))
        return
    if old is None and min(new) > last_season:
        yield "new_whale", animal, min(new), new[min(new)], ""
    for season in sorted(new.keys() | (old or {}).keys()):
        was, now = (old or {}).get(season), new.get(season)
        if season > last_season:
            kind = "new_calving" if now else ""
        elif old is None:
            kind = "entered"
        elif bool(was) != bool(now):
            kind = "calving_added" if now else "calving_withdrawn"
        else:
            kind = "" if was == now else "sighting_gone" if now is None else "sighting_added"
        if kind:
            still_seen = kind == "calving_withdrawn" and now is not None
            yield kind, animal, season, bool(was or now), "still seen" if still_seen else ""


def _compare_records(before: pd.DataFrame, after: pd.DataFrame) -> Iterator[_Change]:
    """Seasons in which an animal is in both runs, but with other dates, age class or mother."""
    fields = {"date": "dates", "age_class": "age class", "mother": "mother"}
    differing: dict[tuple[str, int], list[str]] = {}
    for field, words in fields.items():
        old, new = (_distinct(each, ["individual", "season", field]) for each in (before, after))
        # Another shape of file may lack a field altogether, which revises nothing.
        if old and new:
            seen = _distinct(before, ["individual", "season"]) & _distinct(
                after, ["individual", "season"]
            )
            for animal, season in sorted({entry[:2] for entry in old ^ new} & seen):
                differing.setdefault((animal, int(season)), []).append(words)
    for (animal, year), changed in sorted(differing.items()):
        yield "records_changed", animal, year, False, ", ".join(changed)


def _compare_sexes(before: pd.DataFrame, after: pd.DataFrame) -> Iterator[_Change]:
    old, new = (_distinct(each, ["individual", "sex"]) for each in (before, after))
    was: dict[str, list[str]] = {}
    now: dict[str, list[str]] = {}
    for pairs, sexes in ((old, was), (new, now)):
        for animal, sex in sorted(pairs):
            sexes.setdefault(animal, []).append(sex)
    for animal in sorted(was.keys() & now.keys()):
        if was[animal] != now[animal]:
            detail = f"{' or '.join(was[animal])} to {' or '.join(now[animal])}"
            yield "sex_changed", animal, None, False, detail


def _distinct(sightings: pd.DataFrame, columns: list[str]) -> set[tuple[str, ...]]:
    """The combinations of `columns`, as text, whose last is not empty."""
    rows = sightings[columns].drop_duplicates().astype(str)
    return set(rows[rows[columns[-1]] != ""].itertuples(index=False, name=None))
