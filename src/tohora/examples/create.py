"""Making a new study."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from pathlib import Path

from tohora.config import CONFIG_FILE
from tohora.errors import UserError
from tohora.hashes import files_in
from tohora.workflow.layout import WORKFLOW

_HERE = Path(__file__).parent
# The checkout is itself the New Zealand study.
EXAMPLES = {
    "new-zealand": WORKFLOW,
    **{
        name: _HERE / name
        for name in ("simulated", "dolphins", "coast", "south-africa", "east-australia", "stock-d")
    },
}


def create_study(folder: Path, example: str | None = None, species: str | None = None) -> None:
    """Copy a config, and any example's data, into `folder`. Nothing there is overwritten."""
    if example is not None and example not in EXAMPLES:
        near = get_close_matches(example, EXAMPLES, n=1) or EXAMPLES
        raise UserError(f"There is no example {example!r}.", f"Try {' or '.join(near)}.")
    if species is not None and example is not None:
        raise UserError("An example has its own species.", "Give --example or --species, not both.")
    if species is not None and not (species.strip() and species.isprintable()):
        raise UserError(f"{species!r} is no name.", 'Give one such as --species "humpback whale".')
    source = EXAMPLES[example] if example else _HERE / "blank"
    files = [file for name in ("config/config.yaml", "data") for file in files_in(source, name)]
    if taken := [file for file in files if (folder / file).exists()]:
        raise UserError(
            f"{folder / taken[0]} is there already, and would be overwritten.",
            "Choose another folder, or use `tohora run` on the study that is there.",
        )
    if example and any(files_in(folder, "data")):
        raise UserError(
            f"{folder / 'data'} holds files, which would be mixed with the example's.",
            "Choose another folder.",
        )
    (folder / "data" / "sightings").mkdir(parents=True, exist_ok=True)
    contents = {file: (source / file).read_bytes() for file in files}
    if species is not None:
        name = f"name: {json.dumps(species.strip(), ensure_ascii=False)}"
        contents[CONFIG_FILE] = contents[CONFIG_FILE].replace(b'name: ""', name.encode())
    for file, content in contents.items():
        (folder / file).parent.mkdir(parents=True, exist_ok=True)
        (folder / file).write_bytes(content)


@contextmanager
def all_or_nothing(folder: Path) -> Iterator[None]:
    """If the disk fails, remove the study's new files, which would stop a second try."""

    def files() -> set[str]:
        return {*files_in(folder, "config"), *files_in(folder, "data")}

    before = files()
    try:
        yield
    except OSError:
        for file in files() - before:
            (folder / file).unlink()
        raise
