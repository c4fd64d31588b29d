"""The config's text: kept as typed, limited in size, and never cut short."""

import errno
from pathlib import Path

import pytest

from tohora.config.edit import add_settings
from tohora.config.load import load_scenarios
from tohora.errors import UserError
from tohora.intake.settings import Intake


def study_with(folder, text):
    (folder / "config").mkdir()
    (folder / "config/config.yaml").write_text(f"format_version: 1\n{text}")
    return folder


def test_an_id_is_text_as_typed(tmp_path):
    ids = ["1.10", "007", "12E3", "1_000", "0x1F", "2019-06-01", "no", "5"]
    text = f"intake: {{codes: {{no_id: [{', '.join(ids)}]}}}}\nscenarios: {{other: {{seed: 2}}}}"
    for config in load_scenarios(study_with(tmp_path, text)).values():
        assert list(config.part(Intake).codes.no_id) == ids


def test_nested_aliases_are_refused_before_they_are_expanded(tmp_path):
    lines = [f"a{n}: &a{n} [{', '.join([f'*a{n - 1}' if n else 'x'] * 9)}]" for n in range(12)]
    with pytest.raises(UserError, match="250,000 characters"):
        load_scenarios(study_with(tmp_path, "\n".join(lines)))


def test_a_full_disk_leaves_the_config_whole(tmp_path, monkeypatch):
    study_with(tmp_path, "seed: 3\n")

    def full(path, *args, **named):
        path.write_bytes(b"form")
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_text", full)
    with pytest.raises(OSError, match="No space"):
        add_settings(tmp_path, {"season": {"start_month": 7}})
    (only,) = (tmp_path / "config").iterdir()
    assert only.read_text() == "format_version: 1\nseed: 3\n"
