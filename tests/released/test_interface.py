"""A program or notebook written against release 0.1.0 keeps working: names may be added, and none taken or changed."""

import inspect
import json
from importlib import import_module
from pathlib import Path

import pytest

import stad57
from stad57.checks.problem import all_problems
from tests.released import interface

RELEASED = json.loads(Path(__file__).with_name("interface.json").read_text(encoding="utf-8"))


def assert_still_callable(old, new):
    """Old arguments keep their places, names and defaults, and no new one is required."""
    positional = [[name for name, kind, _ in side if kind.startswith("POSITIONAL")] for side in (old, new)]
    assert positional[1][: len(positional[0])] == positional[0]
    now = {name: (kind, default) for name, kind, default in new}
    for name, kind, default in old:
        new_kind, new_default = now.pop(name)
        assert new_kind in (kind, "POSITIONAL_OR_KEYWORD") and default in (None, new_default), name
    assert all(default is not None or kind.startswith("VAR") for kind, default in now.values())


@pytest.mark.parametrize("path", RELEASED["functions"])
def test_function(path):
    module, _, name = path.rpartition(".")
    function = getattr(import_module(f"stad57.{module}") if module else stad57, name)
    assert_still_callable(RELEASED["functions"][path], interface.arguments(function))


@pytest.mark.parametrize("name", RELEASED["classes"])
def test_class(name):
    now = interface.members(interface.classes()[name])
    for member, arguments in RELEASED["classes"][name].items():
        assert (now[member] is None) == (arguments is None), member
        if arguments:
            assert_still_callable(arguments, now[member])


def test_commands():
    now = interface.commands()
    for name, old in RELEASED["commands"].items():
        assert set(old["flags"]) <= set(now[name]["flags"])
        assert now[name]["arguments"][: len(old["arguments"])] == old["arguments"]


def test_problems():
    now = {name: list(inspect.signature(all_problems()[name].reference).parameters) for name in RELEASED["problems"]}
    assert now == RELEASED["problems"]


def test_assignments_keep_their_cells_and_marks():
    now = interface.cells()
    assert {name: now[name] for name in RELEASED["cells"]} == RELEASED["cells"]
