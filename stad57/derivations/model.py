"""A model, read from its description: its series, noises, parameters, definitions and conditions."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from .named_models import HIDDEN, write_out
from .statements import Chain, read_line
from .tree import INDICES, Node, Unreadable, minus, number, operation, symbol

NOISE = re.compile(r"([WVZUNwv]|epsilon|eta|e)[0-9xy]?")
OPERATORS = {"B", "nabla", "Delta"}
EXAMPLES = 'Try "AR(2)", "ARMA(1,1)", "random walk", "stationary", or an equation: "X[t] = 2 + 0.5 X[t-1] + W[t]".'


class Definition(NamedTuple):
    """What a name stands for. A function or a sequence has `arguments`."""

    body: Node
    arguments: tuple[str, ...] = ()


# The key is "a" for a symbol, "S()" for a function, "Y[]" for a sequence, and the node itself for one like e[n+1].
Definitions = dict[str | Node, Definition]


class Equation(NamedTuple):
    residual: Node  # the left side less the right
    variable: str


@dataclass(eq=False)
class Model:
    equations: dict[str, Equation] = field(default_factory=dict)  # by the series that each one defines
    definitions: Definitions = field(default_factory=dict)
    starts: dict[tuple[str, int], Node] = field(default_factory=dict)
    noises: list[str] = field(default_factory=list)
    covariances: dict[tuple[str, str], Node] = field(default_factory=dict)
    conditions: list[Chain] = field(default_factory=list)
    parameters: set[str] = field(default_factory=set)
    sequences: set[str] = field(default_factory=set)  # plain data, such as x[t]
    series: list[str] = field(default_factory=list)  # every random series but the noises, the main one first
    groups: dict[str, tuple[str, ...]] = field(default_factory=dict)  # series that must be solved for together
    decimals: set[float] = field(default_factory=set)  # which are exact, not rounded
    coefficients: set[str] = field(default_factory=set)  # letters such as d that only multiply, so need not be whole

    @property
    def general(self) -> bool:
        """Whether the series is any stationary one, with no coefficients to speak of."""
        return any(name.startswith(HIDDEN) for name in self.parameters)

    def find_series(self, name: str) -> str | None:
        """The series or noise with this name, in either case."""
        names = [*self.series, *self.noises]
        if name in names or name in self.sequences or f"{name}[]" in self.definitions:
            return name if name in names else None
        return next((own for own in names if own.lower() == name.lower()), None)

    def vocabulary(self, definitions: Definitions) -> tuple[set[str], set[str]]:
        """The names that are functions, and the names that are not, for the grammar."""
        keys = [key for key in definitions if isinstance(key, str)]
        plain = {key.removesuffix("[]") for key in keys if not key.endswith("()")}
        timed = {*(f"{name}[]" for name in self.series), *(key for key in keys if key.endswith("[]"))}  # St is S[t]
        plain |= {*self.parameters, *self.noises, *self.sequences, *timed}
        return {key[:-2] for key in keys if key.endswith("()")}, plain


def key_of(node: Node, definitions: Definitions) -> str | Node | None:
    """The key under which a symbol, a sequence's term or a function's value is defined, if it is."""
    if not definitions or node.kind not in ("symbol", "index", "call"):
        return None
    keys = (node, node.label, node.name + ("[]" if node.kind == "index" else "()"))
    return next((key for key in keys if key in definitions), None)


def written_out(node: Node, definitions: Definitions) -> Node | None:
    """What a defined symbol, term or function value stands for, with its arguments put in."""
    if not (key := key_of(node, definitions)):
        return None
    body, arguments = definitions[key]
    given = {
        symbol(name): operation("group", arg) if arg.args else arg
        for name, arg in zip(arguments, node.args, strict=False)
    }
    return operation("group", body.rewrite(given.get))


def unfold(nodes: Iterable[Node], definitions: Definitions) -> Iterator[Definition]:
    """The formulas, and once each the definitions that they lean on."""
    waiting, seen = [Definition(node) for node in nodes], set()
    while waiting:
        yield (definition := waiting.pop())
        for part in definition.body.walk():
            if (key := key_of(part, definitions)) and key not in seen:
                seen.add(key)
                waiting.append(definitions[key] if part.kind != "symbol" else Definition(definitions[key].body))


def as_definition(left: Node, right: Node) -> tuple[str | Node, Definition] | None:
    """`left = right` as the definition of the name on the left, if it has that shape."""
    if left.kind == "power" and left.args[1] == number(2) and left.args[0].label:
        return left.args[0].label, Definition(Node("call", "sqrt", (right,)))
    if left.label:
        return left.label, Definition(right)
    if left.kind not in ("index", "call"):
        return None
    names = [arg.args[0].label if arg.kind == "power" else arg.label for arg in left.args]
    if all(name and arg.kind != "power" for name, arg in zip(names, left.args, strict=True)):
        return left.name + ("[]" if left.kind == "index" else "()"), Definition(right, tuple(filter(None, names)))
    if left.kind == "call" and all(names):  # L(phi, sigma^2)
        squares = [
            f"{name}^2" if arg.kind == "power" else str(name) for name, arg in zip(names, left.args, strict=True)
        ]
        return f"{left.name}()", Definition(right, tuple(squares))
    return left, Definition(right)


@lru_cache(maxsize=64)
def read_model(text: str) -> Model:
    """Clauses are separated by ; or new lines. Each is a named model, an equation, a definition or a condition."""
    if len(text) > 3000:
        raise ValueError("The model's description is too long: keep it under 3000 characters.")
    model, clauses = (
        Model(),
        [clause.strip() for clause in re.split(r"(?<!\\);|\n|(?:,|\bwhere|\bwith)\s*(?=\S+\s*~\s)", text)],
    )
    chains: list[Chain] = []
    spare = iter("WVUZ")
    for clause in filter(None, clauses):
        try:
            noise_only = re.match(r"[A-WYZ]\d?\b.{0,12}(white noise|WN)", clause)
            written = write_out(clause, "W")
            if written and not noise_only:
                written = write_out(clause, next(spare, "N"))
            for line in filter(None, written or [_plainer(clause)]):
                chains += _read_clause(line, model)
        except Unreadable as error:
            raise ValueError(f'The model\'s "{clause}" cannot be read. {error} {EXAMPLES}') from None
    undefined = {part.name for chain in chains for side in chain.sides for part in side.walk() if _timed(part)}
    subjects = {_subject(chain, {}) for chain in chains} - {None}
    if "X" in undefined and not subjects & {"X", "x"} and (subjects == {"Y"} or any(map(NOISE.fullmatch, undefined))):
        if "W" in undefined or text.startswith("stationary"):
            _refuse("X has no equation.")
        return read_model("stationary; " + text)
    for chain in chains:
        _add(model, chain)
    _sort_out(model)
    return model


def _refuse(reason: str) -> Model:
    raise ValueError(f"The model cannot be used. {reason} {EXAMPLES}")


def _plainer(clause: str) -> str:
    """A noise's law as its variance, and "a, b real" or "data x[t]" as a mention of each name."""
    if law := re.fullmatch(r"(.+?)\s*(?:~|∼|\\sim)\s*(?:iid\s*)?(?:WN|wn|N|iid)\s*\(\s*0\s*,(.*)\)", clause):
        return f"Var({law[1] if re.search('[_[ₜ]', law[1]) else law[1] + '[t]'}) = {law[2]}"
    if re.fullmatch(r"(?i)none|algebra|plain( algebra| symbols)?|no model|(non-?)?(causal|invertible)", clause):
        return ""
    if re.search("[=<>≤≥]|\\\\[lg]e", clause) or not re.search(r"\b(data|real|symbols?|constants?)\b", clause):
        return clause
    names = re.sub(r"\b(plain|data|real|symbols?|constants?|are|is|numbers?)\b:?", "", clause)
    return ", ".join(f"{name} <= {name}" for name in re.split(r"[\s,]+|\band\b", names) if name)


def _read_clause(line: str, model: Model) -> list[Chain]:
    functions, plain = model.vocabulary(model.definitions)
    plain |= set(re.findall(r"\b(?:gamma|rho|psi|pi)\b(?![(\[_])", line)) - {"pi"}
    plain |= {"W2"} if re.search(r"W_?\{?2", line) else set()
    statement = read_line(line, functions, plain)
    if not statement.chains and not statement.conditions:
        raise Unreadable("It is not a model's name, an equation or a condition.")
    chains = []
    for chain in statement.conditions:
        for part in (part for side in chain.sides for part in side.walk() if _timed(part)):
            model.sequences.add(part.name)
        model.parameters |= _parameters_in(chain)
        if (
            chain.relations == ("=",)
            and chain.sides[0].label
            and all(p.kind != "options" for p in chain.sides[1].walk())
        ):
            chains.append(chain)
        elif chain.sides[0] != chain.sides[-1]:
            model.conditions.append(chain)
    for chain in statement.chains:
        if chain.continues or not chain.relations:
            raise Unreadable("It is not a model's name, an equation or a condition.")
        if set(chain.relations) <= {"=", ":="}:
            chains += [Chain((side, chain.sides[-1]), ("=",)) for side in chain.sides[:-1]]
            if chain.sides[0].kind == "call":
                model.definitions[f"{chain.sides[0].name}()"] = Definition(chain.sides[-1])
        else:
            model.conditions.append(chain)
            model.parameters |= _parameters_in(chain)
    return chains


def is_fractional(condition: Chain) -> bool:
    """Whether a condition bounds one letter by a fraction, as 0 < d < 1/2 does. That letter is no whole number."""
    parts = [part for side in condition.sides if not side.symbols() for part in side.walk()]
    return len(condition.symbols()) == 1 and any(part.kind == "over" or "." in part.name for part in parts)


def _parameters_in(condition: Chain) -> set[str]:
    return condition.symbols() if is_fractional(condition) else condition.symbols() - INDICES


def _timed(node: Node) -> bool:
    return node.kind == "index" and bool(node.args[0].symbols())


def _subject(chain: Chain, defined: dict[str, Equation]) -> str | None:
    """The series that an equation defines: the first on its left that has no equation yet."""
    left = chain.sides[0]
    timed = [part.name for part in left.walk() if _timed(part) and part.name not in ("phi", "theta", "Phi", "Theta")]
    return None if left.kind in ("moment", "call") else next((name for name in timed if name not in defined), None)


def _add(model: Model, chain: Chain) -> None:
    left, right = chain.sides
    model.decimals |= {float(part.name) for side in chain.sides for part in side.walk() if part.kind == "number"}
    if left.kind == "moment" and left.name in ("Var", "Cov") and all(map(_timed, left.args)):
        first, second = sorted((left.args[0].name, left.args[-1].name))
        model.covariances[first, second] = right
    elif left.kind == "moment" and left.name == "Var" and (name := left.args[0].label):  # a single random variable
        model.covariances[name, name] = right
        model.definitions[name] = Definition(Node("index", name, (minus(number(0), number(0)),)))
    elif subject := _subject(chain, model.equations):
        time = next(part for part in left.walk() if _timed(part) and part.name == subject).args[0]
        variable = min(time.symbols(), key=lambda name: (name != "t", name))
        model.equations[subject] = Equation(minus(left, right), variable)
        if left.kind == "index" and time.kind == "symbol":
            model.definitions[f"{subject}[]"] = Definition(right, (variable,))
    elif (
        (found := as_definition(left, right))
        and isinstance(found[0], str)
        and not (left.kind == "call" and left.args[0].kind == "number")
    ):
        model.definitions[found[0]] = found[1]
    else:
        _refuse("Each equation must define one new series, symbol or function, or give a noise's variance.")


def _sort_out(model: Model) -> None:
    """Tell the noises from the data, the starting values from the symbols, and find the recursions."""
    definitions, equations = model.definitions, model.equations
    for key in list(definitions):
        start = re.fullmatch(r"(\D+\d??)(\d+)", str(key))
        if start and start[1] in equations:
            if int(start[2]) > 13:
                _refuse("Only a series' starting values, such as X[0], can be given.")
            model.starts[start[1], int(start[2])] = definitions.pop(key).body
    formulas = [one.residual for one in equations.values()] + [*model.covariances.values(), *model.starts.values()]
    formulas += [one.body for key, one in definitions.items() if not str(key).endswith("[]")]
    used = {part.name for formula in formulas for part in formula.walk() if _timed(part)}
    declared = {name for pair in model.covariances for name in pair}
    if declared & equations.keys():
        _refuse("Give the variance of a noise, not of a series that has an equation.")
    cased = {name.lower() for name in equations}
    free = {name for name in used if name.lower() not in cased} - model.sequences
    model.noises = sorted(declared | set(filter(NOISE.fullmatch, free)), key=lambda name: (name[0] not in "Ww", name))
    if len(model.noises) > 12:
        _refuse("It has more than 12 noises.")
    model.sequences |= free - {*model.noises, "psi", "pi"}
    for place, noise in enumerate(model.noises):
        name = f"sigma{noise[1:]}" if noise[1:].isdigit() else f"sigma_{noise.lower()}" if place else "sigma"
        if (
            name == "sigma"
            and any("sigma_w" in f.symbols() for f in formulas)
            or (name == "sigma" and "sigma_w" in definitions)
        ):
            name = "sigma_w"
        variance = Node("power", "", (symbol(name), number(2)))
        formulas.append(model.covariances.setdefault((noise, noise), variance))

    def needs(name: str) -> set[str]:
        parts = [part for one in unfold([equations[name].residual], definitions) for part in one.body.walk()]
        found = [
            own
            for part in parts
            if part.kind == "index"
            for own in (*equations, *model.noises)
            if own.lower() == part.name.lower()
        ]
        explicit = definitions.get(f"{name}[]")
        recursive = not explicit or any(
            part.kind == "index" and part.name.lower() == name.lower()
            for one in unfold([explicit.body], definitions) for part in one.body.walk()
        )  # fmt: skip
        return set(found) - (set() if recursive else {name})

    reach = {name: needs(name) for name in equations}
    for _ in equations:
        reach = {name: found.union(*(reach.get(other, ()) for other in found)) for name, found in reach.items()}
    random = [name for name in equations if reach[name] & set(model.noises)]
    model.series = sorted(random, key=lambda name: name not in ("X", "x"))
    for name in equations:
        if name in random and name in reach[name]:
            model.groups[name] = tuple(other for other in equations if other in reach[name] and name in reach[other])
            definitions.pop(f"{name}[]", None)
        elif f"{name}[]" not in definitions:
            _refuse(f"{name} has no noise in it, so write its equation as {name}[t] = ....")
    bound = {one.variable for one in equations.values()} | {"t", "n"}
    bound |= {name for one in definitions.values() for name in one.arguments} & INDICES
    structural = set().union(*(one.residual.symbols() for one in equations.values())) - bound
    model.parameters |= structural | (set().union(*(formula.symbols() for formula in formulas)) - INDICES)
    parts = [part for formula in formulas for part in formula.walk()]
    counts = [part.args[1] for part in parts if part.kind == "power"]
    counts += [arg for part in parts if part.kind in ("index", "call", "sum", "product", "series") for arg in part.args]
    model.coefficients = structural.difference(*map(Node.symbols, counts), *map(Chain.symbols, model.conditions))
    model.parameters -= {*OPERATORS, "inf", "pi", "e", *definitions}
    model.parameters -= {
        name
        for name in model.parameters
        if name.endswith("bar") or (name[-1].isdigit() and model.find_series(name.rstrip("0123456789")))
    }
