import pytest

from config.reference_page import CHECKOUT, generated
from tohora.config.load import load_config, load_scenarios
from tohora.config.root import Config
from tohora.errors import UserError
from tohora.examples.create import EXAMPLES, create_study
from tohora.matrix.settings.section import Matrix


@pytest.fixture
def study(tmp_path):
    def write(text, encoding="utf-8", start="format_version: 1\n"):
        (tmp_path / "config").mkdir(exist_ok=True)
        (tmp_path / "config/config.yaml").write_bytes((start + text).encode(encoding))
        return tmp_path

    return write


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("projecton: {}", ["line 2", "projecton", "Did you mean `projection`?"]),
        ("projection:\n  run: 5", ["line 3", "projection.run", "Did you mean `runs`?"]),
        ("adult_survival: 0.9", ["Did you mean `matrix.adult_survival`?"]),
        ("matrix:\n  adult_survival: 1.2", ["line 3", "adult_survival", "1.2", "from 0 to 1"]),
        ("matrix:\n  adult_survival: 0,98", ["adult_survival", "point for decimals"]),
        ("matrix:\n  adult_survival: true", ["adult_survival", "not a switch"]),
        ("matrix:\n  adult_survival: {value: 0.9, se: 0.1}", ["no distribution"]),
        ("matrix:\n  adult_survival: {value: 0.98, distribution: beta, se: 0.3}", ["under 0.14"]),
        ("matrix:\n  calf_survival: {value: 0.9, distribution: uniform}", ["lower and upper"]),
        (
            "matrix:\n  calf_survival: {value: 1, distribution: uniform, lower: 0.8, upper: 0.9}",
            ["outside its own limits"],
        ),
        ("matrix:\n  adult_survival: {key: projection.lambda}", ["cannot feed the matrix"]),
        ("matrix:\n  life_cycle: publish", ["'published' or 'age_consistent'"]),
        ("projection:\n  yearly_sds: 0.5", ["square brackets"]),
        ("projection:\n  yearly_sds: [0, 0.0]", ["repeated"]),
        ("species: {min_interval: 4}", ["cycle_length is under min_interval"]),
        ("bootstrap: {reference: ../x.csv}", ["no file under data/"]),
        ("seed: 1\nseed: 2", ["line 3", "given twice"]),
        ("matrix:\n\tlife_cycle: published", ["line 3", "Indent with spaces"]),
        ("scenarios:\n  a b: {seed: 2}", ["cannot name a scenario"]),
        ("scenarios:\n  low:\n    matrix:\n      adult_survival: 2", ["line 5", "scenarios.low"]),
        ("scenarios:\n  low: {report: {since: null}}", ["all scenarios share"]),
    ],
)
def test_a_mistake_names_its_cause_and_remedy(study, text, words):
    with pytest.raises(UserError) as caught:
        load_config(study(text))
    assert [word for word in words if word not in str(caught.value)] == [], str(caught.value)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "format_version: 1"),
        ("format_version: 2", "newer"),
        ("- a", "group"),
        ("\0", "not YAML"),
    ],
)
def test_what_is_no_config_of_this_format_is_refused(study, text, words):
    with pytest.raises(UserError, match=words):
        load_config(study(text, start=""))


def test_all_mistakes_come_in_one_pass(study):
    with pytest.raises(UserError) as caught:
        load_config(study("sed: 1\nprojection: {runs: 0}"))
    assert len(str(caught.value).splitlines()) == 2


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_any_editors_encoding(study, encoding):
    assert (
        load_config(study("study:\r\n  title: Península\r\n", encoding)).study.title == "Península"
    )


def test_pasted_spaces_are_spaces_and_mixed_encodings_are_refused(study):
    folder = study("study:\n\xa0\xa0title:\xa0Tohorā\n")
    assert load_config(folder).study.title == "Tohorā"
    with (folder / "config/config.yaml").open("ab") as file:
        file.write("# Península".encode("cp1252"))
    with pytest.raises(UserError, match="one encoding"):
        load_config(folder)


def test_yaml_takes_nothing_for_what_it_is_not(study):
    config = load_config(
        study("study: {title: no, data_source: 010}\nprojection: {runs: 1e4}\nmatrix:")
    )
    assert (config.study.title, config.study.data_source, config.projection.runs) == (
        "no",
        "010",
        10_000,
    )


def test_a_users_own_value_inherits_no_source_or_spread(study):
    configs = load_scenarios(
        study(
            "matrix:\n  calf_survival: {value: 0.9, source: Ours}\n  start_lambda: 1.1\n"
            "scenarios:\n  low: {matrix: {calf_survival: {value: 0.7}}}"
        )
    )
    own, low = configs[""].matrix, configs["low"].matrix
    assert (own.calf_survival.borrowed, own.calf_survival.distribution) == (False, "fixed")
    assert (low.calf_survival.value, low.calf_survival.source, low.start_lambda) == (0.7, "", 1.1)


def test_a_new_study_states_no_species_and_no_rate(tmp_path):
    create_study(tmp_path)
    config = load_config(tmp_path)
    assert config.species.biology().name == ""
    matrix = config.matrix
    assert matrix.model_fields_set == set()
    assert matrix.parameters == Matrix().parameters
    assert matrix.abundance is None


@pytest.mark.parametrize("example", EXAMPLES)
def test_a_config_survives_the_trip_to_a_job(example):
    config = load_config(EXAMPLES[example])
    assert Config.model_validate(config.model_dump(mode="json")).model_dump() == config.model_dump()


def test_the_schema_and_the_reference_agree_with_the_types():
    stale = [
        p.relative_to(CHECKOUT) for p, text in generated().items() if p.read_text("utf-8") != text
    ]
    assert stale == [], "run `make docs`"


def test_a_scenario_can_hold_a_covariate_and_keep_what_it_affects(tmp_path):
    (tmp_path / "config").mkdir()
    (tmp_path / "config/config.yaml").write_text(
        "format_version: 1\ncovariates: {prey: {affects: calving, lag: 1}}\n"
        "scenarios: {poor: {covariates: {prey: {hold_at: -1}}}}\n"
    )
    prey = load_scenarios(tmp_path)["poor"].covariates["prey"]
    assert (prey.affects, prey.lag, prey.hold_at) == (("calving",), 1, -1)
