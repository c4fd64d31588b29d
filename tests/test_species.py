import re

import pytest

from new_zealand import CHECKOUT
from studies import reported, run_until, summary_of
from tohora.calving_cycle.balance import steady_lambda
from tohora.cli.init import init
from tohora.config.load import load_config
from tohora.config.study import Species
from tohora.errors import UserError
from tohora.growth_limits.balance import maximum_lambda
from tohora.growth_limits.settings import GrowthLimits, Limits
from tohora.intervals.settings import SOUTH_AFRICA, Bootstrap
from tohora.species import PRESETS, Biology, find_species, nearest_preset
from tohora.workflow.job import Job

VALUES = [
    *("min_interval", "cycle_length", "youngest_first_calving", "calving_interval"),
    *("age_at_first_calving", "calf_survival", "adult_survival", "maximum_lambda"),
    *("max_productivity", "generation_length"),
]


@pytest.mark.parametrize(
    ("preset", "names"),
    [
        ("southern right whale", ["Southern Right Whales", "Eubalaena australis", "SRW"]),
        ("North Atlantic right whale", ["north atlantic right whale", "E. glacialis", "NARW"]),
        ("humpback whale", ["Humpbacks", "hump-back whale", "Humpback (Megaptera novaeangliae)"]),
        ("gray whale", ["Grey whales", " ESCHRICHTIUS_ROBUSTUS "]),
        ("killer whale", ["orcas", "Orcinus orca", "Bigg’s killer whale"]),
        ("bottlenose dolphin", ["Tursiops aduncus", "Tursiops sp.", "bottle-nosed dolphins"]),
    ],
)
def test_usual_names_find_the_preset(preset, names):
    assert {(find_species(name).name, find_species(name).preset) for name in names} == {
        (preset, True)
    }


@pytest.mark.parametrize(
    "name",
    [
        *("", "right whale", "Eubalaena", "North Pacific right whale", "false killer whale"),
        *("killer whale (false)", "northern bottlenose whale", "humpback dolphin", "gray seal"),
        *("southern right whale dolphin", "orca / humpback", "fin whale"),
    ],
)
def test_a_similar_name_gets_wide_values_under_its_own_name(name):
    assert find_species(name) == Biology(name)


@pytest.mark.parametrize(
    ("names", "expected", "source"),
    [
        (
            ["gray whale", "Eastern grey whales", "Pacific gray whale", "Eschrichtius robustus"],
            ("gray whale", "gray whale", 0.062),
            "Punt & Wade",
        ),
        (
            [
                *("Western gray whale", "Sakhalin grey whales", "western North Pacific gray whale"),
                *("western gray whale (E. robustus)", "Eschrichtius / western gray whale"),
            ],
            ("western gray whale", "gray whale", 0.045),
            "Cooke (2020)",
        ),
    ],
)
def test_each_population_of_gray_whales_has_its_own_r_max(names, expected, source):
    (found,) = {find_species(name) for name in names}
    assert (found.name, found.species, found.max_productivity) == expected
    assert found.source_of("max_productivity").startswith(source)


def test_no_source_is_an_encyclopedia():
    texts = [text for preset in PRESETS for text in (preset.source, *preset.sources.values())]
    texts += (CHECKOUT / "docs/reference/species.md").read_text("utf-8").splitlines()
    assert [text for text in texts if re.search("pa?edia|britannica|eopuget", text, re.I)] == []


def test_a_typo_is_near_a_preset_and_another_species_is_not():
    assert nearest_preset("humback whale").name == "humpback whale"
    assert nearest_preset("Tursiops truncatis").name == "bottlenose dolphin"
    for other in ("fin whale", "false killer whale", "right whale", "North Pacific right whale"):
        assert nearest_preset(other) is None


@pytest.mark.parametrize("preset", PRESETS, ids=lambda preset: preset.name)
def test_a_preset_is_consistent_and_sourced(preset):
    assert Species(name=preset.name).biology() == preset
    assert preset.min_interval <= preset.cycle_length <= preset.calving_interval
    rates = preset.adult_survival, 1 / preset.calving_interval, preset.age_at_first_calving
    assert 1 < steady_lambda(*rates, preset.calf_survival) < preset.maximum_lambda
    assert 1 + preset.max_productivity < preset.maximum_lambda
    stated = [
        it for it in ("calf_stays", "often_unmarked") if getattr(preset, it) != getattr(Biology, it)
    ]
    assert set(preset.sources) == {*VALUES, *stated}


def test_assumed_growth_limits_are_the_classic_bounds_that_they_name():
    for name in ("SRW", "NARW"):
        bound = maximum_lambda(**Limits().model_dump())
        assert find_species(name).maximum_lambda == pytest.approx(bound, abs=1e-12)
    for name, rate, age in [("gray whale", 0.5, 6), ("orca", 0.25, 9), ("Tursiops", 0.41, 6)]:
        assert find_species(name).maximum_lambda == round(maximum_lambda(rate, 0.99, age), 3)


@pytest.mark.parametrize(
    ("stated", "recorded", "expected"),
    [
        ({}, "", ("", 2, 3, False, 1)),
        ({"name": "fin whale"}, "", ("fin whale", 2, 3, False, 1)),
        ({"min_interval": 2}, "", ("", 2, 3, True, 2)),
        ({}, "Orcinus orca", ("killer whale", 2, 5, True, 2)),
        ({"name": "humpback"}, "orca", ("humpback whale", 1, 2, True, 1)),
        ({"name": "humpback", "cycle_length": 2.5}, "", ("humpback whale", 1, 2.5, True, 1)),
        ({"name": "humpback", "min_interval": 3}, "", ("humpback whale", 3, 3, True, 3)),
    ],
)
def test_the_config_wins_over_the_preset_and_the_preset_over_the_fallback(
    stated, recorded, expected
):
    found = Species(**stated).biology(recorded)
    cycle = found.min_interval, found.cycle_length
    assert (
        found.name,
        *cycle,
        found.min_interval_known,
        found.shortest_possible_interval,
    ) == expected
    assert found.calving_interval > found.min_interval


def test_a_stated_age_is_credited_to_the_config_and_moves_the_mean_past_it():
    found = Species(name="humpback", youngest_first_calving=11).biology()
    assert (found.youngest_first_calving, found.age_at_first_calving) == (11, 12)
    assert found.source_of("youngest_first_calving") == "The config"
    assert "Clapham" in found.source_of("min_interval")


def test_the_growth_limit_follows_the_species_unless_it_is_stated():
    names = ("", "SRW", "NARW", "humpback", "fin whale")
    found = [GrowthLimits().for_species(find_species(name)).maximum for name in names]
    assert found == [None, None, None, 1.118, 1.12]
    for stated in ({"maximum": 1.07}, {"limits": {"survival": 0.98}}, {"source": "Ours"}):
        settings = GrowthLimits(**stated)
        assert settings.for_species(find_species("humpback")) == settings


def test_south_africa_is_no_default_reference_for_another_species():
    names = ("", "SRW", "NARW", "fin whale")
    found = [Bootstrap().for_species(find_species(name)).reference for name in names]
    assert found == [SOUTH_AFRICA, SOUTH_AFRICA, None, None]
    asked = Bootstrap(reference=SOUTH_AFRICA)
    assert asked.for_species(find_species("orca")) == asked
    assert Bootstrap().files == []


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("Orcinus orca", "preset for the killer whale"),
        ("humback whale", 'Did you mean "humpback whale"?'),
        ('Māui: "popoto" #1 \\', "There is no preset"),
    ],
)
def test_init_writes_the_name_and_says_what_it_matched(tmp_path, capsys, name, words):
    init(tmp_path, species=name)
    assert words in capsys.readouterr().out
    assert load_config(tmp_path).species == Species(name=name)


@pytest.mark.parametrize(("example", "name"), [("stock-d", "orca"), (None, " "), (None, "a\nb")])
def test_init_refuses_a_species_that_it_cannot_use_and_writes_nothing(tmp_path, example, name):
    with pytest.raises(UserError, match="--species"):
        init(tmp_path, example, name)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.slow
def test_a_preset_reaches_the_analyses(tmp_path, monkeypatch):
    init(tmp_path, species="humpback")
    rows = "".join(f"W{n},{year},Y\n" for n in range(6) for year in (2010, 2011, 2013))
    (tmp_path / "data/sightings/a.csv").write_text(f"ID,Year,Calf\n{rows}")
    run_until(tmp_path, "bootstrap", "growth_limits")
    assert reported(tmp_path, "intervals")["interval.mean", "observed"].estimate == 1.5
    assert reported(tmp_path, "growth_limits")["growth_limits.maximum", ""].estimate == 1.118
    assert "no reference population" in summary_of(tmp_path, "bootstrap").skipped

    monkeypatch.chdir(tmp_path)
    job = Job(summary_of(tmp_path, "bootstrap").provenance)
    job.given.settings["species"]["name"] = ""
    job.upstream["validate"].species = "Orcinus orca"
    assert job.biology().name == "killer whale"
