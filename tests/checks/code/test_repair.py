"""A slip that no list holds is traced to its line. In each answer, `#!` marks the lines at fault."""

import ast
import re
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from stad57 import check
from stad57.checks.code import diagnosis
from stad57.checks.code.checker import check_function
from stad57.checks.code.edits import SLIPS
from stad57.checks.code.expression_edits import expression_edits
from stad57.checks.code.sites import find_sites
from stad57.checks.code.source import Program
from stad57.checks.code.statement_edits import statement_edits
from stad57.checks.problem import all_problems
from stad57.checks.reply import CheckFailed
from tests.checks.code.notebook import run_cells

SETUP = """
import numpy as np
from scipy.linalg import toeplitz
from scipy.stats import norm
from stad57 import ARMA, acf
n, alpha = 453, 0.3
"""
ANSWERS = {
    "Brackets": """
def gap_predictor(gamma0, gamma1, gamma2):
    a = gamma1 / gamma0 + gamma2  #!
    return a, gamma0 - 2 * a * gamma1""",
    "`n` is never set": """
def count_outside_band(x, max_lag):
    r = np.asarray(acf(x, max_lag))[1:]
    band = 2 / np.sqrt(n)  #!
    return np.sum(abs(r) > band)""",
    "`alpha` is never set": """
def best_alpha(x, candidates):
    scores = []
    for a in candidates:
        level, total = x[0], 0
        for value in x[1:]:
            total += (value - level) ** 2
            level = alpha * value + (1 - alpha) * level  #!
        scores.append(total)
    return candidates[np.argmin(scores)], min(scores)""",
    "inside the loop": """
def sample_acvf(x, max_lag):
    d, out = x - x.mean(), np.zeros(max_lag + 1)
    for h in range(max_lag + 1):
        out[h] = d[h:] @ d[: len(d) - h] / len(d)
        return out  #!""",
    "makes no copy": """
def lagged_difference(x, lag):
    y = x  #!
    for t in range(lag, len(x)):
        y[t] = x[t] - x[t - lag]
    return y[lag:]""",
    "works in place": """
def var_to_vecm(phi):
    total = phi[0]  #!
    for j in range(1, len(phi)):
        total += phi[j]  #!
    running, out = phi[0], []
    for j in range(1, len(phi)):
        out.append(running - total)
        running = running + phi[j]
    return total - np.eye(phi.shape[1]), out""",
    "counts from 0": """
def predictor_weights(gamma, n, m):
    g = gamma[m : m + n]
    a = np.linalg.solve(toeplitz(gamma[:n]), g)
    mse = gamma[1] - a @ g  #!
    return a, mse""",
    "drops nothing": """
def lagged_difference(x, lag):
    later = x[lag:]
    earlier = x[-lag]  #!
    return later - earlier""",
    "not as R's `^`": """
def ar2_from_acf(rho1, rho2):
    phi2 = (rho2 - rho1^2) / (1 - rho1^2)  #!
    return rho1 * (1 - phi2), phi2""",
    "Two small changes": """
def sample_acvf(x, max_lag):
    n = len(x)
    d = x  #!
    return [np.sum(d[h:] * d[: n - h]) / (n - h) for h in range(max_lag + 1)]  #!""",
    "wrong power": """
def forecast_mse(phi, theta, sigma2, steps):
    psi = ARMA(phi, theta).psi(steps - 1)
    return sigma2**2 * np.cumsum(psi)  #!""",
    "earlier value": """
def holt_forecasts(x, alpha, beta, steps):
    a, b = x[1], x[1] - x[0]
    for t in range(2, len(x)):
        a = alpha * x[t] + (1 - alpha) * (a + b)
        b = beta * (a - a) + (1 - beta) * b  #!
    return a + b * np.arange(1, steps + 1)""",
    "must be stored": """
def smoothed_levels(x, alpha):
    levels = x[:1]
    for value in x[1:]:
        np.append(levels, alpha * value + (1 - alpha) * levels[-1])  #!
    return levels""",
    "stores `None`": """
def smoothed_levels(x, alpha):
    levels = [x[0]]
    for value in x[1:]:
        levels = levels.append(alpha * value + (1 - alpha) * levels[-1])  #!
    return levels""",
    "cuts off the decimals": """
def smoothed_levels(x, alpha):
    a = np.zeros_like(x)  #!
    a[0] = x[0]
    for t in range(1, len(x)):
        a[t] = alpha * x[t] + (1 - alpha) * a[t - 1]
    return a""",
    "in centred:": """
def centred(x):
    return x + x.mean()  #!

def sample_acvf(x, max_lag):
    d = centred(x)
    return [d[h:] @ d[: len(d) - h] / len(d) for h in range(max_lag + 1)]""",
    "off by one": """
def smoothed_levels(x, alpha):
    levels, t = [x[0]], 1
    while t < len(x):
        levels.append(alpha * x[t - 1] + (1 - alpha) * levels[-1])  #!
        t += 1
    return levels""",
}


def failure(source, setup=SETUP, mistakes=()):
    """The reply to the last function in the source, from a checker that knows only the mistakes named."""
    problem = all_problems()[ast.parse(source).body[-1].name]
    problem = replace(problem, mistakes=[mistake for mistake in problem.mistakes if mistake.name in mistakes])
    with pytest.raises(CheckFailed) as caught:
        check_function(run_cells(setup, source)[problem.name], problem, 0)
    return caught.value


def blamed(reply):
    return {int(number) for number in re.findall(r"(?m)^  line (\d+)", str(reply))}


@pytest.fixture(autouse=True)
def patient(monkeypatch):
    """What is found must not depend on the speed of the machine that runs the tests."""
    monkeypatch.setattr(diagnosis, "ALONE", 30)
    monkeypatch.setattr(diagnosis, "BRIEF", 30)


@pytest.mark.parametrize("words", ANSWERS)
def test_the_faulty_line_is_found_and_no_other(words):
    reply = failure(ANSWERS[words])
    faulty = {number for number, line in enumerate(ANSWERS[words].split("\n"), 1) if "#!" in line}
    assert blamed(reply) and blamed(reply) <= faulty and words in str(reply), str(reply)


def test_the_finished_line_is_not_given_away():
    assert "(gamma0 + gamma2)" not in str(failure(ANSWERS["Brackets"]))


def test_a_repair_and_a_known_mistake_name_two_slips(monkeypatch):
    monkeypatch.setattr(diagnosis, "ALONE", 6)
    source = """
def sample_acvf(x, max_lag):
    d = x + x.mean()
    return [d @ np.roll(d, h) / len(d) for h in range(max_lag + 1)]"""
    monkeypatch.setattr("stad57.checks.code.repair.Search._first_pair", lambda *_: None)
    reply = failure(source, mistakes=["series wrapped round"])
    assert blamed(reply) == {3} and "paired with its start" in str(reply) and reply.mistake is None


@pytest.mark.parametrize("words", ["Brackets", "drops nothing", "cuts off the decimals", "`n` is never set"])
def test_the_outcome_does_not_depend_on_the_time_for_the_search(words, monkeypatch):
    patient = failure(ANSWERS[words])
    monkeypatch.setenv("NBGRADER_EXECUTION", "autograde")
    monkeypatch.setattr(diagnosis, "IN_CLASS", 0)
    hurried = failure(ANSWERS[words])
    assert (hurried.outcome, hurried.mistake) == (patient.outcome, patient.mistake)
    assert "small change" in str(patient) and "small change" not in str(hurried)


def test_the_search_leaves_the_notebook_as_it_was(monkeypatch):
    source = """
def lagged_difference(x, lag):
    calls.append(np.random.rand())
    return x[lag:] + x[:-lag]"""
    states = []
    for seconds in (0, 30):
        monkeypatch.setattr(diagnosis, "ALONE", seconds)
        monkeypatch.setattr(diagnosis, "BRIEF", seconds)
        monkeypatch.setattr("stad57.checks.code.checker.clues", lambda *_: "")
        notebook = run_cells("import numpy as np\nnp.random.seed(1)\ncalls = []", source)
        with pytest.raises(CheckFailed):
            check(notebook["lagged_difference"])
        states.append((notebook["calls"], np.random.rand(), sorted(notebook)))
    assert states[0] == states[1]


def test_an_answer_that_writes_a_file_is_not_run_again_and_again(tmp_path):
    source = f"""
def lagged_difference(x, lag):
    with open({str(tmp_path / "log")!r}, "a") as log:
        log.write(".")
    return x[lag:] + x[:-lag]"""
    assert not blamed(failure(source)) and len((tmp_path / "log").read_text()) < 200


@pytest.mark.parametrize("words", ANSWERS)
def test_every_edit_has_words_and_can_be_undone(words):
    program = Program(run_cells(SETUP, ANSWERS[words])[ast.parse(ANSWERS[words]).body[-1].name])
    before, sites = list(map(ast.dump, program.trees)), find_sites(program)
    for edit in [*statement_edits(program, sites), *expression_edits(sites, additions=False)]:
        assert edit.slip in SLIPS and all(program.line(line).text for line in edit.lines)
        with program.changed(edit.changes, edit.lines):
            pass
    assert list(map(ast.dump, program.trees)) == before


def test_an_answer_without_source_still_gets_a_reply():
    notebook = {}
    exec(compile(ANSWERS["Brackets"], "<unknown>", "exec"), notebook)
    with pytest.raises(CheckFailed, match="expected") as caught:
        check(notebook["gap_predictor"])
    assert not blamed(caught.value)


def test_the_source_is_found_in_plain_python_and_in_the_graders_shell():
    script = f"""{ANSWERS["Brackets"]}

import sys
from stad57 import check
from stad57.study.runner.shell import Shell
try:
    check(gap_predictor)
except AssertionError as failure:
    print(ascii(str(failure)), flush=True)
shell = Shell.start()
shell.run({ANSWERS["counts from 0"].strip()!r}, "stderr")
failure = shell.run({SETUP!r} + "from stad57 import check; check(predictor_weights)", "stderr")
print(ascii(str(failure)), file=sys.__stdout__)
"""
    out = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert "line 3:  a = gamma1 /" in out and "line 4:  mse = gamma[1]" in out
