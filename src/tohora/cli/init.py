"""`tohora init`."""

from pathlib import Path
from typing import Annotated

import typer

from tohora.config import CONFIG_FILE
from tohora.examples.create import EXAMPLES, all_or_nothing, create_study
from tohora.species import PRESETS, find_species, nearest_preset


def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The new study's folder.")],
    example: Annotated[
        str | None,
        typer.Option(metavar="NAME", help=f"Start with data: {', '.join(EXAMPLES)}."),
    ] = None,
    species: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help="A common or scientific name. These have presets: "
            f"{', '.join(preset.name for preset in PRESETS)}.",
        ),
    ] = None,
) -> None:
    """Make a new study."""
    with all_or_nothing(folder):
        create_study(folder, example, species)
        if example == "simulated":
            from tohora.cli.simulate import write_exports

            write_exports(folder)
        elif example == "dolphins":
            from tohora.examples.dolphin_files import write_dolphins

            write_dolphins(folder)
        elif example == "coast":
            from tohora.examples.coast_files import write_coast

            write_coast(folder)
    print(f"Made the study {folder}.")
    if species is not None:
        print(_describe(species, folder / CONFIG_FILE))
    if example is None:
        print(f"Put your exports in {folder / 'data' / 'sightings'}.")
    print(
        f'Then see how they are read: tohora check "{folder}"'
        if example is None
        else f'Run it: tohora run "{folder}"'
    )


def _describe(species: str, config: Path) -> str:
    found = find_species(species)
    if found.preset:
        return f"It uses the preset for the {found.name}."
    wide = f'There is no preset for "{found.name}", so it gets wide values, for any cetacean.'
    if near := nearest_preset(species):
        return f'{wide} Did you mean "{near.name}"? If so, correct the name in {config}.'
    return f"{wide} These have presets: {', '.join(preset.name for preset in PRESETS)}."
