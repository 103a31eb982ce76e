"""Mutate a true line, and it is wrong. Re-spell it, and it is right. Type anything, and there is an answer."""

import re
from random import Random

import pytest
from statsmodels.tsa.arima_process import arma2ma, arma_acovf, arma_pacf

from stad57 import derivation, derivation_pad
from stad57.derivations.statements import read_line
from stad57.derivations.tree import Unreadable

TRUE = [
    ("AR(1)", "gamma(0) = sigma^2/(1 - phi^2)"),
    ("AR(1)", "P(X[t] | X[t-1], X[t+1]) = phi (X[t-1] + X[t+1])/(1 + phi^2)"),
    ("AR(2)", "Cov(X[t], X[t-3]) = phi1 gamma(2) + phi2 gamma(1)"),
    ("MA(2)", "rho(1) = (theta1 + theta1 theta2)/(1 + theta1^2 + theta2^2)"),
    ("ARMA(1,1)", "Var(X[t]) = sigma^2 (1 + 2 phi theta + theta^2)/(1 - phi^2)"),
    ("ARMA(1,1)", "P[n](X[n+2]) = phi^2 X[n] + phi theta W[n]"),
    ("random walk", "Var(X[t+2] + X[t]) = (4 t + 2) sigma^2"),
    ("SMA(1)[12]", "E(X[t] X[t-12]) = Theta sigma^2"),
]
LETTERS = {"phi": "φ", "theta": "θ", "Theta": "Θ", "sigma": "σ", "gamma": "γ", "rho": "ρ"}
SPELLINGS = [
    lambda text: re.sub(r"([XW])\[(.*?)\]", r"\1_{\2}", text),
    lambda text: re.sub(r"[XW](?=[\[_])", lambda found: found[0].lower(), text),
    lambda text: re.sub(r"(?<!\\)(phi|theta)(\d)", r"\1_\2", text),
    lambda text: re.sub(r"(?<!\\)\b(phi|theta|Theta|sigma|gamma|rho)", r"\\\1", text),
    lambda text: re.sub(r"\\?(phi|theta|Theta|sigma|gamma|rho)", lambda found: LETTERS[found[1]], text),
    lambda text: re.sub(r"\b(Cov|Var)\(", r"\\operatorname{\1}(", text),
    lambda text: text.replace("(", r"\left(").replace(")", r"\right)") if "left" not in text else text,
    lambda text: text.replace("^2", "²"),
    lambda text: text.replace("^", "**"),
    lambda text: text.replace("-", "−"),
    lambda text: re.sub(r" ?([-+=,]) ?", r"\1", text),
    lambda text: f"so {text}  # by the model",
]


def mutants(text):
    """The right side with one sign, number or factor changed."""
    left, right = text.split(" = ")
    for found in re.finditer(r" [-+] |(?<![a-z\d])\d+|\b(?:phi|theta|Theta|sigma)\d?", right):
        old = found[0]
        new = str(int(old) + 1) if old.isdigit() else {" + ": " - ", " - ": " + "}.get(old, f"(2 {old})")
        yield f"{left} = {right[: found.start()]}{new}{right[found.end() :]}"


@pytest.mark.parametrize(("model", "text"), TRUE)
def test_every_mutant_of_a_true_line_is_wrong(model, text):
    lines = derivation("\n".join([text, *mutants(text)]), model).lines
    assert [line.text for line in lines if line.status != "wrong"] == [text]
    assert len(lines) > 3


@pytest.mark.parametrize(("model", "text"), TRUE)
def test_a_verdict_survives_any_spelling(model, text):
    rng = Random(text)
    for _ in range(12):
        pair = [text, rng.choice(list(mutants(text)))]
        for respell in (one for one in SPELLINGS if rng.random() < 0.4):
            pair = [respell(line) for line in pair]
        assert [line.status for line in derivation("\n".join(pair), model).lines] == ["right", "wrong"], pair


@pytest.mark.parametrize("seed", range(4))
def test_numbers_agree_with_statsmodels(seed):
    rng = Random(seed)
    a, b, c = (round(rng.uniform(-0.45, 0.45), 2) for _ in range(3))
    ar, ma = [1, -a, -b], [1, c]
    known = {"gamma": arma_acovf(ar, ma, 5, 3), "psi": arma2ma(ar, ma, 5), "pacf": arma_pacf(ar, ma, 5)}
    lines = [f"{name}({h}) = {values[h]:.9f}" for name, values in known.items() for h in range(1, 5)]
    work = derivation("\n".join(lines), f"X[t] = {a} X[t-1] + {b} X[t-2] + W[t] + {c} W[t-1]; sigma^2 = 3")
    assert {line.status for line in work.lines} == {"right"}


PIECES = r"""X[t] W[t-1] X[n+m] x_ gamma( rho(h) Cov( Var( E( P( P[n]( P_ ) ) ) ( [ ] { } | | , , = = = + - * / ^ ^2
    _ 0 1 2 0.5 99 phi theta sigma B nabla sum( j=0..inf \sum_ \frac \hat ~ ... for h >= < let a b Y[t] so
    if otherwise inf t n s ± ² ₁ \text{ by # d/dphi ' -> as log sqrt phi_{ psi( pi ; : odd <b> xbar S(a) lim( in"""


@pytest.mark.parametrize("model", ["ARMA(1,1)", "random walk", "algebra"])
def test_any_text_gets_an_answer(model, rounds=250):
    rng = Random(model)
    for _ in range(rounds):
        parts = re.findall(r"\w+|\W", rng.choice(TRUE)[1]) if rng.random() < 0.6 else []
        for _ in range(rng.randint(1, 2 if parts else 9)):
            place = rng.randint(0, len(parts))
            parts[place : place + rng.randint(0, 1)] = [rng.choice(PIECES.split()) + rng.choice(["", " "])]
        work = derivation("".join(parts), model, "gamma(0) in terms of phi")
        assert work.summary in repr(work) and "Goal" in work._repr_html_()


@pytest.mark.parametrize(
    "text",
    [
        "1 = " + "(" * 200 + "1" + ")" * 200,
        "1 = " + r"\sqrt{" * 80 + "1" + "}" * 80,
        "1 = " + "2^" * 250 + "2",
        "1 = 1" + "/1" * 290,
        "1 = " + "1 + " * 1000 + "1",
        "1 = 1\n" * 5000,
        "1 = 9^9^9^9",
        "1 = sum(j, j=1..10^9)",
        "1 = sum(sum(sum(i j k, i=1..1000), j=1..1000), k=1..1000)",
        "X[t] = (1 - B)^9999 X[t]",
        "gamma(10^8) = 0",
        "pacf(600) = 0",
        "1 = __import__('os').getcwd()",
    ],
    ids=lambda text: text[:20],
)
def test_huge_or_strange_input_is_refused(text):
    assert derivation(text, "AR(1)").lines[0].status in ("unreadable", "unsure")


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("gamma(0) = Var(X[t]", "Close it with )"),
        ("gamma(0) = Var(X[t]))", "This ) closes nothing"),
        ("gamma(0) = sigma^2 + = 1", "Nothing follows +"),
        ("gamma(0) = simga^2", "Did you mean sigma?"),
        ("so gamma(0) = sigma^2 @ 2", "put # before it"),
        ("gamma(0) = sum phi^j", "sum(phi^j, j=0..inf)"),
    ],
)
def test_an_unreadable_line_is_told_how_to_mend_itself(text, advice):
    line = derivation(text, "AR(1)").lines[0]
    assert line.status == "unreadable" and advice in line.message


def test_typed_text_stays_text():
    text = "<img src=x> = 1\n1 = 1 by <script>alert(1)</script>\n# <img src=x>\n1 = 1 \\text{ so <img src=x>}"
    assert not re.search("<img|<script", derivation(text)._repr_html_())


@pytest.mark.parametrize(
    "model", ["AR(", "ARMA(1)", "a nice series", "X[t] = X[t-1]^2 + W[t]", "a = a + 1; X[t] = a W[t]"]
)
def test_a_bad_model_is_an_error_that_shows_a_good_one(model):
    with pytest.raises(ValueError, match=r"AR(MA)?\("):
        derivation("1 = 1", model)


def test_the_pad_marks_as_its_text_changes_and_has_a_fixed_fallback():
    pad = derivation_pad("gamma(1) = theta", "MA(1)", "gamma(1) in terms of theta, sigma")
    stored = repr(pad)
    assert "does not follow" in pad.marked
    pad.text = "gamma(1) = theta sigma^2"
    assert "Goal reached" in pad.marked and repr(pad) == stored


def test_any_mix_of_words_and_symbols_is_read_or_refused():
    pieces = (
        "the so if unless for with error gap1 it's i.e. NB & -> => = = , : ; ( ) [ ] - ... Xt-1 X_t πj γY(1) σv h 1 Var"
    )
    rng = Random(57)
    read = 0
    for _ in range(3000):
        text = rng.choice([" ", " ", ""]).join(rng.choices(pieces.split(), k=rng.randint(1, 9)))
        try:
            read += bool(read_line(text, plain={"V", "W"}).chains)
        except Unreadable as error:
            assert str(error), text
    assert read > 100
