"""What may be said of a number, by its basis."""

from dataclasses import replace

import pytest

from tohora.estimate import Estimate, weakest
from tohora.report.blocks import Callout, Contribution, Finding, Section, TextTable
from tohora.report.claims import admitted, vetted
from tohora.report.results import Results
from tohora.report.text import plain, supposing


class Three(Results):
    def __init__(self):
        self.estimates = {
            ("seen", ""): Estimate(80, basis="counted"),
            ("alive", "last season"): Estimate(100),
            ("females", ""): Estimate(50, basis="assumed"),
        }


RESULTS = Three()
SEEN, ALIVE, FEMALES = (RESULTS.number(*key, ".0f") for key in RESULTS.estimates)


def words(said):
    return said and plain(f"{said.headline} {said.detail}")


def test_a_number_is_as_weak_as_the_weakest_that_it_is_made_from():
    assert weakest("counted", "estimated") == "estimated"
    assert weakest("assumed", "counted") == "assumed"


@pytest.mark.parametrize(
    ("headline", "detail", "kept"),
    [
        (f"{ALIVE} are alive.", f"We saw {SEEN}.", "100 are alive. We saw 80."),
        (
            f"{ALIVE} are alive.",
            f"{FEMALES} are female. We saw {SEEN}.",
            "100 are alive. We saw 80.",
        ),
        (f"{FEMALES} are female.", f"We saw {SEEN}.", None),
        ("Females matter most.", f"There are {FEMALES}. That is many.", None),
        (
            f"{ALIVE} are alive.",
            supposing("half are female", f"that makes {FEMALES}."),
            "100 are alive. If half are female, that makes 50.",
        ),
    ],
)
def test_a_finding_holds_an_assumed_number_only_in_an_if(headline, detail, kept):
    assert words(admitted(RESULTS, Finding(headline, detail, 1))) == kept


def test_a_section_with_a_premise_is_one_long_if():
    said = Contribution("Females matter most.", f"There are {FEMALES}.")
    section = Section([f"{FEMALES} are female."], assessment={"outlook": said})
    assert not vetted(RESULTS, section).assessment
    supposed = vetted(RESULTS, replace(section, premise="half are female"))
    assert words(supposed.assessment["outlook"]).startswith("If half are female, females matter")
    assert isinstance(supposed.blocks[0], Callout)
    assert supposed.blocks[0].text.endswith("if half are female.")


def test_the_appendix_labels_each_assumed_number():
    table = TextTable("", ["", "Mixed", "All"], [("a", ALIVE, FEMALES), ("b", FEMALES, FEMALES)])
    text, table = vetted(RESULTS, Section([f"We saw {SEEN}. {FEMALES} are female.", table])).blocks
    assert plain(text) == "We saw 80. 50 are female (assumed)."
    assert table.header == ["", "Mixed", "All (assumed)"]
    assert [list(map(plain, row)) for row in table.rows] == [
        ["a", "100", "50"],
        ["b", "50 (assumed)", "50"],
    ]
