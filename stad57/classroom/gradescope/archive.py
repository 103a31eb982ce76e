"""The zip that Gradescope builds an autograder from. It holds the hidden tests, but no model answer."""

import base64
import json
import platform
import re
from importlib.metadata import requires, version
from pathlib import Path

from nbformat import from_dict

from ...core.files import package_files, write_zip
from ...study.cell_names import Names
from ..course import Assignment, Course, is_test

FORMAT = 1
SCRIPTS = ("setup.sh", "run_autograder")


def write_autograder(course: Course, assignment: Assignment) -> tuple[Path, float]:
    """Pack the assignment with this very package and its libraries' versions. Returns the zip, and its marks."""
    if not assignment.has_tests:
        raise ValueError(f"{assignment.name} has no tests, so it needs no autograder. Mark it by hand in Gradescope.")
    members = {f"package/{name}": data for name, data in package_files().items()}
    members |= {name: Path(__file__).with_name(name).read_bytes().replace(b"\r\n", b"\n") for name in SCRIPTS}
    libraries = [re.split(r"[^\w.-]", line)[0] for line in requires("stad57") or [] if ";" not in line]
    members["requirements.txt"] = "".join(f"{name}=={version(name)}\n" for name in libraries).encode()
    members["python-version"] = platform.python_version().rpartition(".")[0].encode()
    members["assignment.json"] = _as_json(assignment).encode()
    write_zip(target := course.root / "dist" / f"{assignment.name}-gradescope.zip", members)
    return target, sum(cell.metadata.nbgrader.points for cell in assignment.master.cells if is_test(cell))


def read_assignment(source: Path) -> Assignment:
    """The assignment in an unpacked autograder."""
    stored = json.loads((source / "assignment.json").read_bytes())
    support = {name: base64.b64decode(data) for name, data in stored["support"].items()}
    answers = {tag: Names(*map(frozenset, names)) for tag, names in stored["answers"].items()}
    return Assignment(
        stored["name"], stored["notebook"], from_dict(stored["master"]), stored["released"], support, answers
    )


def _as_json(assignment: Assignment) -> str:
    stored = {name: getattr(assignment, name) for name in ("name", "notebook", "master", "released")}
    support = {name: base64.b64encode(data).decode() for name, data in assignment.support.items()}
    answers = {tag: [sorted(names.assigned), sorted(names.imported)] for tag, names in assignment.answers.items()}
    return json.dumps({"format": FORMAT, **stored, "support": support, "answers": answers})
