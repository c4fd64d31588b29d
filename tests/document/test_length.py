"""The assessment's limits, on a made-up study that has everything to say."""

import re
import zipfile
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from answer.made_up import MadeUp, about, series_estimates
from document.pages import Page
from tohora.answer.report.first_screen import first_screen
from tohora.config.study import About
from tohora.document.assessment.layout import lay_out, words_in
from tohora.document.assessment.selection import select
from tohora.document.drawing import save_figure
from tohora.document.numbering import Numbering
from tohora.document.page.documents import write_document
from tohora.document.page.render import render_page
from tohora.estimate import Estimate
from tohora.projection.settings import Projection
from tohora.report import references
from tohora.report.blocks import Contribution, Figure, Finding, Section, TextTable
from tohora.tables.sightings import SEASONS

RATES = ("adult_survival", "calving_rate")


def filler(count, word="animal"):
    return " ".join([word] * count)


def picture(name):
    return Figure(name, filler(26), "Empty axes.", lambda canvas: canvas.subplots())


def wordiest(**study):
    """Numbers that turn twice, under a model with every optional part and every doubt."""
    numbers = 300 * np.cumprod([1, *[0.93] * 6, *[1.06] * 12, *[0.94] * 4])
    more = series_estimates(numbers, 0.03, "comparable_abundance") | {
        **{(part, ""): about(0.05, 0.3) for part in ("visitors", "newcomers", "away", "seldom")},
        **{(rate, when): about(0.9, 0.01) for rate in RATES for when in ("recent", "earlier")},
        **{(f"{rate}_ratio", ""): about(0.9, 0.01) for rate in RATES},
        **{(name, "2022"): about(200, 0.1) for name in ("marked", "present", "females")},
        ("calving_interval", ""): about(3.2, 0.1),
        ("trend_if_immigrants", "study"): about(1.02, 0.01),
        ("other_quality_abundance", ""): Estimate(900),
    }
    results = MadeUp(
        numbers,
        more=more,
        models=[("none", 300, 1.01), ("away", 390, 1.012)],
        uses=dict.fromkeys(["calvings", "sexes", "births", "deaths", "calf_counts"], 9),
        shown=dict.fromkeys(["females", "males", "births", "calves", "ages"], True),
        bursts={"either": [2005], "wider": [2010]},
        stray_seasons=[1985, 1990],
    )
    ids = {"last_matched": 2020, "without_poor": True, "sides_apart": True}
    results.stated |= {"validate": {"identification": ids}, "matrix": {"rates_from": "population"}}
    results._tables[SEASONS] = pd.DataFrame({"season": range(2000, 2023), "surveyed": True})
    for name in ("abundance", "growth", "survival", "calving_interval"):
        results.estimates[f"truth.{name}", ""] = Estimate(1.0)
    results.config = SimpleNamespace(
        study=About(**{"title": filler(12), "simulated": True, **study}),
        report=results.config.report,
        part=lambda _: Projection(),
    )
    return results


AHEAD = {
    "projection": [Finding(filler(10), filler(50), 4)],
    "perturbation": [Finding(filler(8), filler(32), 5)],
}
TABLE = TextTable(filler(18), ["a", "b", "c", "d"], [["one", "2 (1 to 3)", "4", "5"]] * 5)
METHOD = {"method": filler(20), "references": [references.WADE]}
# 150 words on deaths, 90 on the outlook and 150 on status, each with its method.
TOPICS = {
    "threats": Section(
        [],
        assessment={
            "deaths": Contribution(filler(12), filler(79), [TABLE], replaces=True, **METHOD),
            "outlook": Contribution(filler(12), filler(50), [picture("futures")]),
        },
    ),
    "status": Section(
        [], assessment={"status": Contribution(filler(12), filler(79), [TABLE], **METHOD)}
    ),
    "since": Section([], assessment={"changes": Contribution(filler(22), filler(45))}),
}


def assessed(results, sections, folder):
    """The selection, and the document with its figures drawn in `folder`."""
    selection = select(results.view, first_screen(results, AHEAD), sections, "0" * 64)
    numbering = Numbering()
    assessment = lay_out(selection.frame, selection.shown, numbering, more_cautions=True)
    for figure in numbering.figures:
        save_figure(figure, folder)
    return selection, {"assessment": assessment}


def test_the_wordiest_study_keeps_its_findings_its_topics_and_its_worst_caution(tmp_path):
    selection, document = assessed(wordiest(data_source=filler(30)), TOPICS, tmp_path)
    page = Page(render_page(document, tmp_path, appendix=False))
    assert 1150 < page.words == words_in(document["assessment"]) <= 1200
    assert {piece.section for piece in selection.left_over} <= {
        "cautions",
        "perturbation",
        "answer",
    }
    assert "Matching is behind" in page.text
    assert selection.returned_to("cautions")
    cited = set(re.findall(r"(\w+)(?: et al\.)? (\d{4})[;)]", page.text.partition("Methods")[2]))
    assert {name for name, _ in cited} >= {"Pradel", "Pace", "Cooke", "Kendall", "Pledger"}
    for name, year in cited:
        assert re.search(rf"{name}[^()]* \({year}\)", page.text.partition("References:")[2])


def test_no_text_of_a_users_passes_the_limit_or_crowds_out_the_findings(tmp_path):
    long = filler(2000, "essay")
    results = wordiest(title=filler(2000), data_source=long, caveats=[long, filler(400, "tale")])
    selection, document = assessed(results, TOPICS, tmp_path)
    page = Page(render_page(document, tmp_path, appendix=False))
    assert page.words <= 1200
    assert "animals were alive in 2022" in page.text
    assert "Matching is behind" in page.text
    assert page.figures == 2
    assert long in selection.returned_to("cautions")
    assert f"Data: {long}." in selection.returned_to("answer")


def test_a_sixth_figure_goes_to_the_appendix_and_the_rest_fit_four_pages(tmp_path):
    pytest.importorskip("typst")
    pictures = [picture(f"extra_{number}") for number in range(5)]
    sections = {"many": Section([], assessment={"status": Contribution("So", blocks=pictures)})}
    sections["threats"] = TOPICS["threats"]
    (figures := tmp_path / "figures").mkdir()
    selection, document = assessed(wordiest(), sections, figures)
    assert pictures[-1] in selection.returned_to("many")
    for kind in ("pdf", "docx"):
        write_document(document, figures, tmp_path / f"a.{kind}", tmp_path / "work", appendix=False)
    assert 3 <= len(re.findall(rb"/Type\s*/Page\b", (tmp_path / "a.pdf").read_bytes())) <= 4
    with zipfile.ZipFile(tmp_path / "a.docx") as word:
        text = word.read("word/document.xml").decode()
    assert text.count("<w:drawing>") == 5
    assert all(words in text for words in ("What could make it wrong", "Simulated data."))
