"""`tohora freeze`."""

from pathlib import Path
from typing import Annotated

import typer

from tohora.errors import UserError


def freeze(
    words: Annotated[
        list[str],
        typer.Argument(metavar="[DIR] NAME", help="The study, and a name such as 2025."),
    ],
) -> None:
    """Keep the inputs, config and results as the archive frozen/NAME.zip."""
    from tohora.audit.freeze import freeze_study

    *folders, name = words
    if len(folders) > 1:
        raise UserError(
            "freeze takes one study and one name.", "Put quotes round a path with spaces."
        )
    print(f"Frozen as {freeze_study(Path(*folders), name)}")
    print("It holds your raw exports and all else in data/, so take care who you send it to.")
