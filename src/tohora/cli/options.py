"""The Snakemake command behind `tohora run`."""

import os
import re
import shutil
import subprocess
import sys
from collections.abc import Mapping, Sequence
from importlib.util import find_spec
from pathlib import Path

from ruamel.yaml import YAML
from ruamel.yaml.error import YAMLError

from tohora.errors import UserError
from tohora.workflow.layout import WORKFLOW

_SHIPPED = WORKFLOW / "config" / "profiles"
# The Slurm plugin can go 180 s without asking about a job, so squeue must remember it for longer.
_LONG_ENOUGH = 210


def snakemake_command(
    study: Path, cores: int | None, profile: str | None, given: Sequence[str]
) -> list[str]:
    """The user's own arguments come last, where they win."""
    if profile:
        options = _profile_options(_find_profile(study, profile), cores)
    else:
        options = ["--cores", str(_slots(cores))]
    # tohora's lock ends with its process, so a killed run leaves nothing to unlock.
    options += ["--scheduler", "greedy", "--nolock", "--rerun-incomplete"]
    snakefile = ["--snakefile", str(WORKFLOW / "Snakefile")]
    return [sys.executable, "-P", "-m", "snakemake", *options, *snakefile, *given]


def _slots(cores: int | None) -> int:
    """A run that has the whole machine starts one job more than there are cores.

    A job with two threads spends much of its time on one, and the further job fills the other.
    """
    available = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
    return cores if cores and cores < available else max(cores or 0, available + 1)


def _profile_options(folder: Path, cores: int | None) -> list[str]:

    settings: dict[str, object] = {}
    for path in sorted(folder.glob("*.yaml")):
        try:
            settings |= dict(YAML(typ="safe").load(path.read_bytes()) or {})
        except (YAMLError, TypeError, ValueError):
            raise UserError(f"{path} is not a profile.", "Write it as `option: value`.") from None
    options = ["--profile", str(folder)]
    if settings.get("executor") == "slurm":
        _require_sacct(settings)
    is_squeue = settings.get("slurm-status-command") == "squeue"
    if is_squeue and _squeue_remembers() and folder == (_SHIPPED / "slurm").resolve():
        options += ["--slurm-init-seconds-before-status-checks", "5"]
    if settings.get("executor", "local") != "local":
        return [*options, "--local-cores", str(cores)] if cores else options
    if cores or not {"cores", "jobs"} & settings.keys():
        options += ["--cores", str(cores or "all")]
    return options


def _require_sacct(settings: Mapping[str, object]) -> None:
    """Unless it is given an account, version 2.8 of the plugin runs sacct to guess one."""
    has_account = "slurm_account" in str(settings.get("default-resources"))
    if shutil.which("sbatch") and not (has_account or shutil.which("sacct")):
        raise UserError(
            "Snakemake's Slurm plugin needs the program sacct, which is not on the path here.",
            "Ask for it to be installed: it comes with Slurm, and need have no database behind it. "
            "Or name a slurm_account in your copy of the profile.",
        )


def _squeue_remembers() -> bool:
    """Whether squeue is sure to show the end of every job. If not, sacct must be able to."""
    if not shutil.which("scontrol"):
        return False
    shown = subprocess.run(["scontrol", "show", "config"], capture_output=True, text=True).stdout
    age = re.search(r"^MinJobAge\s*=\s*(\d+)", shown, re.MULTILINE)
    seconds = int(age[1]) if age else 0
    no_accounts = re.search(r"^AccountingStorageType\s*=.*(none|null)", shown, re.MULTILINE)
    # With 0, Slurm never forgets a job, but the plugin takes that for no time and turns to sacct.
    if age and seconds < _LONG_ENOUGH and no_accounts:
        raise UserError(
            f"With this Slurm's MinJobAge of {seconds}, Snakemake would ask sacct about its jobs. "
            "It keeps no accounts, so a run could wait for ever.",
            f"Ask for a MinJobAge of {_LONG_ENOUGH} or more, or run within one job and no profile.",
        )
    return seconds >= _LONG_ENOUGH


def _find_profile(study: Path, name: str) -> Path:
    """The study's own profile of this name, or tohora's, or the folder at that path."""
    for folder in (study / "config" / "profiles" / name, _SHIPPED / name, Path(name)):
        if any(folder.glob("*.yaml")):
            if name == "slurm" and not find_spec("snakemake_executor_plugin_slurm"):
                raise UserError(
                    "Snakemake's Slurm plugin is not installed.",
                    "Install tohora with its `slurm` extra.",
                )
            return folder.resolve()
    raise UserError(
        f"There is no profile {name!r}.",
        f"Use `slurm`, or put your own in config/profiles/{name}/config.yaml.",
    )
