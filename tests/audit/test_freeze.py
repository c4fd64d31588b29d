import json
import platform
import shutil
import sys
import zipfile
from pathlib import Path

import pytest
from rocrate.rocrate import ROCrate

from new_zealand import WORKBOOK
from studies import estimates, result_bytes, set_cell, tohora
from tohora.audit.archive import baseline
from tohora.errors import UserError
from tohora.workflow.layout import WORKFLOW


def rewrite(archive, target, name, change):
    with zipfile.ZipFile(archive) as source, zipfile.ZipFile(target, "w") as copy:
        for member in source.namelist():
            copy.writestr(
                member, change(source.read(member)) if member == name else source.read(member)
            )
    return target


def test_an_archive_is_a_whole_crate_is_never_overwritten_and_shows_tampering(nz_copy, tmp_path):
    assert "raw exports" in tohora("freeze", "2012", cwd=nz_copy)
    archive = nz_copy / "frozen/2012.zip"
    first = archive.read_bytes()
    assert "never overwritten" in tohora("freeze", nz_copy, "2012", status=2)
    assert archive.read_bytes() == first
    assert "Nothing has changed" in tohora("run", nz_copy)
    assert "match" in tohora("verify", archive)

    crate = ROCrate(archive)
    assert {WORKBOOK, "config/config.yaml", "results/report.html"} <= {
        e.id for e in crate.data_entities
    }
    assert [entity.id for entity in crate.get("#job-ingest")["object"]] == [WORKBOOK]
    assert all(crate.get("#tohora")[needed] for needed in ("name", "url", "version"))
    assert json.loads(zipfile.ZipFile(archive).read("frozen.json"))["format_version"] == 2

    with zipfile.ZipFile(archive) as frozen:
        content = b"".join(map(frozen.read, frozen.namelist()))
        assert not [name for name in frozen.namelist() if "logs/" in name]
    for private in (nz_copy, nz_copy.parent.parent, Path(sys.executable).parent, WORKFLOW):
        assert str(private).encode() not in content
    assert f'"{platform.node()}"'.encode() not in content

    edited = rewrite(
        archive, tmp_path / "a.zip", "results/estimates.csv", lambda b: b.replace(b"3.14", b"3.41")
    )
    assert "results/estimates.csv" in tohora("verify", edited, status=1)
    newer = rewrite(archive, tmp_path / "b.zip", "frozen.json", lambda _: b'{"format_version": 99}')
    assert "newer tohora" in tohora("verify", newer, status=2)
    (tmp_path / "c.zip").write_bytes(first[:5000])
    assert "damaged" in tohora("diff", tmp_path / "c.zip", nz_copy, status=2)


def test_a_season_frozen_by_the_first_release_verifies_and_diffs(nz_copy):
    archive = Path(__file__).with_name("seasons") / "new-zealand-0.1.0.zip"
    assert "match" in tohora("verify", archive)
    told = tohora("diff", archive, nz_copy)
    assert "Code and packages changed" in told
    assert "Revisions to past seasons: none" in told
    assert "interval.mean" not in told


def test_stale_results_and_bad_names_are_refused(nz_copy):
    assert "cannot name" in tohora("freeze", nz_copy, "../2012", status=2)
    set_cell(nz_copy, "E2", "C")
    assert "stale" in tohora("freeze", nz_copy, "2012", status=2)
    assert not (nz_copy / "frozen").exists()


def test_the_baseline_is_the_last_frozen_that_differs_from_the_study(tmp_path):
    (tmp_path / "frozen").mkdir()
    for name, time, state in [("z", "2024", "a"), ("m", "2025", "b"), ("a", "2026", "c")]:
        with zipfile.ZipFile(tmp_path / f"frozen/{name}.zip", "w") as archive:
            label = {"format_version": 1, "name": name, "frozen": time, "state": state}
            archive.writestr("frozen.json", json.dumps(label))
    assert baseline(tmp_path, "latest", "new") == ["frozen/a.zip"]
    assert baseline(tmp_path, "latest", "c") == ["frozen/m.zip"]
    assert baseline(tmp_path, "z", "c") == ["frozen/z.zip"]
    assert baseline(tmp_path, None, "c") == []
    with pytest.raises(UserError, match=r"no frozen/y\.zip"):
        baseline(tmp_path, "y", "c")


@pytest.mark.slow
def test_from_the_thesis_to_the_catalogue_of_2013(nz_copy, outside):
    tohora("freeze", nz_copy, "thesis")
    (nz_copy / WORKBOOK).unlink()
    shutil.copy(outside / "nz-2013/RawCI.csv", nz_copy / "data/sightings")
    tohora("run", nz_copy)
    tohora("freeze", nz_copy, "2013")
    assert "match" in tohora("verify", nz_copy / "frozen/2013.zip")

    told = " ".join(tohora("diff", "thesis", "2013", cwd=nz_copy).split())
    for words in [
        "New calvings in 2013 (20)",
        "Left the catalogue (3) AI08359 (calves in 2008 and 2011) AI10106 (",
        ") AI10179 (",
        "Calf withdrawn (1) AI10056 (2008",
        "Added with 2 earlier calvings (1) AI08378 (calves in 2008 and 2012)",
        "Added with 1 earlier calving (15)",
        "Sighting gone (1) AI09216 (2007)",
        "interval.mean observed: 3.143 (2.831 to 3.454) → 3.311",
        "data/sightings/RawCI.csv: added",
    ]:
        assert words in told
    found = estimates(nz_copy)
    assert found["interval.mean", "likely"]["estimate"] == pytest.approx(3.170, abs=5e-4)
    assert found["change.revised_whales", ""]["estimate"] == 3 + 1 + 1 + 15 + 1
    shares = [
        row["estimate"] for (key, _), row in found.items() if key == "change.lambda_contribution"
    ]
    assert sum(shares) == pytest.approx(
        found["matrix.lambda", "published"]["estimate"] - 1.056058, abs=1e-6
    )
    report = (nz_copy / "results/report.html").read_text("utf-8")
    assert all(words in report for words in ("Since last time", "has fallen from", "AI10056"))


@pytest.mark.slow
def test_a_study_of_the_first_release_is_traced_as_it_is_and_a_run_leaves_none_of_it(tmp_path):
    with zipfile.ZipFile(Path(__file__).with_name("seasons") / "new-zealand-0.1.0.zip") as frozen:
        frozen.extractall(tmp_path, [it for it in frozen.namelist() if "/" in it])
    before = result_bytes(tmp_path)
    assert "AI06022" in tohora("trace", "interval.mean", tmp_path)
    assert result_bytes(tmp_path) == before
    tohora("run", tmp_path)
    tohora("verify", tmp_path)
    assert estimates(tmp_path)["interval.mean", "observed"]["n"] == 28
