"""The `tohora` command."""

import gc
import io
import sys
from importlib import import_module
from typing import Annotated

import typer

from tohora import __version__
from tohora.errors import UnsupportedByData, UserError, unusable_file

# Each is a function of that name in a module of that name.
COMMANDS = (
    *("init", "check", "run", "animal", "simulate", "fit", "gof"),
    *("verify", "trace", "freeze", "diff"),
)

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for _name in COMMANDS:
    _module = import_module(f"tohora.cli.{_name}")
    app.command(_name, cls=getattr(_module, "PARSER", None))(getattr(_module, _name))


def _show_version(asked: bool) -> None:
    if asked:
        print(f"tohora {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    """From photo-ID sightings of whales to a population report that a reviewer can audit."""


def main() -> None:
    """Run the command. A user's mistake is a short message and exit status 2."""
    gc.set_threshold(200_000)  # Much of a short command is collecting garbage while importing.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A macron or a λ must not stop a command on a console with an old code page.
            stream.reconfigure(errors="replace")
    try:
        app(prog_name="tohora")
    except (UserError, UnsupportedByData) as error:
        print(error, file=sys.stderr)
        sys.exit(2)
    except OSError as error:
        print(unusable_file(error), file=sys.stderr)
        sys.exit(2)
