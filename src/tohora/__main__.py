"""`python -m tohora`, the same as the `tohora` command."""

from tohora.cli.app import main

main()
