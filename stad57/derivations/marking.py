"""Marks for a derivation: its milestones, then its goal."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from .goals import Goal, family, is_term, matches, read_goal, read_terms, renamings, split_list, uses_only
from .judge import Run
from .model import Model, key_of, written_out
from .quantities import is_quantity
from .result import Derivation, derivation, model_for
from .statements import read_formula
from .tree import DOTS, INDICES, Node, Unreadable, minus, number, operation, symbol
from .trials import Setting, agree, holds
from .unknowns import unknowns_in


@dataclass(frozen=True)
class Milestone:
    """A form that some true step must have. Formulas are listed with commas between them.

    label: what the student is told, such as "the model put inside a covariance".
    about: what the step works out: one of its sides, or a term of one, equals one of these. By default it is the
        goal's left side. "anything" lifts the restriction.
    has: one side must contain all of these, and depend on them. Each is a family (gamma, X, Cov, P, sum, B, log), a
        term (gamma(0), X[n]), "W in Cov" for one inside another, or alternatives joined by "or".
    only: the step's two sides may contain nothing else, apart from numbers, times and lags.
    without: that side may contain none of these.
    shocks: that side must show at least this many different shocks. It tells 4 Var(W[t]) + 9 Var(W[t-1]), which is
        working, from 13 Var(W[t]), which is the result in other words.

    >>> Milestone("the model put inside a covariance", has="W in Cov").label
    'the model put inside a covariance'
    """

    label: str
    about: str = ""
    has: str = ""
    only: str = ""
    without: str = ""
    shocks: int = 0

    def __post_init__(self) -> None:
        if not (self.about or self.has or self.only):
            raise ValueError(f'The milestone "{self.label}" needs at least one of about=, has= and only=.')


@dataclass(frozen=True)
class Assessment:
    """`reached` has each milestone's label and then the goal. `share` runs from 0 to 1. `slip` is the first named."""

    work: Derivation
    reached: dict[str, bool]
    share: float
    slip: str | None


def assess(text: str, model: str, goal: str, milestones: Sequence[Milestone]) -> Assessment:
    """Mark a derivation. The milestones and the goal have equal shares, but the goal earns nothing by itself.

    A wrong or unreadable line costs the last share, so full marks need none.

    >>> steps = [Milestone("the model put inside a variance", has="W in Var")]
    >>> text = "gamma(0) = Var(W[t] + theta W[t-1]) = (1 + theta^2) sigma^2"
    >>> assess(text, "MA(1)", "gamma(0) in terms of theta, sigma", steps).share
    1.0
    """
    if not milestones or len({one.label for one in milestones} | {goal}) <= len(milestones):
        raise ValueError("Give at least one milestone, each with its own label: the bare result earns nothing.")
    work, parsed = derivation(text, model, goal), model_for(model, text)
    target = read_goal(goal, parsed)
    searches = {one.label: _Search(one, target, parsed) for one in milestones}
    reached = {label: search.met(work.runs, alone=True) for label, search in searches.items()}
    if any(reached.values()):
        reached = {label: reached[label] or search.met(work.runs, alone=False) for label, search in searches.items()}
    earned = sum(reached.values()) + (bool(work.goal_reached) and any(reached.values()))
    if any(line.status in ("wrong", "unreadable") for line in work.lines):
        earned = min(earned, len(milestones))
    slip = next((line.slip for line in work.lines if line.slip), None)
    return Assessment(work, reached | {goal: bool(work.goal_reached)}, earned / (len(milestones) + 1), slip)


class _Search:
    """Looks through the true steps for one that meets a milestone."""

    def __init__(self, milestone: Milestone, goal: Goal, model: Model) -> None:
        self.goal, self.shocks = goal, milestone.shocks
        try:
            self.about = () if milestone.about == "anything" else _formulas(milestone.about, model) or (goal.left,)
            self.only, self.without = read_terms(milestone.only, model), read_terms(milestone.without, model)
            self.has = [
                [read_terms(option.replace(" in ", ","), model) for option in item.split(" or ")]
                for item in split_list(milestone.has)
            ]
        except Unreadable as error:
            raise ValueError(f'The milestone "{milestone.label}" cannot be read. {error}') from None

    def met(self, runs: Sequence[Run], alone: bool) -> bool:
        """To earn marks `alone`, with no other milestone met, a step must do more than restate what was at hand."""
        for sides, theirs in itertools.chain(runs, _joined(runs)):
            kept = (one for one in theirs.conditions if "=" not in one.relations or one.symbols() & theirs.indices)
            setting = replace(theirs, conditions=tuple(kept))  # a step for one value of a parameter shows nothing
            pinned = setting.conditions != theirs.conditions
            if len(sides) < 2 or (pinned and not all(holds(setting, *pair) for pair in itertools.pairwise(sides))):
                continue
            opened = [_opened(setting, side) for side in sides if not self._is_fitted(setting, side)]
            for names in renamings(setting, self.about, operation("add", *sides)):
                pairs = itertools.permutations(opened[:12], 2) if self._on_subject(setting, opened, names) else ()
                steps = (pair for pair in pairs if self._fits(setting, *pair, names) and self._is_work(setting, *pair))
                if any(not (alone and self._restates(setting, *step, runs)) for step in steps):
                    return True
        return False

    def _result_at_start(self, runs: Sequence[Run]) -> dict[Node, Node]:
        """The goal's left side and its answer, if the working starts from them."""
        for sides, setting in itertools.islice((run for run in runs if len(run.sides) > 1), 1):
            if sides[0].bare == self.goal.left and uses_only(setting, sides[1], self.goal.allowed):
                return {self.goal.left: operation("group", sides[1])}
        return {}

    def _is_fitted(self, setting: Setting, side: Node) -> bool:
        """Whether a moment equals the goal only because an unknown was chosen to make it so: γ(1) = c Var(W[t])."""
        pairs = (pair for one in setting.constraints for pair in itertools.permutations((one.left, one.right)))
        return any(part.kind == "moment" for part in side.walk()) and any(
            ours == side and unknowns_in(setting, side) and self.goal.left == other.bare for ours, other in pairs
        )

    def _fits(self, setting: Setting, side: Node, other: Node, names: dict[Node, Node]) -> bool:
        if self.shocks and not _shows_shocks(setting, side, self.shocks):
            return False
        only, without = ([term.rewrite(names.get) for term in terms] for terms in (self.only, self.without))
        if any(matches(setting, part, term) for term in without for part in side.walk() if part.name):
            return False
        wanted = ([[term.rewrite(names.get) for term in option] for option in item] for item in self.has)
        rearranged = self.about and not any(agree(setting, side, one.rewrite(names.get)) for one in self.about)
        whole = minus(side, other) if rearranged and not self.without else side  # terms may be on either side of =
        if not all(any(_contains(setting, whole, option) for option in item) for item in wanted):
            return False
        return not only or all(uses_only(setting, one, only) or one.bare == self.goal.left for one in (side, other))

    def _on_subject(self, setting: Setting, sides: list[Node], names: dict[Node, Node]) -> bool:
        for subject in (one.rewrite(names.get) for one in self.about):
            vanishes = holds(setting, subject, number(0))
            for side in sides:
                if vanishes:  # then equality says little, so it must be the same kind of thing, about the same series
                    kinds = [{family(part) for part in one.walk() if part.kind == "index"} for one in (side, subject)]
                    alike = self.goal.is_left(setting, side, subject) or (
                        side.kind == subject.kind and kinds[0] >= kinds[1]
                    )
                    if alike and agree(setting, side, subject):
                        return True
                elif agree(setting, side, subject) or any(
                    is_term(part)
                    and is_term(subject)
                    and agree(setting, part, subject)
                    and _matters(setting, side, part)
                    for part in _outer_terms(side)
                    if not part.label or part.label == subject.label or family(part) == "pacf"
                ):
                    return True
        return not self.about

    def _is_work(self, setting: Setting, side: Node, other: Node) -> bool:
        """A step is no work if it is the bare result, or if it would hold whatever its terms meant."""
        if self._is_end(setting, side) and self._is_end(setting, other):
            return False
        for name, answer in ((side, other), (other, side)):
            if _is_plain_moment(setting, name) and answer.bare != self.goal.left and self._is_end(setting, answer):
                return False
        if not any(_is_opaque(setting, part) for part in (*_outer_terms(side), *_outer_terms(other))):
            return side != other
        return not _is_identity(setting, side, other)

    def _restates(self, setting: Setting, side: Node, other: Node, runs: Sequence[Run]) -> bool:
        """Whether a step copies a model's equation, leaps from one to the result, or rearranges what it assumed."""
        for one, formula in ((side, other), (other, side)):
            if _is_given(setting, one, formula):
                return True
            if _is_given(setting, self.goal.left, formula) and self._is_end(setting, one):
                ends = {side.bare for run in runs for side in run.sides if self._is_end(run.setting, side)}
                return len(ends - {self.goal.left}) < 2  # a first form, before it is tidied, shows the work
        assumed = self._result_at_start(runs)
        return bool(assumed) and _is_identity(setting, side.rewrite(assumed.get), other.rewrite(assumed.get))

    def _is_end(self, setting: Setting, side: Node) -> bool:
        """Whether a side is just the goal's left side or the answer, perhaps with padding that comes to nothing."""
        left, allowed = self.goal.left, self.goal.allowed

        def idle(part: Node) -> Node | None:
            if not is_term(part):
                return None
            if part != left and _is_one(setting, part):
                return number(1)
            return part if part.label or _matters(setting, side, part) else number(0)

        kept = side.rewrite(idle).bare
        if kept == left or (uses_only(setting, _undressed(setting, kept), allowed) and agree(setting, side, left)):
            return True
        if kept.kind in ("times", "over", "negative") and any(
            self._is_end(setting, factor) for factor in kept.args if factor.kind == "group" or factor == left
        ):
            return True
        terms = kept.args if kept.kind == "add" else (kept,)
        for count in range(1, min(len(terms), 6) + 1):
            for chosen in itertools.combinations(terms[:6], count):
                whole, rest = operation("add", *chosen), [term for term in terms if term not in chosen]
                if any(
                    setting.model.find_series(part.name) in setting.model.series
                    for term in rest
                    if not _is_stray(setting, term, left)
                    for part in term.walk()
                ):
                    continue  # Cov(W[t], X[t-1]) is 0, but saying so is part of the work
                plain = all(term.bare == left for term in chosen) or uses_only(setting, whole, allowed)
                if plain and agree(setting, whole, left) and agree(setting, side, left):
                    return True
        return False


def _joined(runs: Sequence[Run]) -> Iterator[Run]:
    """Y = a on one line and Y = b on a later one, as the step a = b that they would make in a chain."""
    latest: dict[Node, Node] = {}
    for sides, setting in (run for run in runs if len(run.sides) > 1):
        before, latest[sides[0]] = latest.get(sides[0]), sides[-1]
        if before and before not in sides and holds(setting, before, sides[1]):
            yield Run([before, sides[1]], setting)


def _formulas(text: str, model: Model) -> tuple[Node, ...]:
    return tuple(read_formula(item, *model.vocabulary(model.definitions)).bare for item in split_list(text))


def _opened(setting: Setting, node: Node, depth: int = 3) -> Node:
    """With the student's abbreviations written out."""

    def body(part: Node) -> Node | None:
        key = key_of(part, setting.definitions)
        if not depth or not key or key in setting.model.definitions:
            return None
        timed = set(setting.definitions[key].arguments) <= INDICES  # S(theta) stays, for its derivative
        formula = written_out(part, setting.definitions) if timed else None
        return formula and operation("group", _opened(setting, formula, depth - 1))

    return node.rewrite(body).bare


def _undressed(setting: Setting, side: Node) -> Node:
    """Without wrappers that do nothing: a sum of one term or of copies, and the forecast of a value that is known.

    The variance of a shock is one too, if it is the side's only covariance: 13 Var(W[t]) is just 13 σ².
    """
    moments = {part for part in side.walk() if part.kind == "moment"}

    def inside(part: Node) -> Node | None:
        if part.kind == "sum" and not part.args[1].symbols() | part.args[2].symbols():
            body, first, last = part.args
            return body if first == last or part.name not in body.symbols() else None
        if moments == {part} and part.name == "Var" and part.args[0].kind == "index":
            noise = setting.model.find_series(part.args[0].name) or ""
            return setting.model.covariances.get((noise, noise))
        known = part.kind in ("forecast", "predict") and part.args[0].kind == "index"
        return part.args[0] if known and holds(setting, part, part.args[0]) else None

    return side.rewrite(inside)


def _distance(node: Node) -> Node | None:
    """How far apart the two times of a covariance are."""
    if node.kind == "call" and family(node) in ("gamma", "rho") and len(node.args) == 1:
        return node.args[0]
    if node.kind != "moment":
        return None
    pair = node.args[0].args if node.name == "E" else (node.args[0], node.args[-1])
    return minus(pair[0].args[0], pair[1].args[0]) if [one.kind for one in pair] == ["index"] * 2 else None


def _is_stray(setting: Setting, term: Node, subject: Node) -> bool:
    """Whether a term is a covariance at a lag that putting the model into the subject could not have led to."""
    lag, gaps = _distance(subject), [_distance(part) for part in term.walk() if part.kind == "moment"]
    if not lag or len(gaps) != 1 or not gaps[0]:
        return False
    reach = number(max(2, setting.worlds[0].longest_lag))
    misses = (Node("call", "abs", (miss,)) for miss in (minus(gaps[0], lag), operation("add", gaps[0], lag)))
    return not any(holds(setting, Node("call", "max", (miss, reach)), reach) for miss in misses)


def _is_plain_moment(setting: Setting, side: Node) -> bool:
    """Whether a side is a moment of the series with nothing put in yet, such as Cov(X[t], X[t-1]), or γ(1)/γ(0)."""
    if side.kind == "over":
        parts = [part for part in side.walk() if is_quantity(part)]
        rest = side.rewrite(dict.fromkeys(parts, DOTS).get)
        alone = all(part.kind in ("over", "times", "group", "dots") or part.name == "sqrt" for part in rest.walk())
        return alone and all(family(part) == "gamma" or _is_plain_moment(setting, part) for part in parts)
    parts = [part for arg in side.args for part in arg.walk() if part.kind == "index" and _matters(setting, arg, part)]
    names = [setting.model.find_series(part.name) for part in parts]
    return side.kind == "moment" and len(names) <= 2 and all(name in setting.model.series for name in names)


def _is_identity(setting: Setting, side: Node, other: Node) -> bool:
    """Whether a step would hold whatever its terms meant."""
    side, other = side.rewrite(_by_definition), other.rewrite(_by_definition)
    terms = [part for part in (*_outer_terms(side), *_outer_terms(other)) if _is_opaque(setting, part)]
    blanks: dict[Node, Node] = {}
    for term in terms:
        same = (
            old
            for old in blanks
            if term.kind == "call"
            and old.name.removesuffix("_x") == term.name.removesuffix("_x")
            and holds(setting, old, term)
        )
        blanks.setdefault(term, blanks.get(next(same, term), symbol(f"blank{len(blanks)}")))
    return holds(replace(setting, constraints=()), side.rewrite(blanks.get), other.rewrite(blanks.get))


def _is_given(setting: Setting, name: Node, formula: Node) -> bool:
    """Whether a step gives a moment of single shocks, or has just the terms of the model's equation for a series."""
    if name.kind == "moment":
        shocks = all(setting.model.find_series(arg.name) in setting.model.noises for arg in name.args)
        return shocks and not any(map(is_quantity, formula.walk()))
    equation = setting.model.equations.get(setting.model.find_series(name.name) or "")
    if not equation or name.kind != "index":
        return False
    ours, theirs = (
        {(part.name.lower(), part.args) for part in one.walk() if setting.model.find_series(part.name)}
        for one in (equation.residual, minus(name, formula))
    )
    return ours == theirs


def _by_definition(term: Node) -> Node | None:
    """ρ(h) as γ(h)/γ(0), and Var(A) as Cov(A, A)."""
    if term.kind == "moment" and term.name == "Var":
        return Node("moment", "Cov", term.args * 2)
    if term.kind != "call" or family(term) != "rho" or len(term.args) != 1:
        return None
    gamma = term._replace(name=term.name.replace("rho", "gamma"))
    return operation("group", operation("over", gamma, gamma._replace(args=(number(0),))))


def _shows_shocks(setting: Setting, side: Node, count: int) -> bool:
    """Whether a side has this many different shocks in it, or a sum over them."""
    model = setting.model
    shocks = {part for part in side.walk() if part.kind == "index" and model.find_series(part.name) in model.noises}
    summed = any(part.kind in ("sum", "series") for part in side.walk())
    return len(shocks) >= (1 if summed else count)


def _is_one(setting: Setting, term: Node) -> bool:
    """Whether a term is a correlation of something with itself, such as ρ(0), which any result can be multiplied by."""
    return (family(term) == "rho" or term.name == "Corr") and is_quantity(term) and holds(setting, term, number(1))


def _is_opaque(setting: Setting, term: Node) -> bool:
    timed = term.kind == "index" and bool(term.symbols() & INDICES or setting.model.find_series(term.name))
    return (
        is_quantity(term)
        or timed
        or term.kind in ("sum", "series", "derivative", "limit")
        or family(term) == "pacf"
        or bool(key_of(term, setting.definitions))
    )


def _outer_terms(node: Node) -> Iterator[Node]:
    if is_term(node) or node.kind in ("sum", "series", "derivative", "limit"):
        yield node
    else:
        for arg in node.args:
            yield from _outer_terms(arg)


def _matters(setting: Setting, side: Node, part: Node) -> bool:
    """Whether a side changes when this part of it does, as it does not with + 0 Cov(…) or + γ(0) − γ(0)."""
    nudged = operation("group", operation("add", operation("times", Node("number", "2"), part), symbol("nudge")))
    return not holds(setting, side, side.rewrite({part: nudged}.get))


def _contains(setting: Setting, side: Node, nested: Sequence[Node]) -> bool:
    """Whether a side depends on the last of these terms, with the others inside it."""
    for part in side.walk():
        if (part.name or part.kind == "series") and part.kind != "number" and matches(setting, part, nested[-1]):
            inside = len(nested) == 1 or any(_holds_within(setting, arg, nested[:-1]) for arg in part.args)
            idle = nested[-1].name in ("rho", "Cov", "Corr") and part != nested[-1] and _is_one(setting, part)
            if inside and not idle and _matters(setting, side, _outermost(side, part)):
                return True
    return False


def _holds_within(setting: Setting, argument: Node, nested: Sequence[Node]) -> bool:
    for part in argument.walk():
        if part.name and part.kind != "number" and matches(setting, part, nested[-1]):
            if len(nested) > 1:
                return any(_holds_within(setting, arg, nested[:-1]) for arg in part.args)
            if _matters(setting, argument, part):
                return True
    return False


def _outermost(side: Node, part: Node) -> Node:
    """The moment or predictor that holds a part. A shock inside one may add nothing to it, and still be needed."""
    return next((term for term in side.walk() if is_quantity(term) and part in term.walk()), part)
