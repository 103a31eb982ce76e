"""Find the functions that make up an answer."""

import inspect
from types import CodeType, FunctionType

from ..problem import Function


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
