"""Each stage's summary. Beside its tables, this is all that a stage hands to the later ones.

A stage that was skipped has only `skipped` filled in, so every other field has a default.
"""

import json
from pathlib import Path
from typing import Any, ClassVar, Literal

from pydantic import BaseModel, ConfigDict, ValidationError

from tohora.direction import Verdict
from tohora.estimate import Basis
from tohora.hashes import hash_value
from tohora.scope import Scope, Shown


class _Model(BaseModel):
    model_config = ConfigDict(extra="forbid", validate_assignment=True, defer_build=True)


class Provenance(_Model):
    """What a job was given and what it wrote. Paths are from the study's folder, with hashes."""

    script: str
    function: str = "run"
    code: str = ""
    """The hash of the script, of the files in `uses`, of all that they import, and of the
    versions of the packages."""
    uses: list[str] = []
    settings: dict[str, Any] = {}
    """The config's values by dotted key. The key "" is the whole config."""
    overrides: dict[str, Any] = {}
    """What Snakemake's own config laid over the study's, for a job that has the whole of it."""
    source_names: list[str] = []
    sources: dict[str, str] = {}
    """The user's files that were found under `source_names`."""
    params: dict[str, Any] = {}
    path: str = ""
    """That of the summary itself."""
    required: list[str] = []
    inputs: dict[str, str] = {}
    outputs: dict[str, str] = {}


class Summary(_Model):
    """What every stage reports. Nothing here depends on the time or the machine."""

    STAGE: ClassVar[str] = ""

    provenance: Provenance = Provenance(script="")
    skipped: str = ""
    """The reason, if the data could not support the stage."""
    skipped_parts: dict[str, str] = {}
    notes: list[str] = []
    """Warnings for the user."""
    terminal: str = ""
    """Longer text for the terminal."""
    estimates: list[dict[str, Any]] = []
    """Its rows of `estimates.csv`."""

    def to_json(self) -> bytes:
        """The file's content, with a checksum that shows any later edit."""
        content = json.loads(json.dumps(self.model_dump()))
        return (json.dumps({**content, "checksum": hash_value(content)}, indent=1) + "\n").encode()


def summary_type(stage: str) -> type[Summary]:
    """The stage's own type, if it has more to say than every stage does."""
    return next((it for it in Summary.__subclasses__() if stage == it.STAGE), Summary)


def load_summary(path: Path) -> Summary | None:
    """None if the file is missing, damaged or edited."""
    try:
        content = json.loads(path.read_bytes())
        is_whole = content.pop("checksum") == hash_value(content)
        return summary_type(content["provenance"]["script"])(**content) if is_whole else None
    except (OSError, ValueError, KeyError, TypeError, AttributeError, ValidationError):
        return None


class IngestSummary(Summary):
    STAGE = "ingest"
    histories: list[str] = []
    """The exports that hold capture histories."""


class IdChoices(_Model):
    """The fields of an `Identification`, less the table of its marked share."""

    sides_apart: bool = False
    last_matched: int | None = None
    poor: tuple[str, ...] = ()
    without_poor: bool = False
    unmarked: tuple[str, ...] = ()
    marked_basis: Literal["photographs", "groups", "config"] | None = None
    of_calves_too: bool = False


class ValidationSummary(Summary):
    STAGE = "validate"
    species: str = ""
    """The one that the files name."""
    catalogue_only: bool = False
    effort_file: bool = False
    tells_of_deaths: bool = False
    graded: bool = False
    has_places: bool = False
    identification: IdChoices = IdChoices()
    empty_seasons: list[int] = []
    """The last surveyed seasons, if they recorded no animal."""
    unmatched_seasons: list[int] = []


class DeathsSummary(Summary):
    STAGE = "deaths"
    causes_recorded: bool = False
    human_causes: bool = False
    covered: list[int] | None = None
    """The first and last season of data/deaths.csv."""
    not_recorded: list[int] = []


class PopulationSummary(Summary):
    STAGE = "population"
    standing: Literal["", "trusted", "census", "unfit", "uninformed"] = ""
    fitted: bool = False
    """Whether it has rates to project with. If not, `distrust` says why."""
    distrust: str = ""
    verdict: Verdict = Verdict()
    scope: Scope = Scope()
    shown: Shown = Shown()
    uses: dict[str, int] = {}
    """How much of each kind of record the model had."""
    recent_years: int = 0
    bursts: dict[str, list[int]] = {}
    stray_seasons: list[int] = []
    sides_apart: bool = False
    homes: int = 1


class StateNotes(_Model):
    """What is to be said of a multistate model."""

    areas: bool
    notes: list[str]
    tests: list[str]
    cautions: list[str]


class DataSet(_Model):
    """One data set of capture-recapture, and what its fit tests found."""

    name: str
    label: str = ""
    groups: list[str] = []
    has_females: bool = False
    has_histories: bool = True
    dated: bool = True
    last_season: str = ""
    transients: bool = False
    survival_allows_transients: bool = False
    uneven_detection: bool = False
    tau_matters: bool = False
    notes: list[str] = []
    by_state: StateNotes | None = None
    tests: list[str] = []
    cautions: list[str] = []


class RecaptureSummary(Summary):
    STAGE = "recapture"
    data_sets: list[DataSet] = []
    """The headline one is first."""


class ClosedSummary(Summary):
    STAGE = "closed"
    leads: bool = False
    few_return: bool = False
    seasons: int = 0
    """How many the number is joined from."""
    dated: bool = False
    of_sightings: bool = False
    with_calves: bool = False


class CalvingCycleSummary(Summary):
    STAGE = "calving_cycle"
    bootstrap: Literal["", "females", "parametric"] = ""
    rival: int | None = None
    immigration: bool = False


class OwnNames(_Model):
    """The names in a user's own life cycle."""

    stages: list[str]
    rates: list[str]
    numbers: list[str]


class MatrixSummary(Summary):
    STAGE = "matrix"
    rates_from: Literal["", "config", "population", "calving_cycle"] = ""
    basis: Basis = "assumed"
    cycle: str = ""
    own_cycle: OwnNames | None = None
    too_few: str = ""
    """Why borrowed rates must not be projected."""


class ProjectionSummary(Summary):
    STAGE = "projection"
    lead: str = ""
    """The variant that the report leads with."""


class WhalingSummary(Summary):
    STAGE = "whaling"
    default_variants: bool = False


class AnswerSummary(Summary):
    STAGE = "answer"
    methods: dict[str, str] = {}
    """The method that gave each part of the answer."""
    verdict: Verdict = Verdict()
    found_none: list[int] = []
    rates_belong: bool | None = None
    """Whether the matrix's rates are of this species, if there is a matrix."""
    all_marked: bool = False
    too_few: bool = False
    transients: bool = False
    uneven_detection: bool = False
    seldom_return: bool = False
    calves_elsewhere: bool = False


class Horizon(_Model):
    """How the futures were run. The population model brings its own years, and has no SD."""

    years: int = 0
    yearly_sd: float | None = None
    runs: int = 0


class ManagementSummary(Summary):
    STAGE = "management"
    adults: str = ""
    interval: float = 0
    horizon: Horizon = Horizon()
    stochastic_sd: float | None = None


class RemovalSummary(Summary):
    STAGE = "removal"
    source: str = ""
    """That of the greatest rate of growth."""


class MoreSeasonsSummary(Summary):
    STAGE = "more_seasons"
    selected: bool = False


class ThreatsSummary(Summary):
    STAGE = "threats"
    labels: dict[str, str] = {}
    human: list[str] = []
    stated: bool = False
    """Whether the config gives the causes' shares."""
    natural_found: bool = False
    seasons: list[int] = []
    pooled_from: int = 0
    explained: float = 0
    period: str = ""
    rates_basis: Basis = "assumed"
    unit: str = ""
    years: int = 0


class StatusSummary(Summary):
    STAGE = "status"
    own_age: bool = False
    period: str = ""


class AreasSummary(Summary):
    STAGE = "areas"
    named: list[str] = []
    """The areas of the config."""
    sites: list[str] = []
    effort_stated: bool = False


class ScenariosSummary(Summary):
    STAGE = "scenarios"
    remarks: list[tuple[str, str]] = []
    """Each scenario's skips and warnings that the study itself lacks."""


class ChangesSummary(Summary):
    STAGE = "changes"
    since: str = ""
