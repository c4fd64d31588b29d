import shutil
import subprocess
import zipfile
from xml.etree import ElementTree

import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.font_manager import findSystemFonts

from studies import configure, tohora
from tohora.document.page.documents import _not_in
from tohora.document.page.render import _inline
from tohora.document.workbook import write_workbook
from tohora.estimate import Estimate
from tohora.report.formats import chance, growth, rounded, write
from tohora.report.text import strong, traced
from tohora.report.trend import trend
from tohora.tables.store import write_table
from tohora.tables.table import TEXT, Table


@given(st.lists(st.sampled_from(["<b>", '"', "x", "\ue000number", "\ue000", "\ue001", "\ue002"])))
def test_no_text_of_a_users_becomes_markup(parts):
    html = str(_inline(strong("".join(parts)) + traced("1", "key")))
    assert "<b>" not in html
    assert html.count("<") == 2 * html.count("</")


@pytest.mark.parametrize(
    ("found", "words"),
    [
        (Estimate(1.05, None, 1.01, 1.08), "growing"),
        (Estimate(0.95, None, 0.91, 0.99), "declining"),
        (Estimate(1.01, None, 0.97, 1.05), "not clearly growing or declining"),
        (Estimate(0.999, None, 0.99, 1.01), "about steady"),
    ],
)
def test_the_words_follow_the_interval(found, words):
    assert trend(found) == words


def test_numbers():
    written = [write(-0.001), write(-1.5), write(None), growth(0.98), rounded(4926.3), chance(0)]
    assert written == ["0.00", "−1.50", "–", "−2.0\xa0%", "4,930", "under 0.1\xa0%"]


def test_the_workbook_holds_no_formula(tmp_path):
    table, names = Table("ids.csv", "", {"id": TEXT}), ["=1+1", "#N/A", "007", "'x", "-1"]
    write_table(table, pd.DataFrame({"id": names}), tmp_path / "ids.csv")
    write_workbook({table: tmp_path / "ids.csv"}, tmp_path / "tables.xlsx")
    cells = openpyxl.load_workbook(tmp_path / "tables.xlsx")["ids"]["A"][1:]
    assert [(cell.value, cell.data_type) for cell in cells] == [(name, "s") for name in names]


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs pdftotext")
def test_a_users_words_stay_as_typed_in_word_and_pdf(nz_copy):
    caveats = [f"{start} as typed #1 *here*" for start in ("/", "+", "=", "-", "1.", "//")]
    study = {"title": "Whales\x07 ahoy", "caveats": [*caveats, "\U00013000 is in no usual font"]}
    configure(nz_copy, study=study, report={"also_as": ["docx", "pdf"]})
    printed = tohora("run", nz_copy)
    pdf = subprocess.check_output(["pdftotext", nz_copy / "results/report.pdf", "-"], text=True)
    with zipfile.ZipFile(nz_copy / "results/report.docx") as word:
        parts = [ElementTree.fromstring(word.read(it)) for it in word.namelist() if ".xml" in it]
    for text in (pdf, "".join(it for part in parts for it in part.itertext())):
        assert [it for it in caveats if it not in text] == []
    assert ("shows boxes" in printed) == bool(_not_in(findSystemFonts(), {"\U00013000"}))
