"""`tohora simulate`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from tohora.examples.create import all_or_nothing, create_study

if TYPE_CHECKING:
    from tohora.simulation.study import SimulatedStudy

SEASONS, FEMALES, SEED = 25, 200, 1


def simulate(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The new study's folder.")],
    seasons: Annotated[
        int, typer.Option(min=1, max=100, metavar="N", help="The study's length in years.")
    ] = SEASONS,
    females: Annotated[
        int, typer.Option(min=1, metavar="N", help="Females aged 1 and over in the first season.")
    ] = FEMALES,
    seed: Annotated[
        int, typer.Option(min=0, metavar="N", help="The same seed gives the same files.")
    ] = SEED,
) -> None:
    """Make a study from a simulated population, with the true values beside it."""
    from tohora.examples.simulated_files import simulate_example

    # Simulated first, so that a refused size leaves no folder behind.
    study = simulate_example(seasons, females, seed)
    with all_or_nothing(folder):
        create_study(folder, "simulated")
        write_exports(folder, study)
    print(f'Run it: tohora run "{folder}"')


def write_exports(folder: Path, study: "SimulatedStudy | None" = None) -> None:
    """Fill a new study's `data/`, by default with the example that `tohora init` offers."""
    from rich.console import Console
    from rich.progress import track

    from tohora.examples.simulated_files import (
        simulate_example,
        write_deaths,
        write_truth,
        write_workbooks,
    )

    study = study or simulate_example(SEASONS, FEMALES, SEED)
    write_truth(study, folder)
    write_deaths(study, folder)
    books = write_workbooks(study, folder)
    total, quiet = study.sightings["season"].nunique(), not Console().is_terminal
    list(track(books, "Writing workbooks", total, transient=True, disable=quiet))
    print(
        f"Simulated {len(study.sightings):,} sightings of "
        f"{study.sightings['individual'].nunique():,} whales. "
        f"The true values are in {folder / 'data' / 'truth'}."
    )
