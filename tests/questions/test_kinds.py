"""Every kind of question, over many draws: its answer, its slips and its worked solution."""

import math
import re
from collections import Counter
from functools import cache
from itertools import pairwise
from random import Random
from xml.etree import ElementTree

import numpy as np
import pytest
from scipy import stats

from stad57 import acf, pacf
from stad57.questions import markup
from stad57.questions.catalogue import LECTURES, all_kinds, kinds_in, kinds_of
from stad57.questions.formulas import num
from stad57.questions.marking import mark
from tests.questions.oracles import oracle_of

KINDS = {kind.name: kind for kind in kinds_in("questions")}
NUMERIC = [name for name, kind in KINDS.items() if not kind.draw(Random(0)).options]
UNTIDY = re.compile(r"(?<!_)[+-] +[+-]|-0(\.0+)?(?![.\d])|\.\d{5}|\de[+-]\d|\d\.0(?!\d)|np\.|\bnan\b")
each_kind = pytest.mark.parametrize("name", KINDS)


@cache
def draws(name):
    return [KINDS[name].draw(Random(seed)) for seed in range(60)]


def texts(question):
    names = [] if question.options else question.answer
    return [question.text, *question.steps, *question.slips, *question.options, *names]


def typed(response, places=2):
    return response if isinstance(response, str) else " ".join(f"{value:.{places}f}" for value in response)


def test_every_lecture_has_kinds_with_names_of_their_own():
    assert all(len(kinds_of(lecture)) >= 2 for lecture in LECTURES)
    assert (
        len({kind.name for kind in all_kinds()}) == len({kind.title for kind in all_kinds()}) == len(all_kinds()) >= 30
    )


@pytest.mark.parametrize("name", sorted(KINDS.keys() - {"name_the_model"}))
def test_answer_agrees_with_an_independent_one(name):
    for question in draws(name):
        expected = oracle_of(KINDS[name])(**question.given)
        if question.options:
            assert [option for option in question.options if option.startswith(expected)] == [question.answer]
        else:
            assert question.key == pytest.approx(tuple(np.ravel(expected)), abs=1e-6), question.given


def test_the_stated_rule_names_the_model_even_if_the_band_is_misread_a_little():
    names = {(0, 0): "White noise", (3, 1): "AR(1)", (3, 2): "AR(2)", (1, 3): "MA(1)", (2, 3): "MA(2)"}
    for question in draws("name_the_model"):
        x = question.sample
        for band in np.array([1.8, 2, 2.4]) / np.sqrt(len(x)):
            last = tuple(min(np.flatnonzero(np.abs(f(x, 10)) > band)[-1], 3) for f in (acf, pacf))
            named = "Random walk" if acf(x, 10)[10] > 0.6 else (names | {(3, 3): "ARMA(1,1)"})[last]
            assert named == question.answer


def test_a_sarima_model_is_written_with_the_degrees_that_its_orders_imply():
    for question in draws("sarima_order"):
        p, d, q, P, D, Q, s = question.key
        sides = question.text.split("\n")[1].replace("(1 - B)^2", "(1 - B)(1 - B)").split("=")
        last_terms = (re.findall(r"B(?:\^\{(\d+)\})?\)", side) for side in sides)
        assert [sum(int(power or 1) for power in side) for side in last_terms] == [p + d + s * (P + D), q + s * Q]


@each_kind
def test_draws_vary_and_follow_the_seed(name):
    questions = draws(name)
    assert len({repr(question.given) for question in questions}) >= 12
    assert Counter(question.key for question in questions).most_common(1)[0][1] <= 42
    assert texts(KINDS[name].draw(Random(0))) == texts(questions[0])


@pytest.mark.parametrize("name", NUMERIC)
def test_no_draw_divides_by_zero(name):
    rng = Random(1)
    for question in (KINDS[name].draw(rng) for _ in range(250)):
        assert all(math.isfinite(value) for response in (question.key, *question.slips.values()) for value in response)


@each_kind
def test_rounded_answers_are_right_and_each_slip_earns_its_own_advice(name):
    for question in draws(name):
        assert mark(question, typed(question.key)).outcome == "right"
        assert question.slips
        for advice, wrong in question.slips.items():
            assert mark(question, typed(wrong, 6)) == ("wrong", advice)
            assert mark(question, typed(wrong)).outcome == "wrong"


@each_kind
def test_writing_is_clean(name):
    for question in draws(name):
        for text in texts(question):
            assert text.count("$") % 2 == 0
            assert not UNTIDY.search(text), text


@each_kind
def test_mathematics_becomes_well_formed_markup(name):
    for question in draws(name)[:3]:
        html = "".join(map(markup.prose, texts(question))) + markup.solution(question)
        assert not re.search(r"[\\$]|<code>", html)  # TeX that cannot be read is shown as code
        ElementTree.fromstring(f"<div>{html.replace('<wbr>', '')}</div>")


@pytest.mark.parametrize("name", NUMERIC)
def test_solution_ends_in_the_answer(name):
    for question in draws(name):
        results = re.findall(r"= (-?[\d.]+)\$", " ".join(question.steps))
        assert {num(value) for value in question.key} <= set(results)
        assert results[-1] == num(question.key[-1])


def calculate(latex):
    """The value of a formula that holds nothing but arithmetic, or else None."""
    text = re.sub(r"\\left|\\right", "", latex).replace(r"\pi", f"({math.pi})").replace("}{", ")/(")
    text = text.replace(r"\frac", "").replace(r"\sqrt", "S").replace(r"\log", "L").replace(r"\arccos", "A")
    text = text.translate(str.maketrans("{}[]", "()()")).replace("^", "**")
    if not re.fullmatch(r"([-+*/(). \d]|[SLA]\()+", text):
        return None
    return eval(re.sub(r"(?<=[\d)])(?=[(SLA])", "*", text), {"S": math.sqrt, "L": math.log, "A": math.acos})


def equations(question):
    """Neighbouring sides of the solution's equations that are both plain arithmetic."""
    for formula in " ".join(question.steps).split("$")[1::2]:
        sides = formula.split(" = ")
        yield from (pair for pair in pairwise(sides) if None not in map(calculate, pair))


@each_kind
def test_the_arithmetic_shown_is_true(name):
    for question in draws(name)[:30]:
        for left, right in equations(question):
            assert calculate(left) == pytest.approx(calculate(right), rel=1e-3, abs=3e-4), (left, right)


def worked_by_hand(question):
    """The solution redone with every result rounded to three decimals, and carried like that into the later steps."""
    mine = {}

    def rounded(found):
        return f"{mine.get(found[0], float(found[0])):.3f}"

    for formula in " ".join(question.steps).split("$")[1::2]:
        *working, result = [side for side in formula.split(" = ") if calculate(side) is not None] or [""]
        if working:
            mine[result.lstrip("-")] = abs(calculate(re.sub(r"\d+\.\d+", rounded, working[-1])))
    return [math.copysign(mine.get(num(abs(value)), abs(value)), value) for value in question.key]


@pytest.mark.parametrize("name", NUMERIC)
def test_working_to_three_decimals_is_good_enough(name):
    for question in draws(name):
        assert mark(question, typed(worked_by_hand(question))).outcome == "right", question.given


@pytest.mark.parametrize("name", NUMERIC)
def test_the_answer_is_the_last_line_rounded(name):
    for question in draws(name):
        assert [num(float(num(value)), 2) for value in question.key] == [num(value, 2) for value in question.key]


@pytest.mark.parametrize("name", NUMERIC)
def test_no_numbers_are_posed_on_which_a_known_slip_would_pass(name):
    for question in draws(name):
        for advice, wrong in KINDS[name].pose(**question.given).slips.items():
            assert mark(question, typed(np.ravel(wrong), 6)) == ("wrong", advice), question.given


def test_the_ljung_box_solution_reaches_the_right_verdict():
    verdicts = set()
    for question in draws("ljung_box"):
        Q, df = question.key
        verdicts.add(reject := "reject" in question.steps[-1])
        assert reject == (stats.chi2.sf(Q, df) < 0.05) and f"{stats.chi2.isf(0.05, df):.2f}" in question.steps[-1]
    assert verdicts == {True, False}
