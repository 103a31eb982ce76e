"""Problem set 14p: other honest routes earn full marks, and the keys agree with independent calculations."""

import re
from itertools import combinations

import numpy as np
import pytest
from statsmodels.tsa.stattools import coint
from statsmodels.tsa.vector_ar.vecm import VECM

from stad57 import fit_vecm, johansen, load
from stad57.checks.exercises.exercise import all_exercises
from stad57.units.u14_cointegration.printouts import ca_jo_printout, cajorls_printout

EXERCISES = all_exercises()
STUDENTS = ["ada", "1001", "1002"]
ROUTES = {
    "walks_drift_apart": [
        """X[t] = W[1] + ... + W[t]
        Y[t] = V[1] + ... + V[t]
        Var(Z[t]) = Var(X[t]) + b^2 Var(Y[t]) - 2 b Cov(X[t], Y[t])
        = t sigma^2 + b^2 t sigma_v^2 - 2 b t c""",
        """X[t] = sum(W[j], j=1..t)
        Y[t] = sum(V[j], j=1..t)
        Cov(X[t], Y[t]) = sum(Cov(W[j], V[j]), j=1..t) = t c
        Var(Z[t]) = Var(X[t]) - 2 b Cov(X[t], Y[t]) + b^2 Var(Y[t])
        = t sigma^2 - 2 b t c + b^2 t sigma_v^2""",
        r"""Z_t = \sum_{j=1}^t W_j - b \sum_{j=1}^t V_j
        Var(Z_t) = t Var(W_t - bV_t) = t(\sigma^2 + b^2\sigma_v^2 - 2bc)""",
        """Var(Z[t]) = Var((W[1] + ... + W[t]) - b (V[1] + ... + V[t]))
        = t sigma^2 + b^2 t sigma_v^2 - 2 b t c""",
    ],
    "gap_is_ar2": [
        """Z[t] - Z[t-1] = alpha1 Z[t-1] + c nabla X[t-1] + W[t] - (alpha2 Z[t-1] + c nabla Y[t-1] + V[t])
        = (alpha1 - alpha2) Z[t-1] + c nabla Z[t-1] + W[t] - V[t]
        Z[t] = Z[t-1] + (alpha1 - alpha2) Z[t-1] + c (Z[t-1] - Z[t-2]) + W[t] - V[t]""",
        r"""\nabla Z_t = (\alpha_1 - \alpha_2)Z_{t-1} + c(\nabla X_{t-1} - \nabla Y_{t-1}) + W_t - V_t
        Z_t = (1 + \alpha_1 - \alpha_2 + c)Z_{t-1} - cZ_{t-2} + W_t - V_t""",
        """Z[t] - Z[t-1] = nabla X[t] - nabla Y[t]
        = (alpha1 - alpha2) Z[t-1] + c (Z[t-1] - Z[t-2]) + W[t] - V[t]
        Z[t] = (1 + alpha1 - alpha2 + c) Z[t-1] - c Z[t-2] + W[t] - V[t]""",
    ],
    "long_run_form": [
        """D[t] = phi1 X[t-1] + phi2 X[t-2] + phi3 X[t-3] + W[t] - X[t-1]
        = (phi1 - 1) (X[t-3] + D[t-1] + D[t-2]) + phi2 (X[t-3] + D[t-2]) + phi3 X[t-3] + W[t]""",
        r"""D_t = (\phi_1 - 1)X_{t-1} + \phi_2 X_{t-2} + \phi_3 X_{t-3} + W_t
        = (\phi_1 - 1)(X_{t-2} + \nabla X_{t-1}) + \phi_2 X_{t-2} + \phi_3 X_{t-3} + W_t
        = (\phi_1 + \phi_2 + \phi_3 - 1)X_{t-3} + (\phi_1 - 1)D_{t-1} + (\phi_1 + \phi_2 - 1)D_{t-2} + W_t""",
    ],
}


@pytest.mark.parametrize(("name", "text"), [(name, text) for name, texts in ROUTES.items() for text in texts])
def test_other_routes_earn_full_marks(name, text):
    verdict = EXERCISES[name].task("").parts.judge(text)
    assert verdict.share == 1, verdict.advice


def numbers(text):
    return np.array(re.findall(r"(?<![\w.])-?\d+(?:\.\d+)?", text), dtype=float)


@pytest.mark.parametrize("student", STUDENTS)
def test_the_hand_calculation_agrees_with_the_var_in_levels(student):
    task = EXERCISES["vecm_by_hand"].task(student)
    phi1, phi2, before, last = map(numbers, re.findall(r"\\begin\{pmatrix\}(.*?)\\end", task.text))
    key, beta = task.key, np.array([1, task.key["beta2"]])
    assert key["change"] == pytest.approx(phi1[:2] @ last + phi2[:2] @ before - last[0])
    assert [*(np.array([1, 0]) + key["alpha1"] * beta)] == pytest.approx([*(phi1 + phi2)[:2]])
    assert key["lambda12"] == pytest.approx(-phi2[1])


@pytest.mark.parametrize("student", STUDENTS)
def test_the_table_of_tests_gives_its_key(student):
    task = EXERCISES["read_ca_jo"].task(student)
    table = np.array([numbers(line.partition("|")[2]) for line in task.printout.splitlines()[:-4:-1]])
    used = numbers(task.text)[1] - numbers(task.printout)[0]
    assert task.key["rank"] == np.argmin(table[:, 0] > table[:, 2])
    assert task.key["trace"] == pytest.approx(table[1:, 0].sum())
    assert -used * np.log(1 - task.key["eigenvalue"]) == pytest.approx(table[0, 0])


@pytest.mark.parametrize("student", STUDENTS)
def test_the_printed_equations_give_their_key(student):
    task = EXERCISES["read_cajorls"].task(student)
    a1, a2, on_x, _, on_y, _, _, beta2, constant = numbers(task.printout.partition("Coefficients")[2])
    x, y, dx, dy = numbers(task.text)
    speed = np.abs(np.linalg.eigvals(np.eye(2) + np.outer([a1, a2], [1, beta2]))).min()
    answers = {
        "equilibrium": -beta2 * y - constant,
        "change": a1 * (x + beta2 * y + constant) + on_x * dx + on_y * dy,
        "half_life": np.log(0.5) / np.log(speed),
    }
    assert all(task.parts[name].judge(value).share == 1 for name, value in answers.items())


def test_printouts_are_laid_out_as_in_r():
    assert ca_jo_printout(list(johansen(load("tcm"), 3).max_eigen), 3).splitlines()[-3:] == [
        "          test 10pct  5pct  1pct",
        "r <= 1 |  4.88  7.52  9.24 12.97",
        "r = 0  | 26.19 13.75 15.67 20.20",
    ]
    lines = cajorls_printout(fit_vecm(load("tcm"), 3)).splitlines()
    assert lines[7:10] == ["        Y1.d      Y3.d", "ect1    -0.03341   0.02622", "Y1.dl1   0.15151  -0.02065"]
    assert lines[-4:] == ["               ect1", "Y1.l1     1.0000000", "Y3.l1    -0.9950583", "constant  0.3844090"]


@pytest.mark.parametrize("student", STUDENTS)
def test_the_analysis_accepts_what_statsmodels_finds(student):
    task = EXERCISES["cointegration_analysis"].task(student)
    data = task.series
    pair = list(min(combinations("abc", 2), key=lambda two: coint(data[two[0]], data[two[1]], autolag=None)[1]))
    fit = VECM(data[pair].to_numpy(), k_ar_diff=3, deterministic="ci").fit()
    assert task.key["outsider"] not in pair and task.key["adjuster"] == pair[np.abs(fit.tvalues_alpha).argmax()]
    for slope in (-fit.beta[1, 0], np.polyfit(data[pair[1]], data[pair[0]], 1)[0]):
        assert task.parts["slope"].judge(slope).share == 1
