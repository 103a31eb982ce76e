"""Reading what was typed, and judging it."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stad57.questions.marking import mark
from stad57.questions.question import Question
from stad57.questions.typed import read_numbers

ONE = Question("", {"a": 8 / 15}, [], {"That is the reciprocal.": (15 / 8,)})
TWO = Question("", {"a": 0.56, "b": -2.0}, [], {})


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("0.53", [0.53]),
        (".533", [0.533]),
        ("8/15", [8 / 15]),
        (" - 8 / 15 ", [-8 / 15]),
        ("22.4/-30", [-22.4 / 30]),
        ("0,53", [0.53]),
        ("−0,5", [-0.5]),
        ("–.5", [-0.5]),
        ("+3.", [3]),
        ("1E-3", [0.001]),
        ("\u00a00·25\t", [0.25]),
        ("0.5 -0.2", [0.5, -0.2]),
        ("0.5,-0.2", [0.5, -0.2]),
        ("0,5, 0,2", [0.5, 0.2]),
        ("0,5;-0,2", [0.5, -0.2]),
        ("1,2", [1, 2]),
        ("[1/2, 3/4]", [0.5, 0.75]),
        ("1, 2 and 3", [1, 2, 3]),
        ("(2,1,0)×(0,1,3)_12", [2, 1, 0, 0, 1, 3, 12]),
        ("(0,1,1)(0,1,1)[12]", [0, 1, 1, 0, 1, 1, 12]),
        ("ARIMA(1,1,0)(0,1,2)[4]", [1, 1, 0, 0, 1, 2, 4]),
    ],
)
def test_numbers_are_read_as_people_type_them(text, values):
    assert read_numbers(text, len(values)) == tuple(values)


@pytest.mark.parametrize(
    "text",
    ["", " ", "-", ".", "half", "1/0", "1/2/3", "1+1", "1 - 2", "2*3", "2(3)", "2**3", "2²", "1 1/2", "1.2.3", "--1"]
    + ["1,234.5", "53%", "nan", "inf", "1e999", "1_000", "0x10", "abs(-1)", "<b>1</b>", "1" * 5000, "1 2"],
)
def test_anything_else_is_left_unmarked(text):
    outcome, advice = mark(ONE, text)
    assert outcome == "unmarked" and "one number" in advice


@settings(max_examples=400)
@given(st.text() | st.text("0123456789.,;/-−+eE ()x", max_size=12), st.integers(1, 3))
def test_any_text_gives_finite_numbers_or_a_clear_error(text, count):
    try:
        values = read_numbers(text, count)
    except ValueError as error:
        assert str(error).startswith("Type ")
    else:
        assert len(values) == count and all(map(math.isfinite, values))


@settings(max_examples=200)
@given(
    st.lists(st.floats(-1e6, 1e6), min_size=1, max_size=4),
    st.sampled_from([" ", ", ", ";", " ; ", " and "]),
    st.sampled_from(".,"),
    st.sampled_from(["-", "−", "- "]),
)
def test_written_numbers_come_back(values, separator, point, minus):
    text = separator.join(repr(value).replace(".", point).replace("-", minus) for value in values)
    assert read_numbers(text, len(values)) == tuple(values)
    with pytest.raises(ValueError):
        read_numbers(text, len(values) - 1)  # no value is ever dropped to make the count fit


@pytest.mark.parametrize(
    ("question", "text", "outcome", "advice"),
    [
        (ONE, "0.53", "right", ""),
        (ONE, "16/30", "right", ""),
        (ONE, "0.5", "wrong", "Try again"),
        (ONE, "0.55", "unmarked", "very close"),
        (ONE, "1.88", "wrong", "reciprocal"),
        (ONE, "-0.53", "wrong", "sign"),
        (TWO, "0.57 -2", "unmarked", "very close"),
        (TWO, "-2 0.56", "wrong", "wrong order"),
        (TWO, "0.56 7", "wrong", "Look again at b:"),
        (TWO, "0.56", "unmarked", "2 numbers"),
    ],
)
def test_verdicts(question, text, outcome, advice):
    verdict = mark(question, text)
    assert verdict.outcome == outcome and advice in verdict.advice
