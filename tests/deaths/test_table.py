"""data/deaths.csv in the shapes that teams keep."""

import datetime

import pytest

SUMS = {
    (2015, "entanglement"): 2,
    (2015, "vessel_strike"): 1,
    (2016, "entanglement"): 1,
    (2016, "unknown"): 1,
}
LONG = "2015,Entanglement,2\n2015,Ship strike,1\n2016,Entanglement,1\n2016,,1\n"
CARCASSES = [
    (datetime.date(2015, 7, 14), "Entangled"),
    (datetime.date(2015, 8, 2), "Entangled"),
    (datetime.date(2015, 8, 3), "Boat strike"),
    (datetime.date(2016, 1, 5), "Gear"),
    (datetime.date(2016, 9, 30), "Pending"),
]
TABLES = {
    "long": f"Year,Cause,Deaths\n{LONG}",
    "titles, a total and a source": "Whale deaths by cause and year\nUpdated:,2020\n\n"
    f"YEAR,Cause of death,No. of deaths\n{LONG}Total,,5\n\nSource: the stranding network\n",
    "a total without a label": f"Year,Cause,Count\n{LONG},,5\n",
    "totals of each year": "Year,Cause,N\n2015,Entanglement,2\n2015,Ship strike,1\n2015,Total,3\n"
    "2016,Entanglement,1\n2016,Unknown,1\n2016 Total,,2\nGrand Total,,5\nMean,,2.5\n",
    "totals of each block": "Year,Cause,N\n2015,Entanglement,2\n2015,Ship strike,1\n,Subtotal,3\n"
    "2016,Entanglement,1\n2016,Unknown,1\n,Subtotal,2\n",
    "regions": "Year,Region,Cause,Deaths\n2015,US,Gear,1\n2015,Canada,Gear,1\n2015,All,Gear,2\n"
    "2015,US,Vessel,1\n2016,US,Gear,1\n2016,US,Unknown,1\n",
    "seasons over New Year": "Season;Cause;Deaths\n2015/16;Gear;2,0\n2015/16;Vessel;1\n"
    "2016/17;Gear;1\n2016/17;?;1\n",
    "R's row names": '"","year","cause","n"\n"1",2015,"gear",2\n"2",2015,"vessel",1\n'
    '"3",2016,"gear",1\n"4",2016,NA,1\n',
    "Spanish in a code page": "Año;Causa;Muertes\n2015;Enmallamiento;2\n2015;Colisión;1\n"
    "2016;Enmalle;1\n2016;Desconocida;1\n".encode("cp1252"),
    "a row of units": f"Year,Cause,Deaths\n(yyyy),-,(animals)\n{LONG}",
    "totals of seasons over New Year": "Season,Cause,N\n2015-16,Gear,2\n2015-16,Vessel,1\n"
    "2016-17,Gear,1\n2016-17,?,1\n2015-16,Total,3\n2016-17,Total,2\n",
    "ditto marks": "Year,Cause,Deaths\n2015,Gear,2\nditto,Vessel,1\n2016,Gear,1\nditto,,1\n",
    "carcasses by year": "Year,Cause\n2015,Gear\n2015,Gear\n2015,Vessel\n2016,Gear\n2016,\n",
    "carcasses by date": "Field no,Date found,Length (m),Lat,COD,Notes\n"
    + "".join(f"{n},{it[0]:%d/%m/%Y},12.5,41,{it[1]},\n" for n, it in enumerate(CARCASSES)),
    "causes under another header": "Year,Month,Day,Finding\n"
    + "".join(f"{day:%Y,%b,%d},{cause}\n" for day, cause in CARCASSES),
    "dates under Died": "Last seen,Died,Cause\n"
    + "".join(f"2010,{day},{cause}\n" for day, cause in CARCASSES),
    "carcasses that each count 1": "Date,Cause,Deaths\n"
    + "".join(f"{day},{cause},1\n" for day, cause in CARCASSES),
    "a workbook with notes and a summary": {
        "Notes": [["Date", "Change"], ["2020-01-01", "Checked"]],
        "Carcasses": [["Date of death", "Cause"], *CARCASSES],
        "Summary": [["Year", "Deaths"], [2015, 3], [2016, 2]],
    },
    "a sheet a year": {
        "2015": [["Cause", "Deaths"], ["Gear", 2], ["Vessel", 1]],
        "2016": [["Cause", "Deaths"], ["Gear", 1], ["Unknown", 1]],
    },
    "a column a cause": "Year,Entanglement,Vessel strike,Unknown,Total,% human\n2015,2,1,,3,100\n"
    "2016,1,-,1,2,50\nTotal 2015-2016,3,1,1,5,80\nAverage,1.5,0.5,0.5,2.5,75\n",
    "subtotals": "Year,Gear,Vessel,Total human,Unknown,Deaths\n2015,2,1,3,0,3\n2016,1,0,1,1,2\n",
    "each cause called a total": "Year,Total entangled,Total ship strikes,Unknown,Total\n"
    "2015,2,1,0,3\n2016,1,0,1,2\n",
    "a header over two rows": "Year,Cause of death,,,Total\n,Gear,Vessel,Unknown,\n2015,2,1,0,3\n"
    "2016,1,0,1,2\n",
    "a pivot table": "Count of ID,Column Labels,,,\nRow Labels,Gear,Vessel,(blank),Grand Total\n"
    "2015,2,1,,3\n2016,1,,1,2\nGrand Total,3,1,1,5\n",
    "a column a year": "Cause,2015,2016,Total,Mean\nGear,2,1,3,1.5\nVessel,1,,1,0.5\n"
    "Total human,3,1,4,2\nUnknown,0,1,1,0.5\nAll causes,3,2,5,2.5\n",
    "years under a corner": ",X2015,X2016\nGear,2,1\nVessel,1,0\nUnknown,0,1\n",
    "years beside Year": "Year,2015,2016\nGear,2,1\nVessel,1,0\nUnknown,0,1\n",
    "years below Year": "Cause,Year,\n,2015,2016\nGear,2,1\nVessel,1,0\nUnknown,0,1\n",
}


@pytest.mark.parametrize("name", TABLES)
def test_every_shape_gives_the_same_deaths_without_a_warning(dead, name):
    read = dead(TABLES[name])
    assert read.sums() == SUMS
    assert read.known.covered == [2015, 2016]
    assert ["Colisión" in it for it in read.warnings()] == [True] * ("code page" in name)


def test_rows_keep_their_place_fractions_and_zeros(dead):
    rows = [["Deaths"], [], ["Year", "Cause", "Deaths"], [2015, "Gear", 1.75], [2018, "Gear", 0]]
    read = dead({"NOAA": rows})
    assert read.table.to_numpy().tolist() == [
        [2015, "entanglement", "entanglement", "human", 1.75, "", "data/deaths.xlsx", "NOAA", 4],
        [2018, "entanglement", "entanglement", "human", 0, "", "data/deaths.xlsx", "NOAA", 5],
    ]
    assert read.known.covered == [2015, 2018]


def test_a_blank_season_is_not_a_season_without_deaths(dead):
    read = dead("Year,Gear,Vessel\n2013,,\n2014,1,\n2015,NA,NA\n2016,0,0\n2017,,\n")
    assert (read.known.covered, read.known.not_recorded) == ([2014, 2016], [2015])
    assert read.warnings() == ["The count is not known, so it adds no deaths."] * 2
    none = dead("Year,Cause\n2015,Gear\n2016,None\n")
    assert (none.sums(), none.known.covered) == ({(2015, "entanglement"): 1}, [2015, 2016])


def test_a_table_without_causes_records_none(dead):
    read = dead("Year,Deaths\n2015,3\n")
    assert (read.sums(), read.known.has_causes) == ({(2015, "unknown"): 3}, False)


def test_dates_follow_the_seasons_and_an_open_order_is_asked_about(dead):
    asked = dead("Date,Cause\n02/08/2015,Gear\n", season={"start_month": 7})
    assert asked.answered("Day").sums() == {(2015, "entanglement"): 1}
    by_month = asked.answered("Month")
    assert (by_month.sums(), by_month.warnings()) == ({(2014, "entanglement"): 1}, [])


def test_the_first_and_last_season_of_the_filters_apply(dead):
    read = dead(TABLES["long"], filters={"last_season": 2015})
    assert {season for season, _ in read.sums()} == {2015}
    assert read.known.covered == [2015, 2015]


@pytest.mark.parametrize(
    ("rows", "place", "problem"),
    [
        ("2015,Gear,-1", (2, "Deaths", "-1"), "negative"),
        ("2015,Gear,two", (2, "Deaths", "two"), "not a number"),
        ("2015,Gear,", (2, "Deaths", ""), "missing"),
        ("2015,Gear,1,5", (2, "", "5"), "more cells"),
        ("2015,Gear,1\n215,Gear,1", (3, "Year", "215"), "not one certain year"),
        ("2016-2020,Gear,1", (2, "Year", "2016-2020"), "not one certain year"),
        ("2150,Gear,1", (2, "Year", "2150"), "future"),
        ("2015,Gear,1\n,Vessel,1", (3, "Year", ""), "no year"),
        ("2015,Gear,2\n2015,gear,3", (3, "Deaths", "3"), "Row 2 gives 2"),
        ("2015,Gear,1\n2015,Gear,1", (3, "Deaths", "1"), "a copy, or another death"),
        ("2015,Gear,2\n2016,Gear,1\nTotal,,4", (4, "Deaths", "4"), "add up to 3"),
        ("2015,Gear,2\n2015,Vessel,1\n2015,Human,4", (4, "Cause", "Human"), "may include them"),
        ("2015,,2\n2015,Gear,2\n2016,,3\n2016,Gear,3", (2, "Deaths", "2"), "always equal the sum"),
    ],
)
def test_a_bad_row_is_named(dead, rows, place, problem):
    found, words = dead(f"Year,Cause,Deaths\n{rows}\n").error()
    assert found == ("data/deaths.csv", "", *place)
    assert problem in words


@pytest.mark.parametrize(
    ("table", "place", "problem"),
    [
        ("Year,Gear,Vessel,Total\n2015,2,1,4\n", (2, "Total", "4"), "add up to 3"),
        ("Year,Gear,Vessel\n2015,2,x\n", (2, "Vessel", "x"), "not a number"),
        ("Year,Gear,Vessel\n2015,2,1\n2015,2,0\n", (3, "Vessel", "0"), "Row 2 gives 1"),
        ("Year,Gear,Gear\n2015,2,1\n", (2, "Gear", "1"), "same header"),
        ("Cause,2015,2016\nGear,2,1\nVessel,1,1\nTotal,3,3\n", (4, "2016", "3"), "add up to 2"),
        ("Cause,2015,2O16\nGear,2,1\n", (1, "2O16", ""), "not one season"),
        ("Cause,2015,2150\nGear,2,1\n", (1, "2150", ""), "future"),
        ("Date,Cause\n2015-07-01,Gear\n2015-02-30,Gear\n", (3, "Date", "2015-02-30"), "certain"),
        ("Date,Cause\n2150-07-01,Gear\n", (2, "Date", "2150-07-01"), "future"),
        ("ID,Year,Cause,Deaths\nW1,2015,Gear,2\n", (2, "Deaths", "2"), "one animal"),
        ("Cause,Deaths\nGear,2\n", (1, "", ""), "no column of years"),
        ("2015,Gear,2\n2016,Gear,1\n", (1, "", ""), "no column of years"),
    ],
)
def test_a_bad_table_is_named(dead, table, place, problem):
    found, words = dead(table).error()
    assert found == ("data/deaths.csv", "", *place)
    assert problem in words


def test_a_copied_row_counts_once_and_rounded_fractions_add_up(dead):
    read = dead("Year,Cause,Deaths\n2015,Gear,2\n2015,Gear,2\n")
    assert read.sums() == {(2015, "entanglement"): 2}
    assert read.warnings() == ["It repeats row 2, and is counted once."]
    assert sum(dead("Year,Gear,Vessel,Total\n2015,1.3,0.3,1.7\n").sums().values()) == 1.6


def test_human_beside_its_parts_is_their_total(dead):
    read = dead("Year,Gear,Vessel,Human-caused,Unknown\n2015,2,1,3,0\n2016,1,0,1,1\n")
    assert read.sums() == SUMS
    assert "taken as their total" in read.warnings()[0]
    carcasses = dead("Year,Cause\n2015,Gear\n2015,Vessel\n2015,Human\n2015,Human\n")
    assert (carcasses.sums()[2015, "other_human"], carcasses.warnings()) == (2, [])
    table = "Year,Gear,Vessel,Human\n2015,2,1,3\n"
    assert dead(table, deaths={"causes": {"Human": "other_human"}}).sums()[2015, "other_human"] == 3


def test_numbers_under_an_unknown_header_are_asked_about(dead):
    asked = dead("Year,Cause,Tally\n2015,Gear,4\n")
    assert asked.answered('"Tally"').sums() == {(2015, "entanglement"): 4}
    assert asked.answered("None").sums() == {(2015, "entanglement"): 1}
    numbered = dead("No.,Year,Cause\n1,2015,Gear\n2,2015,Gear\n3,2015,Gear\n")
    assert numbered.answered("None").sums() == {(2015, "entanglement"): 3}
    sexes = dead("Year,Cause,Male,Female\n2015,Gear,2,2\n")
    assert sexes.answered("Their sum").sums() == {(2015, "entanglement"): 4}
    wide = dead("Year,Gear,Abundance\n2015,2,400\n").answered("It is no cause")
    assert (wide.sums(), wide.warnings()) == ({(2015, "entanglement"): 2}, [])


def test_serious_injuries_count_only_when_the_config_says_so(dead):
    table = "Year,Cause,Deaths,Serious injuries\n2015,Gear,2,0.75\n"
    assert dead(table).sums() == {(2015, "entanglement"): 2}
    assert "not counted" in dead(table).warnings()[0]
    both = dead(table, deaths={"count_columns": ["Deaths", "Serious injuries"]})
    assert both.sums() == {(2015, "entanglement"): 2.75}


def test_survivors_and_other_species_are_not_counted_unasked(dead):
    asked = dead("Year,Cause,Outcome\n2015,Gear,Dead\n2015,Gear,Released alive\n")
    assert asked.answered("No").sums() == {(2015, "entanglement"): 1}
    assert asked.answered("Yes").sums() == {(2015, "entanglement"): 2}
    marked = dead("Year,Cause,Dead\n2015,Gear,Yes\n2015,Gear,No\n")
    assert marked.answered("No").sums() == {(2015, "entanglement"): 1}
    table = "Year,Species,Cause\n2015,Humpback whale,Gear\n2015,Gray whale,Oil\n"
    assert "the study names none" in dead(table).errors()[0]["problem"]
    read = dead(table, species={"name": "Megaptera novaeangliae"})
    assert read.sums() == {(2015, "entanglement"): 1}
    assert "Gray whale" in read.warnings()[0]


def test_two_sheets_of_one_season_are_asked_about(dead):
    rows = [["Year", "Deaths"], [2015, 2]]
    asked = dead({"Entanglement": rows, "Ship strikes": rows})
    assert asked.answered("Yes").sums() == {(2015, "entanglement"): 2, (2015, "vessel_strike"): 2}
    assert asked.answered("No, this").sums() == {(2015, "entanglement"): 2}
