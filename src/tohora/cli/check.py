"""`tohora check`."""

from pathlib import Path
from typing import Annotated

import typer

from tohora.config import CONFIG_FILE
from tohora.errors import UserError
from tohora.intake.folder import EXPORTS


def _study_of(path: Path) -> Path | None:
    """The study that a file or folder belongs to."""
    place = path.absolute()
    return next((it for it in (place, *place.parents) if (it / CONFIG_FILE).is_file()), None)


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
    from tohora.config.load import load_config
    from tohora.intake.study import Settings, read_files, read_study
    from tohora.intake.terminal import describe_study, stop_on_findings

    first = paths[0] if paths else Path()
    whole_study = not paths or (len(paths) == 1 and (first / CONFIG_FILE).is_file())
    settings = Settings()
    if study := first if whole_study else _study_of(first):
        config = load_config(study)
        settings = Settings(
            config.intake, config.season, config.filters, config.species.min_interval
        )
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
