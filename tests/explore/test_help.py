"""What Shift+Tab shows for an explorer. The examples themselves run as doctests."""

import inspect
import re

import pytest

from stad57 import explore


@pytest.mark.parametrize("name", dir(explore))
def test_help_names_every_argument_and_gives_an_example(name):
    make = getattr(explore, name)
    signature, text = inspect.signature(make), inspect.getdoc(make)
    described = ", ".join(re.findall(r"^(\w+(?:, \w+)*)  ", text, flags=re.M))
    assert described == ", ".join(signature.parameters)
    assert f">>> explore.{name}(" in text
    assert len(str(signature)) < 150 and "stad57" not in str(signature)
