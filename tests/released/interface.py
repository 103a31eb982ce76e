"""Describe the public interface as plain data. `interface.json` is this description of release 0.1.0."""

import inspect
import pkgutil
from dataclasses import fields, is_dataclass
from functools import cache
from importlib import import_module

import click

import stad57
from stad57.cli import main
from tests.course import SOLUTIONS, read

DOCUMENTED_MODULES = [
    "checks.problem",
    "explore.board",
    "explore.controls",
    "explore.engine",
    "explore.panels",
    "plots.style",
]


def arguments(function):
    """Each parameter's name, kind and default."""
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default).split(" at 0x")[0]]
        for p in inspect.signature(function).parameters.values()
    ]


def members(cls):
    """The arguments of each public method, and None for each attribute."""
    names = {*dir(cls), *(field.name for field in (fields(cls) if is_dataclass(cls) else ()))}
    foreign = {name for base in cls.__mro__ if not base.__module__.startswith("stad57") for name in dir(base)}
    found = {name: getattr(cls, name, None) for name in sorted(names - foreign) if not name.startswith("_")}
    return {name: arguments(v) if inspect.isfunction(v) or inspect.ismethod(v) else None for name, v in found.items()}


@cache
def classes():
    """Every class in the package that shows itself to a user or is named by a documented module, by its name."""
    modules = [import_module(info.name) for info in pkgutil.walk_packages(stad57.__path__, "stad57.")]
    return {
        name: cls
        for module in modules
        for name, cls in inspect.getmembers(module, inspect.isclass)
        if cls.__module__ == module.__name__ and not name.startswith("_")
        if any(hasattr(cls, method) for method in ("summary", "_repr_html_", "_repr_latex_", "_render_traceback_"))
        or module.__name__.removeprefix("stad57.") in DOCUMENTED_MODULES
    }


def functions():
    """Every public callable, by the dotted path under which it is documented."""
    found = {name: getattr(stad57, name) for name in stad57.__all__}
    found |= {f"explore.{name}": getattr(stad57.explore, name) for name in dir(stad57.explore)}
    for path in DOCUMENTED_MODULES:
        module = import_module(f"stad57.{path}")
        own = {name: v for name, v in vars(module).items() if getattr(v, "__module__", "") == module.__name__}
        found |= {f"{path}.{name}": value for name, value in own.items() if not name.startswith("_")}
    return {name: value for name, value in found.items() if inspect.isfunction(value) or inspect.isclass(value)}


def commands():
    """Each command's flags, and the number of its arguments."""
    found = {name: main.get_command(None, name).params for name in main.list_commands(None)}
    return {
        name: {
            "flags": sorted(flag for p in params if isinstance(p, click.Option) for flag in p.opts + p.secondary_opts),
            "arguments": [[p.nargs, p.required] for p in params if isinstance(p, click.Argument)],
        }
        for name, params in found.items()
    }


def cells():
    """Each assignment's nbgrader cells in order: the ID, the cell's type, whether it is an answer, and its marks."""
    return {
        path.stem: [
            [tags.grade_id, cell.cell_type, tags.solution, tags.get("points")]
            for cell in read(path).cells
            if (tags := cell.metadata.get("nbgrader"))
        ]
        for path in SOLUTIONS
    }
