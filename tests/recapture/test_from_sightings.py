import numpy as np
import pandas as pd
import pytest

from tohora.errors import UnsupportedByData
from tohora.recapture.checks.sample import require_unselected
from tohora.recapture.from_sightings import build_encounters
from tohora.recapture.inference.grouping import choose_groups

BLANK = {"date": "", "calf": "", "age_class": "", "sex": "", "mother": ""}


def sightings(*rows):
    return pd.DataFrame(
        [{"individual": name, "season": season, **BLANK, **more} for name, season, more in rows]
    )


def seasons(first, last, missed=()):
    years = np.arange(first, last + 1)
    return pd.DataFrame({"season": years, "surveyed": ~np.isin(years, missed), "effort": 10.0})


def test_calves_are_left_out_in_their_birth_season_and_a_missed_season_is_a_gap():
    records = sightings(
        ("mother", 2000, {"calf": "yes"}),
        ("mother", 2003, {}),
        ("calf", 2000, {"age_class": "calf", "sex": "male"}),
        ("calf", 2000, {}),
        ("calf", 2001, {}),
        ("other calf", 2000, {"mother": "someone"}),
        ("other calf", 2003, {"mother": "someone"}),
    )
    data = build_encounters(records, seasons(1999, 2003, missed=[2002]))
    assert data.occasions.labels == ("2000", "2001", "2003")
    assert {group.name: group.histories.seen.astype(int).tolist() for group in data.groups} == {
        "female": [[1, 0, 1]],
        "male": [[0, 1, 0]],
        "unknown": [[0, 0, 1]],
    }


def test_survey_days_are_pooled_in_order_into_secondaries():
    days = [("a", 2000, {"date": f"2000-07-0{day}"}) for day in (6, 5, 4, 3, 2, 1)]
    later = [("b", 2000, {"date": "2000-07-04"}), ("b", 2001, {"date": "2001-08-01"})]
    data = build_encounters(sightings(*days, *later), seasons(2000, 2001), secondaries=3)
    assert data.occasions.primary.tolist() == [0, 0, 0, 1]
    assert data.groups[0].histories.secondary.astype(int).tolist() == [[1, 1, 1, 0], [0, 1, 0, 1]]


def test_undated_sightings_give_no_secondaries():
    records = sightings(("a", 2000, {}), ("a", 2001, {"date": "2001-08-01"}))
    assert build_encounters(records, seasons(2000, 2001)).occasions.primary is None


@pytest.mark.parametrize(
    ("unknown", "by_sex", "groups", "note"),
    [
        (2, None, ["female", "male"], "unknown sex (2) are left out"),
        (30, None, [""], "30 of the animals have no known sex"),
        (30, True, ["female", "male"], "unknown sex (30) are left out"),
    ],
)
def test_the_sexes_are_kept_apart_only_when_nearly_all_are_sexed(unknown, by_sex, groups, note):
    sexes = ["female"] * 30 + ["male"] * 30 + [""] * unknown
    records = sightings(*((f"id{n}", 2000 + n % 2, {"sex": sex}) for n, sex in enumerate(sexes)))
    data, (said,) = choose_groups(build_encounters(records, seasons(2000, 2001)), by_sex)
    assert [group.name for group in data.groups] == groups
    assert note in said


@pytest.mark.parametrize(("calf", "words"), [("yes", "two calves"), ("no", "two seasons")])
def test_selected_animals_are_recognised(calf, words):
    twice = [(f"id{n}", season, {"calf": calf}) for n in range(25) for season in (2000, 2003)]
    with pytest.raises(UnsupportedByData, match=f"All 25 animals .* {words}"):
        require_unselected(sightings(*twice))
    require_unselected(sightings(*twice, *((f"once{n}", 2001, {}) for n in range(5))))


def test_a_list_of_calvings_is_no_capture_history():
    records = sightings(("a", 2000, {"calf": "yes"}), ("b", 2001, {"calf": "yes"}))
    with pytest.raises(UnsupportedByData, match="Every record is a calving"):
        build_encounters(records, seasons(2000, 2001))
