"""Other people's real files, read with little or no config."""

import pandas as pd
import pytest

from tohora.intake.settings import Filters, Intake
from tohora.intake.study import Settings, read_files, read_sightings
from tohora.intervals.calvings import find_calvings, find_intervals
from tohora.intervals.missed_calves import correct_intervals, seasons_without_calf


def test_new_zealand_calving_years(outside):
    sightings = read_sightings(outside / "nz-2013" / "RawCI.csv")
    intervals = find_intervals(find_calvings(sightings, 2))
    assert (len(intervals), intervals["years"].mean()) == (45, pytest.approx(3.311, abs=5e-4))
    likely = correct_intervals(intervals, "likely", 3, 2, seasons_without_calf(sightings))
    assert (len(likely), likely["years"].mean()) == (47, pytest.approx(3.170, abs=5e-4))
    first_seen_alone = sightings[sightings["calf"] == "no"]
    assert first_seen_alone[["individual", "season"]].to_numpy().tolist() == [["AI10056", 2008]]


def test_new_zealand_counts_match_their_own_totals(outside):
    path = outside / "nz-2013" / "raw_observations_2012.csv"
    rows = [line.split(",") for line in path.read_text().splitlines()[1:]]
    sightings = read_sightings(path)
    assert sightings["individual"].value_counts().to_dict() == {r[0]: int(r[-2]) for r in rows}
    assert len(rows) == 180
    assert (sightings["calf"] == "").all()


def test_gray_whales(outside):
    ingested, validated = read_files([outside / "gray-whales" / "pcfa.txt"], Settings())
    assert ingested.sheets["rows"].tolist() == [28_418]
    assert validated.sightings["individual"].nunique() == 2_066
    assert len(validated.sightings) == 28_418 - 1_194
    assert validated.findings["kind"].astype(str).value_counts().to_dict() == {
        "duplicate row": 1_194,
        "year but no date": 7,
        "year contradicts date": 6,
        "doubtful position": 7,
    }


def test_gray_whales_of_the_feeding_season_match_a_plain_count(outside):
    path = outside / "gray-whales" / "pcfa.txt"
    regions, months = [2, 3, 4, 5, 6, 7, 10, 11, 12], [6, 7, 8, 9, 10, 11]
    filters = Filters(location=regions, months=months, first_season=1996, keep_unrecorded=False)
    _, validated = read_files(
        [path], Settings(Intake(columns={"location": "Reg"}), filters=filters)
    )

    rows = pd.read_csv(path, sep="\t").drop_duplicates()
    rows["Date"] = pd.to_datetime(rows["Date"], format="%d-%b-%y")
    dates = rows["Date"].dt
    rows = rows[rows["Reg"].isin(regions) & dates.month.isin(months) & (dates.year >= 1996)]
    by_year = rows.groupby(rows["Date"].dt.year)
    effort = validated.effort.set_index("season")
    assert effort["sightings"].to_dict() == by_year.size().to_dict()
    assert effort["individuals"].to_dict() == by_year["ID"].nunique().to_dict()
    assert effort["days_with_records"].to_dict() == by_year["Date"].nunique().to_dict()
    assert "error" not in set(validated.findings["severity"])


def test_north_atlantic_rows_are_animals_even_when_the_file_is_repeated(outside, tmp_path):
    path = outside / "north-atlantic" / "sightings_NARW_1990-2024.csv"
    header, *rows = path.read_text().splitlines()
    (tmp_path / "copy.csv").write_text("\r\n".join([header, *reversed(rows)]))
    for sightings in (read_sightings(path), read_sightings(path, tmp_path)):
        assert sightings["individual"].nunique() == 761
        assert len(sightings) == "".join(rows).count("1")


def test_wildbook_template(outside):
    ingested, validated = read_files([outside / "wildbook"], Settings())
    fields = dict(ingested.columns[["field", "header"]].to_numpy())
    assert fields["individual"] == "MarkedIndividual.individualID"
    assert [fields[name] for name in ("year", "month", "day", "sex", "age_class")] == [
        f"Encounter.{name}" for name in ("year", "month", "day", "sex", "lifeStage")
    ]
    assert validated.findings["problem"].tolist() == ["There are no rows below the header."]
