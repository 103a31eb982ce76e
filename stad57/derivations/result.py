"""`derivation`, and how its result is shown."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from html import escape

from numpy.linalg import LinAlgError

from .goals import Goal, is_term, read_goal, with_differences_named, with_unknowns_solved
from .judge import Judge, Run
from .lines import Line
from .model import EXAMPLES, Model, read_model
from .tree import Unreadable, Unsure, number
from .trials import agree
from .typeset import pretty, statement_tex
from .world import worlds_of

MARKS = {"right": "✓", "follows": "↳", "wrong": "✗", "unreadable": "?", "unsure": "?", "defined": "≔", "noted": " "}
OPENINGS = {
    "wrong": "Line {} does not follow.",
    "unreadable": "Line {} cannot be read.",
    "unsure": "Line {} is not checked.",
    "follows": "Follows from the line above.",
}
# Inline, because JupyterLab drops style sheets from a notebook that it does not yet trust.
COLOURS = {"right": "success-color1, #2e7d32", "wrong": "error-color1, #c62828", "unreadable": "warn-color0, #b26a00"}
CELL = "text-align:left;vertical-align:baseline;padding:4px 6px;border:0;background:none;max-width:none"


@dataclass(frozen=True, repr=False)
class Derivation:
    """The `lines`, each with its `status`, `message` and `slip`; and `goal_reached`, which is None with no goal."""

    lines: list[Line]
    goal: str | None = None
    goal_reached: bool | None = None
    runs: list[Run] = field(default_factory=list, compare=False)

    @property
    def first_wrong(self) -> int | None:
        """The first false line, counting non-blank lines from 1, or None. A line that cannot be read is not false."""
        return next((line.number for line in self.lines if line.status == "wrong"), None)

    @property
    def summary(self) -> str:
        """A sentence on the whole, and one on the goal."""
        first = {line.status: line.number for line in reversed(self.lines)}
        if "wrong" in first:
            verdict = f"The first wrong line is line {first['wrong']}."
        elif "unreadable" in first or "unsure" in first:
            verdict = f"No wrong line was found, but line {first.get('unreadable') or first['unsure']} is not checked."
        else:
            verdict = "Every step holds." if "right" in first else "There is no step to check yet."
        if trusted := [str(line.number) for line in self.lines if line.message.startswith("Taken as an equation")]:
            verdict += f" Taken on trust: line {', '.join(trusted)}."
        if self.goal is None:
            return verdict
        return f"{verdict} Goal {'reached' if self.goal_reached else 'not reached yet'}: {self.goal}."

    def __repr__(self) -> str:
        rows = []
        for line in self.lines:
            rows.append(f"{MARKS[line.status]} {line.number:>2}  {line.text}")
            if line.column is not None:
                rows.append(" " * (6 + line.column) + "^")
            if note := _note(line):
                rows.append(f"      {note}")
        return "\n".join([*rows, self.summary])

    def _repr_html_(self) -> str:
        rows = "".join(map(_row, self.lines))
        table = f'<table style="margin:0;border:0;font-size:inherit;table-layout:auto">{rows}</table>' if rows else ""
        summary = f'<p style="margin:6px"><b>{escape(self.summary)}</b></p>'
        classes = "stad57-derivation tex2jax_ignore mathjax_ignore"
        return f'<div class="{classes}" style="font-size:15px;overflow-x:auto">{table}{summary}</div>'


def _note(line: Line) -> str:
    return f"{OPENINGS.get(line.status, '').format(line.number)} {line.message}".strip()


def _row(line: Line) -> str:
    from ..core.mathml import to_mathml

    statement = line.statement
    if statement and (statement.chains or statement.conditions):
        indent = "2.5em" if statement.chains and statement.chains[0].continues else "0"
        shown = f'<span style="font-size:1.15em;margin-left:{indent}">{to_mathml(statement_tex(statement))}</span>'
        shown += f' <i style="margin-left:1.5em">{escape(statement.remark)}</i>' if statement.remark else ""
    elif statement:
        shown = f"<i>{escape(statement.remark or line.text.lstrip('#'))}</i>"
    else:
        place = len(line.text) if line.column is None else line.column
        pointer = f"<mark>{escape(line.text[place : place + 1]) or '&nbsp;'}</mark>" if line.column is not None else ""
        shown = f"<code>{escape(line.text[:place][:600])}{pointer}{escape(line.text[place + 1 :])}</code>"
    colour = f"color:var(--jp-{COLOURS[line.status]})" if line.status in COLOURS else ""
    note = f'<div style="margin-top:4px;max-width:46em">{escape(_note(line))}</div>' if _note(line) else ""
    return (
        f'<tr style="background:none"><td style="{CELL};opacity:0.7">{line.number}</td>'
        f'<td style="{CELL};{colour}" title="{line.status}">'
        f'<b role="img" aria-label="{line.status}">{MARKS[line.status]}</b></td>'
        f'<td style="{CELL}">{shown}{note}</td></tr>'
    )


def model_for(description: str, text: str = "") -> Model:
    """The model, once it is known to be usable. A stationary series has mean 0, unless the working speaks of μ."""
    if not isinstance(description, str):
        raise TypeError(f"model must be a string, not {type(description).__name__}. {EXAMPLES}")
    if re.search(r"(?<![a-zA-Z])mu(?![a-z])|[μµ]", text):
        description = re.sub(r"^\s*stationary\s*(?=;|$)", "stationary with mean mu", description, flags=re.MULTILINE)
    model = read_model(description)
    try:
        world = worlds_of(model)[0]
        for name in model.groups:
            world.series(name, 1)
    except RecursionError:
        raise ValueError(f"The model cannot be used: a name in it is defined by itself. {EXAMPLES}") from None
    except LinAlgError:
        raise ValueError(f"The model cannot be used: its equations do not settle the series. {EXAMPLES}") from None
    except (Unsure, Unreadable, ArithmeticError) as error:
        raise ValueError(f"The model cannot be used. {error} {EXAMPLES}") from None
    return model


def derivation(text: str, model: str = "stationary", goal: str | None = None) -> Derivation:
    r"""Check lines of algebra, by trying both sides of each = in many draws of the parameters, times and lags.

    text: the lines, in plain text, LaTeX (use r"...") or Unicode. One that starts with = continues the line above.
        Write X[t-1], W[t], phi, sigma^2, E, Var, Cov, gamma(h), rho(h), psi(j), B, sum(phi^j, j=0..inf),
        P(X[t] | X[t-1]) and P[n](X[n+2]). End a line with ", for h >= 1" to restrict it and those after it.
    model: "AR(2)", "ARMA(1,1)", "random walk", "stationary", or equations, such as "X[t] = 2 + 0.5 X[t-1] + W[t]".
    goal: where to get to, such as "gamma(1) in terms of phi, theta, sigma".

    Returns the lines, typeset and marked. `.first_wrong` is the number of the first false one, or None.

    >>> work = derivation("gamma(1) = Cov(phi X[t-1] + W[t], X[t-1]) \n = phi gamma(1)", model="AR(1)")
    >>> work.first_wrong
    2
    """
    if not isinstance(text, str):
        raise TypeError(f'text must be a string, not {type(text).__name__}. Put the lines between r""" and """.')
    if goal is not None and not isinstance(goal, str):
        raise TypeError('goal must be a string, such as "gamma(1) in terms of phi, sigma".')
    parsed = model_for(model, text[:10_000])
    target = read_goal(goal, parsed) if goal else None
    judge = Judge(_restore_backslashes(text), parsed)
    runs = with_differences_named(judge.runs) if target else judge.runs
    reached = target.reached(with_unknowns_solved(runs)) if target else None
    return Derivation(judge.lines, goal or None, _judge_closing(judge, target, bool(reached)) or reached, runs)


def _judge_closing(judge: Judge, goal: Goal | None, reached: bool) -> bool:
    """Judge a last formula that has only a word for its left side. Returns whether it reaches the goal.

    Called the answer, it must be the goal, or else the formula above. Under any other word it may be something else.
    """
    if not judge.closing or judge.closing.line.status not in ("noted", "defined", "right"):
        return False
    line, word, formula, above, setting = judge.closing
    declared, aim = word.lower() in ("answer", "ans", "result"), goal.aimed_at(setting, formula) if goal else None
    if aim and agree(*aim, formula):
        line.record("right")
        return not agree(*aim, number(0))  # much is 0, so that shows nothing
    if above and agree(setting, above, formula):
        return False
    if declared and above and not goal:
        aim = setting, above
    if aim and (declared or (not reached and any(map(is_term, formula.walk())))):
        reason, slip = judge.why_not(*aim, formula)
        if reason and declared:
            line.record("wrong", f"It is taken as your answer for {pretty(aim[1])}. {reason}", slip)
        elif reason:
            line.record("unsure", f"If this is your answer for {pretty(aim[1])}, it is false. {reason}")
    return False


def bare_verdicts(text: str, model: str) -> list[Line]:
    """The lines as `derivation` judges them, but with no search for the slip in a wrong one."""
    return Judge(_restore_backslashes(text), model_for(model, text[:10_000]), explains=False).lines


def _restore_backslashes(text: str) -> str:
    r"""Without the r of r"...", Python turns the \t of \theta into a tab, and so on. Put them back."""
    lost = {
        "\t": "t(?:heta|ext|ilde|imes|frac|au|o\\b)",
        "\r": "r(?:ho|ight)",
        "\n": "n(?:abla|eq)",
        "\f": "f",
        "\v": "v",
        "\b": "b",
        "\a": "a",
    }
    for character, command in lost.items():
        text = re.sub(f"{character}(?={command[1:]})", "\\\\" + command[0], text)
    return text
