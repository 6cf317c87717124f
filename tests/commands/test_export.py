import json
import shutil

import pytest

import endplate


def test_the_deck_for_the_chosen_mesh_is_written(run, examples, tmp_path):
    joint, deck = examples / "hollow_section.toml", tmp_path / "new" / "joint.inp"
    options = "--format", "calculix", "--mesh", "coarse", "--out", deck, "--json"
    assert json.loads(run("export", joint, *options).stdout)["file"] == str(deck)
    assert "C3D20R" in deck.read_text().upper()
    finer = endplate.export(joint, tmp_path / "normal.inp").path
    assert finer.stat().st_size > deck.stat().st_size


def test_a_bad_target_is_refused_and_the_joint_file_survives(examples, tmp_path):
    joint = shutil.copy(examples / "hollow_section.toml", tmp_path / "joint.toml")
    with pytest.raises(endplate.InputError, match="the joint file itself"):
        endplate.export(joint, joint)
    with pytest.raises(endplate.InputError, match="not a regular file"):
        endplate.export(joint, tmp_path)
    with pytest.raises(endplate.InputError, match="--format"):
        endplate.export(joint, tmp_path / "joint.inp", format="ansys")
    assert joint.read_text() == (examples / "hollow_section.toml").read_text()
