"""`tohora trace`."""

from pathlib import Path
from typing import Annotated

import typer


def trace(
    key: Annotated[str, typer.Argument(help="A key of estimates.csv, such as interval.mean.")],
    place: Annotated[
        Path, typer.Argument(metavar="[DIR]", help="A study, or a frozen season.")
    ] = Path(),
    variant: Annotated[
        str | None, typer.Option(metavar="NAME", help="One variant. The default is all.")
    ] = None,
) -> None:
    """Show how a reported number came about, down to the rows of the exports."""
    from tohora.audit.archive import opened
    from tohora.audit.trace import Trace
    from tohora.audit.verify import sound_manifest

    with opened(place) as study:
        print(*Trace(study, sound_manifest(study), key, variant).lines(), sep="\n")
