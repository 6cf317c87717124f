"""What a rerun, a full disk or a killed run does to a result folder. The solve is a saved one."""

import errno
import json
import os
import sys
import types
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import pytest

import endplate
from endplate import cli
from endplate.connection import atomic

SAMPLE = Path(__file__).parents[1] / "postprocess" / "format_1_result.json"


@pytest.fixture
def solver(monkeypatch, tmp_path):
    """Its `solution` is what every solve returns."""
    module = types.ModuleType("endplate.fe_models.solve")
    module.solution = endplate.load_result(SAMPLE).solution
    module.solve = lambda joint, mesh, progress: module.solution
    monkeypatch.setitem(sys.modules, module.__name__, module)
    monkeypatch.setattr("endplate.api.verify._report", lambda it: replace(it, report=it.folder))
    monkeypatch.chdir(tmp_path)
    return module


def joint_file(folder, thickness=16):
    joint = json.loads(SAMPLE.read_text())["joint"]
    joint["plate"]["thickness"] = f"{thickness} mm"
    Path(folder).mkdir(exist_ok=True)
    Path(folder, "joint.json").write_text(json.dumps(joint))
    return f"{folder}/joint.json"


def fill_the_disk(monkeypatch):
    def full(*arguments, **options):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(Path, "write_text", full)


def test_two_files_of_one_name_keep_both_results(solver, capsys):
    assert cli._run(["verify", joint_file("a", 16)]) == 0
    assert cli._run(["verify", joint_file("b", 20)]) == 0
    (kept,) = Path("results/joint/earlier").iterdir()
    assert f"It is kept in {kept}" in capsys.readouterr().err
    assert endplate.load_result(kept).joint.plate.thickness == 16
    assert (kept / "curve.csv").exists()
    assert endplate.load_result("results/joint").joint.plate.thickness == 20


def test_an_interrupted_rerun_keeps_the_complete_result(solver):
    joint, whole = joint_file("a"), solver.solution
    first = endplate.verify(joint, "out")
    solver.solution = replace(whole, status="unfinished", reason="interrupted", failure_mode=None)
    stopped = endplate.verify(joint, "out")
    endplate.verify(joint, "out")
    solver.solution = whole
    endplate.verify(joint, "out")
    endplate.verify(joint, "out", span="6 m")
    (kept,) = Path("out/earlier").iterdir()  # no other run had anything to keep
    assert str(kept) in stopped.warnings[-1]
    assert endplate.load_result(kept).moments.ultimate == pytest.approx(first.moments.ultimate)


def test_runs_that_save_at_once_lose_none(solver):
    joints = [joint_file(f"j{t}", t) for t in (14, 16, 18, 20)]
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda joint: endplate.verify(joint, "out"), joints))
    saved = [endplate.load_result(file) for file in Path("out").rglob("result.json")]
    assert sorted(it.joint.plate.thickness for it in saved) == [14, 16, 18, 20]


def test_a_full_disk_names_the_folder_and_prints_the_moments(solver, monkeypatch, capsys):
    joint = joint_file("a")
    ultimate = endplate.verify(joint).moments.ultimate
    fill_the_disk(monkeypatch)
    assert cli._run(["verify", joint, "--out", "full", "--json"]) == 1
    printed = capsys.readouterr()
    assert json.loads(printed.out)["fe"]["moments_kNm"]["ultimate"] == pytest.approx(ultimate / 1e6)
    assert "could not be saved in full: No space left" in printed.err
    assert cli._run(["verify", joint, "--out", "full"]) == 1
    assert "ultimate" in capsys.readouterr().out
    with pytest.raises(OSError) as caught:
        endplate.verify(joint, "full")
    assert (caught.value.errno, caught.value.result.moments.ultimate) == (errno.ENOSPC, ultimate)
    assert not list(Path("full").iterdir())


def test_a_study_on_a_full_disk_prints_its_cases(solver, monkeypatch, capsys):
    study = {"base": joint_file("a"), "vary": {"plate.thickness": ["16 mm", "20 mm"]}}
    Path("study.json").write_text(json.dumps(study))
    fill_the_disk(monkeypatch)
    assert cli._run(["sweep", "study.json", "--no-fe", "--out", "full"]) == 1
    printed = capsys.readouterr()
    assert "2 complete" in printed.out and "saved in full: No space left" in printed.err


def test_a_validation_on_a_full_disk_prints_its_ratios(solver, monkeypatch, capsys):
    fill_the_disk(monkeypatch)
    assert cli._run(["validate", "--no-fe", "--out", "full"]) == 1
    printed = capsys.readouterr()
    assert "wheeler" in printed.out and "saved in full: No space left" in printed.err


def test_a_file_that_does_not_fit_is_named(monkeypatch, tmp_path):
    fill_the_disk(monkeypatch)
    with pytest.raises(OSError, match="No space left.*deck.inp"):
        atomic.write_text(tmp_path / "deck.inp", "")


def test_a_dead_runs_drafts_are_cleared_and_a_live_runs_are_not(tmp_path):
    (tmp_path / ".endplate-0123456789ab").mkdir()
    for name in (".endplate-0123456789ab/a.vtu", ".endplate-ba9876543210.csv", ".endplate-notes"):
        (tmp_path / name).touch()
    atomic.check_folder(tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == [".endplate-notes"]
    with atomic.staging_in(tmp_path) as staging:
        atomic.check_folder(tmp_path)
        assert staging.is_dir()
    with atomic.replacing(tmp_path / "table.csv") as draft:
        draft.touch()
        atomic.check_folder(tmp_path)
        assert draft.exists()
