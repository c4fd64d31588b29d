"""`tohora init`."""

from pathlib import Path
from typing import Annotated

import typer

from tohora.examples.create import EXAMPLES, create_study


def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The new study's folder.")],
    example: Annotated[
        str | None,
        typer.Option(metavar="NAME", help=f"Start with data: {', '.join(EXAMPLES)}."),
    ] = None,
) -> None:
    """Make a new study."""
    create_study(folder, example)
    if example == "simulated":
        from tohora.cli.simulate import write_exports

        write_exports(folder)
    print(f"Made the study {folder}.")
    if example is None:
        print(f"Put your exports in {folder / 'data' / 'sightings'}.")
    print(
        f'Then see how they are read: tohora check "{folder}"'
        if example is None
        else f'Run it: tohora run "{folder}"'
    )
