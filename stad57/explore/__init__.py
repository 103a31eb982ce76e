"""Explorers: figures with sliders. `explore.ar2()` makes one, and `dir(explore)` lists them all.

Every public function in a unit's `explorers.py` that returns an `Explorer` is one, found without being registered.
"""

import inspect
from collections.abc import Callable
from functools import cache
from typing import Any

from ..core.discovery import unit_modules


@cache
def _explorers() -> dict[str, Callable[..., Any]]:
    from .engine import Explorer

    return {
        name: function
        for module in unit_modules("explorers")
        for name, function in inspect.getmembers(module, inspect.isfunction)
        if function.__module__ == module.__name__ and not name.startswith("_")
        if inspect.signature(function).return_annotation in ("Explorer", Explorer)
    }


def __getattr__(name: str) -> Callable[..., Any]:
    if name.startswith("_") or name not in _explorers():
        raise AttributeError(f"There is no explorer called {name!r}. Run dir(explore) to list them.")
    return _explorers()[name]


def __dir__() -> list[str]:
    return sorted(_explorers())
