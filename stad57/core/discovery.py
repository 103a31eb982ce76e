"""Find the course's content, so that no engine names a unit and nothing has to be registered."""

import pkgutil
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType

UNITS = "stad57.units"
OWN = "stad57.checks.assignments"  # where an instructor may drop modules of problems


def module_names(package: str) -> list[str]:
    """The full names of a package's modules, in alphabetical order."""
    return sorted(f"{package}.{module.name}" for module in pkgutil.iter_modules(import_module(package).__path__))


@cache
def unit_modules(name: str) -> tuple[ModuleType, ...]:
    """The module with this name, such as "explorers", from each unit that has one, in the order of the course."""
    return tuple(import_module(f"{unit}.{name}") for unit in module_names(UNITS) if find_spec(f"{unit}.{name}"))


def content_modules(name: str) -> list[ModuleType]:
    """The units' modules with this name, and then an instructor's own, which may be added at any time."""
    return [*unit_modules(name), *map(import_module, module_names(OWN))]
