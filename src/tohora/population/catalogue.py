"""Joining a study's tables into the catalogue that the likelihood reads."""

from dataclasses import replace

import numpy as np
import pandas as pd

from tohora.arrays import Bools, Ints
from tohora.identification.assessment import FEWEST_SEASONS, Identification
from tohora.identification.marking import MarkedShare
from tohora.intervals.calvings import find_calvings, unnamed_stay
from tohora.places.companions import design_effect
from tohora.places.footprint import Footprint
from tohora.places.sites import find_sites
from tohora.places.use import fit_use
from tohora.population.records import CALF, FEMALE, MALE, UNKNOWN, Catalogue, Marking
from tohora.population.stages import MOTHER_STAGES
from tohora.recapture.checks.strays import first_survey
from tohora.species import Biology

# A few records against the rule, such as a stray male among mothers, do not change a design.
_NEARLY_ALL = 0.98
# No population has so large a share of one sex, so a catalogue that has was chosen for it.
_FAR_OVER_HALF = 0.8
_FEWEST_CALVINGS = 10
# A first calf this much earlier than the species' youngest means a wrong birth year.
EARLY_YEARS = 2


def build_catalogue(
    sightings: pd.DataFrame,
    seasons: pd.DataFrame,
    biology: Biology,
    animals: pd.DataFrame | None = None,
    calf_counts: pd.DataFrame | None = None,
    unsurveyed: pd.DataFrame | None = None,
    identification: Identification | None = None,
    effort: pd.DataFrame | None = None,
) -> Catalogue:
    """Join the tables of a study. An animal never seen alive in it is left out.

    `sightings`, `seasons`, `animals`, `calf_counts` and `unsurveyed` are as in
    `results/validation/`, and `effort` is the stated effort by season and place. `biology` is the
    species, and `identification` tells of unmarked animals, two sides and a backlog.

    A stray photograph from before the surveys shows only that its animal was then alive.
    """
    ids = identification or Identification()
    sides, rows = ids.by_side(sightings), modelled_rows(sightings, ids)
    if len(sides) > 1:
        animals, unsurveyed = (_for_each_side(it, sides) for it in (animals, unsurveyed))
    catalogue = _join(rows, seasons, biology, animals, calf_counts, unsurveyed)
    catalogue = replace(catalogue, sides=len(sides), marking=_marking(ids.marked, catalogue.years))
    if ids.last_matched:
        catalogue = replace(catalogue, backlog=max(int(catalogue.years[-1]) - ids.last_matched, 0))
        # Those that have an ID already are no fair sample of the backlog's new animals.
        catalogue = _only(catalogue, catalogue.matched[catalogue.first], "backlog")
    catalogue = replace(_by_design(catalogue), design_effect=design_effect(sides[0]))
    # A matrix that marks whose site was not surveyed has said all that its places could.
    if (unsurveyed is None or unsurveyed.empty) and (sites := find_sites(rows)):
        footprint = Footprint.of(
            sites, rows, pd.Index(np.asarray(catalogue.names)), catalogue.years, effort
        )
        if catalogue.seasons >= FEWEST_SEASONS and footprint.days.any():
            catalogue = replace(catalogue, space=fit_use(footprint))
    if catalogue.mothers_only or not catalogue.has_calvings:
        # There a mother's place in the catalogue depends on her calvings, as they were found.
        return replace(catalogue, calf_stays=1, with_older_calf=None)
    return catalogue


def modelled_rows(sightings: pd.DataFrame, ids: Identification) -> pd.DataFrame:
    """The sightings that the model reads. Sides that are catalogued apart have IDs of their own."""
    sides = ids.by_side(sightings)
    if len(sides) > 1:
        sides = [_of_side(rows, number) for number, rows in enumerate(sides)]
    return pd.concat(sides, ignore_index=True)


def own_ids(ids: "pd.Series[str]", *, sides_apart: bool) -> "pd.Series[str]":
    """The catalogue's IDs, from those of `modelled_rows`."""
    return ids.astype(str).str.rsplit(" ", n=1).str[0] if sides_apart else ids.astype(str)


def _of_side(table: pd.DataFrame, side: int) -> pd.DataFrame:
    """The table with IDs that belong to one side's study."""
    ids = {name: table[name].astype("str") for name in ("individual", "mother") if name in table}
    return table.assign(**{name: it.where(it == "", it + f" {side}") for name, it in ids.items()})


def _for_each_side(table: pd.DataFrame | None, sides: list[pd.DataFrame]) -> pd.DataFrame | None:
    """A table's rows once for each side that their animal was seen from, or else just once."""
    if table is None:
        return None
    seen = [table["individual"].isin(rows["individual"].unique()) for rows in sides]
    seen[0] |= ~seen[1]
    return pd.concat([_of_side(table[own], at) for at, own in enumerate(seen)], ignore_index=True)


def _marking(share: MarkedShare | None, years: Ints) -> Marking | None:
    if share is None:
        return None
    table = share.seasons.set_index("season").reindex(years, fill_value=0)
    marked = table["share"] * table["animals"]
    return Marking(np.column_stack([marked, table["animals"] - marked]), share.of_calves_too)


def _join(
    sightings: pd.DataFrame,
    seasons: pd.DataFrame,
    biology: Biology,
    animals: pd.DataFrame | None,
    calf_counts: pd.DataFrame | None,
    unsurveyed: pd.DataFrame | None,
) -> Catalogue:
    start, everything = first_survey(sightings), sightings
    strays, sightings = (
        sightings[sightings["season"] < start],
        sightings[sightings["season"] >= start],
    )
    years = np.arange(start, int(sightings["season"].max()) + 1)
    names = pd.Index(np.sort(np.asarray(sightings["individual"].unique(), dtype=object)))

    def mark(rows: pd.DataFrame | None) -> Bools:
        marked = np.zeros((names.size, years.size), dtype=bool)
        if rows is not None:
            who, when = names.get_indexer(pd.Index(rows["individual"])), rows["season"] - start
            known = (who >= 0) & when.between(0, years.size - 1).to_numpy()
            marked[who[known], when[known].to_numpy(dtype=int)] = True
        return marked

    def where(column: str, value: str) -> Bools:
        return mark(sightings[sightings[column] == value])

    facts = pd.DataFrame(columns=["individual", "sex", "birth", "death", "first_seen"])
    facts = facts if animals is None else animals
    identified = set(everything["individual"].unique())
    left_out = {
        "never_seen": len(set(facts["individual"]) - identified),
        "stray": len(identified) - names.size,
    }
    facts = facts.set_index(facts["individual"].astype(object)).reindex(names)

    def season_of(column: str) -> Ints:
        given = facts[column].to_numpy(dtype=float, na_value=np.nan) - start
        return np.asarray(np.nan_to_num(given, nan=UNKNOWN).astype(np.int64))

    def earliest(rows: pd.DataFrame, otherwise: Ints) -> Ints:
        found = rows.groupby(rows["individual"].astype(object))["season"].min().reindex(names)
        either = np.fmin(
            found.to_numpy(float) - start, np.where(otherwise > UNKNOWN, otherwise, np.nan)
        )
        return np.asarray(np.nan_to_num(either, nan=UNKNOWN).astype(np.int64))

    seen = mark(sightings)
    surveyed = np.isin(years, seasons["season"][seasons["surveyed"]]) & ~mark(unsurveyed) | seen
    # Where a catalogue's first year is before the first row, that too was a sighting.
    since = earliest(strays, season_of("first_seen"))
    earlier = (since >= 0) & (since < seen.argmax(axis=1))
    seen |= earlier[:, None] & (since[:, None] == years - start) & surveyed
    listed = animals if animals is not None and "mother" in animals else None
    calvings = find_calvings(
        sightings, biology.shortest_possible_interval, biology.usual_stay, listed
    )
    # A calving that only the catalogue gives is known because she was seen with that calf.
    with_calf = mark(calvings[~calvings["yearling"]]) & surveyed
    seen |= with_calf
    stay = min(unnamed_stay(sightings, biology.usual_stay), MOTHER_STAGES - 1)
    older = mark(calvings[calvings["yearling"]]) if stay > 1 else None
    noted = with_calf if older is None else with_calf | older
    first, last = seen.argmax(axis=1), years.size - 1 - seen[:, ::-1].argmax(axis=1)

    female = where("sex", "female").any(axis=1) | (facts["sex"] == "female").to_numpy()
    male = where("sex", "male").any(axis=1) | (facts["sex"] == "male").to_numpy()
    bore = with_calf.any(axis=1)
    if "first_calving" in facts:
        bore |= season_of("first_calving") > UNKNOWN
    sex = np.select([bore | female & ~male, male & ~female], [FEMALE, MALE], UNKNOWN)

    classes = [where("age_class", name) for name in ("calf", "juvenile", "adult")]
    label = np.select([each[np.arange(names.size), first] for each in classes], range(3), UNKNOWN)
    given = season_of("birth")
    given = np.where(given > UNKNOWN, given, earliest(strays[strays["age_class"] == "calf"], given))
    birth = np.where(given > UNKNOWN, given, np.where(label == CALF, first, UNKNOWN))
    youngest = max(biology.youngest_first_calving - EARLY_YEARS, 2)
    too_young = with_calf.any(axis=1) & (with_calf.argmax(axis=1) - birth < youngest)
    wrong_birth = too_young | (birth > first) | ((since > UNKNOWN) & (birth > since))
    birth[wrong_birth] = UNKNOWN
    label = np.where(birth == first, CALF, np.where(label == CALF, UNKNOWN, label))

    death = season_of("death")
    wrong_death = (death > UNKNOWN) & (death < last)
    # An animal seen alive in the season of its death counts as alive in that season.
    death = np.where(death == last, death + 1, death)
    death[wrong_death | (death >= years.size)] = UNKNOWN

    counts = np.full(years.size, -1)
    if calf_counts is not None:
        counted = calf_counts.set_index("season")["calves"].reindex(years, fill_value=-1)
        counts = counted.to_numpy(dtype=np.int64)
    return Catalogue(
        first_season=start,
        seen=seen,
        surveyed=surveyed,
        with_calf=with_calf & (with_calf.sum() >= _FEWEST_CALVINGS),
        sex=sex,
        birth=birth,
        known_since=np.where((since < 0) & (since > UNKNOWN), since, UNKNOWN),
        death=death,
        first_label=label,
        calves_noted=np.asarray((noted | where("calf", "no")).any(axis=0)),
        ages_noted=np.any(classes, axis=(0, 1)) & classes[CALF].any() | (given >= 0).any(),
        calf_counts=counts,
        contradictions=int(wrong_birth.sum() + wrong_death.sum()),
        days=_days(sightings, names, years),
        names=names.to_numpy(object),
        stray_seasons=tuple(np.unique(strays["season"]).tolist()),
        left_out=left_out,
        calf_stays=stay,
        with_older_calf=older,
    )


def _days(sightings: pd.DataFrame, names: pd.Index, years: Ints) -> Ints:
    days = np.zeros((names.size, years.size), dtype=np.int64)
    if "date" in sightings:
        dated = sightings.loc[sightings["date"] != "", ["individual", "season", "date"]]
        dated = dated.drop_duplicates()
        who = names.get_indexer(pd.Index(dated["individual"]))
        np.add.at(days, (who, dated["season"].to_numpy(dtype=int) - years[0]), 1)
    return days


def _only(catalogue: Catalogue, kept: Bools, reason: str) -> Catalogue:
    left_out = catalogue.left_out | {reason: int(np.sum(~kept))}
    return replace(catalogue.among(kept), left_out=left_out)


def _by_design(catalogue: Catalogue) -> Catalogue:
    """Leave out the few strays of a catalogue that is meant to hold only mothers, or one sex.

    In a catalogue of one sex, an animal with no sex on record is of that one.
    """
    if catalogue.calved.mean() >= _NEARLY_ALL:
        return _only(catalogue, catalogue.calved, "against_design")
    for sex, other in ((FEMALE, MALE), (MALE, FEMALE)):
        known, meant = catalogue.sex == sex, catalogue.sex != other
        # The calves that are catalogued beside their mothers are of both sexes.
        least = _NEARLY_ALL if catalogue.with_calf_only else _FAR_OVER_HALF
        if known.mean() >= least and meant.mean() >= _NEARLY_ALL:
            kept = _only(catalogue, meant, "against_design")
            return replace(kept, sex=np.full_like(kept.sex, sex))
    return catalogue
