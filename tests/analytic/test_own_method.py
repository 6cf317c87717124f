"""A user's own equation."""

import re
import sys
from pathlib import Path

import pytest

from endplate.analytic.core.prediction import NotApplicable, Pairing, Prediction, Step
from endplate.analytic.own_method import load_method
from endplate.analytic.registry import predict_all
from endplate.connection.errors import InputError
from tests.analytic.joints import KIP_FT, flush, hollow

SOURCE = "def strip(joint):\n    return 7e7\n\ndef two(joint, other): ...\n\nvalue = 3\n"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    (tmp_path / "mine.py").write_text(SOURCE)
    (tmp_path / "broken.py").write_text("import not_installed_anywhere\n")
    (tmp_path / "garbled.py").write_text("def f(:\n")
    (tmp_path / "own_package").mkdir()
    (tmp_path / "own_package" / "inner.py").write_text(SOURCE)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.mark.parametrize(
    "name", ["mine:strip", "mine.py:strip", "own_package.inner:strip", "own_package/inner.py:strip"]
)
def test_loads_from_the_current_directory(folder, name):
    path = list(sys.path)
    assert load_method(name)(None) == 7e7
    assert sys.path == path


def test_loads_an_installed_module(folder):
    assert load_method("endplate.analytic.papers.hendrick:predict")(flush()).governs == "bolt"


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("mine", "module:function"),
        ("absent:f", "no module 'absent'"),
        ("absent.py:f", "no file"),
        ("mine:strp", "it defines strip, two"),
        ("mine:value", "not a function"),
        ("mine:two", "one argument"),
        ("broken:f", "not_installed_anywhere"),
        ("garbled:f", "SyntaxError"),
    ],
)
def test_says_why_it_cannot_load(folder, name, message):
    with pytest.raises(InputError, match=message):
        load_method(name)


def decline(joint):
    raise NotApplicable("only for extended plates")


@pytest.mark.parametrize(
    ("function", "reason"),
    [
        (decline, "only for extended plates"),
        (lambda joint: 1 / 0, "ZeroDivisionError"),
        (lambda joint: sys.exit(3), "SystemExit"),
        (lambda joint: None, "not a moment"),
        (lambda joint: "70", "not a moment"),
        (lambda joint: True, "not a moment"),
        (lambda joint: (-1) ** 0.5, "not a moment"),
        (lambda joint: float("nan"), "finite"),
        (lambda joint: -5.0, "positive"),
        (lambda joint: Prediction(7e7, bolt_moment=float("inf")), "bolt_moment"),
        (lambda joint: Prediction(7e7, pairings=(Pairing("M", 7e7, "peak"),)), "fe_moment"),
        (lambda joint: Prediction(7e7, steps=(Step("a", "", 1, "inches", ""),)), "quantity"),
        (lambda joint: Prediction(7e7, steps=("a",)), "failed"),
        (lambda joint: Prediction(7e7, yield_lines=((1, 2),)), "failed"),
        (lambda joint: Prediction(7e7, bolt_curve=[1, 2]), "failed"),
        (lambda joint: Prediction(7e7, moment_rotation=((0, "x"),)), "failed"),
    ],
)
def test_a_failure_is_a_reason_and_spares_the_others(function, reason):
    predictions, reasons = predict_all(flush(), {"mine": function, "good": lambda joint: 7e7})
    assert reason in reasons["mine"]
    assert {"hendrick", "good"} <= predictions.keys()


def test_a_number_is_compared_with_the_ultimate_moment():
    prediction = predict_all(flush(), {"mine": lambda joint: 70_000_000})[0]["mine"]
    assert prediction.pairings == (Pairing("Moment", 7e7, "ultimate"),)
    assert prediction.warnings == ()


def test_an_answer_in_the_wrong_unit_is_queried():
    assert "N mm" in predict_all(flush(), {"mine": lambda joint: 70.0})[0]["mine"].warnings[0]


def test_a_built_in_name_is_refused():
    with pytest.raises(InputError, match="built-in"):
        predict_all(flush(), {"hendrick": lambda joint: 7e7})


def test_the_documented_example_runs(folder):
    page = (Path(__file__).parents[2] / "docs" / "own-method.md").read_text(encoding="utf-8")
    (folder / "documented.py").write_text(re.search(r"```python\n(.*?)```", page, re.DOTALL)[1])
    extra = {"mine": load_method("documented:no_prying")}
    by_hand = 2 * 120 * 0.462 * (16 - 0.125 - 1.75) / 12
    assert predict_all(flush(), extra)[0]["mine"].moment / KIP_FT == pytest.approx(by_hand)
    assert "I-sections" in predict_all(hollow(), extra)[1]["mine"]
