"""`tohora check`."""

from itertools import product
from pathlib import Path
from typing import Annotated

import typer

from tohora.config import CONFIG_FILE
from tohora.errors import UserError
from tohora.intake.analysis_files import CALVING_CYCLE, GROWTH_LIMITS, RECAPTURE
from tohora.intake.folder import EXPORTS

_AGAIN = "Then run `tohora check` again."


def check(
    paths: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="[DIR | FILE...]",
            help="A study, or exports. Exports inside a study are read with its config.",
            show_default=False,
        ),
    ] = None,
) -> None:
    """Show how each file is read and what is wrong with it. Nothing is written."""
    from tohora.cli.settings import settings_of, study_of
    from tohora.config.load import load_config
    from tohora.intake.analysis_tables import check_tables
    from tohora.intake.study import read_files, read_study
    from tohora.intake.terminal import describe_study, describe_tables, stop_on_findings

    first = paths[0] if paths else Path()
    study = study_of(first)
    is_study = (first / CONFIG_FILE).is_file() and len(paths or ()) <= 1
    if study and not is_study:
        _refuse_analysis_tables(study, paths or [])
    whole_study = is_study or not paths
    settings = settings_of(study)
    ingested, validated = (
        read_study(first, settings) if whole_study else read_files(paths or [], settings)
    )
    contents, faults = check_tables(first, load_config(first)) if is_study else ({}, [])
    if ingested.sheets.empty and not (contents or faults):
        raise UserError(
            f"There is no export in {first / EXPORTS if whole_study else first}.",
            "Put the catalogue's Excel or CSV files there.",
        )
    if contents:
        print(describe_tables(first, contents), end="\n\n", flush=True)
    if not ingested.sheets.empty:
        fatal = settings.intake.warnings_fatal
        print(describe_study(ingested, validated, warnings_fatal=fatal), flush=True)
        try:
            stop_on_findings(validated.findings, warnings_fatal=fatal, remedy=_AGAIN)
        except UserError as error:
            faults.append(UserError(error.problem))
    if faults:
        raise UserError("\n\n".join(map(str, faults)), _AGAIN)
    if ingested.sheets.empty:
        print("Ready. There are no sightings, so only the analyses of these tables will run.")


def _refuse_analysis_tables(study: Path, paths: list[Path]) -> None:
    """An m-array, for one, would be misread as a season matrix."""
    for path, folder in product(paths, (RECAPTURE, CALVING_CYCLE, GROWTH_LIMITS)):
        if path.absolute().is_relative_to(study / folder):
            raise UserError(
                f"The tables in {folder} are not sightings, and are checked with their study.",
                f'Run: tohora check "{study}"',
            )
