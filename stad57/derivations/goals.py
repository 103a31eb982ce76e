"""A goal, such as "gamma(1) in terms of phi, theta, sigma", and whether a derivation has reached it."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from .evaluate import ELEMENTARY
from .judge import Run, is_word
from .model import OPERATORS, Model, key_of, written_out
from .quantities import is_quantity
from .statements import Chain, read_formula, read_line
from .tree import INDICES, Node, Unreadable, number, symbol
from .trials import Setting, agree, holds, meets_all


def split_list(text: str) -> list[str]:
    """The items of a list in words, leaving alone the commas inside brackets."""
    items, depth = [""], 0
    for character in re.sub(r"\band\b", ",", text):
        depth += (character in "([{") - (character in ")]}")
        if character == "," and not depth:
            items.append("")
        else:
            items[-1] += character
    return [item.strip() for item in items if item.strip()]


def read_terms(text: str, model: Model) -> tuple[Node, ...]:
    """Symbols such as phi, terms such as gamma(h-1), and whole families such as gamma, X, Cov or sum."""
    families = {"Cov", "Var", "Corr", "E", "P", "sum", "pacf", *ELEMENTARY}
    items = [item for item in split_list(text) if item not in ("numbers", "a number", "nothing")]
    nodes = [
        symbol(item) if item in families else read_formula(item, *model.vocabulary(model.definitions)) for item in items
    ]
    return tuple(node.args[0] if node.kind == "power" and node.args[0].label else node for node in nodes)


def family(node: Node) -> str:
    """The kind of thing that a term is, whatever its spelling."""
    if node.kind in ("predict", "forecast"):
        plain = node.args[0].name.lower() if node.name == "X" else ""
        return plain if plain.endswith("tilde") else "Cov" if node.name in ("MSE", "Var") else "P"
    if node.kind == "moment":
        return "Cov"
    if node.kind in ("sum", "series"):
        return "sum"
    if (
        node.kind == "index"
        and node.name == "phi"
        and re.fullmatch(r"phi\d\d|", node.label or "")
        and (node.label or len(node.args) > 1)
    ):
        return "pacf"
    if node.name in ("Cov", "Var", "Corr", "E", "P"):
        return "P" if node.kind == "symbol" and node.name == "P" else "Cov"
    if node.name in OPERATORS:
        return "B"
    name = node.name.split("_")[0] if node.kind == "call" or node.name.startswith(("gamma", "rho")) else node.name
    if node.kind == "index" and name.lower() == "xhat":
        return "P"
    return name.lower() if re.fullmatch(r"[A-Z]\d?(tilde|hat|bar)?", name) and name not in INDICES else name


def is_term(node: Node) -> bool:
    return (
        node.kind in ("symbol", "index") or is_quantity(node) or (node.kind == "call" and node.name not in ELEMENTARY)
    )


def matches(setting: Setting, node: Node, term: Node) -> bool:
    """Whether a part of a formula is this term, or one of this family."""
    if node == term or (term.kind == "symbol" and family(node) == family(term)):
        return True
    if term.label and node.label and "pacf" not in (family(term), family(node)):  # phi1 for phi, sigma_w for sigma
        stems = {re.sub(r"_.*|\d+", "", one.name).lower() for one in (node, term)}
        return node.label == term.label or (
            len(stems) == 1 and not node.symbols() & INDICES and holds(setting, node, term)
        )
    return family(node) == family(term) and is_term(node) and agree(setting, node, term)


def uses_only(setting: Setting, node: Node, terms: Sequence[Node], bound: frozenset[str] = frozenset()) -> bool:
    """Whether a formula is made of numbers and these terms. The student's own abbreviations are opened."""
    if node.kind in ("sum", "product", "series"):
        finite = (
            node.kind != "series"
            and "inf" not in node.symbols()
            and any(
                term.name in ("sum", *INDICES) or term.kind == "symbol" and term.name in ("x", "X", "psi", "pi")
                for term in terms
            )
        )
        if not finite and not any(term.name == "sum" for term in terms):
            return False
        parts = node.args[1:] if node.kind == "series" else node.args
        return all(uses_only(setting, arg, terms, bound | {node.name}) for arg in parts)
    if node.kind in ("limit", "derivative"):
        return False
    if not is_term(node):
        return all(uses_only(setting, arg, terms, bound) for arg in node.args)
    if (
        node.name in ("pi", "e", "inf", *bound, *INDICES)
        and node.kind == "symbol"
        and node.name not in setting.definitions
    ):
        return True
    if any(matches(setting, node, term) for term in terms if term.kind == "symbol" or not node.symbols() & bound):
        return True
    key = key_of(node, setting.definitions)
    if not key or key in setting.model.definitions or key in bound:
        return False
    body, arguments = setting.definitions[key]
    if node.kind == "index" and (term := written_out(node, setting.definitions)):
        return uses_only(setting, term, terms, bound | {str(key)})
    inside = all(uses_only(setting, arg, terms, bound) for arg in node.args)
    return inside and uses_only(setting, body, terms, bound | {*arguments, str(key)})


def renamings(setting: Setting, ours: Sequence[Node], theirs: Node) -> Iterator[dict[Node, Node]]:
    """Ways to swap our letters for the student's, who may write k for h, or t for n."""
    used, wanted = setting.symbols(theirs) & setting.indices, setting.symbols(*ours) & setting.indices
    yield {}
    missing, spare = sorted(wanted - used), sorted(used - wanted)
    for choice in itertools.islice(itertools.permutations(spare, len(missing)), 6) if missing else ():
        if all((a in "tsnT") == (b in "tsnT") for a, b in zip(missing, choice, strict=True)):
            yield {symbol(a): symbol(b) for a, b in zip(missing, choice, strict=True)}


def with_differences_named(runs: Sequence[Run]) -> list[Run]:
    """The runs, and again with Y[t-1] for ∇X[t-1] wherever the model has such a name for the result of an operator."""

    def named(setting: Setting, node: Node) -> Node | None:
        if node.kind != "times" or len(node.args) < 2:
            return None
        *factors, operator, value = node.args
        if value.kind == "index" and operator.symbols() & OPERATORS:
            for other in (value._replace(name=name) for name in setting.model.series if name != value.name):
                if holds(setting, Node("times", "", (operator, value)), other):
                    return Node("times", "", (*factors, other)) if factors else other
        return None

    again = [Run([side.rewrite(partial(named, setting)) for side in sides], setting) for sides, setting in runs]
    return [*runs, *(new for old, new in zip(runs, again, strict=True) if new.sides != old.sides)]


def with_unknowns_solved(runs: Sequence[Run]) -> list[Run]:
    """The runs, and again with each unknown coefficient replaced by the value that was worked out for it."""
    values = {
        sides[0].label: Node("group", "", (sides[-1],))
        for sides, setting in runs
        if len(sides) > 1 and sides[0].label in setting.solved
    }
    again = []
    for sides, setting in runs if values else ():
        solved = sides
        for _ in range(min(len(values), 3)):  # c2 = 1 - c1 needs a second pass
            solved = [side.rewrite(lambda part: values.get(part.label or "")) for side in solved]
        if solved != sides and sum(1 for side in solved for _ in side.walk()) < 1000:
            again.append(Run(solved, replace(setting, definitions=runs[-1].setting.definitions | setting.definitions)))
    return [*runs, *again]


def _lag(node: Node) -> Node | None:
    """The h of gamma(h), pacf(h) or phi_{hh}."""
    if node.kind == "call" and is_quantity(node) and len(node.args) == 1:
        return node.args[0]
    if node.kind == "index" and family(node) == "pacf":
        return Node("number", node.label[-1]) if node.label else node.args[-1]
    return None


def _open_ended(setting: Setting, condition: Chain) -> bool:
    """Whether a condition only leaves out the first few lags, as h >= 2 does."""
    names = condition.symbols()
    large = (setting.scope(setting.worlds[0], dict.fromkeys(names, lag)) for lag in (50.0, 51.0))
    return bool(names) and names <= setting.indices and all(meets_all(scope, [condition]) for scope in large)


@dataclass(frozen=True)
class Goal:
    text: str
    left: Node
    allowed: tuple[Node, ...]
    conditions: tuple[Chain, ...]

    def is_left(self, setting: Setting, side: Node, left: Node) -> bool:
        """Whether a side is the goal's left side, perhaps under another name, as Var(X[t]) is γ(0)."""
        side = side.bare
        if not agree(setting, side, left):
            return False
        if side == left or not holds(setting, left, number(0)):
            return side == left or not uses_only(setting, side, self.allowed)
        kinds = {family(side), family(left)}  # everything that is 0 equals the left side, so look closer
        if (ours := _lag(left)) and (theirs := _lag(side)):
            return holds(setting, Node("call", "abs", (ours,)), Node("call", "abs", (theirs,)))
        if len(kinds) > 1 or side.kind == "moment":
            noises = {part.name for part in side.walk()} & set(setting.model.noises)
            return kinds <= {"gamma", "rho", "Cov"} and (not noises or left.kind == "moment")
        return True

    def is_answer(self, setting: Setting, side: Node, left: Node, allowed: Sequence[Node]) -> bool:
        circular = any(
            is_term(part)
            and family(part) == family(left)
            and is_term(left)
            and agree(setting, part, left)
            and not holds(setting, left, number(0))
            for part in side.walk()
        )
        return side.bare != left and not circular and uses_only(setting, side, allowed) and agree(setting, side, left)

    def reached(self, runs: Sequence[Run]) -> bool:
        """Whether some run joins the left side to an answer, under the goal's conditions and no narrower ones."""
        for sides, theirs in (run for run in reversed(runs) if len(run.sides) > 1):
            for names in renamings(theirs, [self.left], Node("add", "", tuple(sides))):
                left, *terms = (node.rewrite(names.get) for node in (self.left, *self.allowed))
                setting = self._setting(theirs, names)
                answers = [side for side in sides if self.is_answer(setting, side, left, terms)]
                if any(map(is_word, answers)) and not holds(setting, left, number(0)):
                    return True
                if answers and any(self.is_left(setting, side, left) for side in sides if side not in answers):
                    return True
        return False

    def aimed_at(self, theirs: Setting, formula: Node) -> tuple[Setting, Node] | None:
        """The goal's setting and left side, in the student's letters, if a formula has the form of an answer."""
        *_, names = renamings(theirs, [self.left], formula)
        left, *terms = (node.rewrite(names.get) for node in (self.left, *self.allowed))
        setting = self._setting(theirs, names)
        return (setting, left) if uses_only(setting, formula, terms) else None

    def _setting(self, theirs: Setting, names: dict[Node, Node]) -> Setting:
        """The goal's conditions for the student's, and without any meaning that the student gave its left side."""
        ours = [one._replace(sides=tuple(side.rewrite(names.get) for side in one.sides)) for one in self.conditions]
        conditions = ours or [one for one in theirs.conditions if _open_ended(theirs, one)]
        definitions, parts = dict(theirs.definitions), list(self.left.walk())
        for part in parts:
            key = key_of(part, definitions)
            if key and key not in theirs.model.definitions and not _is_estimate(theirs, part, definitions[key].body):
                del definitions[key]
        labels = {part.label for part in parts}
        constraints = tuple(one for one in theirs.constraints if not one.unknowns & labels)
        if constraints != theirs.constraints:  # what was solved with them no longer holds
            constraints = tuple(one._replace(solutions={}) for one in constraints)
        return replace(theirs, conditions=tuple(conditions), definitions=definitions, constraints=constraints)


def _is_estimate(setting: Setting, name: Node, body: Node) -> bool:
    """Whether a name such as phihat stands for the phi at which one of the model's own functions is flat."""
    variable = body.label
    if not variable or (name.label or "").replace("hat", "") != variable:
        return False
    functions = [one.body for one in setting.model.definitions.values() if variable in setting.symbols(one.body)]
    return any(holds(setting, Node("derivative", variable, (one,)), number(0)) for one in functions)


def read_goal(text: str, model: Model) -> Goal:
    """ "LEFT in terms of A, B, C", then perhaps "for h >= 1". With no list, the answer must be a number."""
    wanted, *conditions = re.split(r",?\s+(?=for\s)", text, maxsplit=1)
    left, *allowed = re.split(r",?\s+in terms of\s+|\s+as a number", wanted, maxsplit=1)
    if conditions and not allowed:
        conditions[0], *allowed = re.split(r",?\s+in terms of\s+", conditions[0], maxsplit=1)
    try:
        node = read_formula(left, *model.vocabulary(model.definitions)).bare
        limits = read_line(conditions[0]).conditions if conditions else []
        return Goal(text, node, read_terms("".join(allowed), model), tuple(limits))
    except Unreadable as error:
        example = '"gamma(h) in terms of phi, sigma, for h >= 0"'
        raise ValueError(f'The goal "{text}" cannot be read. {error} A goal looks like {example}.') from None
