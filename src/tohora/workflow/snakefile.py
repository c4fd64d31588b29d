"""The study as its Snakefile sees it, with the functions that fill in the rules' `params`.

Snakemake reruns a job when its params change. It does not notice a changed import, or a file that
is replaced by an older one, so those go into the params as hashes.

Each param is the name of a small JSON file, and changes with the file's content. The values
themselves would not fit the 8,191 characters of a command on Windows.
"""

import atexit
import gc
import json
import os
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache, reduce
from operator import getitem
from pathlib import Path
from typing import Any

from snakemake.io import ancient

from tohora.config.load import load_scenarios
from tohora.errors import UserError, unusable_file
from tohora.hashes import hash_files, hash_value
from tohora.workflow.code import hash_script
from tohora.workflow.layout import LOGS, PARAMS, RESULTS, SUMMARIES, WORKDIR
from tohora.workflow.lock import lock_study

# `script:` fails where the environment's path has a space. -P keeps the study off the import path.
RUN_SCRIPT = (
    "{sys.executable:q} -P -m tohora.workflow.execute "
    "--threads {threads} --log {log:q} --params {params:q}"
)


@contextmanager
def plain_errors() -> Iterator[None]:
    """End Snakemake on a user's mistake, with its message alone and the exit status 2."""
    try:
        yield
    except (UserError, OSError) as error:
        print(unusable_file(error) if isinstance(error, OSError) else error, file=sys.stderr)
        raise SystemExit(2) from None


def summaries(*stages: str) -> list[str]:
    """The paths of these stages' summaries."""
    return [f"<results>/{SUMMARIES}/{stage}.json" for stage in stages]


def memory(megabytes: int) -> Callable[..., int]:
    """A `mem_mb` that grows with the size of the input and with each attempt."""
    return lambda wildcards, input, attempt: round(megabytes + 20 * input.size_mb) * attempt


def minutes(least: int) -> Callable[..., int]:
    """A `runtime` that grows likewise."""
    return lambda wildcards, input, attempt: round(least * (1 + input.size_mb / 10)) * attempt


def chunks(total: int, size: int) -> range:
    """The numbers of the chunks of `size` draws, or none if one job can make them all."""
    return range(1, -(-total // size) + 1) if total > size else range(0)


class Study:
    """The study in `folder`, or one `scenario` of it, with `overrides` laid over its config."""

    def __init__(self, folder: Path, overrides: Mapping[str, Any], scenario: str = "") -> None:
        self.folder = Path(folder).absolute()
        os.environ[WORKDIR] = str(Path.cwd())
        self.overrides = json.loads(json.dumps(overrides, default=str))
        with plain_errors():
            self.configs = load_scenarios(self.folder, self.overrides)
        self.config = self.configs[scenario]
        self._values = self.config.model_dump(mode="json")
        self._hashes = cache(lambda name: hash_files(self.folder, [name]))

    def script(self, name: str, function: str = "run", uses: Sequence[str] = ()) -> str:
        """Run a function of `scripts/<name>.py`. `uses` is code that it does not import."""
        code = hash_script(name, tuple(uses))
        return self._param(script=name, function=function, uses=uses, code=code)

    def settings(self, *keys: str) -> str:
        """The config's values that the script may read, by dotted key. The key "" is all."""
        values = {key: reduce(getitem, filter(None, key.split(".")), self._values) for key in keys}
        return self._param(settings=values, overrides=self.overrides if "" in keys else {})

    def files(self, *names: str) -> list[str]:
        """As `input`: those of the user's files and folders that exist. Their dates say nothing."""
        return [
            ancient(name) for name in names if "{" not in name and (self.folder / name).exists()
        ]

    def hashes(self, *names: str) -> str:
        """The content of the user's files and folders, which need not exist."""
        with plain_errors():
            found = {file: it for name in names for file, it in self._hashes(name).items()}
        return self._param(source_names=names, sources=found)

    def values(self, **params: Any) -> str:
        """Anything else, which the script finds in `job.params`."""
        return self._param(params=params)

    def named_paths(self, wildcards: Any, input: Any, output: Any) -> str:
        """The results that the job reads and writes."""

        def results(paths: Sequence[str]) -> list[str]:
            own = (Path(it).absolute().relative_to(self.folder).as_posix() for it in paths)
            return [
                path for path in own if path.startswith(f"{RESULTS}/") and not path.startswith(LOGS)
            ]

        return self._param(
            path=results([output.summary])[0],
            required=results(input.get("required", [])),
            inputs=dict.fromkeys(results(input), ""),
            outputs=dict.fromkeys(results([it for it in output if it != output.summary]), ""),
        )

    def _param(self, **content: Any) -> str:
        path = self.folder / PARAMS / f"{hash_value(content)[:16]}.json"
        with plain_errors():
            if not path.exists():
                path.parent.mkdir(parents=True, exist_ok=True)
                new = path.with_suffix(f".{os.getpid()}")
                new.write_text(json.dumps(content), "utf-8")
                new.replace(path)
        return path.name

    def start(self) -> None:
        """Claim the study, and stop before any job if Excel holds the workbook."""
        atexit.register(gc.freeze)  # Taking Snakemake's modules apart would add 0.3 s.
        with plain_errors():
            self._lock = lock_study(self.folder)
            if os.access(workbook := self.folder / RESULTS / "tables.xlsx", os.W_OK):
                workbook.open("r+b").close()
