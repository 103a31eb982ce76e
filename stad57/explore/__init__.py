"""Explorers: figures with sliders. `explore.ar2()` makes one, and `dir(explore)` lists them all.

Every public function in a module of `scenes/` is an explorer, found without being registered.
"""

import inspect
import pkgutil
from collections.abc import Callable
from functools import cache
from importlib import import_module
from typing import Any

from . import scenes


@cache
def _explorers() -> dict[str, Callable[..., Any]]:
    modules = (import_module(f"{scenes.__name__}.{module.name}") for module in pkgutil.iter_modules(scenes.__path__))
    return {
        name: function
        for module in modules
        for name, function in inspect.getmembers(module, inspect.isfunction)
        if function.__module__ == module.__name__ and not name.startswith("_")
    }


def __getattr__(name: str) -> Callable[..., Any]:
    if name.startswith("_") or name not in _explorers():
        raise AttributeError(f"There is no explorer called {name!r}. Run dir(explore) to list them.")
    return _explorers()[name]


def __dir__() -> list[str]:
    return sorted(_explorers())
