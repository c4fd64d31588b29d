"""One study with scenarios, chunks and all three forms of the report."""

import json
import os
import re
import shutil
import subprocess
import zipfile
from xml.etree import ElementTree

import pytest

import thesis_values as expected
from studies import configure, estimates, reported, result_bytes, run_until, tohora
from thesis_values import to_digits

pytestmark = pytest.mark.slow


@pytest.fixture
def study(shared_run, nz_run, tmp_path):
    """A copy of the finished New Zealand study with two scenarios, and Word and PDF reports."""

    def prepare(folder):
        shutil.copytree(nz_run, folder)
        likely = {"matrix": {"calving_interval": {"key": "interval.mean", "variant": "likely"}}}
        scenarios = {"likely": likely, "brief": {"projection": {"years": 5}}}
        configure(folder, scenarios=scenarios, report={"also_as": ["docx", "pdf"]})

    return shutil.copytree(shared_run("new-zealand-scenarios", prepare), tmp_path / "study")


def test_scenarios_meet_in_one_table_and_leave_nothing_behind(study):
    jobs = json.loads((study / "results/manifest.json").read_text())["jobs"]
    assert "scenarios/likely/matrix" in jobs
    found = estimates(study)
    growth = {
        name: found["scenario.lambda", name]["estimate"] for name in ("baseline", "likely", "brief")
    }
    base = expected.LAMBDA["published"]
    wanted = {"baseline": base, "likely": expected.LAMBDA_BY_INTERVAL["likely"], "brief": base}
    assert growth == to_digits(wanted, 5)
    assert found["scenario.abundance", "brief"]["estimate"] == pytest.approx(
        1074 * 1.051**5, rel=0.02
    )
    assert 'id="figure-scenarios"' in (study / "results/report.html").read_text("utf-8")

    configure(study, scenarios=None)
    mine = study / "results/scenarios/likely/my notes.txt"
    mine.write_text("mine")
    run_until(study, "ingest")
    assert [it for it in (study / "results/scenarios").rglob("*") if it.is_file()] == [mine]


def test_chunks_give_the_runs_that_one_job_would(nz_copy):
    first = (nz_copy / "results/projection/bands.csv").read_bytes()
    before = reported(nz_copy, "projection")["projection.lambda", "0"]
    configure(nz_copy, projection={"runs": 100_001})
    run_until(nz_copy, "projection")
    chunks = [
        path.read_text().splitlines()[1:]
        for path in sorted(nz_copy.glob("results/chunks/projection/*"))
    ]
    assert [len(rows) for rows in chunks] == [5 * 100_000, 5]
    first_block = [float(row.split(",")[1]) for row in chunks[0][:10_000]]
    assert sum(first_block) / 10_000 == pytest.approx(before.estimate, abs=1e-12)
    assert len(set(chunks[0])) > 490_000
    assert reported(nz_copy, "projection")["projection.lambda", "0"].n == 100_001
    assert (nz_copy / "results/projection/bands.csv").read_bytes() == first


def room_for_numbers(document):
    """For each number in a Word table, its cell's width less its own, in points."""
    for table in ElementTree.fromstring(document).iterfind(".//{*}tbl"):
        widths = [int(*column.attrib.values()) for column in table.iterfind(".//{*}gridCol")]
        for row in table.iterfind("{*}tr"):
            for width, cell in zip(widths, row.iterfind("{*}tc"), strict=True):
                for number in re.findall(r"\b\d[\d.,]*\b", "".join(cell.itertext())):
                    # 170 mm of page, Word's padding, and the widest common digits at 8 points.
                    yield 482 * width / sum(widths) - 10.8 - 5.1 * len(number)


def test_word_and_pdf_have_the_reports_words_and_figures_and_the_same_bytes_each_time(study):
    results = study / "results"
    with zipfile.ZipFile(results / "report.docx") as word:
        text = word.read("word/document.xml").decode()
        pictures = [name for name in word.namelist() if name.startswith("word/media/")]
    assert len(pictures) == len(list(results.glob("figures/*.png")))
    assert min(room_for_numbers(text)) > 0
    assert all(mark in text for mark in ('w:val="TableText"', 'w:left="1134"'))
    texts = [text]
    if shutil.which("pdftotext"):
        texts.append(subprocess.check_output(["pdftotext", results / "report.pdf", "-"], text=True))
    for text in texts:
        assert all(words in text for words in ("What is counted", "3.14", "AI06022", "Fingerprint"))
    first = result_bytes(study)
    (results / "report.pdf").unlink()
    tohora("run", study, env=os.environ)  # A new Python orders its sets in another way.
    assert result_bytes(study) == first
