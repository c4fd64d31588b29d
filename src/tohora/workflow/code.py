"""Hashes of the code that a job runs. Snakemake itself does not notice a changed import."""

import hashlib
import platform
import re
from collections.abc import Iterable
from functools import cache
from importlib.metadata import version
from itertools import chain
from pathlib import Path

from tohora.hashes import files_in, hash_value
from tohora.workflow.layout import PACKAGE, WORKFLOW

# The packages whose version can change a result.
_PACKAGES = (
    "charset-normalizer",
    "jinja2",
    "matplotlib",
    "numpy",
    "openpyxl",
    "pandas",
    "pandera",
    "pydantic",
    "python-calamine",
    "scipy",
    "xlrd",
    "snakemake",
)
# Parsing every module would double the time of a run with nothing to do. Ruff keeps imports
# absolute, and a test holds this pattern to what the parser finds.
_IMPORT = re.compile(
    r"^[ \t]*(?:import (tohora[\w.]*)|from (tohora[\w.]*) import (\([^)]*\)|.*))", re.MULTILINE
)


def _locate(name: str) -> Path:
    return (PACKAGE.parent if name.startswith("tohora/") else WORKFLOW) / name


@cache
def _content(name: str) -> bytes:
    return _locate(name).read_bytes().replace(b"\r\n", b"\n")


@cache
def _module_file(module: str) -> str | None:
    stem = module.replace(".", "/")
    return next((f for f in (f"{stem}.py", f"{stem}/__init__.py") if _locate(f).is_file()), None)


@cache
def imported_by(name: str) -> frozenset[str]:
    """The files of this package that the file `name` imports, anywhere in its text."""
    if not name.endswith(".py"):
        return frozenset()
    modules = set()
    for plain, parent, members in _IMPORT.findall(_content(name).decode()):
        modules.add(plain or parent)
        modules.update(f"{parent}.{member}" for member in re.findall(r"\b[a-z_]\w*", members))
    return frozenset(filter(None, map(_module_file, modules)))


@cache
def _files_of(name: str) -> tuple[str, ...]:
    root = PACKAGE.parent if name.startswith("tohora") else WORKFLOW
    found = (files_in(root, path.relative_to(root).as_posix()) for path in root.glob(name))
    return tuple(f for f in chain(*found) if not f.startswith("tohora/_workflow/"))


def code_files(names: Iterable[str]) -> list[str]:
    """The files, folders or glob patterns `names`, and all that they import."""
    waiting = [file for name in names for file in _files_of(name)]
    found: set[str] = set()
    while waiting:
        if (file := waiting.pop()) not in found:
            found.add(file)
            waiting.extend(imported_by(file))
    return sorted(found)


@cache
def _digest(name: str) -> str:
    return hashlib.sha256(_content(name)).hexdigest()


def _hash(files: Iterable[str]) -> str:
    return hash_value({file: _digest(file) for file in files})


@cache
def hash_script(script: str, uses: tuple[str, ...] = ()) -> str:
    """The hash of all that a rule runs. `uses` is code that it does not import, or `*` for all."""
    names = [f"scripts/{script}.py", "tohora/workflow/execute.py", *uses]
    code = hash_all_code() if "*" in uses else _hash(code_files(names))
    return hash_value([code, package_versions()])


@cache
def hash_all_code() -> str:
    """The hash of the whole library and workflow, the same in a checkout and in a wheel."""
    return _hash(
        file for top in ("tohora", "Snakefile", "rules", "scripts") for file in _files_of(top)
    )


@cache
def package_versions() -> dict[str, str]:
    """The versions of Python and of the packages that results depend on."""
    return {"python": platform.python_version(), **{name: version(name) for name in _PACKAGES}}
