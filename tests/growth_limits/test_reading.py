import pytest

from tohora.errors import UserError
from tohora.growth_limits.folder import GROWTH_LIMITS, find_catch_tables
from tohora.growth_limits.life_history import LifeHistory
from tohora.growth_limits.reading.catch_tables import read_catches, read_variants
from tohora.growth_limits.recovery import Variant
from tohora.growth_limits.settings import GrowthLimits

HEADER = "variant,a_mat_min,a_mat_max,rho_min,rho_max,m_min,m_max,target_year,target\n"
WITH_TARGET = GrowthLimits(target={"year": 2009, "abundance": 2200}, first_capture_age=3)


def written(folder, text):
    (folder / "table.csv").write_text(text)
    return folder / "table.csv"


def test_every_table_but_the_variants_is_a_catch_series(tmp_path):
    (tmp_path / GROWTH_LIMITS).mkdir(parents=True)
    for name in ("core.csv", "fringe.xlsx", "My variants.csv", "README.txt", "~$fringe.xlsx"):
        (tmp_path / GROWTH_LIMITS / name).touch()
    series, variants = find_catch_tables(tmp_path)
    assert (list(series), variants.name) == (["core", "fringe"], "My variants.csv")


def test_catches_come_in_order_of_year(tmp_path):
    catches = read_catches(written(tmp_path, "Year,Catches\n1950,2.5\n1912,1500\nTotal,1502.5\n"))
    assert list(catches.items()) == [(1912, 1500), (1950, 2.5)]


@pytest.mark.parametrize(
    ("rows", "message"),
    [("1950,1\n1950,2", "row 3: An earlier row also has year 1950"), ("1950,-1", "too small")],
)
def test_bad_catches(tmp_path, rows, message):
    with pytest.raises(UserError, match=message):
        read_catches(written(tmp_path, f"year,catch\n{rows}\n"))


def test_the_config_fills_in_a_blank_target(tmp_path):
    path = written(tmp_path, HEADER + "a,5,9,.1,.5,.02,.03,,\nb,5,9,.1,.5,.02,.03,1999,500\n")
    life = LifeHistory(5, 9, 0.1, 0.5, 0.02, 0.03)
    assert read_variants(path, WITH_TARGET) == {
        "a": Variant(life, 3, 2009, 2200),
        "b": Variant(life, 3, 1999, 500),
    }


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("a,5,9,.1,.5,.02,.03,1999,", "row 2: The variant has no whole target"),
        (
            "a,5,9,.6,.5,.02,.03,,\nb,9,5,.1,.5,.02,.03,,",
            "row 2: .*rho_max.*\n.*row 3: .*a_mat_max",
        ),
        ("a,5,9,.1,.5,.02,.03,,\na,5,9,.1,.5,.02,.03,,", "also has variant a"),
        (",5,9,.1,.5,.02,.03,,", "has no name"),
    ],
)
def test_bad_variants_name_their_rows(tmp_path, rows, message):
    with pytest.raises(UserError, match=message):
        read_variants(written(tmp_path, f"{HEADER}{rows}\n"), WITH_TARGET)
