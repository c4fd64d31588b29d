"""What Snakemake makes of the command that `tohora run` gives it."""

import os
import sys

import pytest
from snakemake.cli import parse_args

from tohora.cli.options import snakemake_command
from tohora.errors import UserError


def parsed(study, cores=None, profile=None, given=()):
    command = snakemake_command(study, cores, profile, given)
    return parse_args(command[command.index("snakemake") + 1 :])[1]


def test_the_users_own_options_win(tmp_path):
    args = parsed(tmp_path, cores=7, given=["projection", "-c1", "--scheduler", "ilp"])
    assert (args.cores, args.scheduler, list(args.targets)) == (1, "ilp", ["projection"])


@pytest.mark.parametrize(
    ("text", "cores", "wanted"),
    [("keep-going: true", 1, 1), ("cores: 5", 3, 3), ("cores: 5", None, 5)],
)
def test_cores_with_a_local_profile(tmp_path, text, cores, wanted):
    (tmp_path / "config/profiles/mine").mkdir(parents=True)
    (tmp_path / "config/profiles/mine/config.yaml").write_text(text)
    assert parsed(tmp_path, cores, "mine").cores == wanted


@pytest.mark.skipif(sys.platform == "win32", reason="stands in for scontrol with a shell script")
def test_no_slurm_job_is_awaited_after_squeue_has_forgotten_it(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")

    def first_look(age, accounts):
        shown = f"AccountingStorageType = accounting_storage/{accounts}\nMinJobAge = {age} sec"
        (tmp_path / "scontrol").write_text(f"#!/bin/sh\necho '{shown}'\n")
        (tmp_path / "scontrol").chmod(0o755)
        return parsed(tmp_path, profile="slurm").slurm_init_seconds_before_status_checks

    assert first_look(300, "none") == 5
    # The plugin turns to sacct when MinJobAge is less than three first looks.
    assert 3 * first_look(200, "slurmdbd") > 200
    for age in (60, 0):
        with pytest.raises(UserError, match="could wait for ever"):
            first_look(age, "none")


@pytest.mark.skipif(sys.platform == "win32", reason="stands in for sbatch with a shell script")
def test_a_cluster_without_sacct_is_refused_unless_the_account_is_named(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    (tmp_path / "sbatch").touch(0o755)
    with pytest.raises(UserError, match="needs the program sacct"):
        snakemake_command(tmp_path, None, "slurm", ())
    (tmp_path / "config/profiles/slurm").mkdir(parents=True)
    (tmp_path / "config/profiles/slurm/config.yaml").write_text(
        "executor: slurm\ndefault-resources: {slurm_account: whales}"
    )
    assert "--profile" in snakemake_command(tmp_path, None, "slurm", ())


def test_only_a_run_that_has_the_whole_machine_starts_a_job_more_than_its_cores(tmp_path):
    everything = parsed(tmp_path).cores
    assert parsed(tmp_path, everything - 1).cores == everything
    assert parsed(tmp_path, 1).cores == (1 if everything > 2 else 2)
