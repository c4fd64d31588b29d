"""`tohora run`."""

from pathlib import Path
from typing import Annotated, Any

import typer
from typer.core import TyperCommand


class _SplitAtDashes(TyperCommand):
    """Keeps what follows `--` for Snakemake, so that none of it is taken for the folder."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        cut = args.index("--") if "--" in args else len(args)
        ctx.meta["snakemake"] = args[cut + 1 :]
        return super().parse_args(ctx, args[:cut])


PARSER = _SplitAtDashes


def run(
    context: typer.Context,
    folder: Annotated[Path, typer.Argument(metavar="[DIR]", help="The study.")] = Path(),
    cores: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="Cores to use. The default is all.")
    ] = None,
    profile: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="A Snakemake profile: `slurm`, or your own folder."),
    ] = None,
) -> None:
    """Bring a study's results and report up to date. Arguments after -- go to Snakemake."""
    from tohora.cli.running import run_study

    raise typer.Exit(run_study(folder, cores, profile, context.meta["snakemake"]))
