"""The places in an answer where an expression could be changed, and the kind of value that each one holds."""

import ast
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from numbers import Integral, Number
from typing import Any

import numpy as np
import pandas as pd

from ..problem import Function
from .source import DATA, PAGE, Change, Program

# Where one place holds several kinds in turn, the later in this list stands for them all.
KINDS = ["unknown", "other", "bool", "int", "float", "list", "vector", "matrix"]
ARRAYS = {"list", "vector", "matrix"}
SKIPPED = {"annotation", "returns", "decorator_list"}


def kind_of(value: Any) -> str:
    if isinstance(value, np.ndarray | pd.Series | pd.DataFrame):
        return ["float", "vector", "matrix"][min(value.ndim, 2)]
    kinds: dict[Any, str] = {bool | np.bool_: "bool", Integral: "int", Number: "float", list | tuple | range: "list"}
    return next((kind for types, kind in kinds.items() if isinstance(value, types)), "other")


def called(node: ast.AST | None) -> str:
    """The last name of the function that this node calls: "sum" for np.sum(x), sum(x) and x.sum()."""
    return getattr(node.func, "attr", getattr(node.func, "id", "")) if isinstance(node, ast.Call) else ""


@dataclass
class Scope:
    """The variables of one function."""

    first_set: dict[str, int]  # the line
    read: set[str]
    arguments: list[str]
    kinds: dict[str, str] = field(default_factory=dict)

    @classmethod
    def of(cls, tree: ast.FunctionDef) -> "Scope":
        scope = cls({}, set(), [argument.arg for argument in tree.args.args])
        for statement in ast.walk(tree):
            for node in ast.walk(statement) if isinstance(statement, ast.stmt) else ():
                if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load):
                    scope.read.add(node.id)
                elif isinstance(node, ast.Name | ast.arg):
                    name = node.id if isinstance(node, ast.Name) else node.arg
                    scope.first_set[name] = min(node.lineno, scope.first_set.get(name, node.lineno))
        scope.first_set.pop("_", None)
        return scope


@dataclass(eq=False)
class Site:
    """One expression, which is `place[key]` in the node `owner`."""

    node: Any
    owner: ast.AST
    place: Any
    key: str | int
    parent: "Site | None"
    statement: ast.stmt
    line: int
    scope: Scope
    kind: str = "unknown"
    stray: bool = False  # a variable that the function never sets
    largest: int = 0  # of the integers that it held

    @cached_property
    def text(self) -> str:
        return ast.unparse(self.node)

    @cached_property
    def counts(self) -> bool:
        """Whether it may serve as a position or a size, as against a number in a formula."""
        if isinstance(self.owner, ast.BinOp | ast.UnaryOp) and self.parent:
            return self.parent.kind == "list" or (self.parent.kind == "int" and self.parent.counts)
        return self.kind == "int"

    def names(self, *kinds: str) -> list[str]:
        """The variables of these kinds that may have a value here."""
        last, scope = max(self.line, self.statement.end_lineno or 0), self.scope
        last = self.line if hasattr(self.statement, "body") else last
        known = [name for name, line in scope.first_set.items() if line <= last]
        return [name for name in known if scope.kinds.get(name, "unknown") in (*kinds, "unknown")]


def _walk(owner: ast.AST, parent: Site | None, statement: ast.stmt, line: int, scope: Scope) -> Iterator[Site]:
    for name, value in ast.iter_fields(owner):
        slots: Any = (
            [(value, index) for index in range(len(value))] if isinstance(value, list) else [(vars(owner), name)]
        )
        for place, key in slots if name not in SKIPPED else ():
            node = place[key]
            if not isinstance(node, ast.AST) or isinstance(node, ast.Raise | ast.Assert | ast.JoinedStr):
                continue
            here = number if (number := getattr(node, "lineno", 0)) > PAGE else line  # an edit's nodes have no page
            if not isinstance(node, ast.expr):
                is_statement = isinstance(node, ast.stmt)
                yield from _walk(node, parent, node if is_statement else statement, here, scope)  # type: ignore[arg-type]
            elif called(node) != "print" and not (isinstance(owner, ast.Expr) and isinstance(node, ast.Constant)):
                yield (site := Site(node, owner, place, key, parent, statement, here, scope))
                yield from _walk(node, site, statement, here, scope)


def find_sites(program: Program) -> list[Site]:
    """Every expression, the outer before the inner."""
    sites = [site for tree in program.trees for site in _walk(tree, None, tree, tree.lineno, Scope.of(tree))]
    for site in sites:
        if isinstance(site.node, ast.Name) and site.node.id not in site.scope.first_set:
            name = site.node.id
            value = program.outside.get(name)
            constant = name in ("pi", "e", "inf", "nan") or (name.isupper() and len(name) > 1)
            site.stray = isinstance(value, DATA) and not constant
    return sites


def observe(program: Program, sites: list[Site], run: Callable[[Function], Any], arguments: tuple[Any, ...]) -> None:
    """Learn each site's kind, by letting `run` call a copy of the answer that reports every value that it makes."""
    visits = [0] * len(sites)

    def seen(index: int, value: Any) -> Any:
        visits[index] += 1
        if visits[index] < 6:
            site = sites[index]
            site.kind = max(site.kind, kind_of(value), key=KINDS.index)
            site.largest = max(site.largest, abs(value)) if site.kind == "int" else 0
        return value

    changes = []
    for index, site in enumerate(sites):
        if is_value(site):
            where: Any = {"lineno": 1, "col_offset": 0}
            report = ast.Name("_seen", ast.Load(), **where), [ast.Constant(index, **where), site.node]
            changes.append(Change(site.place, site.key, ast.Call(*report, [], **where)))
    with suppress(Exception), program.changed(changes, [site.line for site in sites]):
        run(program.build(_seen=seen))
    if sites:
        sites[0].scope.kinds.update(zip(sites[0].scope.arguments, map(kind_of, arguments), strict=False))
    for site in sites:
        if isinstance(site.node, ast.Name) and site.kind != "unknown":
            kinds = site.scope.kinds
            kinds[site.node.id] = max(kinds.get(site.node.id, "unknown"), site.kind, key=KINDS.index)
    for site in reversed(sites):
        if site.kind == "unknown" and is_value(site):
            site.kind = _guess(site, [inner.kind for inner in sites if inner.parent is site])


def is_value(site: Site) -> bool:
    """Whether the expression is worked out for its value, unlike a target, a slice or a function's name."""
    node = site.node
    parts = node.elts if isinstance(node, ast.Tuple) else [node]
    special = any(isinstance(part, ast.Slice | ast.Starred) for part in parts)
    return not special and site.key != "func" and isinstance(getattr(node, "ctx", ast.Load()), ast.Load)


def _guess(site: Site, inner: list[str]) -> str:
    """The kind of an expression that was never reached, or that crashed."""
    if isinstance(site.node, ast.Constant):
        return kind_of(site.node.value)
    if isinstance(site.node, ast.Name) and site.node.id in site.scope.kinds:
        return site.scope.kinds[site.node.id]
    if isinstance(site.owner, ast.Slice) or site.key == "slice" or called(site.node) == "len":
        return "int"
    if called(site.owner) == "range" or (isinstance(site.node, ast.BinOp | ast.UnaryOp) and set(inner) == {"int"}):
        return "int"
    return "other" if isinstance(site.owner, ast.Attribute) and site.text in ("np", "np.linalg", "math") else "unknown"
