"""The tree that a formula is read into, and the ways in which reading or evaluating it can stop."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

INDICES = frozenset("tsnhmkjipqdlTN")  # the letters that stand for whole numbers


class Unreadable(ValueError):
    """The text has no meaning here. `column` is the place in the line, where that is known."""

    def __init__(self, message: str, column: int | None = None) -> None:
        super().__init__(message)
        self.column = column


class OutOfScope(Unreadable):
    """The text is mathematics of a kind that is not read, such as a matrix. That is no fault of the writer's."""


class Unsure(Exception):
    """The text has a meaning, but numbers cannot settle it."""


class Undefined(ArithmeticError):
    """A formula has no value in this draw, which therefore proves nothing either way."""


class Node(NamedTuple):
    """One part of a formula.

    kind      name                  args
    number    its digits
    symbol    phi, sigma_w, xbar
    index     X, phi, psi           the subscripts
    call      gamma, log, S         the arguments
    moment    E, Var, Cov, Corr     the arguments
    predict   P or E                the target, then what it is predicted from
    forecast  P, E, X or MSE        the target, and the last time observed
    sum, product, limit, derivative: name is the variable; args are the body, then any bounds
    add, negative, times, over, power, group, dots: arithmetic
    """

    kind: str
    name: str = ""
    args: tuple["Node", ...] = ()

    def walk(self) -> Iterator["Node"]:
        yield self
        for arg in self.args:
            yield from arg.walk()

    def rewrite(self, change: Callable[["Node"], "Node | None"]) -> "Node":
        """A copy in which each outermost part that `change` has a replacement for is replaced."""
        return change(self) or self._replace(args=tuple(arg.rewrite(change) for arg in self.args))

    def symbols(self) -> set[str]:
        """The plain symbols, such as phi, a1 and h, apart from those that a sum binds."""
        if self.kind == "symbol":
            return {self.name}
        if self.kind == "index" and len(self.args) == 1 and self.args[0].kind == "number":
            return {self.name + self.args[0].name}
        found = set().union(*(arg.symbols() for arg in self.args))
        return found - {self.name} if self.kind in ("sum", "product", "limit") else found

    @property
    def bare(self) -> "Node":
        """Without the brackets around it."""
        return self.args[0].bare if self.kind == "group" else self

    @property
    def label(self) -> str | None:
        """The name of a lone symbol, so that phi1, phi_1 and phi[1] are all "phi1"."""
        if self.kind == "index" and all(arg.kind == "number" for arg in self.args):
            return self.name + "".join(arg.name for arg in self.args)
        return self.name if self.kind == "symbol" else None


def number(value: int) -> Node:
    return Node("number", str(value))


def symbol(name: str) -> Node:
    return Node("symbol", name)


def operation(kind: str, *args: Node) -> Node:
    return Node(kind, "", args)


def minus(left: Node, right: Node) -> Node:
    return operation("add", left, operation("negative", right))


DOTS, INFINITY, UNSTATED = Node("dots"), symbol("inf"), Node("unstated")  # the last is a sum's missing limit
