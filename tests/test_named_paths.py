"""Places that name a module or a folder in a string, which a move would break without an import error."""

import sys
from importlib import import_module
from types import FunctionType

import pytest

from stad57 import check
from stad57.checks import assignments
from stad57.checks.problem import all_problems
from stad57.checks.reply import CheckFailed
from stad57.study.runner import sandbox
from stad57.study.runner.guard import Libraries
from tests.course import ROOT

OWN_MODULE = """
from stad57.checks.problem import Problem

def twice(x):
    return 2 * x

PROBLEMS = [Problem(twice, "a number", lambda rng: [(1.5,), (4.0,)], hints=["Add it to itself."], mistakes=[])]
"""


def test_the_sandbox_knows_where_the_package_is():
    assert sandbox.PACKAGE == ROOT / "stad57"


def test_the_guard_restores_the_checker_and_the_right_answers():
    reference = all_problems()["sample_acvf"].reference
    libraries = Libraries()
    for function in (reference, check):
        assert isinstance(function, FunctionType)
        code, function.__code__ = function.__code__, (lambda: None).__code__
        restored = libraries.restore() and function.__code__ is code
        function.__code__ = code
        assert restored


def test_an_instructors_own_module_is_found_and_watched(tmp_path, monkeypatch):
    (tmp_path / "mine.py").write_text(OWN_MODULE)
    monkeypatch.setattr(assignments, "__path__", [*assignments.__path__, str(tmp_path)])
    try:
        check(lambda x: x + x, "twice")
        theirs = import_module("stad57.checks.assignments.mine").twice
        with pytest.raises(CheckFailed, match="hands the work"):
            check(lambda x: theirs(x), "twice")
    finally:
        sys.modules.pop("stad57.checks.assignments.mine", None)
