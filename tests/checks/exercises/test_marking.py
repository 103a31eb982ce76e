"""`check`, `hint`, `question` and `my_series` in a problem set, as a student's notebook calls them."""

import subprocess
import sys

import pytest

import stad57
from stad57.checks.exercises.exercise import Task, all_exercises
from stad57.checks.exercises.marking import judge
from stad57.checks.exercises.parts import Judged, Number
from stad57.checks.reply import CheckFailed

HAND = "yule_walker_by_hand"
KEY = all_exercises()[HAND].task("ada").key


def run(code, **variables):
    commands = {name: getattr(stad57, name) for name in ("check", "hint", "question", "my_series")}
    return eval(code, {"student_id": "ada", **commands, **variables})


def test_a_right_answer_returns_nothing(capsys):
    assert run(f'check("{HAND}", marks=4)', **{HAND: KEY}) is None
    assert capsys.readouterr().out.startswith(f"✓ {HAND}")


def test_a_partly_right_answer_returns_its_marks_or_else_raises(capsys):
    answer = KEY | {"phi1": -KEY["phi1"], "upper": ...}
    earned = run(f'check("{HAND}", marks=4)', **{HAND: answer})
    assert (repr(earned), earned.mistake) == ("2.0", "wrong sign") and "2 of 4 marks" in capsys.readouterr().out
    with pytest.raises(CheckFailed, match="Not answered yet"):
        run(f"check({HAND})", **{HAND: answer})


@pytest.mark.parametrize("answer", [..., "", "\n\n", None, {"phi1": ..., "phi2": ...}])
def test_a_blank_is_not_attempted(answer):
    with pytest.raises(CheckFailed) as caught:
        run(f'check("{HAND}", marks=4)', **{HAND: answer})
    assert caught.value.outcome == "not attempted"


def test_a_neighbours_answer_fails_but_the_spelling_of_ones_own_identifier_does_not_matter():
    assert run(f'check("{HAND}")', student_id=" ADA ", **{HAND: KEY}) is None
    with pytest.raises(CheckFailed):
        run(f'check("{HAND}")', student_id="bob", **{HAND: KEY})
    assert run('my_series("ar_analysis")', student_id=1001).equals(run('my_series("ar_analysis")', student_id="1001"))


@pytest.mark.parametrize("typed", ["", " ", ..., None])
def test_with_no_identifier_the_student_is_sent_to_the_top(typed):
    with pytest.raises(CheckFailed, match="student_id"):
        run(f'question("{HAND}")', student_id=typed)


def test_changing_the_series_does_not_change_the_question():
    x = run('my_series("ar_analysis")')
    x[:] = 0
    assert run('my_series("ar_analysis")').std() > 0


def test_a_misspelt_name_gets_a_guess():
    with pytest.raises(ValueError, match=f'Did you mean "{HAND}"'):
        run('hint("yule_walker_by_hnd")')


def test_looking_up_an_exercise_loads_only_its_own_problem_set():
    code = (
        "import sys; from stad57.checks.exercises.exercise import all_exercises as found\n"
        f"assert found()['{HAND}'].name == '{HAND}' and 'student_id' not in found()\n"
        "print(*[name for name in sys.modules if name.endswith('.problem_set')])"
    )
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert loaded.split() == ["stad57.units.u07_ar_estimation.problem_set"]


def test_a_number_is_not_blamed_for_the_poor_fit_that_it_came_from():
    fit = Judged("a fit", "good", lambda answer: None if answer == "good" else ("poor", "Try another."))
    task = Task("", {"fit": fit, "forecast": Number("its forecast", 2.0)}, steps=[])
    assert "Settle `fit` first" in judge(task, {"fit": "poor", "forecast": 2.01})["forecast"].advice
    assert "Keep more decimals" in judge(task, {"fit": "good", "forecast": 2.01})["forecast"].advice
    assert judge(task, {"fit": "poor", "forecast": 2.0})["forecast"].share == 1
