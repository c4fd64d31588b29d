"""The assessment of finished studies, and its place in the report."""

import json
import re
from contextlib import chdir
from pathlib import Path
from types import SimpleNamespace

import pytest

from document.pages import Page
from studies import estimates, summary_of
from tohora.answer.report.figure import lead_figure
from tohora.answer.report.view import View
from tohora.audit.outdated import set_aside
from tohora.document import compose as composing
from tohora.document.assessment.layout import TITLES
from tohora.examples.create import EXAMPLES
from tohora.report.blocks import Contribution, Figure, Section, TextTable
from tohora.report.results import Results
from tohora.summaries import ProjectionSummary
from tohora.workflow.job import Job

EVERY_EXAMPLE = [
    pytest.param(name, marks=[pytest.mark.slow] * (name != "new-zealand")) for name in EXAMPLES
]
JARGON = r"λ|ĉ|\bCV\b|\bSD\b|POPAN|Pradel|Markov|matrix|\brung\b|\bconfig\b|[a-z]_[a-z]"


def html_of(study, name):
    return (study / f"results/{name}.html").read_text("utf-8")


def summary(html):
    """The assessment's parts, less any links to the appendix."""
    found = re.search('(?s)<section id="summary".*?</section>', html)[0]
    return Page(re.sub('<span class="more">.*</span>', "", found))


@pytest.fixture
def nz_results(nz_run):
    with chdir(nz_run):
        yield Results(Job(summary_of(Path(), "figures").provenance))


@pytest.mark.parametrize("example", EVERY_EXAMPLE)
def test_an_assessment_is_short_plain_and_whole_by_itself(example_run, example):
    study = example_run(example)
    page = Page(html_of(study, "assessment"))
    assert page.words <= 1200
    assert page.figures <= 5
    assert page.links == []
    assert page.keys <= {f"{key} {variant}".strip() for key, variant in estimates(study)}
    findings = page.text.partition(" Methods ")[0]
    assert not re.findall(JARGON, findings)
    sentences = re.split(r"(?<=\.) ", summary(html_of(study, "assessment")).text)
    assert not [it for it in sentences if len(it.split()) > 4 and sentences.count(it) > 1]
    simulated = json.loads((study / "results/document.json").read_bytes())["simulated"]
    assert ("Simulated data." in page.text) is simulated


@pytest.mark.parametrize("example", EVERY_EXAMPLE)
def test_the_report_opens_with_the_assessment_and_its_links_lead_somewhere(example_run, example):
    study = example_run(example)
    html = html_of(study, "report")
    assert summary(html).text == summary(html_of(study, "assessment")).text
    page = Page(html)
    assert len(page.ids) == len(set(page.ids))
    assert {link.removeprefix("#") for link in page.links} <= set(page.ids)
    document = json.loads((study / "results/document.json").read_bytes())
    assert {f"#{section['slug']}" for section in document["sections"]} <= set(page.links)
    assert "#part-trend" in page.links


def test_new_zealands_says_what_was_not_measured_and_names_only_its_own_methods(nz_run):
    text = Page(html_of(nz_run, "assessment")).text
    titles = [title for title in TITLES.values() if f" {title} " in text]
    assert titles == sorted(titles, key=text.index)
    assert not {"Deaths", "Status", "What has changed"} & set(titles)
    for words in ("cannot say how many", "1,074 females in 2009", "cannot measure the trend"):
        assert words in text
    assert "+5.6 % a year" in text
    assert "References: Caswell (2001), Matrix Population Models, Sinauer. Data:" in text
    assert "capture-recapture" not in text


def test_the_main_figure_holds_the_whole_of_its_range(nz_results):
    from matplotlib.figure import Figure as Canvas

    lead_figure(View(nz_results)).draw(canvas := Canvas())
    lead = nz_results.summary(ProjectionSummary).lead
    assert canvas.axes[0].get_ylim()[1] > nz_results.estimate("projection.abundance", lead).upper


def test_a_topic_contributes_from_its_own_section_and_gets_back_what_has_no_room(
    nz_results, monkeypatch
):
    figure = Figure("futures", "Two futures.", "Two lines.", lambda canvas: None)
    long = TextTable("Every death.", ["Year"], [["a death in that year"]] * 200)
    section = Section(
        ["The evidence.", figure],
        assessment={
            "outlook": Contribution("Nets decide it", blocks=[figure], replaces=True),
            "deaths": Contribution("Nets kill most", blocks=[long]),
        },
    )
    topic = SimpleNamespace(
        __name__="tohora.nets.report.section",
        ORDER=80,
        TITLE="Nets",
        STAGE="",
        build=lambda _: section,
    )
    found = composing.modules_like("*/report/*section.py")
    monkeypatch.setattr(composing, "modules_like", lambda _: [*found, topic])
    document, figures = composing.compose(nz_results)

    parts = {part["name"]: part for part in document["assessment"]["parts"]}
    assert parts["outlook"]["sections"] == parts["deaths"]["sections"] == ["nets"]
    assert [block["kind"] for block in parts["outlook"]["blocks"]] == ["paragraph", "figure"]
    assert "projections" not in json.dumps(parts["methods"])
    assert [each.name for each in figures][:2] == ["answer", "futures"]
    assert figures.count(figure) == 1
    (own,) = [each for each in document["sections"] if each["slug"] == "nets"]
    assert [block["kind"] for block in own["blocks"]] == ["table", "paragraph"]
    groups = {group["title"]: group["sections"] for group in document["contents"]}
    assert "nets" in groups["Threats and management"]


def test_the_assessment_is_recorded_and_set_aside_with_the_report(nz_copy):
    manifest = json.loads((nz_copy / "results/manifest.json").read_bytes())
    assert "results/assessment.html" in manifest["outputs"]
    set_aside(nz_copy)
    assert [it.name for it in nz_copy.glob("results/*.html")] == ["animals.html"]
    assert (nz_copy / "results/outdated/assessment.html").exists()
