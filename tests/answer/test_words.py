"""The first screen's words, on populations that grow, decline and turn."""

import numpy as np
import pandas as pd
import pytest

from answer.made_up import MadeUp, about, series_estimates
from tohora.answer.report.causes import why
from tohora.answer.report.caveats import caveats
from tohora.answer.report.first_screen import first_screen
from tohora.answer.report.numbers import how_many
from tohora.answer.report.trend import which_way
from tohora.estimate import Estimate
from tohora.population.report.section import verdict
from tohora.projection.report.outlook import what_lies_ahead
from tohora.report.text import plain
from tohora.species import find_species
from tohora.tables.sightings import SEASONS


def going(*legs):
    """Numbers from 300, through legs of (years, yearly multiplier)."""
    return 300 * np.cumprod([1, *(rate for years, rate in legs for _ in range(years))])


def said(finding):
    return plain(f"{finding.headline}. {finding.detail}").replace("\N{NO-BREAK SPACE}", " ")


def doubts(results):
    return " ".join(map(plain, caveats(results.view))).replace("\N{NO-BREAK SPACE}", " ")


@pytest.mark.parametrize(
    ("legs", "spread", "headline"),
    [
        ([(20, 1.04)], 0.03, "The population is growing"),
        ([(20, 0.96)], 0.03, "The population is declining"),
        ([(20, 0.995)], 0.01, "The population is declining"),
        ([(20, 1.0)], 0.03, "The population is about steady"),
        ([(8, 1.01)], 0.3, "It is not clear whether the population is growing or declining"),
        ([(12, 1.04), (8, 0.95)], 0.03, "Numbers are now falling, after they rose"),
        ([(12, 0.95), (8, 1.05)], 0.03, "Numbers are now rising, after they fell"),
        (
            [(6, 0.95), (12, 1.04), (2, 0.96)],
            0.03,
            "Numbers are now falling, after they fell and then rose",
        ),
        (
            [(6, 0.92), (12, 1.06), (2, 0.93)],
            0.2,
            "Numbers may now be falling, after they fell and then rose",
        ),
        (
            [(6, 0.92), (12, 1.06), (2, 0.96)],
            0.12,
            "Numbers have not clearly changed since 2018, after they fell and then rose",
        ),
        ([(18, 1.04), (2, 0.96)], 0.12, "The population is growing"),
        ([(18, 1.04), (2, 0.96)], 0.03, "Numbers are now falling, after they rose"),
        ([(18, 1.0), (2, 0.96)], 0.03, "The population is declining"),
        ([(17, 1.004), (2, 0.97)], 0.03, "Numbers are now falling"),
        (
            [(10, 1.05), (6, 0.93), (4, 1.02)],
            0.03,
            "Numbers are now rising, but are still below their 2010 peak",
        ),
        (
            [(10, 1.05), (6, 0.93), (4, 1.05)],
            0.03,
            "Numbers are now rising, but are still below their 2010 peak",
        ),
        (
            [(10, 1.05), (4, 0.93), (8, 1.05)],
            0.03,
            "Numbers are now rising, after they rose and then fell",
        ),
        ([(12, 1.05), (8, 1.0)], 0.03, "Numbers have levelled off, after they rose"),
        (
            [(10, 1.04), (6, 0.94), (6, 1.0)],
            0.03,
            "Numbers have levelled off, after they rose and then fell",
        ),
    ],
)
def test_the_headline_leads_with_the_latest_leg(legs, spread, headline):
    assert which_way(MadeUp(going(*legs), spread).view).headline == headline


@pytest.mark.parametrize(
    ("legs", "spread", "recent", "now", "turn"),
    [
        ([(20, 0.96)], 0.03, "down", "down", None),
        ([(20, 1.0)], 0.03, "steady", "steady", None),
        ([(8, 0.99)], 0.3, "unknown", "unknown", None),
        ([(10, 1.05), (6, 0.93), (4, 1.02)], 0.03, "down", "up", 2016),
        ([(18, 1.04), (2, 0.96)], 0.03, "up", "down", 2018),
        ([(8, 1.05), (12, 0.95)], 0.03, "down", "down", None),
    ],
)
def test_the_verdict_is_the_headline_s_and_names_a_late_turn(legs, spread, recent, now, turn):
    found = MadeUp(going(*legs), spread).view.verdict
    assert (found.recent, found.now, found.turn) == (recent, now, turn)
    assert found.is_falling == (now == "down")


@pytest.mark.parametrize(
    ("legs", "decline", "headline"),
    [
        ([(20, 0.96)], 0.99, "Numbers will fall if nothing changes."),
        ([(20, 0.96)], 0.8, "Numbers will probably fall if nothing changes."),
        ([(20, 1.04)], 0.01, "Numbers will rise if nothing changes."),
        ([(20, 1.0)], 0.99, "The records do not show whether numbers will rise or fall."),
        ([(20, 1.04)], 0.8, "The records do not show whether numbers will rise or fall."),
        (
            [(10, 1.05), (6, 0.93), (4, 1.02)],
            0.99,
            "The future depends on whether it is like the years since 2016, or the last 10 years.",
        ),
    ],
)
def test_the_outlook_is_never_surer_than_the_trend(legs, decline, headline):
    results = MadeUp(going(*legs), more={("lambda", "recent"): about(1, 0.01)})
    results.stated["matrix"] = {"rates_from": "population"}
    for period in ("study", "recent", "since_turn"):
        results.estimates["projection.animals", period] = about(200, 0.5)
        results.estimates["projection.animals_decline", period] = Estimate(decline)
    finding = what_lies_ahead(results, 2050)
    assert finding.headline == headline
    assert ("chance of fewer" in finding.detail) == ("nothing changes" in headline)


def test_a_range_of_over_five_times_leads_in_place_of_its_number():
    assert said(how_many(MadeUp(going((9, 1)), 0.6).view)).startswith("About 300 animals")
    text = said(how_many(MadeUp(going((9, 1)), 0.7).view))
    assert text.startswith("Between 90 and 510 animals")
    assert "300" not in text


def test_a_turn_gives_its_numbers_and_the_rate_since():
    text = said(which_way(MadeUp(going((10, 1.05), (5, 0.95))).view))
    assert "from 300 in 2000 to 489 in 2010 and then 378 in 2015" in text
    assert "−5.0 % a year (−5.6 % to −4.4 %) since 2010" in text


def test_an_exchange_is_no_decline_and_its_survival_is_a_lower_limit():
    more = {("newcomers", ""): about(0.04, 0.3), ("lambda", "study"): about(0.97, 0.01)}
    results = MadeUp(going((20, 1.012)), more=more)
    assert which_way(results.view).headline == "The population is growing"
    assert said(why(results.view)).startswith("At least 96.0 % of adults survive")
    assert "died, left or changed their marks" in said(why(results.view))
    assert "survival is only a lower limit" in doubts(results)


@pytest.mark.parametrize(
    ("joined", "spread", "words"),
    [
        (1.01, 0.3, "keep their calves away"),
        (0.98, 0.5, "keep their calves away"),
        (0.98, 0.3, "calves every 7.0 years"),
    ],
)
def test_calves_that_are_not_brought_give_no_interval(joined, spread, words):
    more = {
        ("calving_interval", ""): about(7, spread),
        ("lambda", "study"): about(0.98, 0.01),
        ("lambda_with_newcomers", "study"): about(joined, 0.01),
    }
    assert words in said(why(MadeUp(going((20, 1.01)), more=more).view))


@pytest.mark.parametrize(("ratio", "fallen"), [(about(0.8, 0.2), True), (about(0.8, 0.3), False)])
def test_a_change_in_calving_is_judged_by_its_own_range(ratio, fallen):
    """The two rates' own ranges overlap widely, as those of correlated estimates do."""
    more = {
        ("calving_rate", "earlier"): about(0.3, 0.4),
        ("calving_rate", "recent"): about(0.24, 0.4),
        ("calving_rate_ratio", ""): ratio,
    }
    headline = why(MadeUp(going((20, 1.0)), more=more).view).headline
    assert (headline == "Calving has fallen") is fallen


def test_a_finding_on_mothers_is_all_of_mothers():
    mothers = series_estimates(going((20, 0.98)) / 3, 0.03, "mothers", "mothers_trend")
    results = MadeUp(going((20, 1.02)), more=mothers, scope={"stage": "mothers"})
    text = said(which_way(results.view))
    assert text.startswith(
        "The number of mothers is declining. Numbers of mothers went from 100 in"
    )
    assert "−2.0 % a year" in text
    assert "+" not in text


@pytest.mark.parametrize(
    ("facts", "opening", "included"),
    [
        ({}, "About 300 animals", True),
        ({"shown": {}}, "About 300 animals", False),
        ({"scope": {"stage": "adults"}}, "About 220 adults", False),
        ({"scope": {"stage": "adults", "sex": "females"}}, "About 220 adult females", False),
    ],
)
def test_calves_are_said_to_be_included_only_where_records_tell_of_them(facts, opening, included):
    results = MadeUp(going((9, 1)), more={("adults", "2009"): about(220, 0.1)}, **facts)
    text = said(how_many(results.view))
    assert text.startswith(opening)
    assert ("calves included" in text) is included


def test_rival_explanations_are_named_with_what_would_settle_them():
    rivals = [("none", 300, 1.01), ("away", 390, 1.012), ("visitors", 297, 1.01)]
    text = doubts(MadeUp(going((20, 1.0)), models=rivals))
    assert "whether some animals stay away for years. If so, there are about 390 animals" in text
    assert "if not, 300. The ranges cover both. Matching against neighbouring" in text
    assert "cannot tell" not in doubts(MadeUp(going((20, 1.0)), models=rivals[::2]))
    confounded = [("none", 300, 1.01), ("away+burst_2005", 300, 1.03)]
    assert "cannot tell" not in doubts(MadeUp(going((20, 1.0)), models=confounded))


def test_a_wider_survey_is_no_rise():
    raw = series_estimates(going((9, 1), (1, 1.5), (10, 1)), 0.03, trend="growth")
    raw["trend_if_immigrants", "study"] = raw.pop(("growth", "study"))
    level = series_estimates(going((20, 1)) * 1.5, 0.03, "comparable_abundance")
    for kind, words in [("wider", "The survey widened in 2010"), ("either", "is +2.0 % a year")]:
        results = MadeUp(going((20, 1)), more=raw | level, bursts={kind: [2010]})
        text = said(which_way(results.view))
        assert text.startswith("The population is about steady. Numbers went from 450 in 2000")
        assert "allowing for a wider survey from 2010" in text
        assert words in doubts(results)


def test_caveats_beyond_the_first_screen_are_kept():
    more = {("newcomers", ""): about(0.04, 0.3)}
    results = MadeUp(going((7, 1.0)), more=more, stray_seasons=[1985, 1990], shown={})
    screen = first_screen(results, {})
    assert len(screen.caveats) == 3 <= len(screen.further_caveats)
    assert [*screen.caveats, *screen.further_caveats] == list(caveats(results.view))
    assert "photographed in 1985 to 1990" in doubts(results)


def test_a_census_of_twelve_is_counted_and_gets_no_rate():
    results = MadeUp(np.array([8, 9, 9, 10, 11, 12]), 0, standing="census")
    assert results.view.rung == 4
    assert said(how_many(results.view)).startswith("12 animals were alive in 2005")
    assert "never held more than 12 animals" in said(which_way(results.view))
    assert why(results.view) is None


def test_the_checks_claim_nothing_beside_a_failed_test():
    assert verdict([], []) == "These checks found no large misfit."
    assert verdict([], ["2.CT"]).startswith("Test 2.CT of capture-recapture failed")
    assert verdict(["gaps"], ["2.CT"]).startswith("The model does not reproduce the gaps")


def test_a_number_of_marked_animals_is_called_so():
    results = MadeUp(going((20, 1.0)))
    assert "animals were alive" in said(how_many(results.view))
    assert "marked" not in said(how_many(results.view))
    results.biology = find_species("bottlenose dolphin")
    assert "marked animals were alive" in said(how_many(results.view))
    assert "marked animals only" in doubts(results)
    shared = MadeUp(going((20, 1.0)), more={("marked", "2020"): about(180, 0.05)})
    shared.biology = results.biology
    assert "animals were alive" in (text := said(how_many(shared.view)))
    assert "marked animals were" not in text
    assert "About 180 have marks" in text
    assert "marked animals only" not in doubts(shared)


def test_a_backlog_and_poor_photographs_are_told_where_they_matter():
    results = MadeUp(going((20, 1.0)), more={("other_quality_abundance", ""): Estimate(302)})
    results._tables[SEASONS] = pd.DataFrame({"season": range(2000, 2021), "surveyed": True})
    ids = {"last_matched": 2018, "without_poor": True}
    results.stated["validate"] = {"identification": ids}
    assert "the new animals of 2019 and 2020 have no IDs yet" in doubts(results)
    assert "poor photographs" not in doubts(results)
    results.estimates["population.other_quality_abundance", ""] = Estimate(360)
    assert "leaves out the poor photographs. With them, the number would be 360" in doubts(results)
    results.stated["validate"] = {"unmatched_seasons": [2021]}
    results.estimates.pop(("population.other_quality_abundance", ""))
    assert "the animals of 2021 have no IDs yet. So the answer stops at 2020." in doubts(results)
