"""Find the course's content, so that no engine names a unit and nothing has to be registered."""

import pkgutil
import re
from functools import cache
from importlib import import_module
from importlib.util import decode_source, find_spec
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

UNITS = "stad57.units"
OWN = "stad57.checks.assignments"  # where an instructor may drop modules of problems


def module_names(package: str) -> list[str]:
    """The full names of a package's modules, in alphabetical order."""
    return sorted(f"{package}.{module.name}" for module in pkgutil.iter_modules(import_module(package).__path__))


def own_modules() -> list[str]:
    """The names of an instructor's own modules.

    0.1.0 kept the problems of each unit uNN_topic there, as aNN_topic, and a bundle unzipped over it leaves those.
    """
    return [name for name in module_names(OWN) if name.replace(f"{OWN}.a", f"{UNITS}.u") not in module_names(UNITS)]


@cache
def unit_modules(name: str) -> tuple[ModuleType, ...]:
    """The module with this name, such as "explorers", from each unit that has one, in the order of the course."""
    return tuple(import_module(f"{unit}.{name}") for unit in module_names(UNITS) if find_spec(f"{unit}.{name}"))


def content_modules(name: str) -> list[ModuleType]:
    """The units' modules with this name, and then an instructor's own, which may be added at any time."""
    return [*unit_modules(name), *map(import_module, own_modules())]


class Source(NamedTuple):
    """A module's text, and the names of its functions and variables."""

    text: str
    defined: set[str]


def content_sources(name: str) -> dict[str, Source]:
    """The modules of `content_modules` by their full names, read without running them, which is much quicker."""
    modules = [*(f"{unit}.{name}" for unit in module_names(UNITS)), *own_modules()]
    return {module: source for module in modules if (source := _source(module))}


@cache
def _source(module: str) -> Source | None:
    if not ((spec := find_spec(module)) and spec.origin):
        return None
    text = decode_source(Path(spec.origin).read_bytes())
    return Source(text, set(re.findall(r"\n(?:def )?(\w+)", text)))
