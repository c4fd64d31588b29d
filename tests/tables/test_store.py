import csv

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pandera.errors import SchemaErrors

from tohora.tables.store import conform, read_table, schema, write_table
from tohora.tables.table import (
    BOOL,
    CATEGORY,
    FLOAT,
    OPTIONAL_INT,
    PROBABILITY,
    TEXT,
    Column,
    Table,
)

MIXED = Table("t.csv", "", {"a": TEXT, "b": CATEGORY, "x": FLOAT, "n": OPTIONAL_INT, "ok": BOOL})
text = st.text(st.characters(codec="utf-8", exclude_characters="\0")) | st.sampled_from(
    ["", "NA", "007", "=", "=1+1", "'=1", " =1", "-", "a;=b", "\r"]
)
row = st.tuples(
    text, text, st.floats(allow_nan=False), st.none() | st.integers(-9, 9), st.booleans()
)


@given(st.lists(row, max_size=5))
def test_a_table_reads_back_exactly_and_holds_no_formula(tmp_path_factory, rows):
    path = tmp_path_factory.mktemp("table") / "t.csv"
    frame = pd.DataFrame(rows, columns=list(MIXED.columns))
    write_table(MIXED, frame, path)
    assert read_table(MIXED, path).to_dict("list") == conform(MIXED, frame).to_dict("list")
    with path.open(newline="", encoding="utf-8") as file:
        assert not any(
            c.lstrip().startswith(tuple("=+-@")) for r in csv.reader(file) for c in r[:2]
        )


@pytest.mark.parametrize("cells", [["007", "7"], ["True", "False"], ["1.0", "1"]])
def test_text_that_looks_like_numbers_stays_text(tmp_path, cells):
    table = Table("t.csv", "", {"a": TEXT, "b": CATEGORY})
    write_table(table, pd.DataFrame({"a": cells, "b": cells}), tmp_path / "t.csv")
    assert read_table(table, tmp_path / "t.csv").to_dict("list") == {"a": cells, "b": cells}


def test_a_value_outside_the_schema_is_found():
    with pytest.raises(SchemaErrors):
        schema(Table("t.csv", "", {"p": PROBABILITY})).validate(
            pd.DataFrame({"p": [1.2]}), lazy=True
        )


def test_a_fraction_is_not_cut_to_a_whole_number():
    with pytest.raises(TypeError, match="fractions"):
        conform(Table("t.csv", "", {"n": OPTIONAL_INT}), pd.DataFrame({"n": [1.5]}))


def test_a_table_longer_than_one_piece_is_written_whole(tmp_path):
    table = Table("long.csv", "", {"id": Column("category"), "row": Column("int")})
    names = ["007", "7", "ā, b", ""]
    frame = pd.DataFrame({"id": names * 50_000, "row": range(200_000)})
    write_table(table, frame, tmp_path / "long.csv")
    lines = (tmp_path / "long.csv").read_text("utf-8").splitlines()
    assert lines[:3] + lines[-2:] == ["id,row", "007,0", "7,1", '"ā, b",199998', ",199999"]
    assert read_table(table, tmp_path / "long.csv").to_dict("list") == frame.to_dict("list")
