"""`tohora check`."""

from pathlib import Path
from typing import Annotated

import typer

from tohora.config import CONFIG_FILE
from tohora.errors import UserError
from tohora.intake.folder import EXPORTS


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
    from tohora.intake.study import read_files, read_study
    from tohora.intake.terminal import describe_study, stop_on_findings

    first = paths[0] if paths else Path()
    whole_study = not paths or (len(paths) == 1 and (first / CONFIG_FILE).is_file())
    settings = settings_of(study_of(first))
    ingested, validated = (
        read_study(first, settings) if whole_study else read_files(paths or [], settings)
    )
    if ingested.sheets.empty:
        raise UserError(
            f"There is no export in {first / EXPORTS if whole_study else first}.",
            "Put the catalogue's Excel or CSV files there.",
        )
    fatal = settings.intake.warnings_fatal
    print(describe_study(ingested, validated, warnings_fatal=fatal), flush=True)
    stop_on_findings(
        validated.findings, warnings_fatal=fatal, remedy="Then run `tohora check` again."
    )
