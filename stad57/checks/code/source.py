"""An answer as syntax trees, from which altered copies can be built and run without touching the notebook."""

import ast
import inspect
import linecache
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from copy import deepcopy
from types import CodeType, FunctionType
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..problem import Function

# Helpers may come from other cells, so the lines of the k-th function are numbered from k times this.
PAGE = 100_000
DATA = (int, float, complex, list, tuple, dict, np.ndarray, np.number, pd.Series, pd.DataFrame)


class Change(NamedTuple):
    """Put `new`, a node or its source, at `place[key]`: an item of a list, or a field in a node's `vars`."""

    place: Any
    key: str | int
    new: Any


class Line(NamedTuple):
    function: str
    number: int
    text: str


def names_used(code: CodeType) -> list[str]:
    """The globals, attributes and modules that this code names, its inner functions included."""
    inner = [name for const in code.co_consts if inspect.iscode(const) for name in names_used(const)]
    return list(dict.fromkeys([*code.co_names, *inner]))


def own_functions(function: Function) -> list[FunctionType]:
    """The answer, then the helpers from the same notebook that it calls, however indirectly."""
    first = inspect.unwrap(function)
    if not isinstance(first, FunctionType) or str(first.__globals__.get("__name__")).startswith("stad57."):
        return []
    found, home = [first], first.__globals__
    for own in found:
        for name in names_used(own.__code__):
            helper = inspect.unwrap(home[name]) if callable(home.get(name)) else None
            if isinstance(helper, FunctionType) and helper.__globals__ is home and helper not in found:
                found.append(helper)
    return found


def _cell_of(code: CodeType) -> str:
    """The text that this code was compiled from. A kernel files each cell with `linecache`."""
    if code.co_filename == "<string>" and "-c" in sys.orig_argv[:-1]:
        return sys.orig_argv[sys.orig_argv.index("-c") + 1]
    return "".join(linecache.getlines(code.co_filename))


def _definition(function: FunctionType, cell: str) -> ast.FunctionDef | None:
    """The `def` that made this function. A lambda is rewritten as one."""
    code, found = function.__code__, []
    for node in ast.walk(ast.parse(cell)):
        if isinstance(node, ast.FunctionDef) and node.name == code.co_name:
            if (node.decorator_list[0].lineno if node.decorator_list else node.lineno) == code.co_firstlineno:
                found.append(node)
        elif isinstance(node, ast.Lambda) and (code.co_name, code.co_firstlineno) == ("<lambda>", node.lineno):
            name = next((name for name, value in function.__globals__.items() if value is function), "answer")
            definition: Any = ast.parse(f"def {name}(): pass").body[0]
            definition.args, definition.body = node.args, [ast.copy_location(ast.Return(node.body), node.body)]
            found.append(ast.copy_location(definition, node))
    return found[0] if found else None


class Program:
    """The answer's `trees`, its own first. There are none if its source cannot be found, as after `exec`."""

    def __init__(self, function: Function) -> None:
        self.trees: list[ast.FunctionDef] = []
        self.cells: list[list[str]] = []
        self.outside: dict[str, Any] = {}  # what the trees take from the notebook
        self.names: set[str] = set()
        for own in own_functions(function):
            cell, tree = _cell_of(own.__code__), None
            with suppress(SyntaxError, ValueError):
                tree = _definition(own, cell)
            if tree is None and not self.trees:
                break
            if tree is not None:
                self.trees.append(ast.increment_lineno(tree, PAGE * (len(self.trees) + 1)))
                self.cells.append(cell.split("\n"))
                self.names.update(names := names_used(own.__code__))
                names += [node.id for node in ast.walk(tree) if isinstance(node, ast.Name)]
                self.outside |= {name: own.__globals__[name] for name in names if name in own.__globals__}
                with suppress(ValueError):  # a cell that is still empty
                    cells = [cell.cell_contents for cell in own.__closure__ or ()]
                    self.outside |= dict(zip(own.__code__.co_freevars, cells, strict=True))
        self._compiled: dict[int, CodeType] = {}

    def line(self, number: int) -> Line:
        page, number = divmod(number, PAGE)
        return Line(self.trees[page - 1].name, number, self.cells[page - 1][number - 1].strip())

    def build(self, **extra: Any) -> Function:
        """The answer as the trees now stand, with its own copy of any data that it takes from the notebook."""
        space: dict[str, Any] = {name: deepcopy(v) if isinstance(v, DATA) else v for name, v in self.outside.items()}
        space |= {"__name__": "answer", "_np": np, "_copy": deepcopy, "print": lambda *args, **kwargs: None, **extra}
        for page, tree in reversed(list(enumerate(self.trees, 1))):
            if page not in self._compiled:
                self._compiled[page] = compile(ast.Module([tree], []), "<answer>", "exec", dont_inherit=True)
            exec(self._compiled[page], space)
        return space[self.trees[0].name]

    @contextmanager
    def changed(self, changes: Iterable[Change], lines: Iterable[int]) -> Iterator[None]:
        """Alter the trees for a while. `lines` says which functions must be compiled again."""
        compiled, pages, undo = self._compiled, {line // PAGE for line in lines}, []
        self._compiled = {page: code for page, code in compiled.items() if page not in pages}
        try:
            for place, key, new in changes:
                undo.append(Change(place, key, old := place[key]))
                if isinstance(new, str):
                    new = ast.parse(new).body[0] if isinstance(old, ast.stmt) else ast.parse(new, mode="eval").body
                place[key] = new
            yield
        finally:
            for place, key, old in reversed(undo):
                place[key] = old
            self._compiled = {page: code for page, code in self._compiled.items() if page not in pages} | compiled
