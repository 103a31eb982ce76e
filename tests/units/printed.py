"""What a student sees of an exercise, for tests that work it afresh."""

import re

import pytest

from stad57.checks.exercises.exercise import all_exercises

EXERCISES = all_exercises()
each_student = pytest.mark.parametrize("student", ["ada", "1001234567", "noor"])


def numbers(text):
    """The numbers in a question, in order and with their signs."""
    return [float(found.replace(" ", "")) for found in re.findall(r"(?:- ?)?\d+(?:\.\d+)?", text.replace("−", "-"))]
