"""No case in the reference file goes untested."""

from importlib import import_module

from tests.course import ROOT
from tests.r_results import CASES


def cases_run_by(test):
    """The reference cases, whole or by name, among the parameters of a test."""
    marks = getattr(test, "pytestmark", [])
    if any(mark.name in ("skip", "skipif", "xfail") for mark in marks):
        return
    for mark in marks:
        for row in mark.args[1] if mark.name == "parametrize" else []:
            first = row[0] if isinstance(row, tuple) else row
            name = first.get("id") if isinstance(first, dict) else first
            if isinstance(name, str):
                yield name


def test_every_reference_case_is_a_parameter_of_some_test():
    files = [path for room in ("theory", "analysis") for path in (ROOT / "tests" / room).rglob("test_*.py")]
    modules = [import_module(".".join(path.relative_to(ROOT).with_suffix("").parts)) for path in files]
    tests = [test for module in modules for name, test in vars(module).items() if name.startswith("test_")]
    assert len(CASES) == 126
    assert set(CASES) - {name for test in tests for name in cases_run_by(test)} == set()
