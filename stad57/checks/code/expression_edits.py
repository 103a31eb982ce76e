"""Small changes to one expression. Altering what is there costs less than adding to it, as it is likelier the fault."""

import ast
from collections import defaultdict
from collections.abc import Iterator
from copy import copy
from itertools import combinations
from typing import Any

from .edits import Edit
from .sites import ARRAYS, Site, called, is_value
from .source import Change

Option = tuple[float, str, Any]  # the cost, the slip, and the new expression or its source

SYMBOLS: dict[type, str] = {
    ast.Add: "+",
    ast.Sub: "-",
    ast.Mult: "*",
    ast.Div: "/",
    ast.FloorDiv: "//",
    ast.MatMult: "@",
}
SYMBOLS |= {ast.Pow: "**", ast.Mod: "%", ast.BitXor: "^", ast.BitAnd: "&", ast.BitOr: "|"}
PRECEDENCE = {"|": 0, "^": 0, "&": 0, "+": 1, "-": 1, "*": 2, "/": 2, "//": 2, "@": 2, "%": 2, "**": 3}
SWAPS = {
    "+": [(1, "sign", "-"), (2.2, "operator", "*")],
    "-": [(1, "sign", "+"), (2.4, "operator", "/"), (2.6, "operator", "*")],
    "*": [(1.5, "operator", "/"), (1.2, "product", "@"), (2.2, "operator", "+"), (1.6, "power", "**")],
    "/": [(1.5, "operator", "*"), (1.2, "division", "//"), (2.4, "operator", "-")],
    "//": [(1, "division", "/"), (1.8, "operator", "%")],
    "%": [(1.8, "operator", "//")],
    "@": [(1.2, "product", "*")],
    "**": [(1.8, "power", "*")],
    "^": [(0.4, "caret", "**")],
    "&": [(1.2, "condition", "|")],
    "|": [(1.2, "condition", "&")],
}
# Functions, methods and options that are taken for one another.
FAMILIES = (
    "sum mean cumsum prod cumprod median max, std var mean, min max, minimum maximum, argmin argmax, any all, "
    "argmin min, argmax max, nanargmin nanargmax, log log10 log2 exp, sqrt square, floor ceil round, sin cos tan, "
    "cdf sf pdf ppf isf, pdf logpdf, zeros ones, zeros_like ones_like, real imag, cov corrcoef, triu tril, "
    "dot outer multiply, convolve correlate polyadd, hstack vstack column_stack, append extend, tile repeat, "
    "eigvals eigvalsh, det trace, quantile percentile, full same valid, arctan angle, diag trace, sort argsort, "
    "roots polyroots, empty zeros, eye ones"
)
OPTIONS = {
    "axis": ("sum mean std var cumsum all any max min diff prod sort concatenate", ["0", "1"]),
    "ddof": ("std var cov", ["0", "1"]),
    "rowvar": ("cov corrcoef", ["False"]),
    "mode": ("convolve correlate", ["'full'", "'valid'", "'same'"]),
    "k": ("eye diag triu tril", ["1", "-1"]),
    "start": ("enumerate", ["1"]),
}
# What may have been left undone to a value, by its kind.
ANY_NUMBERS = [
    (1.9, "sign", "-{0}"),
    (1.8, "power", "{0} ** 2"),
    (1.8, "power", "_np.sqrt({0})"),
    (1.9, "size", "abs({0})"),
    (2.3, "inverse", "1 / {0}"),
    (2.3, "factor", "{0} * 2"),
    (2.3, "factor", "{0} / 2"),
    (2.4, "term", "1 - {0}"),
    (2.5, "term", "{0} + 1"),
    (2.5, "term", "{0} - 1"),
    (2.5, "step", "_np.log({0})"),
    (2.5, "step", "_np.exp({0})"),
    (3.2, "step", "_np.real({0})"),
    (3.2, "factor", "{0} * 100"),
    (3.2, "factor", "{0} / 100"),
    (3.4, "factor", "{0} * 2 * _np.pi"),
    (3.4, "factor", "{0} * _np.pi"),
]
ANY_ARRAY = [
    (1.7, "reversed", "{0}[::-1]"),
    (2, "ends", "{0}[1:]"),
    (2, "ends", "{0}[:-1]"),
    (2, "mean", "{0} - _np.mean({0}, axis=0)"),
    (2.2, "picking", "{0}[0]"),
    (2.2, "picking", "{0}[-1]"),
    (2.4, "picking", "{0}[1]"),
    (2.2, "step", "_np.cumsum({0}, axis=0)"),
    (2.3, "step", "_np.sum({0}, axis=0)"),
    (2.5, "step", "_np.mean({0}, axis=0)"),
    (2.6, "step", "_np.diff({0}, axis=0)"),
    (2.6, "step", "_np.max({0})"),
    (2.8, "step", "_np.sort({0})"),
]
SEQUENCE = [
    (2.2, "leading", "_np.append(1, {0})"),
    (2.3, "leading", "_np.append(0, {0})"),
    (2.6, "leading", "_np.append({0}, 0)"),
    (2.7, "factor", "{0} / {0}[0]"),
    (2.7, "factor", "{0} / _np.sum({0})"),
    (3, "term", "{0} - _np.max({0})"),
]
MISSING = {
    "int": [],
    "bool": [(1.8, "condition", "not {0}")],
    "float": ANY_NUMBERS,
    "list": [(1.6, "list", "_np.array({0})"), *ANY_ARRAY, *SEQUENCE, (2.2, "transpose", "_np.transpose({0})")],
    "vector": [*ANY_NUMBERS, *ANY_ARRAY, *SEQUENCE, (1.6, "list", "list({0})"), (2.8, "transpose", "{0}[:, None]")],
    "matrix": [
        *ANY_NUMBERS,
        *ANY_ARRAY,
        (1.5, "transpose", "_np.swapaxes({0}, -1, -2)"),
        (1.9, "inverse", "_np.linalg.inv({0})"),
        (2, "picking", "_np.diag({0})"),
        (2, "picking", "{0}[0, 1]"),
        (2.2, "reversed", "{0}[:, ::-1]"),
        (2.4, "ends", "{0}[:, 1:]"),
        (2.4, "ends", "{0}[:, :-1]"),
        (2.6, "picking", "{0}[:, 0]"),
        (2.6, "term", "{0} - _np.eye(len({0}))"),
        (2.6, "term", "{0} + _np.eye(len({0}))"),
        (2.4, "mean", "{0} - _np.mean({0}, axis=1, keepdims=True)"),
    ],
}
MISSING["unknown"] = MISSING["vector"]
UNDONE = {"sqrt": "power", "square": "power", "flip": "reversed", "reversed": "reversed", "inv": "inverse"}


def _source(node: ast.AST) -> str:
    return f"({ast.unparse(node)})"


def _with(node: Any, **fields: Any) -> Any:
    """A shallow copy of the node, with some fields replaced."""
    new = copy(node)
    vars(new).update(fields)
    return new


def _parsed(text: str) -> ast.expr:
    return ast.parse(text, mode="eval").body


def _swapped(items: list[Any]) -> Iterator[list[Any]]:
    for i, j in combinations(range(min(len(items), 5)), 2):
        yield [items[j] if k == i else items[i] if k == j else item for k, item in enumerate(items)]


def _relatives(name: str) -> list[str]:
    families = map(str.split, FAMILIES.split(", "))
    return [other for family in families if name in family for other in family if other != name]


def _arithmetic(site: Site) -> Iterator[Option]:
    node = site.node
    symbol, left, right = SYMBOLS.get(type(node.op), ""), _source(node.left), _source(node.right)
    for cost, slip, other in SWAPS.get(symbol, []):
        if not (site.counts and other == "**" and symbol == "*"):  # a size that large could fill the memory
            yield cost, slip, f"{left} {other} {right}"
    if symbol in ("-", "/", "@", "**", "+") and not (symbol == "+" and site.kind != "list"):
        yield 1.4, {"-": "sign", "/": "inverse"}.get(symbol, "order"), f"{right} {symbol} {left}"
    by_one = site.kind == "int" and symbol in ("+", "-") and right == "(1)"
    if not by_one:
        yield 1.4, "power" if symbol == "**" else "extra", node.left
    yield 1.6, "extra", node.right
    if symbol == "-":
        yield 2, "extra", f"-{right}"
    if symbol == "+" and site.kind in (*ARRAYS, "unknown"):
        yield 1.3, "list", f"_np.append({left}, {right})"
    if symbol == "*" and site.kind in (*ARRAYS, "unknown"):
        yield 2, "operator", f"_np.convolve({left}, {right})"
        yield 2, "product", f"_np.outer({left}, {right})"
    if symbol in ("/", "**") and site.kind in ("matrix", "unknown"):
        matrix = f"{left} * _np.linalg.inv({right})" if symbol == "/" else f"_np.linalg.matrix_power({left}, {right})"
        yield 1.3, "inverse" if symbol == "/" else "product", matrix
    yield from ((1.3, "brackets", text) for text in _bracketings(node))


def _chain(node: ast.expr, opened: ast.expr | None = None) -> list[str]:
    """Operands and operators as they are written, with any bracket but the one round `opened` kept as an operand."""
    if not isinstance(node, ast.BinOp) or type(node.op) not in SYMBOLS:
        return [_source(node)]
    symbol, sides = SYMBOLS[type(node.op)], []
    for side, ties in ((node.left, symbol == "**"), (node.right, symbol != "**")):
        inner = PRECEDENCE.get(SYMBOLS.get(type(getattr(side, "op", None)), ""), 9)
        bracketed = inner < PRECEDENCE[symbol] + ties and side is not opened
        sides.append([_source(side)] if bracketed else _chain(side, opened))
    return [*sides[0], symbol, *sides[1]]


def _bracketings(node: ast.BinOp) -> Iterator[str]:
    """The expression with one pair of brackets added, taken away or moved."""
    as_written = _chain(node)
    chains = {tuple(_chain(node, inner)) for inner in ast.walk(node) if isinstance(inner, ast.BinOp)}
    for chain in sorted(chains):
        if list(chain) != as_written:
            yield " ".join(chain)
        for first, last in combinations(range(0, min(len(chain), 17), 2), 2):
            if last - first < len(chain) - 1:
                yield " ".join([*chain[:first], "(", *chain[first : last + 1], ")", *chain[last + 1 :]])


def _call(site: Site) -> Iterator[Option]:
    node, name = site.node, called(site.node)
    arguments = [_source(argument) for argument in node.args if not isinstance(argument, ast.Starred)]
    receiver = [node.func.value] if isinstance(node.func, ast.Attribute) else []
    for inner in [*node.args[:2], *receiver]:
        yield 1.3 if name in UNDONE else 1.5, UNDONE.get(name, "extra"), inner
    for other in _relatives(name):
        if receiver:
            yield 1.3, "function", _with(node, func=_with(node.func, attr=other))
        yield 1.4, "function", _with(node, func=_parsed(f"_np.{other}"))
    for order in _swapped(node.args):
        yield 1.4, "order", _with(node, args=order)
    for index, keyword in enumerate(node.keywords):
        rest = node.keywords[:index] + node.keywords[index + 1 :]
        yield 1.2, "axis" if keyword.arg == "axis" else "option", _with(node, keywords=rest)
    if len(node.args) > 1:
        yield 1.6, "ends" if "range" in name else "option", _with(node, args=node.args[:-1])
    for option, (functions, values) in OPTIONS.items():
        for value in values if name in functions.split() else ():
            added = ast.copy_location(ast.keyword(option, _parsed(value)), node)
            yield 1.4, "axis" if option == "axis" else "option", _with(node, keywords=[*node.keywords, added])
    if name in ("range", "arange") and arguments:
        function, (start, stop) = (
            ast.unparse(node.func),
            ["0", *arguments][:2] if len(arguments) == 1 else arguments[:2],
        )
        for shift in ("+ 1", "- 1") if len(arguments) < 3 else ():
            yield 1.1, "off by one", f"{function}({start} {shift}, {stop} {shift})"
        for first in ["1", *site.names("int")] if len(arguments) == 1 else ():
            yield 1.1 if first == "1" else 2, "ends", f"{function}({first}, {stop})"
    if name == "len" and arguments:
        yield 1.5, "axis", f"_np.shape({arguments[0]})[-1]"
    if name in ("int", "round") and arguments:
        yield from ((1.6, "function", f"int(_np.{how}({arguments[0]}))") for how in ("ceil", "floor", "round"))
    if name == "abs" and arguments:
        yield 1.85, "power", f"{arguments[0]} ** 2"
    if len(arguments) == 1:
        if name in ("real", "square", "sqrt"):
            yield 1.8, "function", f"abs({arguments[0]})"
        if isinstance(inner := node.args[0], ast.BinOp):  # the call's own bracket closes too late
            yield 1.4, "brackets", _with(inner, left=_with(node, args=[inner.left]))
            yield 1.6, "brackets", _with(inner, right=_with(node, args=[inner.right]))
        elif isinstance(inner, ast.Call) and len(inner.args) == 1:
            yield 1.5, "order", _with(inner, args=[_with(node, args=inner.args)])


def _into_call(node: ast.BinOp) -> Iterator[Option]:
    """f(a) / b where f(a / b) was meant."""
    for side in ("left", "right"):
        if isinstance(call := getattr(node, side), ast.Call) and call.args:
            yield 1.4, "brackets", _with(call, args=[_with(node, **{side: call.args[0]}), *call.args[1:]])


def _subscript(site: Site) -> Iterator[Option]:
    node = site.node
    if not isinstance(node.ctx, ast.Load):
        return
    yield 1.7, "reversed" if site.text.endswith("[::-1]") else "extra", node.value
    if not isinstance(node.slice, ast.Slice | ast.Tuple):
        whole, position = _source(node.value), _source(node.slice)
        for ends in (f":{position}", f"{position}:", f"-{position}:", f":{position} + 1"):
            yield 1.4 if position.startswith("(-") else 2, "dropping", f"{whole}[{ends}]"
        yield 1.8, "transpose", f"{whole}[:, {position}]"


def _slice(site: Site) -> Iterator[Option]:
    node = site.node
    yield 1.4, "ends", _with(node, lower=node.upper, upper=node.lower)
    for end in ("lower", "upper", "step"):
        if getattr(node, end):
            yield 1.3, "reversed" if end == "step" else "ends", _with(node, **{end: None})
            continue
        for text in ["1", "-1", *(sign + name for name in site.names("int") for sign in ("", "-"))]:
            yield 1.3 if text[-1] == "1" else 2, "ends", _with(node, **{end: _parsed(text)})
    for shift in ("+ 1", "- 1"):
        ends = {end: _parsed(f"{_source(old)} {shift}") for end in ("lower", "upper") if (old := getattr(node, end))}
        if len(ends) == 2:
            yield 1.1, "off by one", _with(node, **ends)
    if node.lower and not node.upper:
        yield 1.6, "ends", _with(node, lower=None, upper=_parsed(f"-{_source(node.lower)} or None"))
        yield 1.8, "dropping", node.lower
    if node.upper and not node.lower:
        yield 1.6, "ends", _with(node, upper=None, lower=_parsed(f"-{_source(node.upper)}"))
        yield 1.6, "ends", _with(node, upper=_parsed(f"{_source(node.upper)} or None"))


def _altered(site: Site) -> Iterator[Option]:
    """Changes to what the expression itself says."""
    match node := site.node:
        case ast.BinOp():
            yield from _arithmetic(site)
            yield from _into_call(node)
        case ast.Call():
            yield from _call(site)
        case ast.Subscript():
            yield from _subscript(site)
        case ast.Slice():
            yield from _slice(site)
        case ast.UnaryOp():
            yield 1, "sign" if isinstance(node.op, ast.USub) else "condition", node.operand
            if isinstance(node.operand, ast.BinOp):  # -a ** k for (-a) ** k
                yield 1.2, "brackets", _with(node.operand, left=_with(node, operand=node.operand.left))
        case ast.Compare():
            for index in range(len(node.ops)):
                for test in (ast.Lt, ast.LtE, ast.Gt, ast.GtE, ast.Eq, ast.NotEq):
                    yield 0.95, "condition", _with(node, ops=[*node.ops[:index], test(), *node.ops[index + 1 :]])
            yield 2.2, "condition", "True"
            yield 2.2, "condition", "False"
        case ast.BoolOp():
            yield 1.1, "condition", _with(node, op=ast.Or() if isinstance(node.op, ast.And) else ast.And())
            yield from ((1.6, "condition", value) for value in node.values)
        case ast.IfExp():
            yield 1.4, "condition", _with(node, body=node.orelse, orelse=node.body)
        case ast.Tuple() | ast.List():
            slip = "transpose" if site.key == "slice" else "order"
            yield from ((1.3, slip, _with(node, elts=order)) for order in _swapped(node.elts))
            for index in range(len(node.elts)):
                yield 1.7, "extra", _with(node, elts=node.elts[:index] + node.elts[index + 1 :])
            for text in ["1", "0", *site.names("int", "float", *ARRAYS)] if is_value(site) else ():
                yield 2.8, "leading", _with(node, elts=[_parsed(text), *node.elts])
                yield 2.8, "leading", _with(node, elts=[*node.elts, _parsed(text)])
        case ast.Attribute() if site.key != "func":
            yield 1.3, "transpose" if node.attr == "T" else "extra", node.value
            if node.attr in ("real", "imag"):
                yield 1.5, "size", f"abs({_source(node.value)})"
        case ast.Constant(value=bool()):
            yield 1.2, "option", repr(not node.value)
        case ast.Constant(value=str(word)):
            others = [*_relatives(word), word.upper(), word.lower()]
            yield from ((1.3, "option", repr(other)) for other in others)
        case ast.Constant(value=int(number) | float(number)):
            yield 1.45, "sign", repr(-number)
            near = [0, 1, 2, number + 1, number - 1]
            if not site.counts or isinstance(site.statement, ast.Assign | ast.Return):
                near += [number * 2, number / 2, 1 - number, 0.5, 3, 4, 6, 12, 24, 1.96, 0.975, 0.05]
            power = isinstance(getattr(site.owner, "op", None), ast.Pow) and site.key == "right"
            slip = "power" if power else "axis" if getattr(site.owner, "arg", "") == "axis" else "number"
            yield from ((1.45 + 0.03 * rank, slip, repr(value)) for rank, value in enumerate(near))


def _replaced(site: Site) -> Iterator[Option]:
    """Another variable in its place. One that is never read is the likeliest."""
    if isinstance(site.node, ast.Name) and site.node.id not in site.scope.first_set and site.kind == "other":
        return
    cost = 0.5 if site.stray else 1.5 if isinstance(site.node, ast.Name) else 2.3
    slip = "stray" if site.stray else "name" if isinstance(site.node, ast.Name) else "extra"
    slip = "fixed" if isinstance(site.node, ast.Constant) else "position" if slip == "extra" and site.counts else slip
    numbers = ["int"] if site.counts and isinstance(site.owner, ast.Slice) else ["int", "float"]
    alike = [*ARRAYS] if site.kind in ARRAYS else [*numbers, *ARRAYS, "bool"] if site.kind == "unknown" else numbers
    for name in site.names(*alike, site.kind):
        yield cost - 0.5 * (name not in site.scope.read and not site.stray), slip, name
    if site.kind not in ARRAYS and isinstance(site.node, ast.Name | ast.Constant | ast.Subscript):
        for name in site.names(*ARRAYS):
            yield cost + 0.4, slip, f"len({name})"
            for part in ("{}[0]", "{}[-1]", "_np.mean({})") if site.kind != "int" or site.text == "0" else ():
                yield cost + 0.9, slip, part.format(name)
    if not isinstance(site.node, ast.Constant) and site.kind in ("int", "float"):
        yield from ((cost + 0.9, slip, number) for number in ("0", "1"))


def _completed(site: Site) -> Iterator[Option]:
    """Something added to the expression."""
    it, kind = _source(site.node), site.kind
    in_sum = isinstance(getattr(site.owner, "op", None), ast.Add | ast.Sub) and site.parent and site.parent.kind == kind
    in_product = isinstance(getattr(site.owner, "op", None), ast.Mult) and isinstance(site.owner, ast.BinOp)
    constant = isinstance(site.node, ast.Constant)
    if kind == "int" and not in_sum:
        direct = site.counts and not isinstance(site.owner, ast.Assign | ast.BinOp)
        for shift in ("+ 1", "- 1"):
            yield 1 if direct else 1.5, "off by one" if direct else "one out", f"{it} {shift}"
        yield 1.9, "size", f"abs({it})"
        for text in ("{} + 2", "{} - 2", "-{}", "{} * 2", "{} // 2", "max({}, 0)", "-{} - 1"):
            yield 2.3, "position" if site.counts else "number", text.format(it)
    in_formula = kind == "int" and not site.counts
    for cost, slip, text in ANY_NUMBERS if in_formula and not constant else MISSING.get(kind, []):
        yield cost, slip, text.format(it)
    if kind in ("other", "bool") or called(site.node) == "range":
        return
    for name in site.names("int", "float", *ARRAYS):
        other, bonus = site.scope.kinds.get(name, "unknown"), 0.9 * (name not in site.scope.read)
        operands = [name] if other not in ARRAYS else [f"len({name})"]
        if other in ARRAYS and kind != "int":
            operands += [name, f"_np.mean({name})", f"{name}[-1]", f"{name}[0]"]
        elif not site.counts:
            operands += [f"{name} ** 2", f"_np.sqrt({name})"]
        for rank, operand in enumerate(operands if other != "float" or not site.counts else ()):
            cost = 2.8 + 0.3 * rank + 0.3 * (other in ARRAYS) - bonus
            for symbol in "+-" if not in_sum or kind == "list" else "":
                slip = "position" if site.counts else "mean" if "mean" in operand and symbol == "-" else "term"
                yield cost, slip, f"{it} {symbol} {operand}"
            if site.counts and not in_sum:
                yield cost + 0.1, "position", f"{operand} - {it}"
                yield cost + 0.3, "position", f"{operand} - 1 - {it}"
                yield cost + 0.2, "position", f"min({it}, {operand})"
                yield cost + 0.2, "position", f"{it} % {operand}"
            for symbol in "*/" if not in_product and kind != "list" and site.largest < 40 + 1e9 * in_formula else "":
                yield cost, "factor", f"{it} {symbol} {operand}"
        if other == "int" and kind in ARRAYS:
            for ends in (":{}", "{}:", "-{}:", ":-{}", ":{} + 1", "{}"):
                yield 2.9 - bonus, "ends", f"{it}[{ends.format(name)}]"
        if other == "int" and kind in ("float", "vector"):
            yield 3.2 - bonus, "power", f"{it} ** {name}"


def _subject(site: Site, slip: str) -> Site:
    """A bare number or a slice means little, so it is shown in its surroundings."""
    bare = isinstance(site.node, ast.Constant | ast.Slice) or (site.key == "slice" and slip != "name")
    while site.parent and (bare or (slip == "off by one" and isinstance(site.node, ast.Name | ast.UnaryOp))):
        site = site.parent
        bare = isinstance(site.node, ast.Slice | ast.UnaryOp) or site.key == "slice"
    return site


def _is_measured(site: Site) -> bool:
    """Whether only its size is used, as in len(x)."""
    return called(site.owner) in ("len", "zeros_like") or getattr(site.owner, "attr", "") in ("shape", "size")


def expression_edits(sites: list[Site], additions: bool = True) -> Iterator[Edit]:
    """Each change at each site, and at once at all the sites that read the same, since a slip is often repeated."""
    alike: dict[tuple[Any, ...], list[Edit]] = defaultdict(list)
    for site in sites:
        options = list(_altered(site))
        if is_value(site) and not isinstance(site.owner, ast.Expr):
            options += _replaced(site)
            if not _is_measured(site) and (additions or site.kind == "int"):
                options += _completed(site)
        seen = {site.text}
        for cost, slip, new in options:
            if isinstance(new, str) and (new in seen or seen.add(new)):  # type: ignore[func-returns-value]
                continue
            edit = Edit(cost, slip, _subject(site, slip).text, (site.line,), (Change(site.place, site.key, new),))
            if isinstance(new, str) and (site.stray or not _is_measured(site)):
                alike[id(site.scope), site.text, new].append(edit)
                alike[site.line, site.text, new].append(edit)
            elif cost < 1.5 and not isinstance(new, str):
                alike[id(site.scope), site.text, ast.unparse(new)].append(edit)
            yield edit
    for (where, *_), edits in alike.items():
        lines = tuple(sorted({edit.lines[0] for edit in edits})) if len(edits) > 1 else ()
        if len(lines) > 1 or lines == (where,):
            cost = max(edit.cost for edit in edits) + 0.3 + 0.4 * (len(lines) > 1)
            yield edits[0]._replace(cost=cost, lines=lines, changes=tuple(edit.changes[0] for edit in edits))
