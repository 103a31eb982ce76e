"""An identifier draws the numbers that it always has, since a class's marks are stored against them.

Only numbers, keys and the order of options count, so wording can be mended. Two decimals hide a machine's rounding.
"""

import re
from hashlib import sha256

import numpy as np
import pytest

from stad57.checks.exercises.exercise import exercise_sets
from stad57.checks.exercises.parts import Choice, Number
from stad57.checks.exercises.proof import Ordering
from stad57.questions.formulas import num

STUDENTS = ["1001234567", "ada", "zoë"]
SETS = {next(iter(exercises)): exercises for exercises in exercise_sets()}  # by the name of the first problem
PINNED = {
    "warm_up": "18c585e170ec",
    "first_variance": "65f5c06d6f32",
    "smoothed_noise": "b2edf79184dc",
    "every_pi_weight": "3e48f6fe442e",
    "arma11_from_weights": "242b0c4c66f7",
    "ar2_pacf_from_definition": "33329824520e",
    "arma11_two_steps": "bc5b3254f8b3",
    "yule_walker_equations": "4909da3b0bf5",
    "css_in_closed_form": "910aedccd198",
    "needless_lag_error": "f18fd38e44fb",
    "smooth_trend_differences": "16d887fbded0",
    "satellite_of_an_ma2": "9e9dc48fa7fb",
    "total_demand_error": "c5183470eda9",
    "double_echo": "c3f9374a9b17",
    "walks_drift_apart": "e5e3d824d466",
    "ar1_completed_square": "5f6a28a67218",
    "step_variance": "0f6ff57097eb",
    "gapped_ma_spectrum": "ce03c494780b",
    "hidden_ar1_covariance": "73cbb6054775",
    "squares_as_arma": "e986db94db0c",
}


def drawn(task):
    keys = [part.key for part in task.named_parts.values() if isinstance(part, Number)]
    data = [] if task.series is None else [len(task.series), *np.nanmean(task.series, axis=0, keepdims=True).flat]
    written = re.findall(r"-?\d+(?:\.\d+)?", f"{task.text} {task.printout}")
    yield from (num(float(value), 2) for value in (*written, *keys, *data))
    for part in task.named_parts.values():
        if isinstance(part, Choice):
            yield str(part.listed.index(part.key))
        elif isinstance(part, Ordering):
            yield part.key


def digest(exercises):
    tasks = [exercise.task(student) for exercise in exercises.values() if exercise.is_personal for student in STUDENTS]
    return sha256(" ".join(word for task in tasks for word in drawn(task)).encode()).hexdigest()[:12]


@pytest.mark.parametrize("first", sorted(SETS.keys() | PINNED.keys()))
def test_an_identifier_draws_what_it_always_has(first):
    assert digest(SETS[first]) == PINNED.get(first)
