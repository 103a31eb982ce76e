"""Give the instructor's cells the names and libraries that they were written with, whatever a student has rebound.

Tests run in the student's own namespace, as in nbgrader. Where a student has taken a name that a test reads, the
test is rewritten to read an alias. The student's functions go on seeing the student's meaning of it.
"""

import ast
import builtins
import operator
import re
import sys
from collections.abc import Collection
from types import FunctionType, ModuleType
from typing import Any

from ...checks.problem import CONTENT
from ..cell_names import names_in

LIBRARIES = {"builtins", "math", "cmath", "numpy", "numpy.linalg", "numpy.testing", "pandas.testing", "scipy.linalg"}


def means_to_patch(source: str) -> bool:
    """Whether an instructor's cell looks as if it changes a library on purpose, say to forbid a function."""
    return bool(re.search(r"^\s*(\w+\.[\w.]+ *=[^=]|del \w+\.|setattr\()", source, re.MULTILINE))


class Libraries:
    """A record of the functions that tests rely on, from which they can be put back."""

    def __init__(self) -> None:
        modules = {name: m for name, m in sys.modules.items() if name in LIBRARIES or name.split(".")[0] == "stad57"}
        self.spaces: list[tuple[dict[str, Any], dict[str, Any]]] = [(sys.modules, modules)]
        for space in map(vars, modules.values()):
            fixed = {key: v for key, v in space.items() if key != "_" and (callable(v) or isinstance(v, ModuleType))}
            self.spaces.append((space, fixed))
        checker = [
            vars(module)
            for name, module in modules.items()
            if name.startswith(("stad57.checks", "stad57.derivations", *CONTENT))
        ]
        self.code = {f: f.__code__ for space in checker for f in space.values() if isinstance(f, FunctionType)}

    def restore(self) -> bool:
        """Undo any patching, and say whether there was some."""
        patched = False
        for space, saved in self.spaces:
            if not all(map(operator.is_, map(space.get, saved), saved.values())):
                space.update(saved)
                patched = True
        for function, code in self.code.items():
            if function.__code__ is not code:
                function.__code__, patched = code, True
        return patched


class Givens:
    """What each name meant when one of the instructor's cells last bound it."""

    def __init__(self, namespace: dict[str, Any]) -> None:
        self.namespace = namespace
        self.values = vars(builtins) | namespace

    def note(self, source: str, before: dict[str, Any]) -> None:
        """Record what an instructor's cell has just bound."""
        bound = names_in(source).bound
        self.values |= {k: v for k, v in self.namespace.items() if k in bound or before.get(k, self) is not v}

    def shield(self, source: str, theirs: Collection[str]) -> ast.NodeTransformer:
        """A rewriting of a test that reads the given meaning of each name, except the names `theirs` to define."""
        names = names_in(source)
        given = (names.read - names.bound - set(theirs)) & self.values.keys()
        now = vars(builtins) | self.namespace
        aliases = {name: f"_given_{name}" for name in given if now.get(name, self) is not self.values[name]}
        self.namespace.update({alias: self.values[name] for name, alias in aliases.items()})
        return _Rename(aliases)


class _Rename(ast.NodeTransformer):
    def __init__(self, aliases: dict[str, str]) -> None:
        self.aliases = aliases

    def visit_Name(self, node: ast.Name) -> ast.Name:
        node.id = self.aliases.get(node.id, node.id)
        return node

    def visit_arg(self, node: ast.arg) -> ast.arg:
        node.arg = self.aliases.get(node.arg, node.arg)
        return node
