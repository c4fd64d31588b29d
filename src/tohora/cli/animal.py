"""`tohora animal`."""

from pathlib import Path
from typing import Annotated

import typer


def animal(
    name: Annotated[str, typer.Argument(metavar="ID", help="The animal's ID.")],
    place: Annotated[
        Path, typer.Argument(metavar="[DIR]", help="A study, or a frozen season.")
    ] = Path(),
) -> None:
    """Show all that is known of one animal."""
    from tohora.audit.archive import opened
    from tohora.audit.story import tell
    from tohora.audit.verify import sound_manifest

    with opened(place) as study:
        sound_manifest(study)
        print(*tell(study, name), sep="\n")
