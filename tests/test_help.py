"""Shift+Tab on any public name shows a short signature, every argument by name, and an example."""

import inspect
import re

import pytest

import stad57
from stad57 import explore
from tests.released.interface import classes

PUBLIC = {name: value for name in stad57.__all__ if callable(value := getattr(stad57, name))}
PUBLIC |= {f"explore.{name}": getattr(explore, name) for name in dir(explore)}
PUBLIC |= {
    f"{name}.{member}": method
    for name, cls in classes().items()
    if cls.__module__.startswith(("stad57.theory", "stad57.analysis"))
    for member, method in inspect.getmembers(cls, inspect.isfunction)
    if method.__module__.startswith("stad57") and not member.startswith("_") and member != "summary"
}


@pytest.mark.parametrize("name", PUBLIC)
def test_help(name):
    signature, (prose, _, example) = inspect.signature(PUBLIC[name]), inspect.getdoc(PUBLIC[name]).partition(">>> ")
    arguments = [argument for argument in signature.parameters if argument != "self"]
    assert len(str(signature)) <= 60 + 40 * len(arguments), "long signature: postpone the module's annotations"
    assert not re.search(r"numpy\.|pandas\.|stad57\.", str(signature)), "the signature spells out module paths"
    assert [argument for argument in arguments if not re.search(rf"\b{argument}\b", prose)] == []
    assert name.rpartition(".")[2] in example, "no example"
