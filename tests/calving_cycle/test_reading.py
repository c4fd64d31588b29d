import pytest

from tohora.calving_cycle.folder import CALVING_CYCLE, find_calving_tables
from tohora.calving_cycle.reading import read_calving_tables, read_counts
from tohora.errors import UserError

SOUND = {
    "calvings": "season,calvings,marked_female_calves\n"
    "2003,8,\n2000,5,2\n2001,,\n2004,0,\n2006,4,\n",
    "pairs": "first,second,females\n2000,2003,4\n2003,2006,3\n2000,2001,0\n",
    "first-calving-ages": "age,females\n6,1\n3,1\n9,0\n",
}


def read(study, **changes):
    (study / CALVING_CYCLE).mkdir(parents=True)
    for name, text in (SOUND | changes).items():
        if text:
            (study / CALVING_CYCLE / f"{name}.csv").write_text(text)
    return read_calving_tables(find_calving_tables(study))


def test_absent_and_blank_seasons_had_no_survey_but_a_zero_had(tmp_path):
    records = read(tmp_path, README="Where these came from")
    assert records.seasons[records.surveyed].tolist() == [2000, 2003, 2004, 2006]
    assert records.calvings.tolist() == [5, 0, 0, 8, 0, 0, 4]
    assert (records.pairs[0, 3], records.pairs[3, 6], records.pairs.sum()) == (4, 3, 7)
    assert records.known_ages.ages.tolist() == [3, 4, 5, 6]
    assert records.known_ages.first_calvings.tolist() == [1, 0, 0, 1]


@pytest.mark.parametrize(
    ("name", "added", "message"),
    [
        ("calvings", "2003,1,", "calvings.csv, row 7: An earlier row also has season 2003"),
        ("calvings", "207,1,", "row 7: The season 207 is far"),
        ("calvings", "2007,1,2", "2007 has more marked female calves"),
        ("pairs", "2000,2003,1", "row 5: An earlier row also has first 2000 and second 2003"),
        ("pairs", "2006,2000,1", "2000, is not after the first, 2006"),
        ("pairs", "2000,2006,5", "5 females calved in both 2000 and 2006"),
        ("pairs", "2000,2002,1", "more than the calvings recorded"),
        ("pairs", "2000,2009,1", "more than the calvings recorded"),
        ("first-calving-ages", "5,1", "too few marked female calves for 1 to be seen calving"),
        ("first-calving-ages", "40,1", "at age 40"),
    ],
)
def test_tables_that_contradict_each_other_name_the_row(tmp_path, name, added, message):
    with pytest.raises(UserError, match=message):
        read(tmp_path, **{name: f"{SOUND[name]}{added}\n"})


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"pairs": ""}, "no table of pairs"),
        ({"old-pairs": "x"}, "both give the table pairs"),
        ({"table1": "x"}, "does not say which table"),
        ({"calvings": "season,calvings\n2000,5\n"}, "marked_female_calves"),
    ],
)
def test_missing_and_misnamed_tables(tmp_path, changes, message):
    with pytest.raises(UserError, match=message):
        read(tmp_path, **changes)


def test_a_blank_count_is_no_survey(tmp_path):
    (tmp_path / "counts.csv").write_text("Year,Count\n1973,9\n1972,\n1971,7\n")
    counts = read_counts(tmp_path / "counts.csv")
    assert counts[["season", "count"]].to_numpy().tolist() == [[1971, 7], [1973, 9]]
