"""A fault in the instructor's own problems stops grading, and costs no student a mark."""

from stad57.checks import assignments
from tests.classroom.school import SUMS, School, cell


def test_a_module_that_cannot_be_loaded_is_named(tmp_path, monkeypatch):
    school = School(tmp_path)
    (tmp_path / "stale.py").write_text("from ...theory.inputs import Array")
    monkeypatch.setattr(assignments, "__path__", [str(tmp_path)])
    for command in (["release"], ["grade", SUMS, school.hand_in({"ann": school.work()})]):
        assert "assignments/stale.py cannot be loaded" in school.run(*command, status=1)
    assert not school.autograded("ann").exists()


def test_a_problem_that_the_package_lacks_is_named(tmp_path):
    school = School(tmp_path)
    test = "from stad57 import check\ncheck(total)"
    school.edit_source(lambda notebook: cell(notebook, "total-test").update(source=test))
    said = school.run("grade", SUMS, school.hand_in({"ann": school.work()}), "--jobs", 1, status=1)
    assert "tests total, but the package has no such problem" in said and not school.autograded("ann").exists()
