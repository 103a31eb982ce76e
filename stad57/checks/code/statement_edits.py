"""Small changes to whole statements: their depth, their order, and how they store a value."""

import ast
from collections.abc import Iterator
from typing import Any

from .edits import Edit
from .expression_edits import SYMBOLS
from .sites import ARRAYS, Site, called, is_value
from .source import PAGE, Change, Program

LOOPS = (ast.For, ast.While)


def _statement(text: str) -> ast.stmt:
    return ast.parse(text).body[0]


def _blocks(tree: ast.AST) -> Iterator[tuple[Any, str]]:
    for node in ast.walk(tree):
        yield from ((node, name) for name in ("body", "orelse") if isinstance(getattr(node, name, None), list))


def _moves(owner: Any, field: str) -> Iterator[tuple[float, str, ast.stmt, list[Change]]]:
    block = getattr(owner, field)

    def becomes(statements: list[ast.stmt], node: Any = owner, name: str = field) -> Change:
        return Change(vars(node), name, statements or [_statement("pass")])

    for index, this in enumerate(block):
        before, after = block[:index], block[index + 1 :]
        simple = isinstance(this, ast.Assign | ast.AugAssign | ast.Expr)
        if simple or isinstance(this, ast.If | ast.Break | ast.Continue):
            yield 1.9, "exit" if isinstance(this, ast.Break) else "needless", this, [becomes(before + after)]
        for gap in range(1, len(after) + 1) if simple else ():
            cost = 1.6 + 0.1 * gap
            yield cost, "sequence", this, [becomes([*before, *after[:gap], this, *after[gap:]])]
        for gap in range(2, index + 1) if simple else ():
            yield 1.6 + 0.1 * gap, "sequence", this, [becomes([*before[:-gap], this, *before[-gap:], *after])]
        if not isinstance(this, (*LOOPS, ast.If)):
            continue
        body = this.body
        for cut in range(max(1, len(body) - 3), len(body)):  # the end of the body belongs after it
            early = isinstance(body[cut], ast.Return) and isinstance(this, LOOPS)
            changes = [becomes(body[:cut], this, "body"), becomes([*before, this, *body[cut:], *after])]
            yield 0.3 if early else 1.2, "early return" if early else "indentation", body[cut], changes
        for place, inner in enumerate(body[:3]):  # a start belongs before it
            rest = becomes(body[:place] + body[place + 1 :], this, "body")
            yield 1.3, "indentation", inner, [rest, becomes([*before, inner, this, *after])]
        for count in range(1, min(len(after), 3) + 1):  # what follows belongs inside
            changes = [becomes(body + after[:count], this, "body"), becomes([*before, this, *after[count:]])]
            yield 1.2, "indentation", after[0], changes
        for earlier in before if isinstance(this, LOOPS) else ():  # a start should be made afresh on each pass
            if isinstance(earlier, ast.Assign):
                yield 1.3, "indentation", earlier, [becomes([earlier, *body], this, "body")]
        if isinstance(this, ast.If) and not isinstance(owner, ast.FunctionDef):
            yield 1.8, "exit", this, [becomes([*body, _statement("break")], this, "body")]


def _rewrites(this: ast.stmt, is_last: bool) -> Iterator[tuple[float, str, str]]:
    match this:
        case ast.AugAssign():
            target, value, symbol = ast.unparse(this.target), ast.unparse(this.value), SYMBOLS.get(type(this.op), "+")
            yield 0.9, "alias", f"{target} = {target} {symbol} ({value})"
            yield 1.3, "accumulate", f"{target} = {value}"
            for other in "+-*/".replace(symbol, ""):
                yield (
                    (1, "sign", f"{target} {other}= {value}")
                    if {symbol, other} == {"+", "-"}
                    else (1.6, "operator", f"{target} {other}= {value}")
                )
        case ast.Assign(value=ast.Call() as call) if (
            called(call) in ("append", "extend", "sort") and len(call.args) < 2
        ):
            yield 0.6, "none", ast.unparse(call)
        case ast.Assign(targets=[ast.Name() | ast.Subscript() as stored]):
            target, value = ast.unparse(stored), ast.unparse(this.value)
            for cost, symbol in ((1.2, "+"), (1.7, "-"), (1.7, "*")):
                yield cost, "accumulate", f"{target} = {target} {symbol} ({value})"
        case ast.Expr(value=ast.Call() as call) if called(call) == "print" and call.args and is_last:
            yield 0.8, "no return", "return " + ", ".join(map(ast.unparse, call.args))
        case ast.Expr(value=value) if called(value) != "print" and not isinstance(value, ast.Constant):
            if is_last:
                yield 0.8, "no return", f"return {ast.unparse(value)}"
            for name in {node.id: 0 for node in ast.walk(value) if isinstance(node, ast.Name)}:
                yield 0.8, "discarded", f"{name} = {ast.unparse(value)}"
        case ast.Break() | ast.Continue():
            yield 1.3, "exit", "continue" if isinstance(this, ast.Break) else "break"


def _storage(sites: list[Site]) -> Iterator[Edit]:
    """Arrays that are written to, and so must be copies, and must hold decimals."""
    targets = [s.node for s in sites if not isinstance(getattr(s.node, "ctx", ast.Load()), ast.Load)]
    written = {ast.unparse(node).partition("[")[0] for node in targets if isinstance(node, ast.Subscript)}
    for site in sites:
        if site.kind not in (*ARRAYS, "unknown"):
            continue
        assigned = isinstance(site.owner, ast.Assign) and site.key == "value"
        options = []
        if assigned and ast.unparse(site.owner.targets[0]) in written:  # type: ignore[attr-defined]
            options.append((0.9, "integers", site.text, f"_np.asarray({site.text}, dtype=float)"))
        is_view = isinstance(site.node, ast.Name | ast.Subscript) or called(site.node) == "asarray"
        if is_view and (assigned or called(site.owner) == "append"):
            options.append((0.8, "alias", ast.unparse(site.statement), f"({site.text}).copy()"))
        for cost, slip, subject, new in options:
            yield Edit(cost, slip, subject, (site.line,), (Change(site.place, site.key, new),))


def _stale_values(owner: Any, sites: list[Site]) -> Iterator[Edit]:
    """A variable that is read as it or an earlier line changes it, where its value from before was meant."""
    for index, this in enumerate(block := owner.body):
        targets = [n for n in ast.walk(this) if isinstance(getattr(n, "ctx", None), ast.Store)]
        for name in dict.fromkeys(ast.unparse(target).partition("[")[0] for target in targets):
            if not name.isidentifier():
                continue
            keep = Change(vars(owner), "body", [*block[:index], _statement(f"_old = _copy({name})"), *block[index:]])
            later = {node for statement in block[index:] for node in ast.walk(statement)}
            reads = [s for s in sites if s.node in later and getattr(s.node, "id", "") == name and is_value(s)]
            reads = [s for s in reads if not (s.parent and s.parent.node in targets)]
            for line in dict.fromkeys(site.line for site in reads):
                changes = [Change(site.place, site.key, "_old") for site in reads if site.line == line]
                yield Edit(1.4, "stale", name, (line,), (keep, *changes))
                if len(changes) > 1:
                    yield from (Edit(1.4, "stale", name, (line,), (keep, change)) for change in changes)


def statement_edits(program: Program, sites: list[Site]) -> Iterator[Edit]:
    yield from _storage(sites)
    for owner, field in (block for tree in program.trees for block in _blocks(tree)):
        for cost, slip, moved, changes in _moves(owner, field):
            if moved.lineno > PAGE and not isinstance(getattr(moved, "value", None), ast.JoinedStr):
                yield Edit(cost, slip, "", (moved.lineno,), tuple(changes))
        for index, this in enumerate(block := getattr(owner, field)):
            for cost, slip, new in _rewrites(this, this is block[-1]) if this.lineno > PAGE else ():
                yield Edit(cost, slip, ast.unparse(this), (this.lineno,), (Change(block, index, new),))
        if field == "body":
            yield from _stale_values(owner, sites)
    for site in sites:  # a result stored under the wrong name
        if isinstance(site.node, ast.Name) and isinstance(site.node.ctx, ast.Store):
            for name in site.names(site.scope.kinds.get(site.text, "unknown")):
                target = ast.copy_location(ast.Name(name, ast.Store()), site.node)
                yield Edit(2.1, "name", site.text, (site.line,), (Change(site.place, site.key, target),))
