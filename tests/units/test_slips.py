"""`slip`, from which the units make most of their mistakes."""

import pytest

from stad57.checks.slips import slip


def four_parts(x, y):
    return x, y, x + y, x * y


def test_only_what_is_named_changes():
    assert slip("", four_parts, y=5).function(2, 3) == (2, 5, 7, 10)
    assert slip("", four_parts, third=lambda right: -right).function(2, 3) == (2, 3, -5, 6)
    assert slip("", four_parts, x=abs, result=sum).function(-2, 3) == 16


def test_a_misspelt_argument_is_refused_at_once():
    with pytest.raises(TypeError, match="changes z, but the arguments are x, y"):
        slip("z lost", four_parts, z=0)
