"""The package's rooms, and the one way that imports run between them."""

import ast
import re
import subprocess
import sys
import tomllib
from collections import defaultdict
from importlib.metadata import packages_distributions
from importlib.util import resolve_name

import pytest

import stad57
from tests.course import ROOT

FLOORS = [
    {"core"},
    {"data"},
    {"theory"},
    {"analysis"},
    {"plots"},
    {"explore"},
    {"derivations"},
    {"questions"},
    {"checks"},
    {"units"},
    {"study"},
    {"classroom"},
    {"book"},
    {"cli"},
]
FLOOR = {room: height for height, rooms in enumerate(FLOORS) for room in rooms}


def imports(room):
    """Every (file, dotted name) that a room imports."""
    for path in (ROOT / "stad57" / room).rglob("*.py"):
        package = ".".join(path.relative_to(ROOT).parent.parts)
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((path.name, alias.name) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                module = resolve_name("." * node.level + (node.module or ""), package)
                yield from ((path.name, f"{module}.{alias.name}") for alias in node.names)


def test_every_folder_is_a_room():
    assert {path.parent.name for path in ROOT.glob("stad57/*/__init__.py")} == set(FLOOR)


@pytest.mark.parametrize("room", sorted(FLOOR))
def test_imports_run_downwards_and_take_nothing_private(room):
    for file, name in imports(room):
        top, *rest = name.split(".")
        if top == "stad57":
            assert rest[0] == room or FLOOR[rest[0]] < FLOOR[room], f"{file} imports {name}"
            assert not rest[-1].startswith("_"), f"{file} imports {name}"


def test_theory_needs_only_numpy_and_scipy():
    assert {name.partition(".")[0] for _, name in imports("theory")} - sys.stdlib_module_names == {
        "numpy",
        "scipy",
        "stad57",
    }


def test_every_public_name_exists_and_is_documented():
    assert [name for name in stad57.__all__ if not getattr(stad57, name).__doc__] == []


def test_the_slow_libraries_are_imported_only_where_used():
    code = "from stad57 import *; import sys; dir(explore); print({'statsmodels', 'scipy.signal'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


@pytest.mark.parametrize("room", sorted(FLOOR.keys() - {"units"}))
def test_no_engine_imports_or_names_a_unit(room):
    assert not [name for _, name in imports(room) if name.startswith("stad57.units")]
    units = [path.name for path in ROOT.glob("stad57/units/u*")]
    sources = [path.read_text(encoding="utf-8") for path in (ROOT / "stad57" / room).rglob("*.py")]
    assert units and not [unit for unit in units for source in sources if unit in source]


def test_no_two_rooms_style_the_same_class():
    """Widgets share a page, so one's rule would reach the other's elements."""
    rooms = defaultdict(set)
    for path in ROOT.glob("stad57/**/*.css"):
        for name in re.findall(r"\.stad57-[\w-]+", path.read_text(encoding="utf-8")):
            rooms[name].add(path.relative_to(ROOT).parts[1])
    assert {name: found for name, found in rooms.items() if len(found) > 1} == {}


def test_the_libraries_imported_are_the_ones_declared():
    def plain(requirement):
        return re.match(r"[\w.-]+", requirement)[0].lower().replace("_", "-")

    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    needed = set(map(plain, project["dependencies"])) - {"ipykernel", "openpyxl"}  # students use these two
    optional = {plain(each) for extra in ("cluster", "site") for each in project["optional-dependencies"][extra]}
    source = "\n".join(path.read_text(encoding="utf-8") for path in (ROOT / "stad57").rglob("*.py"))
    found = re.findall(r"^ *(?:from (\w+)[\w.]* import |import (\w+)[\w.]*(?: as \w+)?(?:$|  #))", source, re.M)
    modules = set(map("".join, found)) - sys.stdlib_module_names - {"stad57"}
    providers = packages_distributions()
    assert needed == {plain(providers.get(module, [module])[0]) for module in modules} - optional
