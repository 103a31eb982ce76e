"""Faults that show in an answer's syntax tree. They are mentioned only once the answer is known to be wrong."""

import ast
from collections.abc import Iterator

from .edits import Edit
from .sites import called, find_sites
from .source import Program


def _root(node: ast.expr) -> str:
    """The variable that `x`, `x[0]` or `x.T` is a view of."""
    while isinstance(node, ast.Subscript | ast.Attribute):
        node = node.value
    return getattr(node, "id", "")


def suspects(program: Program, changed_input: bool) -> Iterator[Edit]:
    """What is almost surely a fault wherever it stands, as edits that change nothing."""
    sites = find_sites(program)
    for node in (node for tree in program.trees for node in ast.walk(tree)):
        if isinstance(node, ast.For) and isinstance(last := node.body[-1], ast.Return):
            if not any(isinstance(inner, ast.Continue) for inner in ast.walk(node)):
                yield Edit(0, "early return", "", (last.lineno,), ())
        elif isinstance(node, ast.BinOp) and isinstance(node.op, ast.BitXor) and isinstance(node.right, ast.Constant):
            yield Edit(0, "caret", ast.unparse(node), (node.lineno,), ())
        elif isinstance(node, ast.Expr) and called(node.value) == "append" and len(node.value.args) == 2:  # type: ignore[attr-defined]
            yield Edit(0, "discarded", ast.unparse(node), (node.lineno,), ())
    yield from (Edit(0, "stray", site.text, (site.line,), ()) for site in sites if site.stray)
    if changed_input and sites:
        for node in ast.walk(program.trees[0]):
            shares = isinstance(node, ast.Assign) and isinstance(node.value, ast.Name)
            if shares and _root(node.value) in sites[0].scope.arguments:  # type: ignore[attr-defined]
                yield Edit(0, "alias", ast.unparse(node), (node.lineno,), ())  # type: ignore[attr-defined]


def _feeding(tree: ast.FunctionDef, result: ast.expr) -> set[int]:
    """The lines whose values can reach this expression."""
    names = {node.id for node in ast.walk(result) if isinstance(node, ast.Name)}
    lines: set[int] = set()
    for _ in range(len(statements := [node for node in ast.walk(tree) if isinstance(node, ast.stmt)])):
        for statement in statements:
            head = [statement.target, statement.iter] if isinstance(statement, ast.For) else [statement]
            nodes = [node for part in head if not hasattr(part, "body") for node in ast.walk(part)]
            stored = {_root(n) for n in nodes if isinstance(getattr(n, "ctx", None), ast.Store)}  # type: ignore[arg-type]
            stored |= {_root(node.func) for node in nodes if called(node) == "append"} - {"np"}  # type: ignore[attr-defined]
            if stored & names:
                lines.add(statement.lineno)
                names |= {node.id for node in nodes if isinstance(node, ast.Name)}
    return lines if isinstance(result, ast.Name) else lines | {result.lineno}


def lines_behind(program: Program, wrong: list[bool]) -> list[int]:
    """The lines that the wrong parts of a result depend on, and the right parts do not."""
    if not program.trees or all(wrong):
        return []
    tree = program.trees[0]
    results = getattr(tree.body[-1], "value", None)
    if not isinstance(results, ast.Tuple) or len(results.elts) != len(wrong):
        return []
    lines: dict[bool, set[int]] = {True: set(), False: set()}
    for result, is_wrong in zip(results.elts, wrong, strict=True):
        lines[is_wrong] |= _feeding(tree, result) - (set() if is_wrong else {results.lineno})
    return sorted(lines[True] - lines[False])
