"""Reading what `tohora check` is given, again after each answer, and showing the outcome."""

from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from tohora.calving_cycle.folder import CALVING_CYCLE
from tohora.cli.asking import ask, at_terminal
from tohora.cli.check_deaths import check_deaths, deaths_among
from tohora.cli.own_tables import check_histories, check_named, check_tables
from tohora.cli.study_settings import settings_from, study_of
from tohora.config import CONFIG_FILE
from tohora.config.edit import add_settings, as_lines, combine
from tohora.config.load import load_config
from tohora.config.root import Config
from tohora.deaths.reading.study import KnownDeaths
from tohora.deaths.reading.terminal import describe_deaths, describe_reading
from tohora.errors import UserError
from tohora.growth_limits.folder import GROWTH_LIMITS
from tohora.intake.folder import EXPORTS, find_side_file
from tohora.intake.ingested import Ingested
from tohora.intake.questions import Question, Unsettled
from tohora.intake.settings import Intake
from tohora.intake.study import read_files, read_study
from tohora.intake.terminal import (
    describe_findings,
    describe_study,
    describe_tables,
    questions_in,
    stop_on_findings,
)
from tohora.intake.validate import Validated
from tohora.inventory import unread_files
from tohora.recapture.folder import RECAPTURE

_AGAIN = "Then run `tohora check` again."


@dataclass(frozen=True)
class _Outcome:
    """The sightings as read, with what the analyses' own tables hold and their faults."""

    ingested: Ingested
    validated: Validated
    contents: dict[Path, str]
    faults: list[UserError]
    deaths: KnownDeaths

    def questions(self) -> list[tuple[list[str], Question]]:
        unsettled = [it for it in self.faults if isinstance(it, Unsettled)]
        return [
            *questions_in(self.validated.findings),
            *questions_in(self.deaths.findings),
            *(([it.problem], it.question) for it in unsettled),
        ]


def _read(study: Path | None, files: list[Path], config: Config) -> _Outcome:
    """The whole study, unless files are named."""
    settings = settings_from(config)
    if files:
        path = deaths_among(files)
        contents, faults, others = check_histories([it for it in files if it != path], config)
        ingested, validated = read_files(others, settings)
        name = path.as_posix() if path else ""
    else:
        path = find_side_file(study or Path(), "deaths")
        ingested, validated = read_study(
            study or Path(), settings, unread_files(study or Path(), config)
        )
        contents, faults = check_tables(study, config, ingested.histories) if study else ({}, [])
        faults += check_named(study, config, validated.sightings) if study else []
        name = f"data/{path.name}" if path else ""
    deaths = check_deaths(path, name, validated, config)
    return _Outcome(ingested, validated, contents, faults, deaths)


def _with(config: Config, answers: dict[str, Any]) -> Config:
    given = config.model_dump(mode="json", exclude_unset=True)
    combine(given, answers)
    try:
        return Config.model_validate(given)
    except ValidationError as error:
        raise UserError(
            f"That answer cannot be used: {error.errors()[0]['msg']}.", _AGAIN
        ) from None


def _settle(study: Path | None, files: list[Path], config: Config) -> tuple[_Outcome, Config]:
    """Ask one question at a time, since an answer may settle others or raise new ones."""
    outcome = _read(study, files, config)
    asked: list[tuple[list[str], str]] = []
    unsaved: dict[str, Any] = {}
    while waiting := [it for it in outcome.questions() if (it[0], it[1].text) not in asked]:
        problems, question = waiting[0]
        asked.append((problems, question.text))
        try:
            answer = ask(problems, question)
        except EOFError:
            break
        if answer is None:
            continue
        config = _with(config, answer)
        if study:
            add_settings(study, answer)
            print(f"  Written to {CONFIG_FILE}.")
        else:
            combine(unsaved, answer)
        outcome = _read(study, files, config)
    if unsaved:
        print(f"\nOutside a study, nothing is saved. Its config would need:\n\n{as_lines(unsaved)}")
    elif asked:
        print()
    return outcome, config


def _refuse_analysis_tables(study: Path, paths: list[Path]) -> None:
    """An m-array, for one, would be misread as a season matrix."""
    for path, folder in product(paths, (RECAPTURE, CALVING_CYCLE, GROWTH_LIMITS)):
        if path.absolute().is_relative_to(study / folder):
            raise UserError(
                f"The tables in {folder} are not sightings, and are checked with their study.",
                f'Run: tohora check "{study}"',
            )


def _show_deaths(deaths: KnownDeaths, fatal: bool) -> list[UserError]:
    """Print how they were read. Returns the fault that would stop a run, if there is one."""
    blocks, faults = [describe_reading(deaths)], []
    try:
        stop_on_findings(deaths.findings, warnings_fatal=fatal, remedy=_AGAIN)
        blocks += [describe_findings(deaths.findings), describe_deaths(deaths)]
    except UserError as error:
        faults.append(UserError(error.problem))
    for block in filter(None, blocks):
        print(block, end="\n\n", flush=True)
    return faults


def check_paths(paths: list[Path], may_ask: bool) -> None:
    """Check a study or some files. Raises `UserError` if a run would stop."""
    first = paths[0] if paths else Path()
    is_study = (first / CONFIG_FILE).is_file() and len(paths) <= 1
    study = first if is_study else study_of(first) if paths else None
    files = [] if is_study else paths
    if study:
        _refuse_analysis_tables(study, files)
    config = load_config(study) if study else Config(format_version=1)
    if may_ask and at_terminal():
        outcome, config = _settle(study, files, config)
    else:
        outcome = _read(study, files, config)

    ingested, validated, faults = outcome.ingested, outcome.validated, outcome.faults
    deaths, fatal = outcome.deaths, config.part(Intake).warnings_fatal
    if ingested.sheets.empty and not (outcome.contents or faults or deaths.listed.file):
        raise UserError(
            f"There is no export in {first if files else first / EXPORTS}.",
            "Put the catalogue's Excel or CSV files there.",
        )
    if outcome.contents:
        print(describe_tables(first, outcome.contents), end="\n\n", flush=True)
    faults += _show_deaths(deaths, fatal)
    has_exports = len(ingested.sheets) > len(ingested.histories)
    if has_exports:
        described = describe_study(ingested, validated, warnings_fatal=fatal, is_ready=not faults)
        print(described, flush=True)
        try:
            stop_on_findings(validated.findings, warnings_fatal=fatal, remedy=_AGAIN)
        except UserError as error:
            faults.append(UserError(error.problem))
    if faults:
        raise UserError("\n\n".join(map(str, faults)), f"\n{_AGAIN}")
    if not has_exports and files and not outcome.contents:
        print("Ready. The table is held against the catalogue when its whole study is checked.")
    elif not has_exports and files:
        print(f"Ready for `tohora fit`. In a study, such a file goes in {RECAPTURE}.")
    elif not has_exports:
        print("Ready. There are no sightings, so only the analyses of these tables will run.")
