"""Stop at a fault in an instructor's own problems, which would otherwise cost every student their marks."""

from importlib import import_module

from nbformat import NotebookNode

from ..core.discovery import OWN, module_names
from ..study.cell_names import checked_in
from .course import Assignment, is_test
from .sanitise import errors_in


def refuse_broken_modules() -> None:
    for name in module_names(OWN):
        try:
            import_module(name)
        except Exception as error:
            raise ValueError(
                f"{name.replace('.', '/')}.py cannot be loaded, so no answer could be checked. "
                f"{type(error).__name__}: {error}. Mend it, or move it away. If it was written for an earlier release, "
                "see docs/upgrading.md."
            ) from error


def refuse_unknown_problems(assignment: Assignment, marked: NotebookNode) -> None:
    """Only if a test in this marked notebook found no such problem, since a course may have a `check` of its own."""
    errors = [error.evalue for cell in marked.cells if is_test(cell) for error in errors_in(cell)]
    if not (doubts := [error for error in errors if error.startswith("No problem is called")]):
        return
    from ..checks.exercises.exercise import all_exercises
    from ..checks.problem import all_problems

    tested = {name for cell in assignment.master.cells if is_test(cell) for name in checked_in(cell.source)}
    for name in sorted(tested - all_problems().keys() - all_exercises().keys()):
        if any(f" {name}." in doubt for doubt in doubts):
            raise ValueError(
                f"{assignment.name} tests {name}, but the package has no such problem, so grading has stopped. If it "
                f"is your own, put its module in {OWN.replace('.', '/')}/ and run this again."
            )
