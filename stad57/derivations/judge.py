"""A verdict on each line of a derivation."""

from __future__ import annotations

import itertools
import re
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from .lines import Line, split_lines
from .model import Definition, Model, as_definition, key_of
from .quantities import has_moments, is_known
from .roles import gives_a_name, sorted_out, starts_from_zero
from .slips import Mistake, explain
from .statements import FUNCTION_LETTERS, Chain, read_line
from .tokens import GREEK, other_spacings
from .tree import INDICES, INFINITY, Node, OutOfScope, Unreadable, Unsure, minus, number, operation, symbol
from .trials import Setting, agree, evaluate, find_failure, holds, other_readings, scopes
from .typeset import pretty
from .unknowns import constrained, impose, unknowns_in
from .unsaid import (
    at_time_t,
    completed,
    is_general_rule,
    is_own_predictor,
    refuse_complex_numbers,
    refuse_trailing_dots,
    untimed,
)

MOST_LINES, MOST_CHARACTERS, MOST_STEPS = 80, 8000, 150
HALF_IN_WORDS = "Part of a formula is in words. If it is a step, write all of it in symbols."


class Run(NamedTuple):
    """Formulas that have been shown to be equal, and what was in force by the last of them."""

    sides: list[Node]
    setting: Setting


class Closing(NamedTuple):
    """A formula that is given under a word, as in "the answer = …" or "which is …", with no step after it."""

    line: Line
    word: str
    formula: Node
    above: Node | None
    setting: Setting


def is_word(side: Node) -> bool:
    """Whether a side is the student's word for a result, such as MSE or variance, and not a letter."""
    spelt = re.fullmatch("[A-Za-z]{3,}(?<!hat|bar)", side.name)
    return side.kind == "symbol" and bool(spelt) and side.name not in GREEK


class Judge:
    """Works down the lines, keeping the definitions and conditions that they make.

    Most of its time over a wrong line goes on saying why. It does not, unless it `explains`.
    """

    def __init__(self, text: str, model: Model, explains: bool = True) -> None:
        self.explains = explains
        self.setting = Setting(model, dict(model.definitions))
        self.runs: list[Run] = []
        self.previous: Node | None = None  # what a line that starts with = carries on from
        self.broken = self.skipped = False  # whether this chain has a wrong step, and whether it has just lost a line
        self.in_sentence = False  # whether the line above had words, which a "so a = …" may be finishing
        self.steps = 0
        self.lost: set[str] = set()  # names that an unreadable line may have been defining
        self.cases: list[list[Chain]] = []  # the conditions under which the latest left side has been given
        self.subject: Node | None = None
        self.threads: list[Run] = []  # other formulas that a line which starts with = may be carrying on
        self.closing: Closing | None = None
        self.slope: Node | None = None  # the latest derivative to be worked out
        self.wrong: list[Mistake] = []
        self.truncating = bool(re.search("[XWxw]~|tilde|\u0303", text))
        self.polynomial: tuple[str, Node] | None = None  # the latest one to be set to 0, after its variable
        if len(text) > MOST_CHARACTERS or len(lines := split_lines(text)) > MOST_LINES:
            message = f"This is too long to check: keep to {MOST_LINES} lines and {MOST_CHARACTERS} characters."
            self.lines = [Line(1, text.strip()[:40] + "…", "unreadable", message)]
            return
        self.lines = lines
        for line in lines:
            try:
                above = self.previous
                self._read(line)
                if line.status == "wrong":
                    self._doubt_reading(line, above)
            except Unreadable as error:
                line.record("unsure" if isinstance(error, OutOfScope) else "unreadable", str(error))
                line.column, self.skipped = error.column, True
                self._keep_condition(line)
                self.lost |= set(re.findall(r"[a-zA-Z][a-zA-Z0-9]*", line.text))
                if not re.match(r"(?:[\s&$]|\\\[)*=", line.text):
                    self.previous = None
            except Unsure as doubt:
                line.record("unsure", str(doubt))

    def _doubt_reading(self, line: Line, above: Node | None) -> None:
        """A line is not called wrong if words were passed over, or if it is true with X_t-1 as 1 less than X_t."""
        if line.statement and (doubt := line.statement.doubt):
            line.status, line.slip, line.message, line.column = "unreadable", None, str(doubt), doubt.column
            return
        for text in other_spacings(line.text):
            with suppress(Unreadable):
                chains = read_line(text, *self.setting.model.vocabulary(self.setting.definitions)).chains
                rows = [(above, *one.sides) if one.continues and above else one.sides for one in chains]
                if rows and all(holds(self.setting, *pair) for row in rows for pair in itertools.pairwise(row)):
                    line.status, line.slip = "unreadable", None
                    line.message = "X_t-1 is read as X[t-1], and then this is false. To subtract, type X[t] - 1."
                    return

    def _keep_condition(self, line: Line) -> None:
        """The lines below lean on a closing "for h >= 1", even if the rest of its line cannot be read."""
        if ending := re.search(r"\bfor [hjkm]\s*(?:>=?|≥)\s*[0-9]\s*$", line.text):
            self._restrict(read_line(ending[0]).conditions)

    def _read(self, line: Line) -> None:
        line.statement = statement = read_line(line.text, *self.setting.model.vocabulary(self.setting.definitions))
        in_sentence = statement.explained or (statement.worded and self.in_sentence)
        self.in_sentence = statement.explained
        conditions, chains = sorted_out(self.setting, statement, self.truncating, self.slope, in_sentence)
        claims = [chain for chain in chains if not chain.tentative]
        if claims and not claims[0].continues and claims[0].sides[0] != self.subject:
            self.subject, self.cases = claims[0].sides[0], []
        limits = [one.sides[0].name for one in conditions if one.relations == ("->",) and one.sides[1] == INFINITY]
        waiting = [one for one in conditions if one.relations != ("->",)]
        if statement.otherwise and not claims:
            self._restrict(self._other_cases())
        for chain in sorted(chains, key=lambda chain: not chain.defining or chain is chains[0] and chain.continues):
            waiting = self._restrict_up_to(0 if chain.defining else chain.column, waiting)
            if statement.otherwise and claims and chain is claims[-1]:
                self._restrict(self._other_cases())
            if claims and chain is claims[0]:
                self._resume(chain)
                self.threads = []
            kept = self.previous, self.broken, self.runs[-1:]
            if not (meant := self._if_true(line, chain) if chain.tentative else self._as_meant(line, chain)):
                continue
            if chain in statement.parts and claims and chain.column < claims[-1].column:  # so that it is shown
                statement.parts[statement.parts.index(chain)] = chain._replace(tentative=False)
            self.threads += kept[2] * (not meant.continues and not self.broken)
            aside = meant.aside or (meant.defining and len(claims) > 1)  # as in "..., where a = ..."
            self._chain(line, meant._replace(aside=aside), limits)
            if aside:
                self.previous, self.broken = kept[:2]
                self.runs += kept[2]
        self._restrict_up_to(len(line.text), waiting)
        if statement.half_in_words and line.status == "noted":
            line.record("unsure", HALF_IN_WORDS)

    def _if_true(self, line: Line, chain: Chain) -> Chain | None:
        """A reason, or a formula in a sentence, counts as a step if it is one. Otherwise it is only a remark."""
        if set(chain.relations) != {"="}:
            return None
        self._resume(chain)
        sides = [self.previous, *chain.sides] if chain.continues else chain.sides
        if all(one and other and agree(self.setting, one, other) for one, other in itertools.pairwise(sides)):
            return None if sides[0] == sides[1] else chain._replace(aside=not chain.continues)
        if chain.asserted and self._is_false(line, chain):
            return chain._replace(word="")
        if chain.word and chain.continues:
            if any(part.kind in ("index", "call", "moment") for part in chain.sides[0].walk()):  # not just a count
                self.threads.append(Run([chain.sides[0]], self.setting))
            self.closing = Closing(line, chain.word, chain.sides[0], self.previous, self.setting)
        return chain._replace(defining=True) if chain.aside and gives_a_name(self.setting, chain) else None

    def _is_false(self, line: Line, chain: Chain) -> bool:
        """Whether "A is C" or "which is C" is false, and cannot be about some part of the formulas beside it."""
        left, right = self.previous if chain.continues else chain.sides[0], chain.sides[-1]
        if not left or not line.statement or line.statement.conditions or unknowns_in(self.setting, minus(left, right)):
            return False
        beside = [left, *(side for one in line.statement.chains for side in one.sides)] * chain.continues
        if any(part.args and agree(self.setting, part, right) for side in beside for part in side.walk()):
            return False
        if chain.word == "this":  # it may be anything, unless a usual slip shows that the formula above was meant
            return bool(self.why_not(self.setting, left, right)[1])
        with suppress(Unsure, Unreadable):
            return bool(find_failure(self.setting, left, right))
        return False

    def _as_meant(self, line: Line, chain: Chain) -> Chain:
        """Words before = stand for the formula above or beside them, if that is true. If not, they are a new name."""
        if not chain.relations:  # a formula by itself may be the next step, with a sentence in place of its =
            return self._if_true(line, chain._replace(relations=("=",), word="this")) or chain
        left, rest = (self.previous, chain.sides) if chain.continues else (chain.sides[0], chain.sides[1:])
        named = bool(chain.word) or bool(left and is_word(left) and not key_of(left, self.setting.definitions))
        self.closing = Closing(line, chain.word or "", rest[0], self.previous, self.setting) if named and rest else None
        if not chain.word or (left and agree(self.setting, left, rest[0])):
            return chain
        if not chain.continues:
            return chain._replace(sides=(symbol(chain.word), *rest), defining=True)
        self.closing, (reason, slip) = None, self.why_not(self.setting, left, rest[0]) if left else ("", None)
        if slip:  # which shows that the formula above was meant
            return chain
        line.record("unsure", f"Put symbols before the = sign. If the formula above is meant, this is false. {reason}")
        return chain._replace(relations=chain.relations[1:], aside=True)

    def why_not(self, setting: Setting, left: Node, right: Node) -> tuple[str, str | None]:
        """Why two formulas differ, and the name of the slip. The reason is "" if they cannot be shown to."""
        with suppress(Unsure, Unreadable):
            if self.explains and (failure := find_failure(setting, left, right)):
                return explain(setting, left, right, "=", failure, [run.sides for run in self.runs], self.wrong)
        return "", None

    def _resume(self, chain: Chain) -> None:
        """A line that starts with = may carry on past one such as "now use X[t-1] = ...:", or from a sentence."""
        threads = self.threads[-4:]
        if chain.continues and threads and not (self.previous and agree(self.setting, self.previous, chain.sides[0])):
            for run in threads:
                if holds(self.setting, run.sides[-1], chain.sides[0]):
                    self.threads += self.runs[-1:]
                    self.previous, self.broken = run.sides[-1], False
                    self.runs.append(run)

    def _other_cases(self) -> list[Chain]:
        """The conditions that "otherwise" stands for."""
        if not self.cases or max(map(len, self.cases)) > 1:
            raise Unsure('Say which values "otherwise" means, as in: for |h| > 1.')
        others, self.cases = [case[0]._replace(negated=True) for case in self.cases], []
        return others

    def _restrict_up_to(self, column: int, conditions: list[Chain]) -> list[Chain]:
        """Put in force the conditions that hold by this column, and return the rest."""
        for start in sorted({one.column for one in conditions if one.column <= column}):
            case = [one._replace(column=0) for one in conditions if one.column == start]
            if lags := [one for one in case if one.symbols() & self.setting.indices]:
                self.cases.append(lags)
            self._restrict(case)
        return [one for one in conditions if one.column > column]

    def _restrict(self, new: list[Chain]) -> None:
        """A condition holds until another is put on the same letters."""
        old, indices = self.setting.conditions, self.setting.indices

        def replaced(one: Chain) -> bool:
            ours = one.symbols() & indices or one.symbols()
            return any(
                ours == (theirs := other.symbols() & indices or other.symbols())
                or ("=" in (*one.relations, *other.relations) and one.sides[0] == other.sides[0] and ours & theirs)
                for other in new
            )

        setting = replace(self.setting, conditions=(*(one for one in old if not replaced(one)), *new))
        if setting.worlds:  # or else Unsure is raised, and a condition that nothing meets spoils only its own line
            self.setting = setting

    def _chain(self, line: Line, chain: Chain, limits: list[str]) -> None:
        if self.truncating and starts_from_zero(chain):
            line.record("defined", "Taken as the start of the truncated recursion. The true value is not 0.")
            return
        sides, relations = list(chain.sides), list(chain.relations)
        if not chain.continues:
            self.previous, self.broken, self.skipped = sides.pop(0), False, False
            self.runs.append(Run([self.previous], self.setting))
            self.slope = self.previous if self.previous.kind == "derivative" else self.slope
        doubted = False  # the rest of a chain hangs on a step that was not checked
        for relation, side in zip(relations, sides, strict=True):
            left, self.previous = self.previous, side
            self.steps += 1
            if self.steps > MOST_STEPS:
                raise Unreadable(f"A derivation of more than {MOST_STEPS} steps is too long to check.")
            try:
                if left is None:
                    raise Unsure("There is no readable formula above for this line to carry on from.")
                if relation == "->" and limits:
                    left, relation = Node("limit", limits[0], (left, INFINITY)), "="
                    self.runs.append(Run([left], self.setting))
                if is_general_rule(self.setting, left, side):
                    line.record("right")
                    true = False  # of other variables than the problem's
                else:
                    left, side = self._filled_in(left, side, chain.defining)
                    true = self._borrows(line, chain, left, side) or self._step(
                        line, left, relation, side, chain.defining
                    )
            except Unsure as doubt:
                line.record("unsure", str(doubt))
                true, doubted = False, True
            sides_so_far = self.runs.pop().sides if true and not doubted and self.runs else []
            self.runs.append(Run([*sides_so_far, side], self.setting))
            self.skipped = False

    def _filled_in(self, typed: Node, right: Node, defining: bool) -> tuple[Node, Node]:
        """A step with the times and limits that it leaves unsaid."""
        refuse_complex_numbers(typed, right)
        naming = typed.kind == "symbol" and (defining or typed.name in self.setting.model.noises)
        vague = not naming and len(untimed(self.setting, typed, right)) > 1
        left = typed if naming else at_time_t(self.setting, typed)
        left, right = completed(self.setting, left, at_time_t(self.setting, right))
        if vague and not agree(self.setting, left, right) and not is_word(left):
            raise Unsure("With every series at time t, this is false. Give each its time, as in X[t-1].")
        if self.runs and self.runs[-1].sides[-1] == typed:
            self.runs[-1] = Run([*self.runs[-1].sides[:-1], left], self.setting)
        self.previous = right
        return left, right

    def _borrows(self, line: Line, chain: Chain, name: Node, body: Node) -> bool:
        """Take "…, where ψ1 = …" as the student's own use of a name, if it is not true of the usual ψ₁."""
        own = chain.defining and chain.aside and name.name in ("psi", "pi") and name == chain.sides[0]
        if not own or name.symbols() or holds(self.setting, name, body):
            return False
        return self._adopt(line, name, name, Definition(body))

    def _adopt(self, line: Line, name: Node, key: str | Node, definition: Definition) -> bool:
        self.setting = replace(self.setting, definitions=self.setting.definitions | {key: definition})
        line.record("defined", f"Taken as the definition of {pretty(name)}.")
        return True

    def _step(self, line: Line, left: Node, relation: str, right: Node, defining: bool) -> bool:
        """Judge one step, and say whether its two sides are now known to be equal."""
        if relation == "∝" and line.status in ("right", "follows"):
            return False
        if relation in ("->", "∝"):
            raise Unsure(
                "A limit needs its variable: as m -> inf." if relation == "->" else "Only = can be checked, not ∝."
            )
        if relation == "=" and self.polynomial and re.fullmatch(rf"{self.polynomial[0]}\d?", left.label or ""):
            variable, polynomial = self.polynomial
            root = {symbol(variable): operation("group", right)}
            if find_failure(self.setting, polynomial.rewrite(root.get), number(0)):
                line.record("wrong", "This is not a root of the equation above.")
                return False
            line.record("right")
            if left.label != variable:  # z1 and z2 are kept for later lines
                self._define(line, left, right, defining=False)
            return True
        self._take_slope_as_zero(left, right)
        if relation in ("=", ":=") and self._define(line, left, right, defining):
            return True
        sign, free = relation.replace("≈", "="), replace(self.setting, constraints=())
        try:
            failure = find_failure(free, left, right, sign)
        except Unsure:  # as a square, the X_3^2 of Var(X_3 - X_3^2) needs fourth moments
            if not any(holds(*reading) for reading in other_readings(self.setting, left, right)):
                raise
            failure = None
        if failure and self.setting.constraints:
            failure = find_failure(self.setting, left, right, sign)
        if failure and any(holds(*reading) for reading in other_readings(self.setting, left, right)):
            failure = None
        if failure and self.truncating and "t" in (left.symbols() | right.symbols()) and left.name.endswith("tilde"):
            observed = replace(self.setting, conditions=(*self.setting.conditions, *read_line("t <= n").conditions))
            failure = None if agree(observed, left, right) else failure  # the recursion runs only as far as the data
        if not failure and sign not in ("=", ":="):
            if line.status != "noted" or (line.statement and line.statement.worded):  # as in "= sigma^2 > 0"
                return False
            raise Unsure("No counterexample was found, but an inequality cannot be confirmed by trying numbers.")
        if not failure:
            line.record("follows" if self.broken else "right")
            return True
        if line.statement and line.statement.half_in_words:
            self.previous = left
            raise Unsure(HALF_IN_WORDS)
        if relation == "≈":
            raise Unsure("The two sides are not equal, and how close they should be cannot be checked.")
        if self.skipped:
            raise Unsure("It differs from the last line that could be read. Mend the line above first.")
        if self.lost and (lost := self.lost & {*unknowns_in(self.setting, left), *unknowns_in(self.setting, right)}):
            raise Unsure(f"The line that defines {min(lost)} could not be read. Mend that line first.")
        if sign == "=" and right == number(0) and (letter := self._variable_of(left)):
            self.polynomial = letter, left
            line.trust(f"Taken as an equation for {pretty(symbol(letter))}, not checked as a claim.")
            return False
        if sign == "=" and is_own_predictor(self.setting, left, right):
            return self._adopt(line, left, left, Definition(right))
        self._refuse_unknown_functions(left, right)
        refuse_trailing_dots(self.setting, left, right)
        slope = self.runs[-1].sides[0] if self.runs else left  # dS/dphi = ... = 0 sets the derivative to 0
        left = slope if slope.kind == "derivative" and right.name == "0" else left
        if sign == "=" and (constraint := impose(self.setting, left, right)):
            self.setting = constrained(self.setting, constraint)
            names = ", ".join(pretty(symbol(name)) for name in sorted(constraint.unknowns))
            line.trust(f"Taken as an equation for {names}, not checked as a claim.")
            return True
        self.broken = True
        if not self.explains:
            line.record("wrong")
        elif line.status != "wrong":
            shown = [run.sides for run in self.runs]
            line.record("wrong", *explain(self.setting, left, right, sign, failure, shown, self.wrong))
            self.wrong.append(Mistake(line.number, self.runs[-1].sides[0] if self.runs else left, right))
        return False

    def _take_slope_as_zero(self, left: Node, right: Node) -> None:
        """A student who has worked out dS/dφ may go on to φ̂ without writing dS/dφ = 0."""
        if not self.slope or self.slope.name in self.setting.solved or self.runs[-1].sides[0].kind == "derivative":
            return
        variable = self.slope.name
        if not {variable, f"{variable}hat"} & self.setting.symbols(left, right) or holds(self.setting, left, right):
            return
        if constraint := impose(self.setting, self.slope, number(0)):
            flat = constrained(self.setting, constraint)
            if left.label in (variable, f"{variable}hat") or holds(flat, left, right):
                self.setting = flat

    def _variable_of(self, side: Node) -> str | None:
        """The letter that a characteristic polynomial is in: z, or else the one squared letter that has no meaning."""
        if "z" in self.setting.symbols(side):
            return "z"
        squared = {part.args[0].name for part in side.walk() if part.kind == "power" and part.args[1] == number(2)}
        free = unknowns_in(self.setting, side) | (side.symbols() & self.setting.indices)
        return (
            min(free)
            if len(free) == 1 and free <= squared - self.setting.solved and not has_moments(side, {})
            else None
        )

    def _refuse_unknown_functions(self, *sides: Node) -> None:
        """r(1) would be read as r times 1, where the student has a function in mind."""
        for product in (part for side in sides for part in side.walk() if part.kind == "times"):
            for name, bracket in itertools.pairwise(product.args):
                lag = bracket.kind == "group" and (bracket.bare.kind == "number" or bracket.bare.name in INDICES)
                if lag and name.kind == "symbol" and unknowns_in(self.setting, name):
                    raise Unreadable(
                        f"{name.name}(…) is not a known function. The ACF is typed rho(h), and γ gamma(h)."
                    )

    def _define(self, line: Line, left: Node, right: Node, defining: bool) -> bool:
        """Take the step as a definition, if one side is a name that has no meaning yet."""
        for name, body in ((left, right), (right, left)):
            found = as_definition(name, body)
            if not found or not self._is_new(name, body, defining, name is left):
                continue
            key, definition = found
            if any(key_of(part, {key: definition}) for part in body.walk()):
                if isinstance(key, str) and key.endswith("[]") or isinstance(key, Node):
                    raise Unsure("A new series that refers to its own past must be given in the model.")
                continue
            evaluate(next(scopes(self.setting, body), None) or self.setting.scope(self.setting.worlds[0], {}), body)
            return self._adopt(line, name, key, definition)  # only now that its formula is known to be readable
        return False

    def _is_new(self, name: Node, body: Node, defining: bool, on_left: bool) -> bool:
        setting, model = self.setting, self.setting.model
        name = name.args[0] if name.kind == "power" else name
        if key := key_of(name, setting.definitions):
            return defining and on_left and key not in model.definitions
        if name.kind == "call":
            return (on_left and (len(name.name) == 1 or name.name in FUNCTION_LETTERS)) or name.name.isupper()
        if name.label in setting.solved:
            return False
        if name.label in INDICES:
            return (
                on_left
                and name.label in setting.indices
                and (defining or name.label not in "tsnh" and bool(body.symbols() - INDICES))
            )
        stem = name.name.removesuffix("hat").removesuffix("tilde").removesuffix("bar")
        filtered = name.name.endswith("tilde") and model.find_series(stem) in model.series and stem.upper() != "X"
        if name.kind == "index" and stem != name.name and model.find_series(stem):  # X^ and X~ have a usual meaning
            defining = defining or (filtered and name.args == (symbol("t"),))
            return on_left and (defining or (name.name.endswith("hat") and body.kind in ("predict", "forecast")))
        if name.label:
            mean = name.label.endswith("bar") and defining
            return (
                mean
                or (name.label == "B" and on_left and has_moments(body, setting.definitions))  # no operator equals that
                or not is_known(model, name.label)
                and (defining or name.label != "z")
                and (on_left or name.label != "e")
            )
        known = model.find_series(name.name) or name.name in (
            *model.sequences,
            "phi",
            "theta",
            "mu",
            "P",
            "x",
            "X",
            "nabla",
        )
        return on_left and not known
